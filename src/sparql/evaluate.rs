//! Runs queries and WHERE clauses.

use std::cell::Cell;

use oxiri::Iri;
use oxrdf::{BlankNode, Term, TermRef, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::algebra::compile;
use super::execute::{Executor, Flow, Halt, completes};
use super::expression::Calculator;
use super::graphs::{QueriedGraphs, Scope, named_graphs_error};
use super::pool::{Binding, TermPool};
use super::walk::{PatternFeatures, pattern_of};
use crate::control::Control;
use crate::error::Result;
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

/// A pattern, with the clauses that say what it reads and how its IRIs resolve.
#[derive(Clone, Copy)]
pub(super) struct WhereClause<'a> {
    pub(super) pattern: &'a GraphPattern,
    pub(super) dataset: Option<&'a QueryDataset>,
    pub(super) base: Option<&'a Iri<String>>,
}

/// Takes the wanted columns of a solution, and may end the run.
pub(super) type RowReader<'a> = &'a mut dyn FnMut(&TermPool<'_>, &[Option<Binding>]) -> Flow;

impl Evaluator<'_> {
    pub(crate) fn query(&self, query: &spargebra::Query) -> Result<Results> {
        let clause = WhereClause { pattern: pattern_of(query), dataset: query.dataset(), base: query.base_iri() };
        match query {
            spargebra::Query::Ask { .. } => {
                Ok(Results::Boolean(!self.solve(clause, &[], &mut |_, _| Err(Halt::Enough))?))
            }
            spargebra::Query::Select { .. } => self.select(clause),
            spargebra::Query::Construct { template, .. } => self.construct(clause, template).map(Results::Graph),
            spargebra::Query::Describe { .. } => self.describe(clause).map(Results::Graph),
        }
    }

    /// Hands each solution to `read` as it is found, and tells whether that took them all.
    pub(super) fn solve(&self, clause: WhereClause<'_>, wanted: &[&Variable], read: RowReader<'_>) -> Result<bool> {
        if matches!(self.scope, Scope::Union(_))
            && (clause.dataset.is_some() || PatternFeatures::of(clause.pattern).names_graphs)
        {
            return Err(named_graphs_error());
        }
        let graphs = &QueriedGraphs::new(self.scope, clause.dataset, self.terms, self.control);
        let pool = &TermPool::new(self.terms);
        let pattern = &compile(clause.pattern, wanted, pool)?;
        let calculator = Calculator::new(clause.base);
        let executor = Executor { pattern, graphs, pool, calculator, control: self.control, steps_taken: Cell::new(0) };
        completes(executor.solve(&mut |row| read(pool, row)))
    }

    fn select(&self, clause: WhereClause<'_>) -> Result<Results> {
        let variables = in_scope(clause.pattern);
        let mut rows = Vec::new();
        self.solve(clause, &variables, &mut |pool, row| {
            rows.push(row.iter().map(|cell| cell.map(|binding| pool.term(binding).into_owned())).collect());
            Ok(())
        })?;
        Ok(Results::Solutions { variables: variables.into_iter().cloned().collect(), rows })
    }

    fn construct(&self, clause: WhereClause<'_>, template: &[TriplePattern]) -> Result<Vec<oxrdf::Triple>> {
        let variables = in_scope(clause.pattern);
        let columns: FxHashMap<&Variable, usize> = variables.iter().copied().zip(0..).collect();
        let mut triples = Vec::new();
        let mut seen = FxHashSet::default();
        self.solve(clause, &variables, &mut |pool, row| {
            let mut fresh = FxHashMap::<BlankNode, BlankNode>::default();
            let value = |variable: &Variable| Some(pool.term(row[*columns.get(variable)?]?).into_owned());
            for pattern in template {
                if let Some(triple) = instantiate(pattern, value, &mut fresh)
                    && seen.insert(triple.clone())
                {
                    triples.push(triple);
                }
            }
            Ok(())
        })?;
        Ok(triples)
    }

    /// The triples about each term of the solutions, and about the blank nodes that those lead to.
    fn describe(&self, clause: WhereClause<'_>) -> Result<Vec<oxrdf::Triple>> {
        let graphs = QueriedGraphs::new(self.scope, clause.dataset, self.terms, self.control);
        let mut triples = Vec::new();
        let mut seen = FxHashSet::default();
        self.solve(clause, &in_scope(clause.pattern), &mut |pool, row| {
            let mut open: Vec<_> = row.iter().flatten().map(|&it| pool.id(it)).filter(|&id| seen.insert(id)).collect();
            while let Some(node) = open.pop() {
                for triple in graphs.triples(None, [Some(node), None, None])? {
                    let triple = triple?;
                    if self.terms.is_blank(triple.object) && seen.insert(triple.object) {
                        open.push(triple.object);
                    }
                    let terms = [triple.subject, triple.predicate, triple.object].map(|id| self.terms.as_typed(id));
                    triples.extend(rdf_triple(terms.map(TermRef::into_owned)));
                }
            }
            Ok(())
        })?;
        Ok(triples)
    }
}

/// The variables that a query selects, in their order.
fn in_scope(pattern: &GraphPattern) -> Vec<&Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| variables.push(variable));
    variables
}

/// Nothing if a variable is unbound or the result is not RDF.
fn instantiate(
    pattern: &TriplePattern,
    value: impl Fn(&Variable) -> Option<Term>,
    fresh: &mut FxHashMap<BlankNode, BlankNode>,
) -> Option<oxrdf::Triple> {
    let mut term = |term: &TermPattern| match term {
        TermPattern::NamedNode(iri) => Some(iri.clone().into()),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        TermPattern::BlankNode(node) => Some(fresh.entry(node.clone()).or_default().clone().into()),
        TermPattern::Variable(variable) => value(variable),
    };
    let predicate = match &pattern.predicate {
        NamedNodePattern::NamedNode(iri) => iri.clone().into(),
        NamedNodePattern::Variable(variable) => value(variable)?,
    };
    rdf_triple([term(&pattern.subject)?, predicate, term(&pattern.object)?])
}

fn rdf_triple([subject, predicate, object]: [Term; 3]) -> Option<oxrdf::Triple> {
    oxrdf::Triple::from_terms(subject, predicate, object).ok()
}
