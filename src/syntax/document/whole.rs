//! Writes a whole document from its quads, in a stable order.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use oxrdf::{GraphNameRef, NamedOrBlankNodeRef, QuadRef, TermRef};
use rustc_hash::FxHashSet;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, Prefixes, Quad, Terms, Triple, vocab, without_direction};
use crate::syntax::format::Format;
use crate::syntax::jsonld;
use crate::syntax::rdfxml;
use crate::syntax::turtle;
use crate::syntax::writing::layout::{self, Layout};
use crate::syntax::writing::names::{self, Labels, Names};

/// The triples of each graph, the default graph first.
type Graphs = Vec<(Option<Id>, Vec<Triple>)>;

/// Where text goes.
pub(crate) struct Output<'a> {
    pub(crate) name: &'a Path,
    pub(crate) writer: &'a mut (dyn Write + Send),
    pub(crate) control: &'a Control,
}

impl Output<'_> {
    pub(crate) fn put(&mut self, text: &str) -> Result<()> {
        self.control.check()?;
        self.writer.write_all(text.as_bytes()).map_err(|error| Error::io(self.name, error))
    }
}

/// Sorts quads into graphs, and refuses those that the format cannot hold.
pub(crate) fn graphs(terms: &Terms, quads: impl Iterator<Item = Quad>, format: Format) -> Result<Graphs> {
    let mut graphs = BTreeMap::<_, Vec<_>>::from([(None, Vec::new())]);
    for quad in quads {
        check(terms, quad, format)?;
        graphs.entry(quad.graph).or_default().push(quad.triple);
    }
    if holds_rdf_1_2(format) {
        for triples in graphs.values_mut() {
            turtle::drop_encoding_types(terms, triples);
        }
    }
    let mut graphs: Graphs = graphs.into_iter().collect();
    graphs[1..].sort_by(|left, right| layout::compare(terms, left.0.unwrap_or(Id(0)), right.0.unwrap_or(Id(0))));
    Ok(graphs)
}

pub(crate) fn holds_rdf_1_2(format: Format) -> bool {
    matches!(format, Format::Turtle | Format::TriG | Format::NTriples | Format::NQuads)
}

pub(crate) fn quads_of(graphs: &Graphs) -> impl Iterator<Item = Quad> {
    graphs.iter().flat_map(|(graph, triples)| triples.iter().map(|&triple| Quad { triple, graph: *graph }))
}

pub(crate) fn check(terms: &Terms, Quad { triple, graph }: Quad, format: Format) -> Result<()> {
    if terms.is_literal(triple.subject) || terms.is_literal(triple.predicate) || terms.is_blank(triple.predicate) {
        return Err(Error::Input(format!("{} is not an RDF triple, so it cannot be written", terms.line(triple))));
    }
    if !holds_rdf_1_2(format)
        && let TermRef::Literal(literal) = terms.get(triple.object)
        && literal.language().is_some_and(|tag| without_direction(tag) != tag)
    {
        let literal = terms.as_typed(triple.object);
        return Err(Error::Input(format!("{} cannot hold the direction of {literal}; write Turtle", format.title())));
    }
    match graph {
        Some(graph) if !format.holds_named_graphs() => Err(Error::Input(format!(
            "{} cannot hold the named graph {}; write TriG (.trig), N-Quads (.nq) or JSON-LD (.jsonld)",
            format.title(),
            terms.get(graph)
        ))),
        _ => Ok(()),
    }
}

/// Writes one of the RDF syntaxes.
pub(crate) fn write_rdf(
    terms: &Terms,
    prefixes: &Prefixes,
    mut graphs: Graphs,
    format: Format,
    out: &mut Output<'_>,
) -> Result<()> {
    let prefixes = names::portable(prefixes);
    let labels = Labels::default();
    let names = Names { terms, prefixes: &prefixes, labels: &labels, base: None };
    match format {
        Format::Turtle | Format::TriG => turtle(names, graphs, out),
        Format::RdfXml => rdf_xml(names, graphs.swap_remove(0).1, out),
        _ => {
            for (_, triples) in &mut graphs {
                layout::sort(terms, triples);
            }
            if format == Format::JsonLd { json_ld(names, &graphs, out) } else { lines(terms, graphs, out) }
        }
    }
}

