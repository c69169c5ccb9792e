//! Class expressions to concepts, within the restrictions of OWL 2 DL.

use super::compiler::{Compiler, Converted};
use super::concept::Concept::{self, Is, Loop};
use crate::facts::Id;
use crate::model::{Class, DataRange, Role};
use crate::program::Link;

impl Compiler {
    pub(super) fn concept(&mut self, class: &Class) -> Converted<Concept> {
        Ok(match class {
            Class::Named(Id::THING) => Concept::TOP,
            Class::Named(Id::NOTHING) => Concept::BOTTOM,
            Class::Named(id) => self.lazy.get(id).cloned().unwrap_or_else(|| Is(self.class(*id))),
            Class::And(parts) => Concept::and(self.concepts(parts)?),
            Class::Or(parts) => Concept::or(self.concepts(parts)?),
            Class::Not(inner) => self.concept(inner)?.negated(),
            Class::OneOf(individuals) => Concept::or(individuals.iter().map(|&id| Is(self.nominal(id)))),
            Class::Some(role, filler) => Concept::at_least(1, self.link(*role), self.concept(filler)?),
            Class::All(role, filler) => Concept::all(self.link(*role), self.concept(filler)?),
            Class::HasValue(role, id) => Concept::at_least(1, self.link(*role), Is(self.nominal(*id))),
            Class::HasSelf(role) => Loop(self.simple_link(*role)?),
            // These count nothing: they are `some` and `only` in other words, so any property will do.
            Class::AtLeast(n @ (0 | 1), role, filler) => Concept::at_least(*n, self.link(*role), self.concept(filler)?),
            Class::AtMost(0, role, filler) | Class::Exactly(0, role, filler) => {
                Concept::at_most(0, self.link(*role), self.concept(filler)?)
            }
            Class::AtLeast(n, role, filler) => Concept::at_least(*n, self.simple_link(*role)?, self.concept(filler)?),
            Class::AtMost(n, role, filler) => Concept::at_most(*n, self.simple_link(*role)?, self.concept(filler)?),
            Class::Exactly(n, role, filler) => exactly(*n, self.simple_link(*role)?, self.concept(filler)?),
            Class::DataSome(p, range) => Concept::at_least(1, self.proper_data_link(*p)?, self.range(range)?),
            Class::DataAll(p, range) => Concept::all(self.proper_data_link(*p)?, self.range(range)?),
            Class::DataHasValue(p, value) => {
                Concept::at_least(1, self.proper_data_link(*p)?, self.range(&DataRange::OneOf(vec![*value]))?)
            }
            Class::DataAtLeast(n, p, range) => Concept::at_least(*n, self.proper_data_link(*p)?, self.range(range)?),
            Class::DataAtMost(n, p, range) => Concept::at_most(*n, self.proper_data_link(*p)?, self.range(range)?),
            Class::DataExactly(n, p, range) => exactly(*n, self.proper_data_link(*p)?, self.range(range)?),
        })
    }

    pub(super) fn concepts(&mut self, classes: &[Class]) -> Converted<Vec<Concept>> {
        classes.iter().map(|class| self.concept(class)).collect()
    }

    pub(super) fn simple_link(&mut self, role: Role) -> Converted<Link> {
        let link = self.link(role);
        if self.program.links.of(link).is_composite {
            let iri = self.program.lexicon.iri(role.property).unwrap_or_default();
            return Err(format!(
                "<{iri}> is not simple: it is transitive or the result of a chain, or has such a sub-property"
            ));
        }
        Ok(link)
    }

    pub(super) fn proper_data_link(&mut self, property: Id) -> Converted<Link> {
        if property == Id::TOP_DATA_PROPERTY {
            return Err("owl:topDataProperty may only be a super-property".into());
        }
        Ok(self.data_link(property))
    }
}

fn exactly(number: u32, link: Link, filler: Concept) -> Concept {
    Concept::and([Concept::at_least(number, link, filler.clone()), Concept::at_most(number, link, filler)])
}
