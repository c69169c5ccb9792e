//! `update --entailment`, and the warning about copies of inferred facts.

use crate::support::{Folder, facts};

const THESAURUS: &str = ":under rdfs:subPropertyOf :below . :below a owl:TransitiveProperty .
    :Term rdfs:subClassOf :Concept . :old :under :b . :b :under :c ; a :Term .";
const RENAME: &str = "DELETE { :old ?p ?o } INSERT { :new ?p ?o } WHERE { :old ?p ?o }";

fn added(request: &str, flags: &[&str]) -> Vec<String> {
    facts(&Folder::with(THESAURUS).update(request, &[flags, &["--json"]].concat()).exits(0).json()["add"])
}

fn warns(request: &str, flags: &[&str]) -> bool {
    Folder::with(THESAURUS).update(request, flags).exits(0).stderr.contains("--entailment none")
}

#[test]
fn a_rename_can_match_stored_triples() {
    let plan = Folder::with(THESAURUS).update(RENAME, &["--entailment", "none", "--json"]).exits(0).json();
    assert_eq!(
        (facts(&plan["remove"]), facts(&plan["add"])),
        (vec![":old :under :b".into()], vec![":new :under :b".into()])
    );
}

#[test]
fn the_entailment_of_where_is_free_of_the_semantics() {
    let request =
        "INSERT { :z :saw ?p, ?o } WHERE { :old ?p ?o } ; INSERT { :y :saw ?o } WHERE { :z :saw ?o . :b a :Concept }";
    for semantics in ["query-driven", "simple", "mat2", "red1", "plain"] {
        for (entailment, first, second) in [("none", 2, 0), ("rdfs", 3, 3), ("owl", 4, 4)] {
            let added = added(request, &["--semantics", semantics, "--entailment", entailment]);
            let count = |start: &str| added.iter().filter(|fact| fact.starts_with(start)).count();
            assert_eq!(count(":z :saw"), first, "{semantics} {entailment}");
            // By the second operation, mat2 has stored what RDFS entails.
            let second = if semantics == "mat2" { first } else { second };
            assert_eq!(count(":y :saw"), second, "{semantics} {entailment}");
        }
    }
}

#[test]
fn deleting_means_what_it_did() {
    let request = "DELETE { ?x a :Concept } WHERE { ?x :under :c }";
    let plan = Folder::with(THESAURUS).update(request, &["--entailment", "none", "--json"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":b a :Term"]);
}

#[test]
fn stored_triples_are_matched_in_the_union_or_in_a_named_graph() {
    let folder = Folder::new();
    folder.write("kb.trig", "PREFIX : <http://example.org/> :g { :old :p :a } :h { :old :p :b }");
    let added = |request: &str| {
        facts(
            &folder.run(&["update", "kb.trig", "-e", request, "--entailment", "none", "--json"]).exits(0).json()["add"],
        )
    };
    assert_eq!(added(RENAME), [":new :p :a", ":new :p :b"]);
    assert_eq!(added("INSERT { :new ?p ?o } WHERE { GRAPH :h { :old ?p ?o } }"), [":new :p :b"]);
}

#[test]
fn an_inconsistent_knowledge_base_gives_no_entailed_matches() {
    let folder = Folder::with(":old a owl:Nothing .");
    folder.update(RENAME, &["--semantics", "plain", "--entailment", "owl"]).exits(1).says("inconsistent");
    folder.update(RENAME, &["--semantics", "simple", "--entailment", "none"]).exits(0);
}

#[test]
fn copying_inferred_facts_gets_a_warning() {
    Folder::with(THESAURUS).update(RENAME, &[]).exits(0).says("copies inferred facts: 2 of the 3 that it inserts");
    assert!(warns("INSERT { :twin a ?class } WHERE { :b a ?class }", &[]));
    assert!(warns("DELETE { ?s :below :b } INSERT { ?s :below :d } WHERE { ?s :below :b }", &[]));
    assert!(warns("INSERT { ?new ?p ?o } WHERE { VALUES (?old ?new) { (:old :new) } ?old ?p ?o }", &[]));
}

#[test]
fn using_inferred_facts_gets_none() {
    assert!(!warns(RENAME, &["--entailment", "owl"]) && !warns(RENAME, &["--entailment", "none"]));
    assert!(!warns("DELETE { ?x a :Concept } INSERT { ?x a :Retired } WHERE { ?x a :Concept }", &[]));
    assert!(!warns("INSERT { ?x :near ?y } WHERE { ?x :below ?y }", &[]));
    assert!(!warns("DELETE { ?s :under :b } INSERT { ?s :under :d } WHERE { ?s :under :b }", &[]));
}
