//! Runs queries and WHERE clauses.

use std::cell::Cell;

use oxiri::Iri;
use oxrdf::{BlankNode, Term, TermRef, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::algebra::compile;
use super::execute::{Executor, Flow, Halt, completes};
use super::expression::Calculator;
use super::graphs::{QueriedGraphs, Scope, named_graphs_error};
use super::pool::{Binding, TermPool};
use super::results::{RowSink, in_scope};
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
    /// Hands each row of the answer to `sink` as it is found.
    pub(crate) fn rows(&self, query: &spargebra::Query, sink: RowSink<'_>) -> Result<()> {
        let clause = WhereClause { pattern: pattern_of(query), dataset: query.dataset(), base: query.base_iri() };
        let completed = match query {
            spargebra::Query::Ask { .. } => self.solve(clause, &[], &mut |_, _| give(sink, &[]).and(Err(Halt::Enough))),
            spargebra::Query::Select { .. } => self.select(clause, sink),
            spargebra::Query::Construct { template, .. } => self.construct(clause, template, sink),
            spargebra::Query::Describe { .. } => self.describe(clause, sink),
        };
        completed.map(drop)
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

    fn select(&self, clause: WhereClause<'_>, sink: RowSink<'_>) -> Result<bool> {
        self.solve(clause, &in_scope(clause.pattern), &mut |pool, row| {
            let terms: SmallVec<[_; 8]> = row.iter().map(|cell| cell.map(|binding| pool.term(binding))).collect();
            give(sink, &terms)
        })
    }

    fn construct(&self, clause: WhereClause<'_>, template: &[TriplePattern], sink: RowSink<'_>) -> Result<bool> {
        let variables = in_scope(clause.pattern);
        let columns: FxHashMap<&Variable, usize> = variables.iter().copied().zip(0..).collect();
        let mut seen = FxHashSet::default();
        self.solve(clause, &variables, &mut |pool, row| {
            let mut fresh = FxHashMap::<BlankNode, BlankNode>::default();
            let value = |variable: &Variable| Some(pool.term(row[*columns.get(variable)?]?).into_owned());
            for pattern in template {
                if let Some(triple) = instantiate(pattern, value, &mut fresh)
                    && seen.insert(triple.clone())
                {
                    give_triple(sink, &triple)?;
                }
            }
            Ok(())
        })
    }

    /// The triples about each term of the solutions, and about the blank nodes that those lead to.
    fn describe(&self, clause: WhereClause<'_>, sink: RowSink<'_>) -> Result<bool> {
        let graphs = QueriedGraphs::new(self.scope, clause.dataset, self.terms, self.control);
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
                    if let Some(triple) = rdf_triple(terms.map(TermRef::into_owned)) {
                        give_triple(sink, &triple)?;
                    }
                }
            }
            Ok(())
        })
    }
}

fn give(sink: RowSink<'_>, row: &[Option<TermRef<'_>>]) -> Flow {
    if sink(row).is_break() { Err(Halt::Enough) } else { Ok(()) }
}

fn give_triple(sink: RowSink<'_>, triple: &oxrdf::Triple) -> Flow {
    give(
        sink,
        &[Some(triple.subject.as_ref().into()), Some(triple.predicate.as_ref().into()), Some(triple.object.as_ref())],
    )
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
