//! Reading triples and literals as the compiled schema means them.

use super::compiled::Program;
use super::fact::{Fact, fresh_id, is_fresh};
use crate::datatypes::{NoValue, Value};
use crate::facts::{Id, Triple};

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

    /// A literal for a value that a rule computed.
    pub(crate) fn literal_of(&self, value: &Value) -> Option<Id> {
        value.with_literal(|literal| Some(self.lexicon.intern_literal(literal)))
    }

    pub(crate) fn same_value(&self, one: Id, other: Id) -> bool {
        one == other || self.value(one).is_ok_and(|value| self.value(other) == Ok(value))
    }

    /// Under unique names, what tells a named individual from all others. An arbitrary individual may be any of them.
    pub(crate) fn identity(&self, individual: Id) -> Option<Id> {
        let unique_names = self.unique_names.as_ref()?;
        (!is_fresh(individual) && self.is_named(individual)).then(|| unique_names.identity(individual))
    }

    /// Whether unique names keep two individuals apart.
    pub(crate) fn are_named_apart(&self, one: Id, other: Id) -> bool {
        self.identity(one).zip(self.identity(other)).is_some_and(|(one, other)| one != other)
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
