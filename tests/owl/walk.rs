//! Random walks of updates: what is kept up to date must equal what a fresh load finds.

use fastrand::Rng;
use owlrev::{Control, Entailment, Format, KnowledgeBase, PlanOptions, Semantics, Source, Status, Ties};

use crate::random::{schema, update};
use crate::support::seeds;
use crate::{folder, open, outcomes};

const STEPS: usize = 12;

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
    let control = Control::new();
    let mut changes = 0;
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let mut base = open(&schema(rng));
        for _ in 0..STEPS {
            let text = text_of(&base);
            let update = update(rng);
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
fn what_an_individual_gains_while_it_loses_something_reaches_its_neighbours() {
    let axioms =
        "SubClassOf(ObjectSomeValuesFrom(:r :New) :C) ObjectPropertyAssertion(:r :a :b) ClassAssertion(:Old :b)";
    let mut base = open(axioms);
    let control = Control::new();
    let plan = base.plan("DELETE { :b a :Old } INSERT { :b a :New } WHERE {}", &PlanOptions::new(), &control).unwrap();
    base.apply(&plan).unwrap();
    assert!(base.entails(&[":a a :C"], &control).unwrap().entailed);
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
