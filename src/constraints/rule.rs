//! Constraints as patterns over triples.

use std::cmp::Ordering;
use std::sync::Arc;

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::datatypes::Value;

use crate::rdfs::Schema;
use crate::store::{Graph, Id, Terms, Triple};

/// The values of a constraint's variables. Its two atoms have room for four.
pub(super) type Bindings = [Option<Id>; 4];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Term {
    Variable(usize),
    Constant(Id),
}

impl Term {
    pub(super) fn value(self, bindings: &Bindings) -> Option<Id> {
        match self {
            Self::Variable(number) => bindings[number],
            Self::Constant(id) => Some(id),
        }
    }
}

/// A class atom has the predicate `rdf:type`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Atom {
    pub(super) subject: Term,
    pub(super) predicate: Id,
    pub(super) object: Term,
}

impl Atom {
    /// Extends the bindings so that the atom becomes a fact with its predicate.
    pub(super) fn bind(self, fact: Triple, mut bindings: Bindings) -> Option<Bindings> {
        for (term, id) in [(self.subject, fact.subject), (self.object, fact.object)] {
            let value = match term {
                Term::Variable(number) => *bindings[number].get_or_insert(id),
                Term::Constant(constant) => constant,
            };
            if value != id {
                return None;
            }
        }
        Some(bindings)
    }

    pub(super) fn pattern(self, bindings: &Bindings) -> Pattern {
        let subject = self.subject.value(bindings);
        let object = self.object.value(bindings);
        Pattern { subject, predicate: self.predicate, object, is_loop: self.subject == self.object }
    }
}

/// An atom with some of its terms known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub(super) subject: Option<Id>,
    pub(super) predicate: Id,
    pub(super) object: Option<Id>,
    /// Whether subject and object have to be the same.
    pub(super) is_loop: bool,
}

impl Pattern {
    /// The only fact that fits, if both terms are known.
    pub(super) fn fact(self) -> Option<Triple> {
        Some(Triple::new(self.subject?, self.predicate, self.object?))
    }

    /// Whether a fact could fit at all. A literal is never a subject.
    pub(super) fn can_exist(self, terms: &Terms) -> bool {
        self.subject.is_none_or(|id| !terms.is_literal(id))
    }

    pub(super) fn matches(self, graph: &Graph) -> impl Iterator<Item = Triple> + '_ {
        let found = graph.matching(self.subject, Some(self.predicate), self.object);
        found.filter(move |fact| !self.is_loop || fact.subject == fact.object)
    }

    /// Whether a search is long enough to be worth remembering. Repeating such searches would take quadratic time.
    pub(super) fn is_crowded(self, graph: &Graph) -> bool {
        self.fact().is_none() && graph.estimate(self.subject, Some(self.predicate), self.object) > 16
    }
}

#[derive(Debug, Clone)]
pub(super) enum Condition {
    /// The test takes the order of the two terms, if they have one.
    Compare(Term, fn(Option<Ordering>) -> bool, Term),
    /// The terms are classes that the schema holds disjoint.
    Disjoint(Term, Term, Arc<Schema>),
    IsResource(Term),
}

impl Condition {
    fn holds(&self, terms: &Terms, bindings: &Bindings) -> bool {
        match self {
            Self::Compare(left, test, right) => {
                left.value(bindings).zip(right.value(bindings)).is_some_and(|(a, b)| test(compare(terms, a, b)))
            }
            Self::Disjoint(left, right, schema) => {
                left.value(bindings).zip(right.value(bindings)).is_some_and(|(a, b)| schema.disjoint.contains(a, b))
            }
            Self::IsResource(term) => term.value(bindings).is_some_and(|id| !terms.is_literal(id)),
        }
    }
}

/// Literals compare by value and IRIs by their text.
fn compare(terms: &Terms, left: Id, right: Id) -> Option<Ordering> {
    if left == right {
        return Some(Ordering::Equal);
    }
    match (terms.literal(left), terms.literal(right)) {
        (Some(left), Some(right)) => Value::parse(left).ok()?.compare(&Value::parse(right).ok()?),
        _ => Some(terms.iri(left)?.cmp(terms.iri(right)?)),
    }
}

/// What a fact that fits the body of a constraint calls for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Demand {
    /// Some fact must fit this atom.
    Witness(Atom),
    /// No fact may fit this atom as well.
    Absence(Atom),
    /// The fact itself may not be there.
    Never,
}

#[derive(Debug, Clone)]
pub(super) struct Rule {
    pub(super) body: Atom,
    pub(super) demand: Demand,
    pub(super) conditions: Vec<Condition>,
    /// The constraint as the user knows it, on one line.
    pub(super) text: Arc<str>,
}

impl Rule {
    pub(super) fn conditions_hold(&self, terms: &Terms, bindings: &Bindings) -> bool {
        self.conditions.iter().all(|condition| condition.holds(terms, bindings))
    }

    /// The same two-atom negative constraint, entered by its other atom. Disjointness is its own mirror image.
    pub(super) fn mirrored(&self) -> Option<Self> {
        match (self.demand, &self.conditions[..]) {
            (Demand::Witness(_) | Demand::Never, _) | (_, [Condition::Disjoint(..)]) => None,
            (Demand::Absence(other), _) => {
                Some(Self { body: other, demand: Demand::Absence(self.body), ..self.clone() })
            }
        }
    }
}
