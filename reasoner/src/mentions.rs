//! The entities that axioms and assertions mention.

use crate::facts::Id;
use crate::model::{Assertion, Axiom, Class, DataRange, Role, RuleArgument, RuleAtom};

type Visit<'a> = &'a mut dyn FnMut(Id);

fn visit_roles(roles: &[Role], visit: Visit<'_>) {
    for role in roles {
        visit(role.property);
    }
}

impl DataRange {
    fn visit(&self, visit: Visit<'_>) {
        match self {
            Self::Datatype(id) | Self::Restriction(id, _) => visit(*id),
            Self::And(parts) | Self::Or(parts) => {
                for part in parts {
                    part.visit(visit);
                }
            }
            Self::Not(inner) => inner.visit(visit),
            Self::OneOf(literals) => {
                for &id in literals {
                    visit(id);
                }
            }
        }
    }
}

impl Class {
    pub(crate) fn visit(&self, visit: Visit<'_>) {
        match self {
            Self::Named(id) => visit(*id),
            Self::And(parts) | Self::Or(parts) => {
                for part in parts {
                    part.visit(visit);
                }
            }
            Self::Not(inner) => inner.visit(visit),
            Self::OneOf(individuals) => {
                for &id in individuals {
                    visit(id);
                }
            }
            Self::HasSelf(role) => visit(role.property),
            Self::HasValue(Role { property, .. }, value) | Self::DataHasValue(property, value) => {
                visit(*property);
                visit(*value);
            }
            Self::Some(role, filler)
            | Self::All(role, filler)
            | Self::AtLeast(_, role, filler)
            | Self::AtMost(_, role, filler)
            | Self::Exactly(_, role, filler) => {
                visit(role.property);
                filler.visit(visit);
            }
            Self::DataSome(property, range)
            | Self::DataAll(property, range)
            | Self::DataAtLeast(_, property, range)
            | Self::DataAtMost(_, property, range)
            | Self::DataExactly(_, property, range) => {
                visit(*property);
                range.visit(visit);
            }
        }
    }
}

impl RuleAtom {
    fn visit(&self, visit: Visit<'_>) {
        match self {
            Self::Class(class, _) => class.visit(visit),
            Self::Range(range, _) => range.visit(visit),
            Self::Object(Role { property, .. }, ..) | Self::Data(property, ..) => visit(*property),
            Self::Same(..) | Self::Different(..) | Self::BuiltIn(..) => {}
        }
        for argument in self.arguments() {
            if let RuleArgument::Constant(id) = argument {
                visit(id);
            }
        }
    }
}

impl Axiom {
    /// The classes, properties, datatypes, individuals and enumerated literals in the axiom, with repeats.
    pub fn entities(&self) -> Vec<Id> {
        let mut found = Vec::new();
        let visit: Visit<'_> = &mut |id| found.push(id);
        match self {
            Self::SubClassOf(sub, sup) => {
                sub.visit(visit);
                sup.visit(visit);
            }
            Self::EquivalentClasses(classes) | Self::DisjointClasses(classes) => {
                for class in classes {
                    class.visit(visit);
                }
            }
            Self::DisjointUnion(class, classes) => {
                visit(*class);
                for class in classes {
                    class.visit(visit);
                }
            }
            Self::SubObjectPropertyOf(steps, result) => visit_roles(&[steps, &[*result][..]].concat(), visit),
            Self::EquivalentObjectProperties(roles) | Self::DisjointObjectProperties(roles) => {
                visit_roles(roles, visit)
            }
            Self::InverseObjectProperties(one, other) => visit_roles(&[*one, *other], visit),
            Self::ObjectPropertyDomain(Role { property, .. }, class)
            | Self::ObjectPropertyRange(Role { property, .. }, class)
            | Self::DataPropertyDomain(property, class) => {
                visit(*property);
                class.visit(visit);
            }
            Self::Characteristic(_, Role { property, .. }) | Self::FunctionalDataProperty(property) => visit(*property),
            Self::SubDataPropertyOf(sub, sup) => {
                visit(*sub);
                visit(*sup);
            }
            Self::EquivalentDataProperties(ids) | Self::DisjointDataProperties(ids) => {
                for &id in ids {
                    visit(id);
                }
            }
            Self::DataPropertyRange(id, range) | Self::DatatypeDefinition(id, range) => {
                visit(*id);
                range.visit(visit);
            }
            Self::Rule(body, head) => {
                for atom in body.iter().chain(head) {
                    atom.visit(visit);
                }
            }
            Self::HasKey(class, roles, properties) => {
                class.visit(visit);
                visit_roles(roles, visit);
                for &id in properties {
                    visit(id);
                }
            }
        }
        found
    }

    pub(crate) fn mentions(&self, entity: Id) -> bool {
        self.entities().contains(&entity)
    }
}

impl Assertion {
    /// The classes, properties, datatypes, individuals and literals in the assertion, with repeats.
    pub fn entities(&self) -> Vec<Id> {
        match *self {
            Self::Class(ref class, individual) => {
                let mut found = vec![individual];
                class.visit(&mut |id| found.push(id));
                found
            }
            Self::Object(Role { property, .. }, subject, object)
            | Self::NotObject(Role { property, .. }, subject, object)
            | Self::Data(property, subject, object)
            | Self::NotData(property, subject, object) => vec![subject, property, object],
            Self::Same(one, other) => vec![one, other],
            Self::Different(ref individuals) => individuals.clone(),
        }
    }

    pub(crate) fn mentions(&self, entity: Id) -> bool {
        self.entities().contains(&entity)
    }
}
