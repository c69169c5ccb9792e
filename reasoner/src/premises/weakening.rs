//! Axioms that say a part of what another says.

use crate::model::{Axiom, Class};

/// The list without each one of its items, and then its halves.
fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let halves = items.chunks(items.len().div_ceil(2).max(1)).filter(|half| half.len() > 2).map(<[T]>::to_vec);
    (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat()).chain(halves)
}

/// The axioms that are one step weaker. Those that drop the most come last.
pub(super) fn weakenings(axiom: &Axiom) -> Vec<Axiom> {
    match axiom {
        Axiom::SubClassOf(sub, sup) => {
            let narrower = narrower(sub).into_iter().map(|sub| Axiom::SubClassOf(sub, sup.clone()));
            narrower.chain(wider(sup).into_iter().map(|sup| Axiom::SubClassOf(sub.clone(), sup))).collect()
        }
        Axiom::EquivalentClasses(classes) => match &classes[..] {
            [one, other] => {
                vec![Axiom::SubClassOf(other.clone(), one.clone()), Axiom::SubClassOf(one.clone(), other.clone())]
            }
            [_, _, ..] => without_each(classes).map(Axiom::EquivalentClasses).collect(),
            _ => Vec::new(),
        },
        Axiom::DisjointClasses(classes) if classes.len() > 2 => {
            without_each(classes).map(Axiom::DisjointClasses).collect()
        }
        Axiom::DisjointUnion(whole, parts) => vec![
            Axiom::EquivalentClasses(vec![Class::Named(*whole), Class::Or(parts.clone())]),
            Axiom::DisjointClasses(parts.clone()),
        ],
        Axiom::ObjectPropertyDomain(role, class) => {
            wider(class).into_iter().map(|class| Axiom::ObjectPropertyDomain(*role, class)).collect()
        }
        Axiom::ObjectPropertyRange(role, class) => {
            wider(class).into_iter().map(|class| Axiom::ObjectPropertyRange(*role, class)).collect()
        }
        Axiom::DataPropertyDomain(property, class) => {
            wider(class).into_iter().map(|class| Axiom::DataPropertyDomain(*property, class)).collect()
        }
        _ => Vec::new(),
    }
}

/// Classes that contain this one, as they lack one of its demands.
fn wider(class: &Class) -> Vec<Class> {
    match class {
        Class::And(parts) => [varied(parts, wider, Class::And), fewer(parts, Class::And)].concat(),
        Class::Or(parts) => varied(parts, wider, Class::Or),
        Class::Not(inner) => narrower(inner).into_iter().map(|inner| Class::Not(Box::new(inner))).collect(),
        Class::Some(role, filler) => wider(filler).into_iter().map(|it| Class::Some(*role, Box::new(it))).collect(),
        Class::All(role, filler) => wider(filler).into_iter().map(|it| Class::All(*role, Box::new(it))).collect(),
        Class::Exactly(count, role, filler) => {
            vec![Class::AtLeast(*count, *role, filler.clone()), Class::AtMost(*count, *role, filler.clone())]
        }
        Class::DataExactly(count, property, range) => {
            vec![
                Class::DataAtLeast(*count, *property, range.clone()),
                Class::DataAtMost(*count, *property, range.clone()),
            ]
        }
        _ => Vec::new(),
    }
}

/// Classes within this one, as they lack one of its cases.
fn narrower(class: &Class) -> Vec<Class> {
    match class {
        Class::Or(parts) => [varied(parts, narrower, Class::Or), fewer(parts, Class::Or)].concat(),
        Class::And(parts) => varied(parts, narrower, Class::And),
        Class::Not(inner) => wider(inner).into_iter().map(|inner| Class::Not(Box::new(inner))).collect(),
        Class::Some(role, filler) => narrower(filler).into_iter().map(|it| Class::Some(*role, Box::new(it))).collect(),
        _ => Vec::new(),
    }
}

fn fewer(parts: &[Class], join: fn(Vec<Class>) -> Class) -> Vec<Class> {
    let rests = without_each(parts).filter(|rest| !rest.is_empty());
    rests.map(|mut rest| if rest.len() == 1 { rest.swap_remove(0) } else { join(rest) }).collect()
}

fn varied(parts: &[Class], vary: fn(&Class) -> Vec<Class>, join: fn(Vec<Class>) -> Class) -> Vec<Class> {
    let mut found = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        for variant in vary(part) {
            found.push(join([&parts[..at], &[variant], &parts[at + 1..]].concat()));
        }
    }
    found
}
