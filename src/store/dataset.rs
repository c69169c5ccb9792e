use std::collections::BTreeMap;

use owlrev_reasoner::{Graph, Id, Triple};

/// A triple in a named graph, or in the default graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Quad {
    pub(crate) triple: Triple,
    pub(crate) graph: Option<Id>,
}

/// An exact change to a dataset: each removed quad is present, and each added one is absent.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) remove: Vec<Quad>,
    pub(crate) add: Vec<Quad>,
}

impl Edit {
    pub(crate) fn is_empty(&self) -> bool {
        self.remove.is_empty() && self.add.is_empty()
    }

    pub(crate) fn inverse(&self) -> Self {
        Self { remove: self.add.clone(), add: self.remove.clone() }
    }
}

/// The default graph and the named graphs, with their union ready to hand.
#[derive(Debug, Clone, Default)]
pub(crate) struct Dataset {
    union: Graph,
    /// Empty until a named graph is used, because until then the default graph is the union.
    graphs: BTreeMap<Option<Id>, Graph>,
}

impl Dataset {
    pub(crate) fn union(&self) -> &Graph {
        &self.union
    }

    pub(crate) fn graph(&self, name: Option<Id>) -> Option<&Graph> {
        if self.graphs.is_empty() && name.is_none() { Some(&self.union) } else { self.graphs.get(&name) }
    }

    /// The named graphs that hold a triple.
    pub(crate) fn graph_names(&self) -> impl Iterator<Item = Id> + '_ {
        self.graphs.iter().filter(|(_, graph)| !graph.is_empty()).filter_map(|(&name, _)| name)
    }

    /// The quads of every graph that holds the triple.
    pub(crate) fn quads_of(&self, triple: Triple) -> impl Iterator<Item = Quad> + '_ {
        self.each_graph().filter(move |(_, held)| held.contains(triple)).map(move |(graph, _)| Quad { triple, graph })
    }

    pub(crate) fn quads(&self) -> impl Iterator<Item = Quad> + '_ {
        self.each_graph().flat_map(|(graph, held)| held.iter().map(move |triple| Quad { triple, graph }))
    }

    pub(crate) fn contains(&self, quad: Quad) -> bool {
        self.graph(quad.graph).is_some_and(|graph| graph.contains(quad.triple))
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        self.union.reserve(additional);
    }

    pub(crate) fn insert(&mut self, quad: Quad) -> bool {
        if self.graphs.is_empty() {
            if quad.graph.is_none() {
                return self.union.insert(quad.triple);
            }
            self.graphs.insert(None, self.union.clone());
        }
        self.union.insert(quad.triple);
        self.graphs.entry(quad.graph).or_default().insert(quad.triple)
    }

    pub(crate) fn remove(&mut self, quad: Quad) -> bool {
        if self.graphs.is_empty() {
            return quad.graph.is_none() && self.union.remove(quad.triple);
        }
        let removed = self.graphs.get_mut(&quad.graph).is_some_and(|graph| graph.remove(quad.triple));
        if removed && self.quads_of(quad.triple).next().is_none() {
            self.union.remove(quad.triple);
        }
        removed
    }

    pub(crate) fn apply(&mut self, edit: &Edit) {
        for &quad in &edit.remove {
            self.remove(quad);
        }
        for &quad in &edit.add {
            self.insert(quad);
        }
    }

    fn each_graph(&self) -> impl Iterator<Item = (Option<Id>, &Graph)> {
        let only = self.graphs.is_empty().then_some((None, &self.union));
        only.into_iter().chain(self.graphs.iter().map(|(&name, graph)| (name, graph)))
    }
}
