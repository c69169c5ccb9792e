//! When an axiom that cannot be read might say something, as far as its triples tell.

use owlrev_reasoner::model::Class;

use super::reader::Reader;
use crate::owl::kinds::{Kinds, Name};
use crate::owl::triple_kind::{CONSTRUCTORS, DEMANDS, characteristic};
use crate::store::{Id, Triple, vocab};

const ALWAYS: Class = Class::Named(vocab::THING);

impl Reader<'_> {
    /// A class that is empty only if the statement holds, whatever its faulty part means.
    ///
    /// Any name stands in it as a class, which is empty if the name is not in use.
    pub(super) fn trigger(&mut self, main: Triple) -> Class {
        let Triple { subject, predicate, object } = main;
        self.start_axiom();
        match predicate {
            vocab::SUB_CLASS_OF | vocab::SUB_PROPERTY_OF | vocab::DOMAIN | vocab::RANGE | vocab::HAS_KEY => {
                self.cover(subject)
            }
            vocab::EQUIVALENT_CLASS if self.kinds(subject).only(Kinds::CLASS | Kinds::DATATYPE) == Kinds::DATATYPE => {
                Class::Named(subject)
            }
            vocab::EQUIVALENT_CLASS | vocab::EQUIVALENT_PROPERTY | vocab::INVERSE_OF => {
                Class::Or(vec![self.cover(subject), self.cover(object)])
            }
            vocab::DISJOINT_WITH | vocab::PROPERTY_DISJOINT_WITH => {
                Class::And(vec![self.cover(subject), self.cover(object)])
            }
            vocab::DISJOINT_UNION_OF => Class::Or(vec![self.cover(subject), self.cover_list(object, Class::Or)]),
            vocab::PROPERTY_CHAIN_AXIOM => self.cover_list(object, Class::And),
            vocab::TYPE => self.trigger_of_typed(subject, object).unwrap_or(ALWAYS),
            _ if !CONSTRUCTORS.contains(&predicate) => ALWAYS,
            _ if self.filler_kind(subject) == Kinds::DATA => Class::Named(subject),
            _ => Class::Or(vec![self.cover(subject), self.cover_definition(main).unwrap_or(ALWAYS)]),
        }
    }

    fn trigger_of_typed(&mut self, subject: Id, class: Id) -> Option<Class> {
        match class {
            vocab::REFLEXIVE_PROPERTY => None,
            vocab::ALL_DISJOINT_CLASSES | vocab::ALL_DISJOINT_PROPERTIES => {
                let members = self.value(subject, vocab::MEMBERS).ok()?;
                Some(self.cover_list(members, Class::Or))
            }
            _ if characteristic(class).is_some() => Some(self.cover(subject)),
            _ if Some(class) == self.swrl("Imp") => self.trigger_of_rule(subject),
            _ => None,
        }
    }

    /// A rule fires only if each class and property of its body has a member.
    fn trigger_of_rule(&mut self, rule: Id) -> Option<Class> {
        let body = self.value(rule, self.swrl("body")?).ok()?;
        let predicates: Vec<Id> =
            ["classPredicate", "propertyPredicate"].into_iter().filter_map(|local| self.swrl(local)).collect();
        let mut needed = Vec::new();
        for atom in self.list(body).ok()? {
            if let Some(named) = self.optional(atom, &predicates).ok()? {
                needed.push(self.cover(named.object));
            }
        }
        Some(Class::And(needed))
    }

    /// A class that is empty only if the class, property or expression is.
    fn cover(&mut self, id: Id) -> Class {
        if !self.ontology.is_expression(id) {
            let is_name = matches!(Name::of(self.terms, id), Name::Free | Name::Datatype);
            // The language itself gives members to its own classes and properties.
            return if is_name { Class::Named(id) } else { ALWAYS };
        }
        let covered = self.inside(id, |reader| {
            if let Some(inverse) = reader.optional(id, &[vocab::INVERSE_OF])? {
                return Ok(Some(reader.cover(inverse.object)));
            }
            let definition = reader.required(id, &CONSTRUCTORS)?;
            Ok(reader.cover_definition(definition))
        });
        covered.ok().flatten().unwrap_or(ALWAYS)
    }

    fn cover_definition(&mut self, definition: Triple) -> Option<Class> {
        match definition.predicate {
            vocab::INTERSECTION_OF => Some(self.cover_list(definition.object, Class::And)),
            vocab::UNION_OF => Some(self.cover_list(definition.object, Class::Or)),
            vocab::ON_PROPERTY => {
                let demand = self.required(definition.subject, &DEMANDS).ok()?;
                let needs_a_value = matches!(demand.predicate, vocab::SOME_VALUES_FROM | vocab::HAS_VALUE);
                needs_a_value.then(|| self.cover(definition.object))
            }
            _ => None,
        }
    }

    fn cover_list(&mut self, head: Id, join: fn(Vec<Class>) -> Class) -> Class {
        self.list_of(head, |reader, member| Ok(reader.cover(member))).map_or(ALWAYS, join)
    }
}
