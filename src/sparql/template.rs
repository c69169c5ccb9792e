//! Fills the templates of an operation, which gives the facts to delete and to insert.

use oxrdf::{BlankNode, TermRef, Variable};
use rustc_hash::FxHashMap;
use spargebra::GraphUpdateOperation;
use spargebra::term::{GraphName, GraphNamePattern, QuadPattern, TermPattern};

use super::evaluate::{Evaluator, WhereClause};
use super::filled::Filled;
use super::parse::Request;
use super::pool::Binding;
use super::walk::ground;
use crate::error::{Error, Result};
use crate::store::{Id, Quad, Terms, Triple};

#[derive(Clone, Copy)]
enum Slot {
    Term(Id),
    /// A position in the row of a solution, which holds its variables and its fresh blank nodes.
    Cell(usize),
}

struct Template {
    triple: [Slot; 3],
    graph: Option<Slot>,
}

impl Template {
    /// Nothing if a variable is unbound or the result is not RDF.
    fn fill(&self, terms: &Terms, row: &[Option<Id>]) -> Option<Quad> {
        let value = |slot| match slot {
            Slot::Term(id) => Some(id),
            Slot::Cell(cell) => row[cell],
        };
        let resource = |slot| value(slot).filter(|&id| !terms.is_literal(id));
        let predicate = resource(self.triple[1]).filter(|&id| !terms.is_blank(id))?;
        let triple = Triple::new(resource(self.triple[0])?, predicate, value(self.triple[2])?);
        let graph = match self.graph {
            Some(slot) => Some(resource(slot)?),
            None => None,
        };
        Some(Quad { triple, graph })
    }
}

/// Compiles templates, giving each variable and blank node a cell.
struct Cells<'a> {
    terms: &'a Terms,
    variables: FxHashMap<Variable, usize>,
    blank_nodes: FxHashMap<BlankNode, usize>,
}

impl Cells<'_> {
    fn len(&self) -> usize {
        self.variables.len() + self.blank_nodes.len()
    }

    fn slot(&mut self, term: TermPattern) -> Slot {
        let next = self.len();
        match term {
            TermPattern::NamedNode(iri) => Slot::Term(self.terms.intern(iri.as_ref())),
            TermPattern::Literal(literal) => Slot::Term(self.terms.intern(literal.as_ref())),
            TermPattern::Variable(variable) => Slot::Cell(*self.variables.entry(variable).or_insert(next)),
            TermPattern::BlankNode(node) => Slot::Cell(*self.blank_nodes.entry(node).or_insert(next)),
        }
    }

    fn template(&mut self, quad: QuadPattern) -> Template {
        let triple = [quad.subject, quad.predicate.into(), quad.object].map(|term| self.slot(term));
        let graph = match quad.graph_name {
            GraphNamePattern::DefaultGraph => None,
            GraphNamePattern::NamedNode(iri) => Some(self.slot(iri.into())),
            GraphNamePattern::Variable(variable) => Some(self.slot(variable.into())),
        };
        Template { triple, graph }
    }

    fn why_skipped(&self, template: &Template, row: &[Option<Id>]) -> String {
        for slot in template.triple.into_iter().chain(template.graph) {
            if let Slot::Cell(cell) = slot
                && row[cell].is_none()
                && let Some((variable, _)) = self.variables.iter().find(|(_, other)| **other == cell)
            {
                return format!("{variable} is unbound");
            }
        }
        "a literal or a blank node would stand where RDF allows none".to_owned()
    }
}

