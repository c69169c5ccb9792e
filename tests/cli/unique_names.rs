//! With `--unique-names`, two IRIs are two individuals.

use crate::support::{Folder, facts};

const BY: &str = ":by a owl:ObjectProperty, owl:FunctionalProperty .";
const FLAG: &str = "--unique-names";

#[track_caller]
fn assert_removes(statements: &str, request: &str, wanted: &[&str]) {
    let plan = Folder::with(&format!("{BY} {statements}")).update(request, &[FLAG, "--json"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), wanted);
}

#[test]
fn a_new_value_displaces_the_old() {
    assert_removes(":r :by :p1 .", "INSERT DATA { :r :by :p2 }", &[":r :by :p1"]);
    assert_removes("", "INSERT DATA { :r :by :p1 } ; INSERT DATA { :r :by :p2 }", &[]);
    assert_removes(":r :by [] .", "INSERT DATA { :r :by :p2 }", &[]);
    Folder::with(&format!("{BY} :r :by :p1 .")).update("INSERT DATA { :r :by :p2 }", &[]).exits(0).says(FLAG);
}

#[test]
fn links_count_as_they_stand_when_an_operation_starts() {
    assert_removes(":r :by :p1 . [] owl:sameAs :p1, :p2 .", "INSERT DATA { :r :by :p2 }", &[]);
    assert_removes(":r :by :p1 .", "INSERT DATA { :r :by :p2 . :p2 owl:sameAs :p1 }", &[]);
    assert_removes(":r :by :p1 .", "INSERT DATA { :p2 owl:sameAs :p1 } ; INSERT DATA { :r :by :p2 }", &[]);
    let unlinking = "DELETE DATA { :p2 owl:sameAs :p1 } ; INSERT DATA { :r :by :p2 }";
    assert_removes(":r :by :p1 . :p2 owl:sameAs :p1 .", unlinking, &[":p2 owl:sameAs :p1", ":r :by :p1"]);
}

#[test]
fn merged_names_are_reported_and_can_be_linked_or_repaired() {
    let folder = Folder::with(&format!("{BY} :r :by :p1, :p2 . :x owl:sameAs :y ."));
    let check = folder.run(&["check", "kb.ttl", "--json"]).exits(0).json();
    assert_eq!(facts(&check["inferred_same"]), [":p1 owl:sameAs :p2"]);
    folder.run(&["check", "kb.ttl"]).exits(0).says("  :p1 owl:sameAs :p2\n");
    folder.run(&["check", "kb.ttl", FLAG]).exits(1).says(":p1 and :p2 would be the same").says("by Functional: :by");
    folder.update("INSERT DATA { :s :by :p1 }", &[FLAG]).exits(1).says("names are unique");
    folder.update("INSERT DATA { :p1 owl:sameAs :p2 }", &[FLAG]).exits(0).says("0 removed, 1 added");
    assert_eq!(folder.run(&["repair", "kb.ttl", FLAG, "--json"]).exits(3).json()["outcomes"], "2");
}

#[test]
fn names_are_counted() {
    let folder = Folder::with(
        "[ owl:onProperty :has ; owl:minCardinality 2 ] rdfs:subClassOf :Rich . :has a owl:ObjectProperty . :a :has :b, :c .
         :Pair owl:equivalentClass [ owl:oneOf ( :b :c ) ] .
         [ owl:onProperty :has ; owl:hasValue :b ] rdfs:subClassOf :HasB .
         :Both rdfs:subClassOf [ owl:onProperty :has ; owl:hasValue :b ], [ owl:onProperty :has ; owl:hasValue :c ] .",
    );
    for fact in [":a a :Rich", ":b owl:differentFrom :c", ":Both rdfs:subClassOf :Rich"] {
        folder.run(&["entails", "kb.ttl", "--fact", fact]).exits(1);
        folder.run(&["entails", "kb.ttl", "--fact", fact, FLAG]).exits(0);
    }
    folder.run(&["query", "kb.ttl", "-e", "SELECT * { ?c rdfs:subClassOf :Rich }", FLAG]).exits(0).says(":Both");
    folder.update("DELETE DATA { :b owl:differentFrom :c }", &[FLAG]).exits(1).says("the schema alone");
    folder.update("INSERT DATA { :a a :Pair }", &[FLAG]).exits(0).says("not inserted: :a a :Pair");
}
