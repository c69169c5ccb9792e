//! Gives ids to the constants of a pattern, and numbers to its variables and blank nodes.

use oxrdf::{BlankNode, Variable};
use rustc_hash::FxHashMap;
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

use super::pipeline::{Action, PatternTerm, PipelineStep, VariableUse};
use super::table::SolutionTable;
use crate::sparql::pool::TermPool;
use crate::sparql::walk::ground;

pub(super) struct TermNumbering<'a> {
    pub(super) pool: &'a TermPool<'a>,
    /// Those of the innermost SELECT.
    pub(super) variables: FxHashMap<&'a Variable, usize>,
    blank_nodes: FxHashMap<&'a BlankNode, usize>,
    pub(super) variable_count: usize,
}

fn next_number(count: &mut usize) -> usize {
    *count += 1;
    *count - 1
}

impl<'a> TermNumbering<'a> {
    pub(super) fn new(pool: &'a TermPool<'a>) -> Self {
        Self { pool, variables: FxHashMap::default(), blank_nodes: FxHashMap::default(), variable_count: 0 }
    }

    pub(super) fn variable(&mut self, variable: &'a Variable) -> usize {
        *self.variables.entry(variable).or_insert_with(|| next_number(&mut self.variable_count))
    }

    pub(super) fn term(&mut self, term: &'a TermPattern) -> PatternTerm {
        match term {
            TermPattern::NamedNode(iri) => PatternTerm::Constant(self.pool.intern(iri)),
            TermPattern::Literal(literal) => PatternTerm::Constant(self.pool.intern(literal)),
            TermPattern::Variable(variable) => PatternTerm::Variable(self.variable(variable)),
            TermPattern::BlankNode(node) => PatternTerm::Variable(
                *self.blank_nodes.entry(node).or_insert_with(|| next_number(&mut self.variable_count)),
            ),
        }
    }

    pub(super) fn name(&mut self, name: &'a NamedNodePattern) -> PatternTerm {
        match name {
            NamedNodePattern::NamedNode(iri) => PatternTerm::Constant(self.pool.intern(iri)),
            NamedNodePattern::Variable(variable) => PatternTerm::Variable(self.variable(variable)),
        }
    }

    pub(super) fn triple(&mut self, triple: &'a TriplePattern) -> [PatternTerm; 3] {
        [self.term(&triple.subject), self.name(&triple.predicate), self.term(&triple.object)]
    }

    pub(super) fn values(&mut self, variables: &'a [Variable], rows: &[Vec<Option<GroundTerm>>]) -> PipelineStep<'a> {
        let mentioned: Vec<usize> = variables.iter().map(|variable| self.variable(variable)).collect();
        let mut table = SolutionTable::new(mentioned.clone());
        for row in rows {
            table.push(row.iter().map(|cell| cell.as_ref().map(|term| self.pool.bind(ground(term)))));
        }
        let uses = VariableUse {
            certain: table.certain().collect(),
            inputs: mentioned.clone(),
            mentioned,
            is_volatile: false,
        };
        PipelineStep { action: Action::Values(table), uses }
    }
}
