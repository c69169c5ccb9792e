//! Random schemas with existentials, chains, counting and nominals, and random updates for them.

use fastrand::Rng;

/// Entails nothing about other names, but makes the rule engine leave everything to the tableau.
pub const FOR_THE_TABLEAU: &str = "SubClassOf(owl:Thing ObjectSomeValuesFrom(:on ObjectOneOf(:earth :moon)))";

pub fn schema(rng: &mut Rng) -> String {
    let class = |rng: &mut Rng| format!(":C{}", rng.u8(..6));
    let role = |rng: &mut Rng| match rng.u8(..4) {
        0 => format!("ObjectInverseOf(:r{})", rng.u8(..3)),
        _ => format!(":r{}", rng.u8(..3)),
    };
    let kinds = if rng.bool() { 9 } else { 13 };
    let axioms = (0..rng.usize(6..12)).map(|_| {
        let a = class(rng);
        let b = class(rng);
        let c = class(rng);
        let r = role(rng);
        match rng.u8(..kinds) {
            0 => format!("SubClassOf({a} {b})"),
            1 => format!("SubClassOf(ObjectIntersectionOf({a} {b} owl:Thing) {c})"),
            2 => format!("SubClassOf(ObjectSomeValuesFrom({r} {a}) {b})"),
            3 => format!("SubClassOf({a} ObjectSomeValuesFrom({r} {b}))"),
            4 => format!("SubClassOf({a} ObjectAllValuesFrom({r} {b}))"),
            5 => format!("SubClassOf({a} ObjectComplementOf({b}))"),
            6 => format!("EquivalentClasses({a} ObjectIntersectionOf({b} ObjectSomeValuesFrom({r} {c})))"),
            7 => "TransitiveObjectProperty(:r2)".into(),
            8 => "SubObjectPropertyOf(ObjectPropertyChain(:r0 :r1) :r2)".into(),
            9 | 10 => format!("SubClassOf({a} ObjectUnionOf({b} {c} owl:Nothing))"),
            11 => format!("SubClassOf({a} ObjectMaxCardinality(1 :r0))"),
            _ => format!("SubClassOf({a} ObjectHasValue(:r1 :i0))"),
        }
    });
    let classes = (0..6).map(|number| format!("Declaration(Class(:C{number}))"));
    let roles = (0..3).map(|number| format!("Declaration(ObjectProperty(:r{number}))"));
    classes.chain(roles).chain(axioms).collect::<Vec<_>>().join("\n")
}

pub fn update(rng: &mut Rng) -> String {
    let fact = |rng: &mut Rng| match rng.u8(..20) {
        0 => format!(":i{} owl:sameAs :i{}", rng.u8(..3), rng.u8(3..6)),
        1..10 => format!(":i{} a :C{}", rng.u8(..6), rng.u8(..6)),
        _ => format!(":i{} :r{} :i{}", rng.u8(..6), rng.u8(..3), rng.u8(..6)),
    };
    let facts = |rng: &mut Rng| (0..rng.usize(1..5)).map(|_| fact(rng)).collect::<Vec<_>>().join(" . ");
    match rng.u8(..7) {
        0 => format!("DELETE WHERE {{ ?x a :C{} }}", rng.u8(..6)),
        1 => format!("DELETE WHERE {{ :i{} :r{} ?y }}", rng.u8(..6), rng.u8(..3)),
        2 => {
            format!("DELETE {{ ?x a :C{0} }} INSERT {{ ?x a :C{1} }} WHERE {{ ?x a :C{0} }}", rng.u8(..6), rng.u8(..6))
        }
        3 => format!("DELETE {{ {} }} INSERT {{ {} }} WHERE {{}}", facts(rng), facts(rng)),
        _ => format!("INSERT DATA {{ {} }}", facts(rng)),
    }
}
