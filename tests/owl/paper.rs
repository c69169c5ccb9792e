//! The worked examples of Schon and Staab, "Towards SPARQL instance-level Update in the Presence of OWL-DL TBoxes".

use std::ops::ControlFlow;

use owlrev::{Control, KnowledgeBase, PlanOptions, Semantics};

use crate::support::project;
use crate::{outcomes, texts};

const TRAINEE: &str = ":john a :StudentTrainee";
const TO_SECRETARY: &str = "DELETE { :john a :StudentTrainee } INSERT { :john a :Secretary } WHERE {}";

fn base() -> KnowledgeBase {
    KnowledgeBase::open([project("ontologies/trainee.ttl")]).unwrap()
}

fn classes(facts: crate::Facts) -> String {
    facts.iter().map(|fact| fact.trim_start_matches(":john a :")).collect::<Vec<_>>().join(" ")
}

fn justifications(facts: &[&str]) -> Vec<String> {
    let base = base();
    let mut found = Vec::new();
    let explained = base.explain(facts, &Control::new(), |justification| {
        found.push(classes(texts(justification.assertions.into_iter())));
        ControlFlow::Continue(())
    });
    assert!(explained.unwrap().complete);
    found.sort();
    found
}

fn removals(update: &str, semantics: Semantics) -> Vec<String> {
    let plan = base().plan(update, &PlanOptions::new().semantics(semantics), &Control::new()).unwrap();
    outcomes(&plan).into_iter().map(|(removed, _)| classes(removed)).collect()
}

#[test]
fn section_2_keeps_john_a_student_because_the_course_would_make_him_one() {
    let update = "DELETE { ?x a :StudentTrainee } INSERT { ?x :attendsCourse :c1 } WHERE { ?x a :Student , :Employee }";
    assert_eq!(
        removals(update, Semantics::All),
        ["Employee SoftwareEngineer StudentTrainee", "Student StudentTrainee"]
    );
    assert_eq!(removals(update, Semantics::QueryDriven), ["Employee SoftwareEngineer StudentTrainee"]);
}

#[test]
fn section_2_removing_the_fact_alone_leaves_it_entailed() {
    let options = PlanOptions::new().semantics(Semantics::Simple);
    let plan = base().plan(format!("DELETE DATA {{ {TRAINEE} }}"), &options, &Control::new()).unwrap();
    assert_eq!(classes(texts(plan.removed())), "StudentTrainee");
    assert_eq!(classes(texts(plan.still_entailed())), "StudentTrainee");
}

#[test]
fn example_1_has_three_justifications_and_two_deletions() {
    assert_eq!(justifications(&[TRAINEE]), ["Employee Student", "SoftwareEngineer Student", "StudentTrainee"]);
    let update = format!("DELETE DATA {{ {TRAINEE} }}");
    assert_eq!(
        removals(&update, Semantics::All),
        ["Employee SoftwareEngineer StudentTrainee", "Student StudentTrainee"]
    );
    assert_eq!(removals(&update, Semantics::Maxichoice), ["Student StudentTrainee"]);
    assert_eq!(removals(&update, Semantics::Meet), ["Employee SoftwareEngineer Student StudentTrainee"]);
}

#[test]
fn example_2_has_one_deletion() {
    assert_eq!(justifications(&[":john a :Student"]), ["Student"]);
    let update = "DELETE DATA { :john a :StudentTrainee , :Student }";
    assert_eq!(removals(update, Semantics::All), ["Student StudentTrainee"]);
}

#[test]
fn example_3_has_two_root_justifications() {
    assert_eq!(justifications(&[TRAINEE, ":john a :Student"]), ["Student", "StudentTrainee"]);
}

#[test]
fn example_4_the_insertion_can_undo_the_deletion() {
    let mut base = base();
    let control = Control::new();
    let mut plan = base.plan(TO_SECRETARY, &PlanOptions::new().semantics(Semantics::All), &control).unwrap();
    let keeps_student = plan.choices().flat_map(|choice| choice.options()).find(|option| option.removed().len() == 2);
    let keeps_student = keeps_student.unwrap();
    assert_eq!(classes(texts(keeps_student.still_entailed())), "StudentTrainee");
    plan.choose(1, keeps_student.number()).unwrap();
    base.apply(&plan).unwrap();
    assert!(base.entails(&[TRAINEE], &control).unwrap().entailed);
}

#[test]
fn example_5_query_driven_takes_the_deletion_that_lasts() {
    let mut base = base();
    let control = Control::new();
    let plan = base.plan(TO_SECRETARY, &PlanOptions::new(), &control).unwrap();
    assert_eq!(classes(texts(plan.removed())), "Student StudentTrainee");
    base.apply(&plan).unwrap();
    assert!(!base.entails(&[TRAINEE], &control).unwrap().entailed);
    assert!(base.entails(&[":john a :Secretary", ":john a :SoftwareEngineer"], &control).unwrap().entailed);
}