fn lines(terms: &Terms, graphs: Graphs, out: &mut Output<'_>) -> Result<()> {
    let mut shared = FxHashSet::default();
    if quads_of(&graphs).any(|quad| quad.triple.predicate == vocab::FORM_SUBJECT) {
        shared = layout::between_graphs(terms, quads_of(&graphs));
    }
    for (graph, mut triples) in graphs {
        let end = graph.map_or(" .\n".into(), |graph| format!(" {} .\n", terms.get(graph)));
        let folded = turtle::Folded::take_terms(terms, &mut triples, &|id| shared.contains(&id));
        let line = |triple: &Triple| {
            let object = folded.spell(triple.object, &|id| terms.as_typed(id).to_string());
            format!("{} {} {object}{end}", terms.get(triple.subject), terms.get(triple.predicate))
        };
        for chunk in triples.chunks(256) {
            out.put(&chunk.iter().map(line).collect::<String>())?;
        }
    }
    Ok(())
}

fn turtle(names: Names<'_>, graphs: Graphs, out: &mut Output<'_>) -> Result<()> {
    for (name, namespace) in names.prefixes.iter() {
        out.put(&format!("@prefix {name}: <{namespace}> .\n"))?;
    }
    let mut shared = FxHashSet::default();
    if graphs.len() > 1 {
        shared = layout::between_graphs(names.terms, quads_of(&graphs));
    }
    for (graph, triples) in graphs {
        if let Some(graph) = graph {
            out.put(&format!("\n{} {{", turtle::term(names, graph)))?;
        }
        let indent = if graph.is_some() { "    " } else { "" };
        let mut writer = turtle::TurtleWriter::new(names, "\n", indent);
        writer.statements(triples, &|id| shared.contains(&id), &mut |text| out.put(&format!("\n{indent}{text}\n")))?;
        out.put(if graph.is_some() { "}\n" } else { "" })?;
    }
    Ok(())
}

fn rdf_xml(names: Names<'_>, triples: Vec<Triple>, out: &mut Output<'_>) -> Result<()> {
    let (header, prefixes) = rdfxml::header(names.prefixes)?;
    let names = Names { prefixes: &prefixes, ..names };
    let writer = rdfxml::Writer { names, rdf: "rdf", step: "    ", line_end: "\n", in_language: false };
    out.put(&header)?;
    Layout::describe(names.terms, triples, &|_| false, false, |description| {
        out.put(&format!("\n    {}\n", writer.description(&description, "    ")?))
    })?;
    out.put("</rdf:RDF>\n")
}

fn json_ld(names: Names<'_>, graphs: &Graphs, out: &mut Output<'_>) -> Result<()> {
    let mut serializer = oxrdfio::RdfSerializer::from_format(jsonld::JSON_LD);
    for (name, namespace) in names.prefixes.iter().filter(|(name, _)| !name.is_empty()) {
        serializer = serializer.with_prefix(name, namespace).map_err(|error| Error::Input(error.to_string()))?;
    }
    let failed = |error| Error::io(out.name, error);
    let mut serializer = serializer.for_writer(&mut *out.writer);
    let node = |id| match names.terms.get(id) {
        TermRef::NamedNode(iri) => Some(NamedOrBlankNodeRef::from(iri)),
        TermRef::BlankNode(blank) => Some(blank.into()),
        TermRef::Literal(_) => None,
    };
    for (graph, triples) in graphs {
        let graph = graph.and_then(node).map_or(GraphNameRef::DefaultGraph, GraphNameRef::from);
        for triple in triples {
            out.control.check()?;
            if let (Some(subject), TermRef::NamedNode(predicate)) =
                (node(triple.subject), names.terms.get(triple.predicate))
            {
                serializer
                    .serialize_quad(QuadRef::new(subject, predicate, names.terms.as_typed(triple.object), graph))
                    .map_err(failed)?;
            }
        }
    }
    serializer.finish().map_err(failed)?;
    out.put("\n")
}
