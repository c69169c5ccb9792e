//! Reads a text into blocks. What a line only implies gets a block of no length.

use std::ops::Range;

use super::identifiers::Identifiers;
use super::meaning;
use super::outline::{self, Stanza, StanzaKind, TagLine};
use super::tags;
use super::translator::Translator;
use super::values;
use crate::store::Id;
use crate::syntax::axioms::{Header, Mapper, Node};
use crate::syntax::functional;
use crate::syntax::iri::{Base, excerpt};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

pub(crate) fn parse(text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let stanzas = outline::stanzas(text)?;
    let ids = Identifiers::new(&stanzas);
    for (name, namespace) in ids.spaces.iter().chain([("obo", tags::OBO), ("oboInOwl", tags::OBO_IN_OWL)]) {
        sink.prefix(0, name, namespace);
    }
    let named_at = stanzas[0].tagged("ontology").next().map_or(0, |line| line.span.start);
    let iri = ids.ontology_iri().map(|iri| sink.iri(&iri, named_at)).transpose()?;

    let mut blocks: Vec<(Range<usize>, Vec<Node>)> = Vec::new();
    let mut translator = Translator::new(sink, &ids, base);
    for stanza in &stanzas {
        translator.sink.check()?;
        let subject = translator.open(stanza)?;
        for lines in entries(stanza) {
            let axioms = meaning::axioms(&mut translator, subject, &lines)?;
            warn(translator.sink, stanza.kind, &lines, axioms.is_empty());
            let start = lines[0].span.start;
            blocks.extend(translator.implied.drain(..).map(|implied| (start..start, vec![implied])));
            blocks.push((start..lines[lines.len() - 1].span.end, axioms));
        }
    }

    let mut mapper = Mapper::new(sink);
    let ontology = mapper.header(Header { iri, version: None })?;
    mapper.target.block(named_at..named_at, ontology);
    for (span, axioms) in blocks.into_iter().filter(|(_, axioms)| !axioms.is_empty()) {
        let mut subject = ontology;
        for axiom in &axioms {
            subject = mapper.statement(axiom)?;
        }
        mapper.target.block(span, subject);
    }
    for line in stanzas[0].tagged("owl-axioms") {
        embedded(line, ontology, base, sink)?;
    }
    sink.content.end = Some(text.len());
    sink.content.has_comments = outline::has_comment_lines(text);
    Ok(())
}

/// Each line by itself, but those of one definition together.
fn entries<'s, 'a>(stanza: &'s Stanza<'a>) -> Vec<Vec<&'s TagLine<'a>>> {
    let is_single = |line: &&TagLine<'_>| !tags::is_definition(line.tag) && line.tag != "owl-axioms";
    let mut entries: Vec<_> = stanza.lines.iter().filter(is_single).map(|line| vec![line]).collect();
    entries.extend(tags::DEFINITIONS.map(|(tag, _)| stanza.tagged(tag).collect()));
    entries.retain(|lines| !lines.is_empty());
    entries
}

fn warn(sink: &mut Sink<'_>, kind: StanzaKind, lines: &[&TagLine<'_>], says_nothing: bool) {
    let line = lines[0];
    let tag = excerpt(line.tag);
    let is_directive = matches!(tag, "id" | "ontology" | "idspace");
    let is_older = tag.ends_with("_synonym") || tag.starts_with("xref_");
    let (oddity, message) = if (says_nothing && !is_directive) || (is_directive && !line.value.qualifiers.is_empty()) {
        ("meaningless", format!("OWL has no axiom for all of this {tag} line, so only an edit of this file keeps it"))
    } else if kind != StanzaKind::Header && !is_older && tags::rank(kind, tag).is_none() {
        ("unknown tag", format!("{} has no tag {tag}; it is read as the annotation oboInOwl:{tag}", kind.heading()))
    } else if tags::is_definition(tag) && lines.len() == 1 {
        ("one operand", format!("a single {tag} line makes the term equivalent to its value"))
    } else {
        return;
    };
    sink.content.warn_once(oddity, line.span.start, message);
}

/// Reads the functional syntax of an `owl-axioms` line, each axiom into a block of its own.
fn embedded(line: &TagLine<'_>, ontology: Id, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let start = line.span.end - line.raw.len();
    let mut text = String::new();
    let mut origins = Vec::new();
    for (offset, c) in values::characters(line.raw) {
        text.push(c);
        origins.resize(text.len(), start + offset);
    }
    let origin = |offset: usize| origins.get(offset).copied().unwrap_or(line.span.end);
    let (blocks, warnings) = (sink.content.blocks.len(), sink.content.warnings.len());
    match functional::parse_within(Some(ontology), &text, base, sink) {
        Err(Fault::Syntax { offset, message }) => return Err(Fault::at(origin(offset), message)),
        other => other?,
    }
    for block in &mut sink.content.blocks[blocks..] {
        block.span = origin(block.span.start)..origin(block.span.end);
    }
    for (offset, _) in &mut sink.content.warnings[warnings..] {
        *offset = origin(*offset);
    }
    Ok(())
}
