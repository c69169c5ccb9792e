//! The OWL reading of an RDF graph.
#![allow(unused_variables)]

use owlrev_reasoner::model::{Assertion, Axiom, Signature};

use crate::error::Result;
use crate::store::{Graph, Id, Prefixes, Terms, Triple};

/// What a triple is to OWL.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A one-triple assertion, or the main triple of a longer one.
    Assertion,
    /// Another triple of a longer assertion, or a triple of the axiom annotations of an assertion.
    AssertionPart,
    /// A triple of an axiom, or of its axiom annotations.
    Schema,
    Declaration,
    /// An annotation assertion, or a triple of the ontology header.
    Annotation,
    /// It has no logical meaning and is no annotation; `check` lists it.
    Ignored,
}

/// Kinds of entities that a source syntax made plain without declaring them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Hints {
    /// `entity rdf:type kind` triples, read as declarations although they are not in the graph.
    pub(crate) declarations: Vec<Triple>,
}

/// The axioms and signature of a graph. One-triple assertions stay in the graph.
#[derive(Debug, Clone, Default)]
pub(crate) struct Ontology {
    pub(crate) axioms: Vec<Axiom>,
    pub(crate) signature: Signature,
    /// Axioms that are not OWL 2 DL or are malformed (SWRL rules, broken restrictions), each named with the reason.
    pub(crate) unsupported: Vec<String>,
    /// Triples with no logical meaning.
    pub(crate) ignored: Vec<Triple>,
    pub(crate) warnings: Vec<String>,
}

/// The triples that a template produced, sorted by what they are.
#[derive(Debug, Clone, Default)]
pub(crate) struct Requested {
    /// Main triples of assertions.
    pub(crate) assertions: Vec<Triple>,
    /// For each longer assertion, or annotated one, its other triples.
    pub(crate) parts: rustc_hash::FxHashMap<Triple, Vec<Triple>>,
    /// Annotations and declarations of individuals, which come and go as written.
    pub(crate) as_written: Vec<Triple>,
    /// Schema triples, which the OWL semantics refuse.
    pub(crate) schema: Vec<Triple>,
    /// The ontology with the new classes, properties and longer assertions, if there are any.
    pub(crate) extended: Option<Ontology>,
}

impl Ontology {
    pub(crate) fn read(terms: &Terms, graph: &Graph, hints: &Hints) -> Result<Self> {
        Ok(Self::default())
    }

    /// Reads a conclusion, whose undeclared names have the kinds that they have here.
    pub(crate) fn read_beside(&self, terms: &Terms, graph: &Graph, hints: &Hints) -> Result<Self> {
        Ok(Self::default())
    }

    /// Sorts the triples of a filled template, in time proportional to them unless something is new.
    pub(crate) fn sort_request(&self, terms: &Terms, graph: &Graph, triples: &[Triple]) -> Result<Requested> {
        Ok(Requested::default())
    }

    /// Whether adding or removing this triple leaves the reading of the graph as it is.
    pub(crate) fn is_unaffected_by(&self, terms: &Terms, triple: Triple) -> bool {
        false
    }

    pub(crate) fn meaning(&self, terms: &Terms, triple: Triple) -> Meaning {
        Meaning::Ignored
    }

    /// The assertion whose main triple this is.
    pub(crate) fn assertion(&self, terms: &Terms, triple: Triple) -> Option<Assertion> {
        None
    }

    /// The other triples that go when these assertions go: their own structure and their axiom annotations.
    pub(crate) fn dependents(&self, graph: &Graph, removed: &[Triple]) -> Vec<Triple> {
        Vec::new()
    }

    /// Each annotated assertion with the values that it has for an annotation property.
    pub(crate) fn annotated_with(&self, graph: &Graph, property: Id) -> Vec<(Triple, Id)> {
        Vec::new()
    }
}

/// Writes axioms and assertions for people. With no prefixes it writes full IRIs, as the JSON reports need.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) prefixes: &'a Prefixes,
}

impl Printer<'_> {
    pub(crate) fn functional_axiom(&self, axiom: &Axiom) -> String {
        format!("{axiom:?}")
    }
    pub(crate) fn functional_assertion(&self, assertion: &Assertion) -> String {
        format!("{assertion:?}")
    }
    pub(crate) fn manchester_axiom(&self, axiom: &Axiom) -> String {
        format!("{axiom:?}")
    }
    pub(crate) fn manchester_assertion(&self, assertion: &Assertion) -> String {
        format!("{assertion:?}")
    }
}
