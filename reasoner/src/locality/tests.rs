use super::Locality;
use crate::facts::Id;
use crate::model::{Axiom, Characteristic, Class, Role};

const A: Id = Id(20);
const B: Id = Id(21);
const C: Id = Id(22);
const R: Role = Role::named(Id(23));

fn below(sub: Id, sup: Class) -> Axiom {
    Axiom::SubClassOf(Class::Named(sub), sup)
}

#[test]
fn a_module_goes_up_and_takes_what_its_names_wake() {
    let axioms = [
        below(A, Class::Named(B)),
        below(B, Class::Some(R, Box::new(Class::Named(C)))),
        Axiom::DisjointClasses(vec![Class::Named(A), Class::Named(C)]),
        Axiom::Characteristic(Characteristic::Transitive, R),
    ];
    let index = Locality::new(&axioms);
    assert_eq!(index.module([A], |_| true).wakers, [A; 4]);
    assert_eq!(index.module([B], |_| true).axioms, [1, 3]);
    assert_eq!(index.module([A], |position| position != 1).axioms, [0]);
    assert!(index.module([C], |_| true).axioms.is_empty());
}

#[test]
fn an_axiom_that_empty_names_break_is_in_every_module() {
    let axioms = [
        Axiom::EquivalentClasses(vec![Class::Named(A), Class::All(R, Box::new(Class::Named(B)))]),
        Axiom::SubClassOf(Class::OneOf(vec![Id(30)]), Class::Named(C)),
    ];
    assert_eq!(Locality::new(&axioms).module([], |_| true).wakers, [Id::THING; 2]);
}
