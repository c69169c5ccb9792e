//! What the definitions leave to the product: OWL forms, protection, reports and the explicit set.

use super::{Kb, Semantics};
use crate::plan::{Cause, RefusalKind};
use crate::store::Graph;
use Semantics::{Brave, Mat0, Mat1b, Mat2, Outcut, Red0};

#[test]
fn owl_axioms_that_amount_to_rdfs_count() {
    let mut kb = Kb::new(
        ":A owl:equivalentClass :B . :B rdfs:subClassOf [ owl:intersectionOf (:C [ owl:intersectionOf (:D :E) ]) ] .
        [ owl:unionOf (:E :Z) ] rdfs:subClassOf :F . :p owl:equivalentProperty :q .
        [] a owl:AllDisjointClasses ; owl:members (:F :G :H) . :I rdfs:subClassOf [ owl:complementOf :A ] .
        :x a :G, :H, :I",
    );
    assert_eq!(kb.state.schema().warning(), None);
    kb.update_both_ways(Brave, "INSERT DATA { :x a :A ; :q 1 }");
    kb.assert_facts(":x a :A, :B, :C, :D, :E, :F ; :p 1 ; :q 1");
}

#[test]
fn other_axioms_are_counted_and_give_only_their_rdfs_part() {
    let mut kb = Kb::new(
        ":A owl:equivalentClass [ owl:intersectionOf (:B [ owl:onProperty :p ; owl:someValuesFrom :C ]) ] .
        :p a owl:TransitiveProperty ; owl:inverseOf :q ; rdfs:subPropertyOf rdf:type .
        :B owl:intersectionOf _:loop . _:loop rdf:first :C ; rdf:rest _:loop . :x a :A ; :p :D",
    );
    assert!(kb.state.schema().warning().unwrap().starts_with("5 axioms"));
    let added = kb.prepare(Mat0).shared.add;
    assert_eq!(kb.lines(added), kb.lines(kb.parse(":x a :B, :C")));
    kb.update_both_ways(Outcut, "INSERT DATA { :y :p :A }");
}

#[test]
fn removing_a_protected_fact_or_changing_the_schema_is_refused() {
    let mut kb = Kb::new(":A rdfs:subClassOf :B . :x a :A, :B");
    kb.protected = kb.parse(":x a :B");
    assert_eq!(kb.update(Mat2, "DELETE DATA { :x a :B }").refusal.unwrap().kind, RefusalKind::Protected);
    assert_eq!(kb.prepare(Red0).refusal.unwrap().kind, RefusalKind::Protected);
    assert_eq!(kb.update_both_ways(Mat2, "DELETE WHERE { ?s ?p :B }").refusal.unwrap().kind, RefusalKind::Schema);
    assert!(kb.update(Mat0, "DELETE DATA { :x a :B }").refusal.is_none());
    kb.assert_facts(":x a :A, :B");
}

#[test]
fn the_revision_says_why_facts_go_and_which_requests_failed() {
    let mut kb = Kb::new(":A rdfs:subClassOf :B . :x a :A");
    let [sub, sup] = [":x a :A", ":x a :B"].map(|it| kb.parse(it).pop_first().unwrap());
    assert_eq!(kb.update(Mat0, "DELETE DATA { :x a :B }").unmet.still_entailed, [sup]);
    let causes = kb.update(Mat2, "DELETE DATA { :x a :B }").causes;
    assert!(causes.contains(&Cause::Entails { assertions: vec![sub], fact: sup }));
}

#[test]
fn a_saved_explicit_set_carries_on() {
    let mut kb = Kb::new(":A rdfs:subClassOf :B . :x a :A . :y a :A");
    kb.update(Mat1b, "INSERT DATA { :y a :B }");
    let saved: Graph = kb.graph.iter().filter(|&it| kb.state.is_explicit(it)).collect();
    let mut state = super::State::new(&kb.terms, &kb.graph);
    let foreign = kb.parse(":z a :A").into_iter().collect();
    assert!(kb.with_store(|store| state.resume(store, &foreign)).is_err());
    kb.with_store(|store| state.resume(store, &saved)).unwrap();
    kb.state = state;
    kb.update(Mat1b, "DELETE WHERE { ?s a :A }");
    kb.assert_facts(":y a :B");
}
