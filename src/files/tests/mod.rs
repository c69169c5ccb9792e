//! Tests that need the inside: comparisons by isomorphism, exact edits, and fuzzing.

mod corpus;
mod edits;
mod fuzz;
mod obo;
mod syntaxes;

use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{GraphName, NamedOrBlankNode, Term};

use super::{Input, LoadOptions, Loaded, Snapshot, load};
use crate::control::Control;
use crate::error::Result;
use crate::store::{Dataset, Edit, Terms};
use crate::syntax::Format;
use crate::syntax::digest::Digest;

const EVERYTHING: &str = include_str!("samples/everything.ofn");
const TURTLE: &str = include_str!("samples/by-hand.ttl");
const TRIG: &str = include_str!("samples/by-hand.trig");
const JSON_LD: [&str; 2] = [include_str!("samples/by-hand.jsonld"), include_str!("samples/one-node.jsonld")];
const RDF_XML: &str = include_str!("samples/by-hand.rdf");
const MANCHESTER: &str = include_str!("samples/by-hand.omn");
const OBO: &str = include_str!("samples/by-hand.obo");

fn read(text: impl AsRef<[u8]>, format: impl Into<Option<Format>>) -> Result<Loaded> {
    let input = Input::Text { name: "sample".into(), bytes: text.as_ref().to_vec(), format: format.into() };
    load(&[input], &LoadOptions { ignore_missing_imports: true, ..LoadOptions::default() }, &Control::new())
}

/// The text after an edit, with the notices and the dataset that it should hold.
fn write(loaded: &Loaded, edit: &Edit, format: Format) -> Result<(String, Vec<String>, Dataset)> {
    let mut dataset = loaded.dataset.clone();
    let mut bytes = Vec::new();
    dataset.apply(edit);
    let snapshot = Snapshot {
        terms: &loaded.terms,
        dataset: &dataset,
        prefixes: &loaded.prefixes,
        documents: &loaded.documents,
        edit,
    };
    let notices = snapshot.write(&mut bytes, Some(format), &Control::new())?;
    Ok((String::from_utf8_lossy(&bytes).into_owned(), notices, dataset))
}

fn convert(loaded: &Loaded, format: Format) -> String {
    write(loaded, &Edit::default(), format).unwrap().0
}

fn digest(loaded: &Loaded) -> Digest {
    Digest::of(&loaded.terms, loaded.dataset.quads())
}

/// A sample in each format.
fn samples() -> Vec<(Format, String)> {
    let everything = read(EVERYTHING, None).unwrap();
    let turtle = read(TURTLE, None).unwrap();
    let mut samples: Vec<_> = Format::ALL.iter().map(|&format| (format, convert(&everything, format))).collect();
    samples.push((Format::NTriples, convert(&turtle, Format::NTriples)));
    samples.push((Format::NQuads, convert(&read(TRIG, None).unwrap(), Format::NQuads)));
    samples.push((Format::Obo, OBO.to_owned()));
    samples.extend(JSON_LD.map(|text| (Format::JsonLd, text.to_owned())));
    let by_hand =
        [(Format::TriG, TRIG), (Format::Turtle, TURTLE), (Format::RdfXml, RDF_XML), (Format::Manchester, MANCHESTER)];
    samples.extend(by_hand.map(|(format, text)| (format, text.to_owned())));
    samples
}

/// Oxigraph's canonical form of some quads, as sorted lines.
fn canonical(quads: impl IntoIterator<Item = oxrdf::Quad>) -> Vec<String> {
    let mut dataset: oxrdf::Dataset = quads.into_iter().collect();
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    let mut lines: Vec<_> = dataset.iter().map(|quad| quad.to_string()).collect();
    lines.sort();
    lines
}

fn lines(terms: &Terms, dataset: &Dataset) -> Vec<String> {
    let node = |id| NamedOrBlankNode::try_from(terms.get(id).into_owned()).unwrap();
    canonical(dataset.quads().map(|quad| {
        let Term::NamedNode(predicate) = terms.get(quad.triple.predicate).into_owned() else { panic!("no predicate") };
        let graph = quad.graph.map_or(GraphName::DefaultGraph, |graph| node(graph).into());
        oxrdf::Quad::new(node(quad.triple.subject), predicate, terms.get(quad.triple.object), graph)
    }))
}

/// What Oxigraph's own parser reads.
fn peer(text: &str, format: Format, base: &str) -> Option<Vec<oxrdf::Quad>> {
    let parser = oxrdfio::RdfParser::from_format(oxrdfio::RdfFormat::from_extension(format.extension())?);
    parser.with_base_iri(base).ok()?.for_slice(text).collect::<Result<_, _>>().ok()
}

fn peer_digest(quads: &[oxrdf::Quad]) -> Digest {
    let terms = Terms::default();
    let quad = |quad: &oxrdf::Quad| {
        let triple = crate::store::Triple::new(
            terms.intern(&quad.subject),
            terms.intern(&quad.predicate),
            terms.intern(&quad.object),
        );
        let graph = match &quad.graph_name {
            GraphName::NamedNode(name) => Some(terms.intern(name)),
            GraphName::BlankNode(name) => Some(terms.intern(name)),
            GraphName::DefaultGraph => None,
        };
        crate::store::Quad { triple, graph }
    };
    Digest::of(&terms, quads.iter().map(quad))
}

/// How many rounds a random test runs. `OWLREV_FUZZ=100` makes it a hundred times as long.
fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("OWLREV_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}
