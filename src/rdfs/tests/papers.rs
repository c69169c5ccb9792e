//! The worked examples of Ahmeti, Calvanese, Polleres and Savenkov. Numbers are those of the 2014
//! paper, with the 2013 number after a slash, or of the 2015 paper on disjointness.

use super::{Kb, Semantics};
use crate::plan::RefusalKind;
use Semantics::{Brave, Cautious, Incut, Mat0, Mat1a, Mat1b, Mat2, Mat3a, Mat3b, Outcut, Red0, Red1};

const FAMILY: &str = ":Father rdfs:subClassOf :Parent . :Mother rdfs:subClassOf :Parent .
    :hasF rdfs:subPropertyOf :hasP ; rdfs:range :Father ; rdfs:domain :Child .
    :hasM rdfs:subPropertyOf :hasP ; rdfs:range :Mother ; rdfs:domain :Child .
    :hasP rdfs:range :Parent ; rdfs:domain :Child .";
const REDUCED: &str = ":joe :hasP :jack ; :hasM :jane";
const MATERIALISED: &str =
    ":joe a :Child ; :hasP :jack, :jane ; :hasM :jane . :jack a :Parent . :jane a :Mother, :Parent";
const NO_CHILD: &str = "DELETE { ?X a :Child } INSERT { ?Y a :Mother } WHERE { ?X :hasM ?Y }";
const COME_AND_GO: &str =
    "INSERT DATA { :joe :hasM :jane ; :hasF :jack } ; DELETE DATA { :joe :hasM :jane ; :hasF :jack }";
const FATHER: &str = ":Father rdfs:subClassOf :Person, :Male";
const NOT_MALE: &str = "INSERT DATA { :x a :Father } ; DELETE DATA { :x a :Male }";
const NOT_FATHER: &str = "INSERT DATA { :x a :Parent } ; INSERT DATA { :x a :Father } ; DELETE DATA { :x a :Father }";

fn family() -> Kb {
    Kb::new(&format!("{FAMILY} {REDUCED}"))
}

fn after(mut kb: Kb, semantics: Semantics, update: &str) -> Kb {
    let has_rewriting = matches!(semantics, Mat2 | Red1 | Outcut | Incut | Brave | Cautious);
    let revision = if has_rewriting { kb.update_both_ways(semantics, update) } else { kb.update(semantics, update) };
    assert!(revision.refusal.is_none());
    kb
}

#[test]
fn examples_1_to_3_find_both_parents() {
    let mut kb = family();
    let query = "SELECT ?Y { :joe :hasP ?Y }";
    let both = ["<http://example.org/jack>", "<http://example.org/jane>"];
    assert_eq!(kb.answers(&kb.graph, query), both[..1]);
    assert_eq!(kb.entailed_answers(query), both);
    assert_eq!(kb.rewritten_answers(query), both);
    kb.prepare(Mat0);
    kb.assert_facts(MATERIALISED);
    kb.prepare(Red0);
    kb.assert_facts(REDUCED);
}

#[test]
fn examples_4_and_5_change_nothing_unless_causes_go() {
    for semantics in [Mat0, Mat1a, Mat1b] {
        after(family(), semantics, NO_CHILD).assert_facts(MATERIALISED);
    }
    after(family(), Red0, NO_CHILD).assert_facts(REDUCED);
}

#[test]
fn example_6_tells_mat0_mat1a_and_mat1b_apart() {
    let both = ":x a :D, :E";
    for (semantics, first, second) in [(Mat0, both, ":x a :E"), (Mat1a, "", ""), (Mat1b, both, "")] {
        let kb = Kb::new(":C rdfs:subClassOf :D . :D rdfs:subClassOf :E");
        let kb = after(kb, semantics, "INSERT DATA { :x a :C, :D, :E } ; DELETE DATA { :x a :C, :E }");
        kb.assert_facts(first);
        after(kb, semantics, "DELETE DATA { :x a :D }").assert_facts(second);
    }
}

#[test]
fn example_7_6_deletes_the_causes() {
    after(family(), Mat2, NO_CHILD).assert_facts(":jane a :Mother, :Parent . :jack a :Parent");
}

#[test]
fn example_8_7_leaves_traces() {
    let traces = ":joe a :Child ; :hasP :jack, :jane . :jack a :Father, :Parent . :jane a :Mother, :Parent";
    after(Kb::new(FAMILY), Mat2, COME_AND_GO).assert_facts(traces);
}

#[test]
fn example_9_8_loses_dangling_effects() {
    after(Kb::new(FATHER), Mat2, NOT_MALE).assert_facts(":x a :Person");
    after(Kb::new(FATHER), Mat3a, NOT_MALE).assert_facts("");
    after(Kb::new(FATHER), Mat3b, NOT_MALE).assert_facts("");
    after(Kb::new(FAMILY), Mat3a, NOT_FATHER).assert_facts("");
    after(Kb::new(FAMILY), Mat3b, NOT_FATHER).assert_facts(":x a :Parent");
}

