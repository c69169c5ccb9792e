use super::Fixture;
use crate::owl::Requested;
use crate::store::{Triple, vocab};

const ANNOTATED: &str = ":x a :A .
    _:a a owl:Axiom; owl:annotatedSource :x; owl:annotatedProperty rdf:type; owl:annotatedTarget :A; :trust 3 .
    [] a owl:Annotation; owl:annotatedSource _:a; owl:annotatedProperty :trust; owl:annotatedTarget 3; rdfs:label 'n' .";
const NEGATIVE: &str =
    "[] a owl:NegativePropertyAssertion; owl:sourceIndividual :x; owl:assertionProperty :r; owl:targetIndividual :y .";

impl Fixture {
    fn sort(&self, triples: &[Triple]) -> Requested {
        self.ontology.sort_request(&self.terms, &self.graph, triples).unwrap()
    }
}

#[test]
fn an_assertion_takes_its_annotations() {
    let fixture = Fixture::new(ANNOTATED);
    let Fixture { terms, graph, ontology, .. } = &fixture;
    let all: Vec<_> = graph.iter().collect();
    assert_eq!(ontology.dependents(graph, &all[..1], &[]).len(), 10);
    assert!(ontology.survives(terms, graph, &all, &[]));
    assert!(!ontology.survives(terms, graph, &all[1..], &[]));
    let trust = fixture.triples(":x :trust 3 .")[0];
    assert_eq!(ontology.annotated_with(graph, trust.predicate), [(all[0], trust.object)]);
}

#[test]
fn an_annotation_may_hold_a_copy_of_the_expression() {
    let Fixture { graph, ontology, .. } = Fixture::new(
        ":x a [ owl:complementOf :A ] .
         [] a owl:Axiom; owl:annotatedSource :x; owl:annotatedProperty rdf:type; owl:annotatedTarget [ owl:complementOf :A ] .",
    );
    let mains: Vec<_> = ontology.signature.complex.keys().copied().collect();
    assert_eq!(ontology.dependents(&graph, &mains, &[]).len(), graph.len() - 1);
}

#[test]
fn a_shared_expression_goes_with_its_last_user() {
    let Fixture { graph, ontology, .. } = Fixture::new(
        ":x a _:c . :y a _:c . _:c owl:unionOf (:A _:d) . _:d owl:complementOf :B . :C rdfs:subClassOf _:d .",
    );
    let mains: Vec<_> = graph.matching(None, Some(vocab::TYPE), None).collect();
    assert_eq!(ontology.dependents(&graph, &mains[..1], &[]), []);
    assert_eq!(ontology.dependents(&graph, &mains, &[]).len(), 5);
}

#[test]
fn plain_requests_need_no_new_reading() {
    let fixture = Fixture::new(":x a :A; :r :y .");
    let triples = fixture.triples(
        ":z a :A; :r :x; owl:sameAs :y; rdfs:label 'z'; a owl:NamedIndividual . :A rdfs:subClassOf :B . :B a owl:Class .",
    );
    let requested = fixture.sort(&triples);
    assert_eq!(
        [requested.assertions, requested.as_written, requested.schema],
        [&triples[..3], &triples[3..5], &triples[5..]]
    );
    assert!(requested.extended.is_none());
    let unaffected = triples.iter().map(|&triple| fixture.ontology.is_unaffected_by(&fixture.terms, triple));
    assert_eq!(unaffected.collect::<Vec<_>>(), [true, true, true, true, false, false, false]);
}

#[test]
fn a_new_kind_of_value_extends_the_axioms() {
    let fixture = Fixture::new(":p rdfs:domain :A . :x :p :y .");
    let extended = fixture.sort(&fixture.triples(":z :p 1 .")).extended.unwrap();
    assert_eq!(fixture.axioms(&extended), ["ObjectPropertyDomain(:p :A)", "DataPropertyDomain(:p :A)"]);
}

#[test]
fn templates_spell_out_longer_assertions() {
    for (template, parts, is_longer) in
        [(NEGATIVE, 3, true), (":x a [ owl:onProperty :r; owl:hasValue [] ] .", 2, true), (ANNOTATED, 10, false)]
    {
        let fixture = Fixture::new(":z a :A; :r :z .");
        let requested = fixture.sort(&fixture.triples(template));
        let [main] = requested.assertions[..] else { panic!("{requested:?}") };
        assert_eq!(requested.parts[&main].len(), parts);
        assert_eq!([requested.as_written, requested.schema], [[]; 2]);
        assert_eq!(requested.extended.is_some_and(|new| new.signature.complex.contains_key(&main)), is_longer);
    }
}

#[test]
fn a_stored_longer_assertion_goes_whole_or_not_at_all() {
    let fixture = Fixture::new(NEGATIVE);
    let all: Vec<_> = fixture.graph.iter().collect();
    let requested = fixture.sort(&all);
    assert_eq!((&requested.assertions[..], requested.schema.len()), (&all[..1], 0));
    assert_eq!(fixture.sort(&all[1..2]).schema, all[1..2]);
}

#[test]
fn faults_in_a_request_are_reported() {
    let fixture = Fixture::new(":r a owl:ObjectProperty .");
    let mismatch = fixture.triples(":x :r 1 .");
    assert_eq!(fixture.sort(&mismatch).ignored, mismatch);
    let broken = fixture.triples(":x a [ owl:onProperty :r ] .");
    let error = fixture.ontology.sort_request(&fixture.terms, &fixture.graph, &broken).unwrap_err();
    assert!(error.to_string().contains("is missing"), "{error}");
}
