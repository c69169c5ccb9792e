//! Random walks of updates: what is kept up to date must equal what a fresh load finds.

use fastrand::Rng;
use owlrev::{Control, Entailment, Format, KnowledgeBase, PlanOptions, Semantics, Source, Status, Ties};

use crate::support::seeds;
use crate::{folder, open, outcomes};

const STEPS: usize = 12;

fn schema(rng: &mut Rng) -> String {
    let class = |rng: &mut Rng| format!(":C{}", rng.u8(..6));
    let role = |rng: &mut Rng| match rng.u8(..4) {
        0 => format!("ObjectInverseOf(:r{})", rng.u8(..3)),
        _ => format!(":r{}", rng.u8(..3)),
    };
    let kinds = if rng.bool() { 9 } else { 13 };
    let axioms = (0..rng.usize(6..12)).map(|_| {
        let (a, b, c, r) = (class(rng), class(rng), class(rng), role(rng));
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

fn update(rng: &mut Rng) -> String {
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

fn text_of(base: &KnowledgeBase) -> String {
    let mut text = Vec::new();
    base.write(&mut text, Some(Format::Turtle), &Control::new()).unwrap();
    String::from_utf8(text).unwrap()
}

fn entailed(base: &KnowledgeBase) -> Vec<Vec<Option<String>>> {
    let query = "SELECT * { VALUES ?s { :i0 :i1 :i2 :i3 :i4 :i5 } ?s ?p ?o } ORDER BY ?s ?p ?o";
    base.query(query, Entailment::Owl, &Control::new()).unwrap().rows().collect()
}

#[test]
fn the_incremental_state_equals_a_fresh_load() {
    let (control, mut changes) = (Control::new(), 0);
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let mut base = open(&schema(rng));
        for _ in 0..STEPS {
            let (text, update) = (text_of(&base), update(rng));
            let context = format!("seed {seed}\n{text}\n{update}");
            let fresh = KnowledgeBase::open([Source::bytes("fresh.ttl", text, Format::Turtle)]).unwrap();
            assert!(base.check(&control).unwrap().consistent, "{context}");
            assert_eq!(entailed(&base), entailed(&fresh), "{context}");
            let semantics = rng.choice([Semantics::QueryDriven, Semantics::Cautious, Semantics::All]).unwrap();
            let options = PlanOptions::new().semantics(semantics).limit(10_000);
            let [mut plan, fresh] = [&base, &fresh].map(|base| base.plan(update.as_str(), &options, &control).unwrap());
            assert_eq!((plan.status(), outcomes(&plan)), (fresh.status(), outcomes(&fresh)), "{context}");
            for (choice, count) in Vec::from_iter(plan.choices().map(|it| (it.number(), it.options().len()))) {
                plan.choose(choice, rng.usize(1..=count)).unwrap();
            }
            if plan.status() == Status::Ready {
                base.apply(&plan).unwrap();
                changes += usize::from(plan.removed().next().is_some());
            }
        }
    }
    assert!(changes > 30, "only {changes} steps removed something");
}

#[test]
fn a_batch_on_any_number_of_threads_equals_fresh_loads() {
    let control = Control::new();
    for seed in seeds(8) {
        let rng = &mut Rng::with_seed(seed);
        let folder = folder(&schema(rng));
        folder.write("fresh.ofn", folder.read("kb.ofn"));
        for step in 0..STEPS {
            let update = update(rng);
            folder.write(&format!("batch/{step:02}.ru"), &update);
            let mut fresh = KnowledgeBase::open([folder.path("fresh.ofn")]).unwrap();
            let plan = fresh.plan(update, &PlanOptions::new().ties(Ties::Meet), &control).unwrap();
            if plan.status() == Status::Ready {
                fresh.apply(&plan).unwrap();
                fresh.save_in_place().unwrap();
            }
        }
        let lines = |text: String| text.lines().map(str::to_owned).collect::<crate::Facts>();
        let batch = |ties: &str, threads: &str| {
            let flags = ["--keep-going", "--ties", ties, "--threads", threads, "-o", "out.ofn"];
            folder.run(&[&["update", "kb.ofn", "-u", "batch"], &flags[..]].concat()).exits(0);
            folder.read("out.ofn")
        };
        for threads in ["1", "4"] {
            let assertions =
                |text: String| lines(text).into_iter().filter(|line| line.contains(":i")).collect::<Vec<_>>();
            assert_eq!(assertions(batch("meet", threads)), assertions(folder.read("fresh.ofn")), "seed {seed}");
        }
        assert_eq!(batch("first", "1"), batch("first", "4"), "seed {seed}");
    }
}
