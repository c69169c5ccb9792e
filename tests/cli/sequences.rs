//! A request of several operations against its definition: each operation alone, on a fresh load of each outcome.

use std::collections::BTreeSet;

use fastrand::Rng;
use owlrev::{Control, Entailment, Fact, KnowledgeBase, Plan, PlanOptions, Semantics, Status, Ties};

use crate::library::open;

type Facts = BTreeSet<String>;

const CLASSES: [&str; 6] = [":Student", ":Employee", ":Trainee", ":Engineer", ":Alive", ":Dead"];
const PEOPLE: [&str; 4] = [":a", ":b", ":c", ":d"];

fn pick(random: &mut Rng, names: &[&'static str]) -> &'static str {
    names[random.usize(..names.len())]
}

fn random_facts(random: &mut Rng) -> Facts {
    let all = PEOPLE.iter().flat_map(|who| CLASSES[..5].iter().map(move |class| format!("{who} a {class}")));
    let mut facts = Facts::new();
    for fact in all {
        if random.u8(..10) < 6 {
            facts.insert(fact);
        }
    }
    facts
}

fn random_operation(random: &mut Rng) -> String {
    let [who, other] = [(); 2].map(|()| pick(random, &PEOPLE));
    let [first, second, third] = [(); 3].map(|()| pick(random, &CLASSES));
    match random.u8(..8) {
        0 | 1 => "DELETE WHERE { ?x a :Trainee }".into(),
        2 => format!("DELETE DATA {{ {who} a {first} }}"),
        3 => format!("INSERT DATA {{ {who} a {first} . {other} a {second} }}"),
        4 => format!("INSERT {{ ?x a {first} }} WHERE {{ ?x a {second} }}"),
        5 => format!("DELETE {{ ?x a {first} }} INSERT {{ ?x a {second} }} WHERE {{ ?x a {third} }}"),
        6 => format!("DELETE {{ {who} a {first} }} INSERT {{ {other} a {second} }} WHERE {{ }}"),
        _ => format!("INSERT {{ {who} a {first} }} WHERE {{ FILTER NOT EXISTS {{ {other} a {second} }} }}"),
    }
}

fn load(facts: &Facts) -> KnowledgeBase {
    open(&facts.iter().map(|fact| format!("{fact} .\n")).collect::<String>())
}

fn stored(base: &KnowledgeBase) -> Facts {
    let query = format!("CONSTRUCT {{ ?x a ?c }} {{ VALUES ?x {{ {} }} ?x a ?c }}", PEOPLE.join(" "));
    let answer = base.query(query, Entailment::None, &Control::new()).unwrap().to_string();
    answer.lines().map(|line| line.trim_end_matches(" .").replace("rdf:type", "a")).collect()
}

/// Also checks that the change is a net one.
fn changed<'a>(facts: &Facts, removed: impl Iterator<Item = Fact<'a>>, added: impl Iterator<Item = Fact<'a>>) -> Facts {
    let mut result = facts.clone();
    for fact in added {
        assert!(result.insert(fact.to_string()));
    }
    for fact in removed {
        assert!(facts.contains(&fact.to_string()) && result.remove(&fact.to_string()));
    }
    result
}

fn outcomes(facts: &Facts, plan: &Plan) -> Vec<Facts> {
    plan.choices().fold(vec![changed(facts, plan.removed(), plan.added())], |so_far, choice| {
        let with_each = |facts| choice.options().map(move |option| changed(facts, option.removed(), option.added()));
        so_far.iter().flat_map(with_each).collect()
    })
}

#[test]
fn the_outcomes_are_those_of_the_operations_one_by_one() {
    let mut random = Rng::with_seed(1);
    let control = Control::new();
    let mut ties = 0;
    for round in 0..120 {
        let semantics = [Semantics::QueryDriven, Semantics::Maxichoice, Semantics::All, Semantics::Cautious][round % 4];
        let options = PlanOptions::new().semantics(semantics);
        let start = random_facts(&mut random);
        let operations: Vec<_> = (0..random.usize(2..4)).map(|_| random_operation(&mut random)).collect();
        let request = operations.join(" ; ");
        let mut base = load(&start);
        let mut plan = match base.plan(&*request, &options, &control) {
            Err(owlrev::Error::Limit(_)) => continue,
            plan => plan.unwrap(),
        };
        let wanted = operations.iter().fold(BTreeSet::from([start.clone()]), |states, operation| {
            let next = |facts| outcomes(facts, &load(facts).plan(&**operation, &options, &control).unwrap());
            states.iter().flat_map(next).collect()
        });
        let mut found = outcomes(&start, &plan);
        found.sort();
        assert_eq!(found, Vec::from_iter(wanted), "{semantics}: {request} on {start:?}");

        ties += usize::from(plan.status() == Status::Tie);
        plan.choose_first();
        base.apply(&plan).unwrap();
        assert_eq!(stored(&base), changed(&start, plan.removed(), plan.added()));
    }
    assert!(ties > 20);
}

#[test]
fn a_knowledge_base_that_has_been_through_changes_plans_like_a_fresh_one() {
    let mut random = Rng::with_seed(2);
    let control = Control::new();
    let mut base = load(&random_facts(&mut random));
    let all = [Semantics::QueryDriven, Semantics::Brave, Semantics::Plain, Semantics::Mat2, Semantics::Red1];
    for _ in 0..150 {
        let options = PlanOptions::new().semantics(all[random.usize(..all.len())]).ties(Ties::Meet);
        let request = (0..random.usize(1..4)).map(|_| random_operation(&mut random)).collect::<Vec<_>>().join(" ; ");
        let facts = stored(&base);
        let plan = base.plan(&*request, &options, &control).unwrap();
        let fresh = load(&facts).plan(&*request, &options, &control).unwrap();
        assert_eq!((plan.status(), outcomes(&facts, &plan)), (fresh.status(), outcomes(&facts, &fresh)), "{request}");
        if plan.status() == Status::Refused {
            let repair = base.plan_repair(&PlanOptions::new().ties(Ties::First), &control).unwrap();
            base.apply(&repair).unwrap();
        } else if random.bool() {
            base.apply(&plan).unwrap();
        }
    }
}
