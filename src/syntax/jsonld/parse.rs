//! Reads JSON-LD through Oxigraph's parser.

use std::collections::BTreeSet;

use oxrdf::{GraphNameRef, TermRef};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser};
use rustc_hash::{FxHashMap, FxHashSet};

use super::depth;
use super::json::{JsonTree, JsonValue};
use super::outline::undefined_members;
use crate::store::{Id, Terms};
use crate::syntax::iri;
use crate::syntax::reading::sink::{Fault, Parse, Sink};

pub(crate) const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

pub(crate) fn parse(text: &str, location: &str, sink: &mut Sink<'_>) -> Parse<()> {
    depth::check(text)?;
    let first = read(text, location, sink);
    let has_blank_graph = || sink.content.quads().any(|quad| quad.graph.is_some_and(|name| sink.terms.is_blank(name)));
    match &first {
        Ok(undefined) if undefined.is_empty() && !has_blank_graph() => return Ok(()),
        Err(Fault::Other(_)) => return first.map(drop),
        _ => {}
    }
    let undefined = match without_undefined_members(text, &sink.terms, location) {
        Some((pruned, keys)) => {
            sink.restart();
            &keys | &read(&pruned, location, sink)?
        }
        None => first?,
    };
    if let Some(first) = undefined.first() {
        let keys: Vec<_> = undefined.iter().take(10).map(|key| format!("{:?}", iri::excerpt(key))).collect();
        let message = format!(
            "keys that the context does not define give no triples, and only an edit of this file keeps them: {}",
            keys.join(", ")
        );
        sink.content.warnings.push((text.find(&format!("\"{first}\"")).unwrap_or(0), message));
    }
    Ok(())
}

/// The text with blanks for the members whose keys are undefined, and those keys, if there are any.
///
/// JSON-LD drops such a member whole. The lenient parser reads the nodes inside it, and takes a `@graph` beside it for
/// a named one.
fn without_undefined_members(text: &str, terms: &Terms, location: &str) -> Option<(String, BTreeSet<String>)> {
    serde_json::from_str::<serde::de::IgnoredAny>(text).ok()?;
    let tree = JsonTree::parse(text)?;
    let mut pruned = text.as_bytes().to_vec();
    let mut keys = BTreeSet::new();
    for member in undefined_members(&tree, terms, location)? {
        let JsonValue { key, start, span, .. } = &tree[member];
        keys.insert(key.to_string());
        pruned[*start..span.end].fill(b' ');
        let is_token = |at: &usize| !pruned[*at].is_ascii_whitespace();
        let after = (span.end..pruned.len()).find(is_token)?;
        let comma = if pruned[after] == b',' { after } else { (0..*start).rfind(is_token)? };
        if pruned[comma] == b',' {
            pruned[comma] = b' ';
        }
    }
    if keys.is_empty() { None } else { Some((String::from_utf8(pruned).ok()?, keys)) }
}

/// Gives the keys that stand for no IRI.
fn read(text: &str, location: &str, sink: &mut Sink<'_>) -> Parse<BTreeSet<String>> {
    let parser =
        RdfParser::from_format(JSON_LD).with_base_iri(location).map_err(|error| Fault::at(0, error.to_string()))?;
    // The strict JSON-LD parser drops what is invalid without a word, so the terms are checked here instead.
    let mut quads = parser.lenient().for_slice(text);
    let mut interner = Interner { text, sink, invented: FxHashMap::default(), written: written_labels(text) };
    let mut undefined = BTreeSet::new();
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| fault(text, &error))?;
        if !iri::has_scheme(quad.predicate.as_str()) {
            undefined.insert(quad.predicate.into_string());
            continue;
        }
        let graph = match quad.graph_name.as_ref() {
            GraphNameRef::NamedNode(iri) => Some(interner.intern(iri.into())?),
            GraphNameRef::BlankNode(blank) => Some(interner.intern(blank.into())?),
            GraphNameRef::DefaultGraph => None,
        };
        let subject = interner.intern(quad.subject.as_ref().into())?;
        let predicate = interner.intern(quad.predicate.as_ref().into())?;
        let object = interner.intern(quad.object.as_ref())?;
        interner.sink.graph(graph);
        interner.sink.triple(subject, predicate, object)?;
    }
    let mut prefixes: Vec<_> = quads.prefixes().collect();
    prefixes.sort_unstable();
    for (name, namespace) in prefixes {
        sink.prefix(0, name, namespace);
    }
    Ok(undefined)
}

struct Interner<'a, 'b> {
    text: &'a str,
    sink: &'a mut Sink<'b>,
    /// The parser gives random labels to blank nodes that have none, and ours must not vary between runs.
    invented: FxHashMap<String, Id>,
    /// The labels in the text that look like those.
    written: FxHashSet<&'a str>,
}

impl Interner<'_, '_> {
    fn intern(&mut self, term: TermRef<'_>) -> Parse<Id> {
        let warnings = self.sink.content.warnings.len();
        let (spelling, mut result) = match term {
            TermRef::BlankNode(blank) if looks_random(blank.as_str()) && !self.written.contains(blank.as_str()) => {
                return Ok(*self.invented.entry(blank.as_str().to_owned()).or_insert_with(|| self.sink.anonymous()));
            }
            TermRef::BlankNode(blank) => return Ok(self.sink.labelled(blank.as_str())),
            TermRef::NamedNode(iri) => (iri.as_str(), self.sink.iri(iri.as_str(), 0)),
            TermRef::Literal(literal) => match (literal.language(), literal.datatype().as_str()) {
                (Some(language), _) => (language, self.sink.tagged(literal.value(), language, 0)),
                (None, iri) => (iri, self.sink.iri(iri, 0).map(|datatype| self.sink.typed(literal.value(), datatype))),
            },
        };
        // The parser does not say where a term stands, so a complaint goes to where its end is first spelled.
        let place =
            || self.text.find(spelling).or_else(|| self.text.find(spelling.rsplit(['/', '#']).next()?)).unwrap_or(0);
        if let Err(Fault::Syntax { offset, .. }) = &mut result {
            *offset = place();
        }
        for (offset, _) in &mut self.sink.content.warnings[warnings..] {
            *offset = place();
        }
        result
    }
}

fn written_labels(text: &str) -> FxHashSet<&str> {
    text.split("\"_:").skip(1).filter_map(|rest| rest.split('"').next()).filter(|label| looks_random(label)).collect()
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
    let mut offset = error.location().map(|range| range.start.offset as usize);
    if offset.is_none() && message.contains("context") {
        offset = text.find("\"@context\"");
    }
    offset.map_or_else(|| Fault::Unplaced(message.to_owned()), |offset| Fault::at(offset, message))
}