#[test]
fn examples_10_9_and_11_10_keep_the_store_reduced() {
    after(family(), Red1, NO_CHILD).assert_facts(":jane a :Mother");
    for (schema, update) in [(FAMILY, COME_AND_GO), (FATHER, NOT_MALE), (FAMILY, NOT_FATHER)] {
        after(Kb::new(schema), Red1, update).assert_facts("");
    }
}

#[test]
fn a_cycle_keeps_the_fact_that_sorts_first() {
    let mut kb = Kb::new(":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :C rdfs:subClassOf :A . :x a :C, :A");
    kb.prepare(Red0);
    kb.assert_facts(":x a :A");
}

#[test]
fn examples_12_and_13_cut_the_hierarchy() {
    let diamond = ":A < :B . :B < :C, :D . :C < :E . :D < :E . :E < :F";
    let fan = ":A < :B, :C, :D . :B < :C, :D";
    for (schema, semantics, delete, left) in [
        (diamond, Outcut, ":A < :F", ":B < :C, :D, :E, :F . :C < :E, :F . :D < :E, :F . :E < :F"),
        (diamond, Incut, ":A < :F", ":A < :B, :C, :D, :E . :B < :C, :D, :E . :C < :E . :D < :E"),
        (fan, Outcut, ":A < :C, :D", ":B < :C, :D"),
        (fan, Incut, ":A < :C, :D", ":A < :B"),
    ] {
        for predicate in ["rdfs:subClassOf", "rdfs:subPropertyOf"] {
            let [schema, delete, left] = [schema, delete, left].map(|it| it.replace('<', predicate));
            let kb = after(Kb::new(&schema), semantics, &format!("DELETE DATA {{ {delete} }}"));
            assert_eq!(kb.lines(kb.graph.iter()), kb.lines(kb.parse(&left)));
        }
    }
}

const TUTORS: &str = ":jimmy :attends :ann . :ann :attends :jimmy .";
const PROFESSOR: &str = ":jimmy :attends :ann ; a :Professor .";
const ENROL: &str = "INSERT { ?X :studentOf ?Y } WHERE { ?X :attends ?Y }";

fn university(facts: &str) -> Kb {
    Kb::new(&format!(
        ":studentOf rdfs:domain :Student ; rdfs:range :Professor . :Professor owl:disjointWith :Student . {facts}"
    ))
}

#[test]
fn disjointness_examples_1_and_2_drop_the_unsafe_solutions() {
    assert!(university(TUTORS).is_unsafe(ENROL) && !university(PROFESSOR).is_unsafe(ENROL));
    for semantics in [Brave, Cautious] {
        after(university(TUTORS), semantics, ENROL).assert_facts(TUTORS);
        let mut kb = university(&format!("{TUTORS} :bob :attends :alice"));
        assert!(kb.update_both_ways(semantics, ENROL).warnings[0].starts_with("dropped 2 unsafe solutions"));
        kb.assert_facts(&format!(
            "{TUTORS} :bob :attends :alice ; :studentOf :alice ; a :Student . :alice a :Professor"
        ));
    }
}

#[test]
fn disjointness_example_2_minds_variables_that_a_branch_leaves_unbound() {
    let update =
        "DELETE { ?V a :Professor } INSERT { ?X :studentOf ?Y } WHERE { { ?X :attends ?Y } UNION { ?V :attends ?W } }";
    after(university(PROFESSOR), Cautious, update)
        .assert_facts(":jimmy :attends :ann ; :studentOf :ann ; a :Student . :ann a :Professor");
}

#[test]
fn disjointness_example_3_is_brave() {
    let kb = after(university(&format!("{PROFESSOR} :bob :studentOf :jimmy")), Brave, ENROL);
    kb.assert_facts(":jimmy :attends :ann ; :studentOf :ann ; a :Student . :ann a :Professor . :bob a :Student");
}

#[test]
fn disjointness_example_4_is_cautious() {
    let mut kb = university(PROFESSOR);
    assert_eq!(kb.update_both_ways(Cautious, ENROL).refusal.unwrap().kind, RefusalKind::Conflict);
    let swap = "DELETE { ?Y a :Professor } INSERT { ?X a :Student } WHERE { ?X :attends ?Y }";
    assert!(kb.update_both_ways(Cautious, swap).refusal.is_some());
    kb.assert_facts(PROFESSOR);
    let kb = after(university(&format!("{TUTORS} :jimmy a :Professor")), Cautious, swap);
    kb.assert_facts(&format!("{TUTORS} :jimmy a :Student . :ann a :Student"));
}
