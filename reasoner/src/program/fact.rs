use super::{Link, Name, Program};
use crate::datatypes::{NoValue, Value};
use crate::{Id, Triple};

/// A compiled assertion.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Member(Id, Name),
    Edge(Link, Id, Id),
    Value(Link, Id, Id),
    Same(Id, Id),
    Different(Id, Id),
    /// A position in `distinct_groups`.
    AllDifferent(u32),
    /// The individual does not have the name. Only denied goals take this form.
    Lacks(Id, Name),
    /// No assertion: it lets a tableau work on an individual that it has put off.
    Resume(Id),
}

impl Fact {
    /// The name that the fact denies, which a tableau must have in focus.
    pub(crate) fn goal(self) -> Option<Name> {
        if let Self::Lacks(_, name) = self { Some(name) } else { None }
    }
}

/// The links of a property; an undeclared one may have both.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Property {
    pub(crate) object: Option<Link>,
    pub(crate) data: Option<Link>,
}

const FIRST_FRESH: u32 = u32::MAX - (1 << 16);

/// An id outside every dictionary, for an arbitrary individual or value. Odd numbers count as named individuals.
pub(crate) const fn fresh_id(number: u32) -> Id {
    Id(FIRST_FRESH + 1 + number)
}

pub(crate) fn is_fresh(id: Id) -> bool {
    id.0 > FIRST_FRESH
}

impl Program {
    /// The assertion that a triple stands for, by the rules of [`Signature`](crate::model::Signature).
    #[inline]
    pub(crate) fn read(&self, triple: Triple) -> Option<Fact> {
        let Triple { subject, predicate, object } = triple;
        if !self.complex.is_empty()
            && let Some(&fact) = self.complex.get(&triple)
        {
            return Some(fact);
        }
        let fact = match predicate {
            Id::TYPE => Fact::Member(subject, self.classes.get(object)?),
            _ if self.lexicon.is_literal(object) => Fact::Value(self.properties.get(predicate).data?, subject, object),
            Id::SAME_AS => Fact::Same(subject, object),
            Id::DIFFERENT_FROM => Fact::Different(subject, object),
            _ => Fact::Edge(self.properties.get(predicate).object?, subject, object),
        };
        (self.exempt.is_empty() || !self.exempt.contains(&triple)).then_some(fact)
    }

    /// The individuals that an assertion is about.
    pub(crate) fn individuals(&self, fact: Fact) -> impl Iterator<Item = Id> + '_ {
        let (pair, group) = match fact {
            Fact::Member(one, _) | Fact::Lacks(one, _) | Fact::Value(_, one, _) | Fact::Resume(one) => {
                ([Some(one), None], &[][..])
            }
            Fact::Edge(_, one, other) | Fact::Same(one, other) | Fact::Different(one, other) => {
                ([Some(one), Some(other)], &[][..])
            }
            Fact::AllDifferent(group) => ([None, None], &self.distinct_groups[group as usize][..]),
        };
        pair.into_iter().flatten().chain(group.iter().copied())
    }

    pub(crate) fn value(&self, literal: Id) -> Result<Value, NoValue> {
        let literal = if is_fresh(literal) { None } else { self.lexicon.literal(literal) };
        Value::parse(literal.ok_or(NoValue::UnknownDatatype)?)
    }

    pub(crate) fn same_value(&self, one: Id, other: Id) -> bool {
        one == other || self.value(one).is_ok_and(|value| self.value(other) == Ok(value))
    }

    /// Keys apply to named individuals only.
    pub(crate) fn is_named(&self, individual: Id) -> bool {
        if is_fresh(individual) {
            (individual.0 - fresh_id(0).0) % 2 == 1
        } else {
            self.lexicon.iri(individual).is_some()
        }
    }
}
