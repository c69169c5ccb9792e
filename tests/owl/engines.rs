//! The tableau must find what the rule engine finds, on more individuals than brute force can take.

use std::ops::ControlFlow;

use fastrand::Rng;
use owlrev::{Control, PlanOptions, Semantics, Ties};

use crate::random::{FOR_THE_TABLEAU, schema};
use crate::support::seeds;
use crate::{open, outcomes};

fn assertions(rng: &mut Rng) -> String {
    let assertion = |_| match (rng.u8(..10), rng.u8(..3)) {
        (one, 0) => format!("ObjectPropertyAssertion(:r{} :i{one} :i{})\n", rng.u8(..3), rng.u8(..10)),
        (one, _) => format!("ClassAssertion(:C{} :i{one})\n", rng.u8(..6)),
    };
    (0..24).map(assertion).collect()
}

#[test]
fn both_engines_give_the_same_plans() {
    let control = Control::new();
    let mut split = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let axioms = format!("{}\nDisjointClasses(:C0 :C1)\n{}", schema(rng), assertions(rng));
        let mut bases = [open(&axioms), open(&(axioms.clone() + FOR_THE_TABLEAU))];
        let options = PlanOptions::new().semantics(Semantics::Maxichoice).limit(10_000);
        let mut repairs = bases.each_ref().map(|base| base.plan_repair(&options, &control).unwrap());
        assert_eq!(outcomes(&repairs[0]), outcomes(&repairs[1]), "seed {seed}\n{axioms}");
        split += usize::from(repairs[1].choices().len() > 1);
        repairs = bases.each_ref().map(|base| base.plan_repair(&options.clone().ties(Ties::Meet), &control).unwrap());
        for (base, repair) in bases.iter_mut().zip(&repairs) {
            base.apply(repair).unwrap();
        }

        let from = rng.u8(..6);
        let to = rng.u8(..2);
        let update = format!("DELETE {{ ?x a :C{from} }} INSERT {{ ?x a :C{to} }} WHERE {{ ?x a :C{from} }}");
        for semantics in [Semantics::QueryDriven, Semantics::Meet] {
            let options = options.clone().semantics(semantics);
            let [ruled, searched] =
                bases.each_ref().map(|base| base.plan(update.as_str(), &options, &control).unwrap());
            assert_eq!(outcomes(&ruled), outcomes(&searched), "seed {seed}\n{axioms}\n{update}");
        }
    }
    assert!(split > 3, "only {split} repairs had several choices");
}

#[test]
fn every_semantics_copes_with_more_justifications_than_can_be_listed() {
    let edge = |from: String, to: String| format!("ObjectPropertyAssertion(:in :{from} :{to})\n");
    let path = |n: usize, side| {
        edge(format!("n{n}"), format!("{side}{n}")) + &edge(format!("{side}{n}"), format!("n{}", n + 1))
    };
    let diamonds: String = (0..30).flat_map(|n| ["l", "r"].map(|side| path(n, side))).collect();
    let base = open(&format!("TransitiveObjectProperty(:in) {diamonds}"));
    for (semantics, removed, outcomes) in
        [(Semantics::Maxichoice, 0, 120), (Semantics::All, 0, 120), (Semantics::Meet, 120, 1)]
    {
        let options = PlanOptions::new().semantics(semantics).limit(1000);
        let plan = base.plan("DELETE DATA { :n0 :in :n30 }", &options, &Control::new()).unwrap();
        assert_eq!((plan.removed().count(), plan.outcomes()), (removed, outcomes.to_string()), "{semantics}");
    }
}

/// A ring of friends, each of whom is a man or a woman.
fn people(count: usize, assertions: impl Fn(usize) -> String) -> String {
    let person = |n| format!("ObjectPropertyAssertion(:friend :p{n} :p{}) {}\n", (n + 1) % count, assertions(n));
    let schema = "DisjointUnion(:Person :Man :Woman) ObjectPropertyDomain(:friend :Person)";
    format!("{FOR_THE_TABLEAU} {schema}\n{}", (0..count).map(person).collect::<String>())
}

#[test]
fn the_tableau_keeps_many_conflicts_apart() {
    let base = open(&people(200, |n| format!("ClassAssertion(:Man :p{n}) ClassAssertion(:Woman :p{n})")));
    let plan = base.plan_repair(&PlanOptions::new(), &Control::new()).unwrap();
    assert_eq!(Vec::from_iter(plan.choices().map(|choice| choice.options().len())), [2; 200]);
    let mut conflicts = 0;
    let explained = base.explain_inconsistency(&Control::new(), |_| {
        conflicts += 1;
        ControlFlow::Continue(())
    });
    assert_eq!((explained.unwrap().complete, conflicts), (true, 200));
}

#[test]
fn a_conflict_that_spans_two_others_is_found() {
    // Either choice is harmless alone, but two neighbours cannot both stay men.
    let axioms =
        "SubClassOf(:Man ObjectAllValuesFrom(:rival ObjectComplementOf(:Man))) ObjectPropertyAssertion(:rival :p0 :p1)";
    let base = open(&(people(3, |n| format!("ClassAssertion(:Man :p{n}) ClassAssertion(:Woman :p{n})")) + axioms));
    let plan = base.plan_repair(&PlanOptions::new(), &Control::new()).unwrap();
    let mut sizes = Vec::from_iter(plan.choices().map(|choice| choice.options().len()));
    sizes.sort_unstable();
    assert_eq!(sizes, [2, 3]);
}
