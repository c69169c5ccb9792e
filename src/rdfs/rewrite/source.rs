//! An operation taken apart: its printed WHERE clause, and its template triples with the
//! conditions under which each yields a fact.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::GraphPattern;
use spargebra::term::{GraphNamePattern, QuadPattern, TermPattern};

use super::certain::{self, Level, POSITIONS};
use super::expand::{Expander, Gaps};
use super::print::{Printer, named_graphs};
use super::text::Lines;
use super::writer::{Term, Writer, impossible};
use crate::error::Result;
use crate::store::{Id, vocab};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    Reaches(Term, Level),
    Among(Term, Vec<Id>),
}

impl Condition {
    /// Whether SPARQL skips this template triple anyway when the condition fails.
    pub(super) fn is_implied_by(&self, triple: &[Term; 3]) -> bool {
        let Self::Reaches(term, level) = self else { return false };
        triple.iter().zip(POSITIONS).any(|(held, demand)| held == term && *level <= demand)
    }
}

/// The conditions as an expression that never raises an error, given that `Bound` comes first.
pub(super) fn all_of(writer: &Writer<'_>, conditions: &[Condition]) -> String {
    let tests = conditions.iter().map(|condition| match condition {
        Condition::Reaches(term, Level::Bound) => format!("BOUND({})", writer.show(term)),
        Condition::Reaches(term, Level::NoLiteral) => format!("!isLiteral({})", writer.show(term)),
        Condition::Reaches(term, Level::Iri) => format!("isIRI({})", writer.show(term)),
        Condition::Among(term, ids) => match ids.iter().map(|&id| writer.name(id)).collect::<Vec<_>>().as_slice() {
            [only] => format!("{} = {only}", writer.show(term)),
            names => format!("{} IN ({})", writer.show(term), names.join(", ")),
        },
    });
    tests.collect::<Vec<_>>().join(" && ")
}

pub(super) fn filter(writer: &Writer<'_>, conditions: &[Condition]) -> Lines {
    Lines::from_iter((!conditions.is_empty()).then(|| format!("FILTER({})", all_of(writer, conditions))))
}

#[derive(Debug, Clone)]
pub(super) struct Atom {
    pub(super) triple: [Term; 3],
    pub(super) when: Vec<Condition>,
}

impl Atom {
    /// The conditions under which the atom yields a triple with one of the predicates, if it can.
    pub(super) fn when_predicate(&self, predicates: &[Id]) -> Option<Vec<Condition>> {
        let predicate = &self.triple[1];
        let among = predicate.id().is_none().then(|| Condition::Among(predicate.clone(), predicates.to_vec()));
        predicates.iter().any(|&it| predicate.may_be(it)).then(|| self.when.iter().cloned().chain(among).collect())
    }

    pub(super) fn when_typing(&self) -> Option<Vec<Condition>> {
        self.when_predicate(&[vocab::TYPE])
    }
}

#[derive(Debug, Default)]
pub(super) struct SourceOperation {
    pub(super) pattern: Lines,
    pub(super) delete: Vec<Atom>,
    pub(super) insert: Vec<Atom>,
    unrepeatable: Option<&'static str>,
}

impl SourceOperation {
    pub(super) fn new(writer: &Writer<'_>, gaps: &Gaps, operation: &Operation) -> Result<Self> {
        let (delete, insert, pattern) = templates(operation)?;
        let mut blank_nodes = FxHashMap::default();
        let levels: FxHashMap<Term, Level> =
            pattern.into_iter().flat_map(certain::levels).map(|(it, level)| (writer.variable(it), level)).collect();
        let mut in_scope = FxHashSet::default();
        if let Some(it) = pattern {
            it.on_in_scope_variable(|it| _ = in_scope.insert(writer.variable(it)));
        }
        let can_yield = |triple: &[Term; 3]| {
            !writer.is_literal(&triple[0])
                && triple.iter().all(|it| !matches!(it, Term::Variable(_)) || in_scope.contains(it))
        };
        let mut atoms = |quads: Vec<QuadPattern>| {
            if quads.iter().any(|quad| quad.graph_name != GraphNamePattern::DefaultGraph) {
                return Err(named_graphs());
            }
            let triples = quads.into_iter().map(|quad| {
                [quad.subject, quad.predicate.into(), quad.object].map(|term| match term {
                    TermPattern::BlankNode(node) => {
                        Term::Blank(blank_nodes.entry(node).or_insert_with(|| writer.fresh_name("new")).clone())
                    }
                    _ => writer.term(&term),
                })
            });
            Ok(triples.filter(can_yield).map(|triple| atom(triple, &levels)).collect())
        };
        let mut source = Self { delete: atoms(delete)?, insert: atoms(insert)?, ..Self::default() };
        if let Some(pattern) = pattern {
            let unrepeatable = Cell::new(None);
            let expander = Expander { writer, gaps, counts: !blank_nodes.is_empty() };
            let printer = Printer { expander, unrepeatable: &unrepeatable };
            source.pattern = printer.elements(pattern)?;
            source.unrepeatable = unrepeatable.get();
            if source.unrepeatable.is_some() {
                // A solution that came twice could mint two things.
                source.pattern = printer.counting(true).elements(pattern)?;
            }
        }
        Ok(source)
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.delete.iter().chain(&self.insert)
    }

    /// Fails if a second copy of the pattern could have other solutions than the first.
    pub(super) fn must_repeat(&self, purpose: &str) -> Result<()> {
        self.unrepeatable.map_or(Ok(()), |construct| {
            Err(impossible(&format!(
                "{purpose} takes a second evaluation of WHERE, which may differ because it has {construct}"
            )))
        })
    }
}

fn atom(triple: [Term; 3], levels: &FxHashMap<Term, Level>) -> Atom {
    let mut when = Vec::new();
    for (term, demand) in triple.iter().zip(POSITIONS).filter(|(term, _)| matches!(term, Term::Variable(_))) {
        for level in [Level::Bound, demand] {
            let condition = Condition::Reaches(term.clone(), level);
            if levels.get(term) < Some(&level) && !when.contains(&condition) {
                when.push(condition);
            }
        }
    }
    Atom { triple, when }
}

type Templates<'a> = (Vec<QuadPattern>, Vec<QuadPattern>, Option<&'a GraphPattern>);

fn templates(operation: &Operation) -> Result<Templates<'_>> {
    let quad = |subject, predicate, object, graph_name| QuadPattern { subject, predicate, object, graph_name };
    match operation {
        Operation::InsertData { data } => {
            let quads = data
                .iter()
                .cloned()
                .map(|it| quad(it.subject.into(), it.predicate.into(), it.object.into(), it.graph_name.into()));
            Ok((Vec::new(), quads.collect(), None))
        }
        Operation::DeleteData { data } => {
            let quads = data.iter().cloned().map(|it| {
                quad(it.subject.into(), it.predicate.into(), oxrdf::Term::from(it.object).into(), it.graph_name.into())
            });
            Ok((quads.collect(), Vec::new(), None))
        }
        Operation::DeleteInsert { using: Some(_), .. } => Err(named_graphs()),
        Operation::DeleteInsert { delete, insert, pattern, .. } => {
            let quads =
                delete.iter().cloned().map(|it| quad(it.subject.into(), it.predicate, it.object.into(), it.graph_name));
            Ok((quads.collect(), insert.clone(), Some(pattern)))
        }
        _ => Err(impossible("LOAD, CLEAR, CREATE and DROP work on whole graphs, and have no RDFS semantics")),
    }
}
