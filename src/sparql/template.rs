//! Fills the templates of an operation, which gives the facts to delete and to insert.

use oxrdf::{BlankNode, Term, TermRef, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spareval::QueryResults;
use spargebra::GraphUpdateOperation;
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GraphName, GraphNamePattern, GroundTerm, QuadPattern, TermPattern};

use super::{Evaluator, Request};
use crate::error::{Error, Result};
use crate::store::{Id, Quad, Terms, Triple};

/// The templates of one operation, filled with each solution in turn.
#[derive(Debug, Clone, Default)]
pub(crate) struct Filled {
    pub(crate) delete: Vec<Triple>,
    pub(crate) insert: Vec<Triple>,
    /// The graph of each triple above. They stop at the last one that is named.
    delete_graphs: Vec<Option<Id>>,
    insert_graphs: Vec<Option<Id>>,
    /// Where the triples of each solution end.
    ends: Vec<(usize, usize)>,
}

impl Filled {
    /// What each solution deletes and inserts.
    pub(crate) fn solutions(&self) -> impl Iterator<Item = (&[Triple], &[Triple])> {
        let starts = std::iter::once(&(0, 0)).chain(&self.ends);
        starts.zip(&self.ends).map(|(start, end)| (&self.delete[start.0..end.0], &self.insert[start.1..end.1]))
    }

    pub(crate) fn deleted(&self) -> Vec<Triple> {
        distinct(&self.delete)
    }

    pub(crate) fn inserted(&self) -> Vec<Triple> {
        distinct(&self.insert)
    }

    pub(crate) fn deleted_quads(&self) -> impl Iterator<Item = Quad> {
        quads(&self.delete, &self.delete_graphs)
    }

    pub(crate) fn inserted_quads(&self) -> impl Iterator<Item = Quad> {
        quads(&self.insert, &self.insert_graphs)
    }

    pub(crate) fn deletes_from_named_graphs(&self) -> bool {
        !self.delete_graphs.is_empty()
    }

    pub(crate) fn inserts_into_named_graphs(&self) -> bool {
        !self.insert_graphs.is_empty()
    }

    fn end_solution(&mut self) {
        self.ends.push((self.delete.len(), self.insert.len()));
    }
}

fn distinct(triples: &[Triple]) -> Vec<Triple> {
    let mut seen = FxHashSet::with_capacity_and_hasher(triples.len(), rustc_hash::FxBuildHasher);
    triples.iter().copied().filter(|&triple| seen.insert(triple)).collect()
}

fn quads(triples: &[Triple], graphs: &[Option<Id>]) -> impl Iterator<Item = Quad> {
    triples.iter().enumerate().map(|(at, &triple)| Quad { triple, graph: graphs.get(at).copied().flatten() })
}

fn push(triples: &mut Vec<Triple>, graphs: &mut Vec<Option<Id>>, quad: Quad) {
    if quad.graph.is_some() {
        graphs.resize(triples.len(), None);
        graphs.push(quad.graph);
    }
    triples.push(quad.triple);
}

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
        Some(Quad { triple, graph: self.graph.map_or(Some(None), |slot| resource(slot).map(Some))? })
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
                    push(&mut filled.insert, &mut filled.insert_graphs, quad(triple, &it.graph_name));
                }
            }
            GraphUpdateOperation::DeleteData { data } => {
                for it in data {
                    let object = match &it.object {
                        GroundTerm::NamedNode(iri) => iri.as_ref().into(),
                        GroundTerm::Literal(literal) => literal.as_ref().into(),
                    };
                    let triple = [it.subject.as_ref().into(), it.predicate.as_ref().into(), object];
                    push(&mut filled.delete, &mut filled.delete_graphs, quad(triple, &it.graph_name));
                }
            }
            GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
                let delete = delete.iter().cloned().map(|it| QuadPattern {
                    subject: it.subject.into(),
                    predicate: it.predicate,
                    object: it.object.into(),
                    graph_name: it.graph_name,
                });
                return self.fill_where(request, delete, insert, using.as_ref(), pattern);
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
        request: &Request,
        delete: impl Iterator<Item = QuadPattern>,
        insert: &[QuadPattern],
        using: Option<&QueryDataset>,
        pattern: &GraphPattern,
    ) -> Result<Filled> {
        let mut cells = Cells { terms: self.terms, variables: FxHashMap::default(), blank_nodes: FxHashMap::default() };
        let delete: Vec<_> = delete.map(|quad| cells.template(quad)).collect();
        let insert: Vec<_> = insert.iter().map(|quad| cells.template(quad.clone())).collect();
        let (variables, variable_cells): (Vec<_>, Vec<_>) = cells.variables.clone().into_iter().unzip();
        let mut blank_cells: Vec<_> = cells.blank_nodes.values().copied().collect();
        blank_cells.sort_unstable();
        let pattern = GraphPattern::Project { inner: Box::new(pattern.clone()), variables };
        let query = spargebra::Query::Select { dataset: using.cloned(), pattern, base_iri: request.base.clone() };
        self.run(&query, |results| {
            let (mut filled, mut row) = (Filled::default(), vec![None; cells.len()]);
            let QueryResults::Solutions(solutions) = results else { return Ok(filled) };
            let mut made_by_bnode = FxHashMap::default();
            let mut intern = |term: &Term| {
                self.terms.find(term.as_ref()).unwrap_or_else(|| self.intern_fresh(term.as_ref(), &mut made_by_bnode))
            };
            for solution in solutions {
                for (&cell, term) in variable_cells.iter().zip(self.step(solution)?.values()) {
                    row[cell] = term.as_ref().map(&mut intern);
                }
                for &cell in &blank_cells {
                    row[cell] = Some(self.terms.fresh_blank());
                }
                for quad in delete.iter().filter_map(|template| template.fill(self.terms, &row)) {
                    push(&mut filled.delete, &mut filled.delete_graphs, quad);
                }
                for quad in insert.iter().filter_map(|template| template.fill(self.terms, &row)) {
                    push(&mut filled.insert, &mut filled.insert_graphs, quad);
                }
                filled.end_solution();
            }
            Ok(filled)
        })
    }
}
