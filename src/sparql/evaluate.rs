//! Runs queries and WHERE clauses.

use oxrdf::{Term, Variable};
use spareval::{QueryEvaluationError, QueryEvaluator, QueryResults};

use super::source::{Scope, Source, named_graphs_error};
use super::walk::{Shape, pattern_of};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::Terms;

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) scope: Scope<'a>,
    pub(crate) control: &'a Control,
}

/// The whole answer to a query.
#[derive(Debug, Clone)]
pub(crate) enum Results {
    Boolean(bool),
    Solutions { variables: Vec<Variable>, rows: Vec<Vec<Option<Term>>> },
    Graph(Vec<oxrdf::Triple>),
}

impl Evaluator<'_> {
    pub(crate) fn query(&self, query: &spargebra::Query) -> Result<Results> {
        self.run(query, |results| match results {
            QueryResults::Boolean(answer) => Ok(Results::Boolean(answer)),
            QueryResults::Solutions(solutions) => {
                let variables = solutions.variables().to_vec();
                let rows = solutions.map(|solution| self.step(solution).map(|solution| solution.values().to_vec()));
                Ok(Results::Solutions { variables, rows: rows.collect::<Result<_>>()? })
            }
            QueryResults::Graph(triples) => {
                let mut seen = rustc_hash::FxHashSet::default();
                let mut triples = triples.map(|triple| self.step(triple)).collect::<Result<Vec<_>>>()?;
                triples.retain(|triple| seen.insert(triple.clone()));
                Ok(Results::Graph(triples))
            }
        })
    }

    pub(super) fn run<T>(
        &self,
        query: &spargebra::Query,
        read: impl FnOnce(QueryResults<'_>) -> Result<T>,
    ) -> Result<T> {
        let pattern = pattern_of(query);
        if matches!(self.scope, Scope::Union(_)) && (query.dataset().is_some() || Shape::of(pattern).names_graphs) {
            return Err(named_graphs_error());
        }
        let source = Source::new(self.terms, self.scope, self.control);
        let result = self.step(QueryEvaluator::new().prepare(query).execute(source.clone())).and_then(read);
        source.failure().map_or(result, Err)
    }

    pub(super) fn step<T>(&self, result: Result<T, QueryEvaluationError>) -> Result<T> {
        self.control.check()?;
        result.map_err(|error| Error::Input(format!("the pattern cannot be evaluated: {error}")))
    }
}
