//! Reads a graph in four steps: survey the vocabulary, infer kinds, parse statements, attach annotations.

mod axioms;
mod describe;
mod expressions;
mod infer;
mod reader;
mod reifiers;
mod restrictions;
mod rules;
mod statements;
mod survey;
mod trigger;

use super::kinds::KindTable;
use super::ontology::Ontology;
use crate::error::Result;
use crate::store::{Graph, Terms, Triple};
use reader::Reader;

/// What is known of a graph beyond its triples.
#[derive(Debug, Clone, Default)]
pub(crate) struct Hints {
    /// `entity rdf:type kind` triples, read as declarations although they are not in the graph.
    pub(crate) declarations: Vec<Triple>,
    /// Whether different IRIs are different individuals.
    pub(crate) unique_names: bool,
}

impl Ontology {
    pub(crate) fn read(terms: &Terms, graph: &Graph, hints: &Hints) -> Result<Self> {
        let mut ontology = read_from(terms, graph, hints, KindTable::default())?;
        if hints.unique_names {
            ontology.signature.unique_names = Some(ontology.asserted_links(terms, graph));
        }
        Ok(ontology)
    }

    /// Reads a conclusion, whose undeclared names have the kinds that they have here.
    pub(crate) fn read_beside(&self, terms: &Terms, graph: &Graph, hints: &Hints) -> Result<Self> {
        read_from(terms, graph, hints, self.kinds.without_guesses())
    }
}

pub(super) fn read_from(terms: &Terms, graph: &Graph, hints: &Hints, kinds: KindTable) -> Result<Ontology> {
    let mut reader = Reader::new(terms, graph, kinds);
    let structure = reader.survey(&hints.declarations);
    reader.infer_kinds(&structure);
    reader.read_statements(&structure)?;
    reader.exempt_annotations();
    reader.attach_reifiers();
    reader.list_leftovers(&structure);
    reader.ontology.publish_kinds();
    Ok(reader.ontology)
}
