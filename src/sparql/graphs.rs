//! The graphs that a pattern reads.

use std::cell::OnceCell;

use oxrdf::NamedNode;
use rustc_hash::FxHashSet;
use spargebra::algebra::QueryDataset;

use super::facts::{Facts, TripleStream};
use super::overlay::Overlay;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, Terms};

/// What patterns are matched against.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// One graph that stands for all graphs. Patterns that name a graph are an error.
    Union(&'a dyn Facts),
    /// The stored graphs, as in plain SPARQL.
    Graphs(&'a Overlay<'a>),
}

/// The default graph and the named graphs of a request, after FROM, USING and WITH.
pub(super) struct QueriedGraphs<'a> {
    scope: Scope<'a>,
    control: &'a Control,
    /// The graphs whose union is the default graph, if the request lists them.
    default: Option<Vec<Id>>,
    /// Sorted.
    listed_names: Option<Vec<Id>>,
    stored_names: OnceCell<Vec<Id>>,
}

impl<'a> QueriedGraphs<'a> {
    pub(super) fn new(scope: Scope<'a>, dataset: Option<&QueryDataset>, terms: &Terms, control: &'a Control) -> Self {
        let ids = |names: &[NamedNode]| {
            let mut ids: Vec<Id> = names.iter().map(|name| terms.intern(name.as_ref())).collect();
            ids.sort_unstable();
            ids.dedup();
            ids
        };
        let default = dataset.map(|dataset| ids(&dataset.default));
        let listed_names = dataset.and_then(|dataset| dataset.named.as_deref()).map(ids);
        Self { scope, control, default, listed_names, stored_names: OnceCell::new() }
    }

    /// The triples that fit a pattern in a named graph, or else in the default graph.
    pub(super) fn triples(&self, graph: Option<Id>, pattern: [Option<Id>; 3]) -> Result<TripleStream<'_>> {
        self.control.check()?;
        let graphs = match self.scope {
            Scope::Union(facts) => return facts.stream(pattern),
            Scope::Graphs(graphs) => graphs,
        };
        Ok(match (graph, self.default.as_deref()) {
            (None, Some(names)) => {
                let mut seen = FxHashSet::default();
                let triples =
                    names.iter().flat_map(move |&name| graphs.matching(Some(name), pattern)).map(|it| it.triple);
                Box::new(triples.filter(move |&triple| names.len() == 1 || seen.insert(triple)).map(Ok))
            }
            _ => Box::new(graphs.matching(graph, pattern).map(|quad| Ok(quad.triple))),
        })
    }

    pub(super) fn names(&self) -> &[Id] {
        match (&self.listed_names, self.scope) {
            (Some(names), _) => names,
            (None, Scope::Graphs(graphs)) => self.stored_names.get_or_init(|| graphs.graph_names()),
            (None, Scope::Union(_)) => &[],
        }
    }

    pub(super) fn has_name(&self, name: Id) -> bool {
        match (&self.listed_names, self.scope) {
            (Some(names), _) => names.binary_search(&name).is_ok(),
            (None, Scope::Graphs(graphs)) => graphs.has_graph(name),
            (None, Scope::Union(_)) => false,
        }
    }
}

pub(super) fn named_graphs_error() -> Error {
    Error::Usage(
        "entailment is over the union of all graphs, so a pattern cannot name one (GRAPH, FROM, USING, WITH); \
         leave the name out, or use --semantics plain or --entailment none"
            .into(),
    )
}
