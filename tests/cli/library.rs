//! The library's interface.

use std::ops::ControlFlow;

use owlrev::{Control, Entailment, Error, Format, KnowledgeBase, Plan, PlanOptions, ReasonKind, Source, Status};

use crate::SCHEMA;
use crate::support::PREFIXES;

pub fn open(statements: &str) -> KnowledgeBase {
    KnowledgeBase::open([Source::bytes("kb", format!("{PREFIXES}{SCHEMA}{statements}"), Format::Turtle)]).unwrap()
}

fn plan(base: &KnowledgeBase, update: &str) -> Plan {
    base.plan(update, &PlanOptions::new(), &Control::new()).unwrap()
}

#[test]
fn what_a_server_shares_can_cross_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(KnowledgeBase, Plan, PlanOptions, Control, Error, owlrev::Answer, owlrev::Comparison)>();

    let base = open(":a a :Student , :Engineer .");
    let update = "DELETE DATA { :a a :Trainee } ; INSERT { ?x a :Alive } WHERE { ?x a :Student }";
    let reports = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(|| plan(&base, update).to_json())).map(|thread| thread.join().unwrap())
    });
    assert!(reports.iter().all(|report| *report == plan(&base, update).to_json()));
}

#[test]
fn quads_come_back_as_they_went_in() {
    use owlrev::oxrdf::{BlankNode, Dataset, GraphName, Literal, NamedNode, Quad};

    let name = |local: &str| NamedNode::new(format!("http://example.org/{local}")).unwrap();
    let awkward = Literal::new_language_tagged_literal("a \"quote\" .\n<b> \\ \u{0}", "en").unwrap();
    let given = [
        Quad::new(name("a"), name("says"), awkward, GraphName::DefaultGraph),
        Quad::new(BlankNode::new("someone").unwrap(), name("age"), Literal::from(7), name("g")),
    ];
    let base = KnowledgeBase::from_quads(given.clone()).unwrap();
    assert_eq!(base.quads().collect::<Dataset>(), given.iter().collect::<Dataset>());

    let options = PlanOptions::new().semantics(owlrev::Semantics::Plain);
    let dropping = base.plan("DROP GRAPH <http://example.org/g>", &options, &Control::new()).unwrap();
    assert_eq!(dropping.removed().map(|fact| fact.as_quad()).collect::<Vec<_>>(), [Some(given[1].as_ref())]);
}

#[test]
fn an_assertion_of_several_triples_is_no_quad() {
    let base = open("");
    let inserting = plan(&base, "INSERT DATA { :a a [ a owl:Class ; owl:complementOf :Student ] }");
    assert_eq!(inserting.added().map(|fact| fact.as_quad()).collect::<Vec<_>>(), [None]);
}

#[test]
fn only_a_settled_and_current_plan_applies() {
    let mut base = open(":a a :Student , :Employee .");
    let mut tie = plan(&base, "DELETE DATA { :a a :Trainee }");
    let other = plan(&base, "INSERT DATA { :b a :Alive }");
    assert!(matches!(base.apply(&tie), Err(Error::NotReady(_))));
    tie.choose(1, 2).unwrap();
    tie.reopen(1).unwrap();
    assert_eq!(tie.status(), Status::Tie);
    tie.choose(1, 1).unwrap();
    assert!(matches!(open(":a a :Student , :Employee .").apply(&tie), Err(Error::Stale)));
    base.apply(&tie).unwrap();
    assert!(matches!(base.apply(&other), Err(Error::Stale)));
    assert_eq!(base.entails(&[":a a :Employee", ":a a :Student"], &Control::new()).unwrap().not_entailed.len(), 1);
}

#[test]
fn an_option_tells_why_and_what_else_would_be_lost() {
    let base = open(":a a :Student , :Engineer ; rdfs:label \"Anne\"@fr , \"Ann\"@en .");
    let plan = plan(&base, "DELETE DATA { :a a :Trainee }");
    let control = Control::new();
    let option = plan.choices().next().unwrap().options().next().unwrap();
    let removed = option.removed().next().unwrap();
    assert_eq!(removed.manchester(), ":a Type :Engineer");
    assert_eq!(base.label(removed.iris()[0].unwrap()), Some("Ann"));

    let reason = plan.reason_for(removed).unwrap();
    assert_eq!(reason.kind(), ReasonKind::Entails);
    let justification = base.explain_reason(&plan, reason, &control).unwrap();
    assert_eq!(justification.axioms.len(), 2);
    assert!(justification.axioms.iter().any(|axiom| axiom.to_string() == "SubClassOf(:Engineer :Employee)"));

    let mut lost: Vec<_> =
        base.lost_with(option.removed(), &control).unwrap().iter().map(ToString::to_string).collect();
    lost.sort();
    assert_eq!(lost, [":a a :Employee", ":a a :Trainee"]);

    let again = base.plan("DELETE DATA { :a a :Trainee }", &PlanOptions::new().protect(removed.pattern()), &control);
    assert_eq!(again.unwrap().removed().map(|fact| fact.to_string()).collect::<Vec<_>>(), [":a a :Student"]);
}

#[test]
fn load_is_off_unless_it_is_allowed() {
    let options = PlanOptions::new().semantics(owlrev::Semantics::Plain);
    let result = open("").plan("LOAD SILENT <file:///missing.ttl>", &options, &Control::new());
    assert!(matches!(result, Err(Error::Usage(_))));
}

#[test]
fn a_cancelled_control_ends_every_call() {
    let base = open(":a a :Student .");
    let control = Control::new();
    control.cancel();
    assert!(matches!(base.plan("DELETE DATA { :a a :Student }", &PlanOptions::new(), &control), Err(Error::Cancelled)));
    assert!(matches!(base.query("ASK { ?s ?p ?o }", Entailment::None, &control), Err(Error::Cancelled)));
    assert!(matches!(base.explain(&[":a a :Student"], &control, |_| ControlFlow::Continue(())), Err(Error::Cancelled)));
}
