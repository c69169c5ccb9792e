//! The ways in which a claim can fail, each as assertions about arbitrary individuals.

use super::frozen;
use crate::facts::Id;
use crate::model::Assertion::{self, Data, Different, NotData, NotObject, Object, Same};
use crate::model::{Axiom, Characteristic, Class, DataRange, Role};
use crate::program::fresh_id;
use crate::sets::pairs;

/// Something that may follow.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Claim {
    /// An axiom of the schema.
    Axiom(Axiom),
    /// An assertion. See `roll_up` for those about anonymous individuals.
    Assertion(Assertion),
}

type Cases = Vec<Vec<Assertion>>;

const fn anonymous(number: usize) -> Id {
    fresh_id(2 + 2 * number as u32)
}

const fn named(number: usize) -> Id {
    fresh_id(1 + 2 * number as u32)
}

const X: Id = anonymous(0);
const Y: Id = anonymous(1);
const Z: Id = anonymous(2);

pub(super) fn of(claim: &Claim) -> Cases {
    match claim {
        Claim::Assertion(Different(individuals)) => {
            pairs(individuals).map(|(&one, &other)| vec![Same(one, other)]).collect()
        }
        Claim::Assertion(assertion) => vec![Vec::from_iter(assertion.opposite())],
        Claim::Axiom(axiom) => of_axiom(axiom),
    }
}

fn is(class: &Class, individual: Id) -> Assertion {
    Assertion::Class(class.clone(), individual)
}

fn is_not(class: &Class, individual: Id) -> Assertion {
    Assertion::Class(Class::Not(Box::new(class.clone())), individual)
}

fn both_ways<T>(items: &[T], case: impl Fn(&T, &T) -> Vec<Assertion>) -> Cases {
    items.windows(2).flat_map(|pair| [case(&pair[0], &pair[1]), case(&pair[1], &pair[0])]).collect()
}

fn of_axiom(axiom: &Axiom) -> Cases {
    let outside = |sub: &Class, sup: &Class| vec![is(sub, X), is_not(sup, X)];
    let overlapping = |classes: &[Class]| pairs(classes).map(|(one, other)| vec![is(one, X), is(other, X)]).collect();
    let unrelated = |sub: &Role, sup: &Role| vec![Object(*sub, X, Y), NotObject(*sup, X, Y)];
    let unvalued = |sub: &Id, sup: &Id| vec![Data(*sub, X, Y), NotData(*sup, X, Y)];
    match *axiom {
        Axiom::SubClassOf(ref sub, ref sup) => vec![outside(sub, sup)],
        Axiom::EquivalentClasses(ref classes) => both_ways(classes, outside),
        Axiom::DisjointClasses(ref classes) => overlapping(classes),
        Axiom::DisjointUnion(class, ref parts) => {
            [both_ways(&[Class::Named(class), Class::Or(parts.clone())], outside), overlapping(parts)].concat()
        }
        Axiom::SubObjectPropertyOf(ref steps, result) => {
            let path = steps.iter().enumerate().map(|(at, &step)| Object(step, anonymous(at), anonymous(at + 1)));
            vec![path.chain([NotObject(result, X, anonymous(steps.len()))]).collect()]
        }
        Axiom::EquivalentObjectProperties(ref roles) => both_ways(roles, unrelated),
        Axiom::InverseObjectProperties(one, other) => both_ways(&[one, other.inverted()], unrelated),
        Axiom::DisjointObjectProperties(ref roles) => {
            pairs(roles).map(|(&one, &other)| vec![Object(one, X, Y), Object(other, X, Y)]).collect()
        }
        Axiom::ObjectPropertyDomain(role, ref class) => vec![vec![Object(role, X, Y), is_not(class, X)]],
        Axiom::ObjectPropertyRange(role, ref class) => vec![vec![Object(role, X, Y), is_not(class, Y)]],
        Axiom::Characteristic(characteristic, role) => vec![of_characteristic(characteristic, role)],
        Axiom::SubDataPropertyOf(sub, sup) => vec![unvalued(&sub, &sup)],
        Axiom::EquivalentDataProperties(ref properties) => both_ways(properties, unvalued),
        Axiom::DisjointDataProperties(ref properties) => {
            pairs(properties).map(|(&one, &other)| vec![Data(one, X, Y), Data(other, X, Y)]).collect()
        }
        Axiom::DataPropertyDomain(property, ref class) => vec![vec![Data(property, X, Y), is_not(class, X)]],
        Axiom::DataPropertyRange(property, ref range) => {
            vec![vec![is_not(&Class::DataAll(property, range.clone()), X)]]
        }
        Axiom::FunctionalDataProperty(property) => {
            vec![vec![is(&Class::DataAtLeast(2, property, DataRange::Datatype(Id::LITERAL)), X)]]
        }
        Axiom::HasKey(ref class, ref roles, ref properties) => {
            let twins = [named(0), named(1)];
            let alike = twins.into_iter().flat_map(|twin| {
                let objects = roles.iter().enumerate().map(move |(at, &role)| Object(role, twin, named(2 + at)));
                let values =
                    properties.iter().enumerate().map(move |(at, &property)| Data(property, twin, anonymous(at)));
                objects.chain(values).chain([is(class, twin)])
            });
            vec![alike.chain([Different(twins.to_vec())]).collect()]
        }
        Axiom::DatatypeDefinition(..) => Vec::new(),
        Axiom::Rule(ref body, ref head) => frozen::counterexamples(body, head).unwrap_or_default(),
    }
}

fn of_characteristic(characteristic: Characteristic, role: Role) -> Vec<Assertion> {
    match characteristic {
        Characteristic::Functional => vec![Object(role, X, Y), Object(role, X, Z), Different(vec![Y, Z])],
        Characteristic::InverseFunctional => of_characteristic(Characteristic::Functional, role.inverted()),
        Characteristic::Reflexive => vec![NotObject(role, X, X)],
        Characteristic::Irreflexive => vec![Object(role, X, X)],
        Characteristic::Symmetric => vec![Object(role, X, Y), NotObject(role, Y, X)],
        Characteristic::Asymmetric => vec![Object(role, X, Y), Object(role, Y, X)],
        Characteristic::Transitive => vec![Object(role, X, Y), Object(role, Y, Z), NotObject(role, X, Z)],
    }
}
