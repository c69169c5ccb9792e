//! What the WHERE clause of an operation matches.

use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::GraphPattern;

use super::derived::State;
use super::expressions::with_entailed;
use super::semantics::named;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::rdfs;
use crate::sparql::{Evaluator, Facts, Filled, Overlay, PatternFeatures, Request, Scope};
use crate::store::Dataset;

/// What the patterns of a query or an update match.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Entailment {
    /// All that the union of the graphs entails under OWL 2 DL.
    #[default]
    Owl,
    /// All that follows from it by subclasses, sub-properties, domains and ranges.
    Rdfs,
    /// The stored triples, with named graphs, as in plain SPARQL.
    None,
}

named! { Entailment, "entailment": Owl = "owl", Rdfs = "rdfs", None = "none" }

/// Fills the templates of one operation.
#[derive(Clone, Copy)]
pub(super) struct Matcher<'a> {
    pub(super) state: State<'a>,
    /// The graphs whose union the state is, if they are known.
    pub(super) dataset: Option<&'a Dataset>,
    pub(super) request: &'a Request,
    pub(super) operation: &'a Operation,
    pub(super) control: &'a Control,
}

impl Matcher<'_> {
    pub(super) fn fill(self, entailment: Entailment) -> Result<Filled> {
        let State { terms, graph, .. } = self.state;
        match entailment {
            Entailment::None => self.fill_from_stored(),
            _ if !PatternFeatures::of_operation(self.operation).reads_facts => self.fill_from(graph),
            Entailment::Rdfs => self.fill_from(&rdfs::State::new(terms, graph).facts(terms, graph)),
            Entailment::Owl => self.fill_from_entailed(),
        }
    }

    pub(super) fn fill_from(self, facts: &dyn Facts) -> Result<Filled> {
        self.evaluate(self.operation, Scope::Union(facts))
    }

    fn fill_from_stored(self) -> Result<Filled> {
        let has_using = matches!(self.operation, Operation::DeleteInsert { using: Some(_), .. });
        if !has_using && !PatternFeatures::of_operation(self.operation).names_graphs {
            return self.fill_from(self.state.graph);
        }
        let Some(dataset) = self.dataset else {
            return Err(Error::Usage(
                "only the first operation of a request may name a graph in WHERE, except under --semantics plain"
                    .into(),
            ));
        };
        self.evaluate(self.operation, Scope::Graphs(&Overlay::new(dataset)))
    }

    fn fill_from_entailed(self) -> Result<Filled> {
        if !self.state.theory(self.control)?.is_consistent(self.state.graph, self.control)? {
            return Err(Error::Inconsistent(
                "the knowledge base is inconsistent, so under --entailment owl WHERE would match everything; \
                 mend it with `owlrev repair`"
                    .into(),
            ));
        }
        with_entailed(self.state, self.operation, pattern_of, self.control, |operation, facts| {
            self.evaluate(operation, Scope::Union(facts))
        })
    }

    fn evaluate(self, operation: &Operation, scope: Scope<'_>) -> Result<Filled> {
        self.control.stage("evaluating the pattern");
        Evaluator { terms: self.state.terms, scope, control: self.control }.fill(self.request, operation)
    }
}

fn pattern_of(operation: &mut Operation) -> Option<&mut GraphPattern> {
    if let Operation::DeleteInsert { pattern, .. } = operation { Some(pattern) } else { None }
}
