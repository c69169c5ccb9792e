//! Between a change as it is shown, with one entry for each assertion, and the triples and quads that it stands for.

use std::sync::Arc;

use owlrev_reasoner::model::Assertion;
use rustc_hash::{FxHashMap, FxHashSet};

use super::schema_notes::SchemaNotes;
use crate::owl::{Ontology, take_annotations_along};
use crate::plan::{Change, Revision};
use crate::rdfs::Advance;
use crate::sparql::Filled;
use crate::store::{Dataset, Edit, Graph, Id, Quad, Terms, Triple};

#[derive(Debug, Clone, Default)]
pub(crate) struct Recipe {
    /// The reading of the knowledge base, where a removed assertion takes its other triples with it.
    pub(crate) ontology: Option<Arc<Ontology>>,
    /// The reading that knows the assertions of the request as well, if it is another.
    pub(crate) extended: Option<Arc<Ontology>>,
    /// The assertions of the plan that take several triples.
    pub(crate) complex: FxHashMap<Triple, Assertion>,
    pub(crate) schema: SchemaNotes,
    /// Warnings about the knowledge base, which any request would get.
    pub(crate) standing: Vec<String>,
    /// How what is known under the RDFS semantics follows the change.
    pub(crate) advances: Vec<Advance>,
    /// Whether implied facts are kept, if the semantics can keep them.
    pub(crate) keeps_implied: Option<bool>,
    /// The other triples of inserted assertions.
    pub(super) parts: FxHashMap<Triple, Vec<Triple>>,
    /// Where inserted triples go, if not just to the default graph.
    pub(super) graphs: FxHashMap<Triple, Vec<Option<Id>>>,
}

impl Recipe {
    /// Adds the triples that go and come with the assertions of a change.
    pub(super) fn expand(&self, ontology: Option<&Ontology>, graph: &Graph, change: &mut Change) {
        let dependents = ontology.map(|ontology| ontology.dependents(graph, &change.remove, &change.add));
        let of_axioms = ontology.map(|ontology| self.schema.dependents(ontology, graph, &change.remove));
        extend_distinct(&mut change.remove, dependents.unwrap_or_default());
        extend_distinct(&mut change.remove, of_axioms.unwrap_or_default());
        if !self.parts.is_empty() {
            let parts = change.add.iter().filter_map(|triple| self.parts.get(triple)).flatten();
            let parts = parts.copied().filter(|&part| !graph.contains(part)).collect();
            extend_distinct(&mut change.add, parts);
        }
    }

    /// Leaves out of an exact revision of `graph` the triples that `expand` brings back.
    pub(super) fn contract(&mut self, graph: &Graph, revision: &mut Revision) {
        for change in revision.changes() {
            if self.parts.is_empty() {
                break;
            }
            let added: FxHashSet<_> = change.add.iter().collect();
            for triple in &change.add {
                let is_there = |part: &Triple| added.contains(part) || graph.contains(*part);
                if self.parts.get(triple).is_some_and(|parts| !parts.iter().all(is_there)) {
                    self.parts.remove(triple);
                }
            }
        }
        for change in revision.changes_mut() {
            let dependents =
                self.ontology.iter().flat_map(|ontology| ontology.dependents(graph, &change.remove, &change.add));
            let parts = change.add.iter().filter_map(|triple| self.parts.get(triple)).flatten().copied();
            let of_axioms = self.ontology.iter().flat_map(|it| self.schema.dependents(it, graph, &change.remove));
            let hidden: FxHashSet<_> = dependents.chain(of_axioms).chain(parts).collect();
            change.remove.retain(|triple| !hidden.contains(triple));
            change.add.retain(|triple| !hidden.contains(triple));
        }
    }

    /// Notes the named graphs of an operation's insertions. Gives a warning where a name cannot be honoured.
    pub(super) fn place(&mut self, graph: &Graph, filled: &Filled) -> Option<&'static str> {
        let is_new = |quad: &Quad| !graph.contains(quad.triple);
        if !self.graphs.is_empty() {
            for quad in filled.inserted_quads().filter(is_new) {
                self.graphs.remove(&quad.triple);
            }
        }
        let mut is_unplaced = false;
        if filled.inserts_into_named_graphs() {
            for quad in filled.inserted_quads() {
                if !is_new(&quad) {
                    is_unplaced |= quad.graph.is_some();
                    continue;
                }
                let graphs = self.graphs.entry(quad.triple).or_default();
                if !graphs.contains(&quad.graph) {
                    graphs.push(quad.graph);
                }
            }
        }
        if filled.deletes_from_named_graphs() {
            return Some("a fact is deleted from every graph, not only from the one that the update names");
        }
        is_unplaced.then_some("a fact that some graph already holds is not put in another, except by --semantics plain")
    }

    /// Takes in what it needs to describe the net change of a later plan as well.
    #[cfg(feature = "cli")]
    pub(crate) fn absorb(&mut self, later: Self) {
        self.ontology = self.ontology.take().or(later.ontology);
        self.schema.absorb(later.schema);
        self.keeps_implied = self.keeps_implied.or(later.keeps_implied);
        self.complex.extend(later.complex);
        self.parts.extend(later.parts);
    }

    /// Notes how to print the assertions that a revision mentions.
    pub(super) fn remember(&mut self, ontology: &Ontology, triples: impl Iterator<Item = Triple>) {
        let complex = &ontology.signature.complex;
        if !complex.is_empty() {
            self.complex.extend(triples.filter_map(|triple| Some((triple, complex.get(&triple)?.clone()))));
        }
    }

    pub(crate) fn edit(&self, terms: &Terms, dataset: &Dataset, mut change: Change) -> Edit {
        self.expand(self.ontology.as_deref(), dataset.union(), &mut change);
        let mut edit =
            Edit { remove: Vec::with_capacity(change.remove.len()), add: Vec::with_capacity(change.add.len()) };
        edit.remove.extend(change.remove.into_iter().flat_map(|triple| dataset.quads_of(triple)));
        for triple in change.add {
            let graphs = self.graphs.get(&triple).map_or(&[None][..], Vec::as_slice);
            edit.add.extend(graphs.iter().map(|&graph| Quad { triple, graph }));
        }
        take_annotations_along(terms, dataset, &mut edit);
        edit
    }
}

fn extend_distinct(triples: &mut Vec<Triple>, more: Vec<Triple>) {
    if !more.is_empty() {
        let mut missing: FxHashSet<_> = more.iter().copied().collect();
        for triple in triples.iter() {
            missing.remove(triple);
        }
        triples.extend(more.into_iter().filter(|triple| missing.remove(triple)));
    }
}
