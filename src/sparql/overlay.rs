//! A dataset as it would be after some changes, without copying it.

use rustc_hash::FxHashSet;

use crate::store::{Dataset, Edit, Id, Quad};

#[derive(Debug)]
pub(crate) struct Overlay<'a> {
    base: &'a Dataset,
    removed: FxHashSet<Quad>,
    added: Dataset,
}

impl<'a> Overlay<'a> {
    pub(crate) fn new(base: &'a Dataset) -> Self {
        Self { base, removed: FxHashSet::default(), added: Dataset::default() }
    }

    /// Tells whether the quad was absent.
    pub(crate) fn insert(&mut self, quad: Quad) -> bool {
        if self.base.contains(quad) { self.removed.remove(&quad) } else { self.added.insert(quad) }
    }

    /// Tells whether the quad was present.
    pub(crate) fn remove(&mut self, quad: Quad) -> bool {
        if self.base.contains(quad) { self.removed.insert(quad) } else { self.added.remove(quad) }
    }

    pub(crate) fn matching(&self, graph: Option<Id>, pattern: [Option<Id>; 3]) -> impl Iterator<Item = Quad> + '_ {
        let [subject, predicate, object] = pattern;
        let graphs = self.base.graph(graph).into_iter().chain(self.added.graph(graph));
        let triples = graphs.flat_map(move |held| held.matching(subject, predicate, object));
        triples.map(move |triple| Quad { triple, graph }).filter(|quad| !self.removed.contains(quad))
    }

    /// Whether the named graph holds a triple. Empty graphs are not recorded.
    pub(crate) fn has_graph(&self, name: Id) -> bool {
        self.matching(Some(name), [None; 3]).next().is_some()
    }

    pub(crate) fn graph_names(&self) -> Vec<Id> {
        let mut names: Vec<_> = self.base.graph_names().chain(self.added.graph_names()).collect();
        names.sort_unstable();
        names.dedup();
        names.retain(|&name| self.has_graph(name));
        names
    }

    pub(crate) fn into_edit(self) -> Edit {
        let mut remove: Vec<_> = self.removed.into_iter().collect();
        remove.sort_unstable();
        Edit { remove, add: self.added.quads().collect() }
    }
}