impl Evaluator<'_> {
    /// Evaluates the WHERE clause of a DELETE or INSERT. The DATA forms have one solution and read no facts.
    pub(crate) fn fill(&self, request: &Request, operation: &GraphUpdateOperation) -> Result<Filled> {
        let mut filled = Filled::default();
        let mut blank_nodes = FxHashMap::default();
        let mut quad = |triple: [TermRef<'_>; 3], graph: &GraphName| {
            let [subject, predicate, object] = triple.map(|term| self.intern_fresh(term, &mut blank_nodes));
            let graph =
                if let GraphName::NamedNode(iri) = graph { Some(self.terms.intern(iri.as_ref())) } else { None };
            Quad { triple: Triple::new(subject, predicate, object), graph }
        };
        match operation {
            GraphUpdateOperation::InsertData { data } => {
                for it in data {
                    let triple = [it.subject.as_ref().into(), it.predicate.as_ref().into(), it.object.as_ref()];
                    filled.push_inserted(quad(triple, &it.graph_name));
                }
            }
            GraphUpdateOperation::DeleteData { data } => {
                for it in data {
                    let triple = [it.subject.as_ref().into(), it.predicate.as_ref().into(), ground(&it.object)];
                    filled.push_deleted(quad(triple, &it.graph_name));
                }
            }
            GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
                let delete = delete.iter().cloned().map(|it| QuadPattern {
                    subject: it.subject.into(),
                    predicate: it.predicate,
                    object: it.object.into(),
                    graph_name: it.graph_name,
                });
                let clause = WhereClause { pattern, dataset: using.as_ref(), base: request.base.as_ref() };
                return self.fill_where(delete, insert, clause);
            }
            _ => {
                return Err(Error::Usage(
                    "LOAD, CLEAR, CREATE, DROP, COPY and MOVE work on whole graphs and need --semantics plain".into(),
                ));
            }
        }
        filled.end_solution();
        Ok(filled)
    }

    fn intern_fresh(&self, term: TermRef<'_>, blank_nodes: &mut FxHashMap<BlankNode, Id>) -> Id {
        match term {
            TermRef::BlankNode(node) => *blank_nodes.entry(node.into()).or_insert_with(|| self.terms.fresh_blank()),
            _ => self.terms.intern(term),
        }
    }

    fn fill_where(
        &self,
        delete: impl Iterator<Item = QuadPattern>,
        insert: &[QuadPattern],
        clause: WhereClause<'_>,
    ) -> Result<Filled> {
        let mut cells = Cells { terms: self.terms, variables: FxHashMap::default(), blank_nodes: FxHashMap::default() };
        let delete: Vec<_> = delete.map(|quad| cells.template(quad)).collect();
        let insert: Vec<_> = insert.iter().map(|quad| cells.template(quad.clone())).collect();
        let (variables, variable_cells): (Vec<_>, Vec<usize>) = cells.variables.iter().unzip();
        let mut blank_cells: Vec<_> = cells.blank_nodes.values().copied().collect();
        blank_cells.sort_unstable();
        let mut filled = Filled::default();
        let mut row = vec![None; cells.len()];
        let mut made_by_bnode = FxHashMap::default();
        self.solve(clause, &variables, &mut |pool, solution| {
            for (&cell, binding) in variable_cells.iter().zip(solution) {
                row[cell] = binding.map(|binding| match binding {
                    Binding::Known(id) => id,
                    Binding::Passing(_) => self.intern_fresh(pool.term(binding), &mut made_by_bnode),
                });
            }
            for &cell in &blank_cells {
                row[cell] = Some(self.terms.fresh_blank());
            }
            let deleted_before = filled.delete.len();
            for quad in delete.iter().filter_map(|template| template.fill(self.terms, &row)) {
                filled.push_deleted(quad);
            }
            let mut skipped = None;
            for template in &insert {
                match template.fill(self.terms, &row) {
                    Some(quad) => filled.push_inserted(quad),
                    None => skipped = skipped.or(Some(template)),
                }
            }
            if let Some(template) = skipped
                && filled.delete.len() > deleted_before
            {
                filled.note_skipped_insertion(|| cells.why_skipped(template, &row));
            }
            filled.end_solution();
            Ok(())
        })?;
        Ok(filled)
    }
}
