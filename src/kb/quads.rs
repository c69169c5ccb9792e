//! Reads N-Quads, TriG and JSON-LD through Oxigraph's parsers.

use oxrdf::{GraphNameRef, TermRef};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser};
use rustc_hash::FxHashMap;

use super::scan::Scanner;
use super::sink::{Fault, Parse, Sink};
use super::{format::Format, limits};
use crate::store::Id;

pub(super) const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

pub(super) fn parse(text: &str, format: Format, location: &str, sink: &mut Sink<'_>) -> Parse<()> {
    let syntax = match format {
        Format::NQuads => RdfFormat::NQuads,
        Format::TriG => RdfFormat::TriG,
        _ => JSON_LD,
    };
    if format == Format::JsonLd {
        check_json_nesting(text)?;
    } else {
        sink.content.has_comments = has_comments(text);
    }
    let parser =
        RdfParser::from_format(syntax).with_base_iri(location).map_err(|error| Fault::at(0, error.to_string()))?;
    let mut quads = parser.for_slice(text);
    let mut invented = FxHashMap::<String, Id>::default();
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| fault(text, &error))?;
        let mut intern = |term: TermRef<'_>| match term {
            // The parsers give random labels to blank nodes that have none, and ours must not vary between runs.
            TermRef::BlankNode(blank) if format != Format::NQuads && looks_random(blank.as_str()) => {
                *invented.entry(blank.as_str().to_owned()).or_insert_with(|| sink.anonymous())
            }
            TermRef::BlankNode(blank) => sink.labelled(blank.as_str()),
            other => sink.terms.load(other),
        };
        let graph = match quad.graph_name.as_ref() {
            GraphNameRef::NamedNode(iri) => Some(intern(iri.into())),
            GraphNameRef::BlankNode(blank) => Some(intern(blank.into())),
            GraphNameRef::DefaultGraph => None,
        };
        let [subject, predicate, object] =
            [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()].map(intern);
        sink.graph(graph);
        sink.triple(subject, predicate, object)?;
    }
    let mut prefixes: Vec<_> = quads.prefixes().collect();
    prefixes.sort_unstable();
    prefixes.into_iter().for_each(|(name, namespace)| sink.prefix(0, name, namespace));
    Ok(())
}

fn looks_random(label: &str) -> bool {
    label.len() > 16 && label.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn fault(text: &str, error: &oxrdfio::RdfSyntaxError) -> Fault {
    let full = error.to_string();
    let mut message =
        full.strip_prefix("Parser error").and_then(|rest| rest.split_once(": ")).map_or(&*full, |(_, rest)| rest);
    if message.contains("LoadDocumentCallback") {
        message = "the document refers to a remote context, and those are never fetched; put the context in the file";
    }
    let offset = error.location().map(|range| range.start.offset as usize);
    Fault::at(
        offset.or_else(|| text.find("\"@context\"").filter(|_| message.contains("context"))).unwrap_or(0),
        message,
    )
}

fn check_json_nesting(text: &str) -> Parse<()> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::JSON_NESTING {
            return Err(Fault::at(
                offset,
                format!("nesting is deeper than the limit of {} levels", limits::JSON_NESTING),
            ));
        }
    }
    Ok(())
}

fn has_comments(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 0);
    while let Some(byte) = scanner.peek().filter(|_| !scanner.saw_comment) {
        let skipped = match byte {
            b'<' => scanner.iri().is_ok(),
            b'"' | b'\'' => scanner.string().is_ok(),
            _ => false,
        };
        if !skipped {
            scanner.at = text.ceil_char_boundary(scanner.at + 1 + usize::from(byte == b'\\'));
        }
    }
    scanner.saw_comment
}
