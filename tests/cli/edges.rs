//! The edges of the OWL semantics: what is refused, what goes as written, and what goes along.

use crate::folder;
use crate::support::{Folder, facts};

const ANNOTATED: &str = ":a a :Student .
[ a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdf:type ; owl:annotatedTarget :Student ;
  rdfs:comment \"old\" ] .";

#[test]
fn an_inconsistent_base_is_refused_unless_no_reasoning_is_needed() {
    let folder = folder(":a a :Alive , :Dead .");
    let insert = "INSERT DATA { :a a :Student }";
    assert_eq!(folder.update(insert, &["--json"]).exits(1).says("owlrev repair").json()["reason"], "inconsistent");
    folder.update("DELETE WHERE { ?x a :Dead }", &["--semantics", "simple"]).exits(1);
    folder.update(insert, &["--semantics", "simple"]).exits(0).says("inconsistent");
    folder.update(insert, &["--semantics", "plain"]).exits(0);
}

#[test]
fn schema_triples_are_refused_with_a_pointer() {
    let run = folder("").update("DELETE DATA { :Engineer rdfs:subClassOf :Employee }", &["--json"]);
    assert_eq!(run.exits(1).says("--revise schema").json()["reason"], "schema");
}

#[test]
fn annotations_go_and_come_as_written() {
    let folder = folder(":a a :Engineer ; rdfs:label \"A\" .");
    let update = "DELETE { :a ?p ?o } INSERT { :a rdfs:comment \"gone\" } WHERE { :a ?p ?o }";
    let plan = folder.update(update, &["--json"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":a a :Engineer", ":a rdfs:label \"A\""]);
    assert_eq!(facts(&plan["add"]), [":a rdfs:comment \"gone\""]);
}

#[test]
fn an_assertion_takes_its_annotations_and_undo_brings_them_back() {
    let folder = folder(ANNOTATED);
    let flags = ["-o", "out.nt", "--undo", "undo.ru", "--json"];
    let plan = folder.update("DELETE DATA { :a a :Student }", &flags).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":a a :Student"]);
    assert!(!folder.read("out.nt").contains("old"));
    folder.run(&["update", "out.nt", "-u", "undo.ru", "--semantics", "plain", "--in-place"]).exits(0);
    let ask = "ASK { ?s a ?o . [] owl:annotatedSource ?s ; owl:annotatedTarget ?o ; rdfs:comment \"old\" }";
    folder.run(&["query", "out.nt", "-e", ask, "--entailment", "none"]).says("true");
}

#[test]
fn deleting_and_inserting_again_drops_the_annotations() {
    let folder = folder(ANNOTATED);
    folder.update("DELETE DATA { :a a :Student } ; INSERT DATA { :a a :Student }", &["-o", "out.nt"]).exits(0);
    assert!(!folder.read("out.nt").contains("old"));
    folder.run(&["entails", "out.nt", "--fact", "<http://example.org/a> a <http://example.org/Student>"]).exits(0);
}

#[test]
fn the_annotations_of_an_insertion_come_only_if_it_does() {
    let folder = folder(":a a :Alive .");
    let update = format!("INSERT DATA {{ {} }}", ANNOTATED.replace(":Student", ":Dead"));
    folder.update(&update, &["-o", "brave.nt"]).exits(0);
    folder.update(&update, &["-o", "cautious.nt", "--semantics", "cautious"]).exits(0).says("not inserted: :a a :Dead");
    assert!(folder.read("brave.nt").contains("old"));
    assert!(!folder.read("cautious.nt").contains("annotated"));
}

#[test]
fn a_longer_assertion_is_reported_in_functional_syntax_and_goes_whole() {
    let folder = folder(":a a [ owl:intersectionOf ( :Alive :Engineer ) ] .");
    for update in ["DELETE DATA { :a a :Alive }", "INSERT DATA { :b a :Dead } ; DELETE DATA { :a a :Alive }"] {
        let plan = folder.update(update, &["--json", "-o", "out.nt"]).exits(0).json();
        assert_eq!(facts(&plan["remove"]), ["ClassAssertion(ObjectIntersectionOf(:Alive :Engineer) :a)"]);
        assert_eq!(folder.read("out.nt").matches("intersectionOf").count(), 1);
    }
}

#[test]
fn a_longer_assertion_can_be_inserted() {
    let folder = folder(":a :knows :b .");
    let negative = "[ a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :knows ;
        owl:targetIndividual :b ]";
    let plan = folder.update(&format!("INSERT DATA {{ {negative} }}"), &["--json", "-o", "out.nt"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":a :knows :b"]);
    assert_eq!(facts(&plan["add"]), ["NegativeObjectPropertyAssertion(:knows :a :b)"]);
    assert!(folder.read("out.nt").contains("targetIndividual"));
}

#[test]
fn imported_assertions_are_protected_unless_their_file_is_named() {
    let folder = folder("<http://example.org/kb> a owl:Ontology ; owl:imports <data.ttl> . :a a :Student .");
    folder.turtle("data.ttl", ":a a :Employee .");
    let delete = "DELETE DATA { :a a :Trainee }";
    assert_eq!(facts(&folder.update(delete, &["--json"]).exits(0).json()["remove"]), [":a a :Student"]);
    folder.update(delete, &["data.ttl"]).exits(3);
    folder.update("DELETE DATA { :a a :Employee }", &["--semantics", "plain"]).exits(1).says("read-only");
}

#[test]
fn a_fact_goes_from_every_graph_and_patterns_cannot_name_one() {
    let folder = Folder::new();
    folder.turtle("kb.trig", ":A rdfs:subClassOf :B . :g { :x a :A } :h { :x a :A }");
    let update = "DELETE DATA { :x a :B } ; INSERT DATA { GRAPH :g { :y a :A } }";
    folder.run(&["update", "kb.trig", "-e", update, "-o", "out.nq"]).exits(0);
    let query = "SELECT ?g ?s { GRAPH ?g { ?s a ?c } }";
    let query = folder.run(&["query", "out.nq", "-e", query, "--entailment", "none", "--format", "csv"]);
    assert_eq!(query.stdout, "g,s\r\nhttp://example.org/g,http://example.org/y\r\n");
    for update in ["DELETE WHERE { GRAPH :g { ?s a :B } }", "WITH :g DELETE { ?s a :B } WHERE { ?s a :B }"] {
        folder.run(&["update", "kb.trig", "-e", update]).exits(2).says("union of all graphs");
    }
    folder.run(&["query", "kb.trig", "-e", "ASK { FILTER NOT EXISTS { GRAPH :g { ?s ?p ?o } } }"]).exits(2);
}

#[test]
fn a_fact_goes_to_the_graph_of_the_insertion_that_brought_it() {
    let folder = folder("");
    let update = "INSERT DATA { GRAPH :g { :x a :Alive } :y a :Alive } ; DELETE DATA { :x a :Alive } ;
        INSERT DATA { :x a :Alive } ; INSERT DATA { GRAPH :g { :y a :Alive } }";
    folder.update(update, &["-o", "out.nq"]).exits(0).says("operation 4: a fact that some graph already holds");
    assert!(!folder.read("out.nq").contains("/g>"));
}

#[test]
fn unknown_names_and_idle_updates_are_pointed_out() {
    let folder = folder(":a a :Student .");
    folder
        .update("DELETE WHERE { ?x a :Studnet }", &[])
        .exits(0)
        .says(":Studnet is new to the knowledge base; did you mean :Student?")
        .says("matches nothing");
    assert_eq!(folder.update("DELETE WHERE { ?x a :Student }", &[]).stderr, "");
}

#[test]
fn the_nearest_name_is_found_far_into_a_large_file() {
    let members: String = (0..12_000).map(|number| format!(":member{number} a :Student .\n")).collect();
    let folder = Folder::with(&format!("{members}:Zacharias a :Student ."));
    folder.update("DELETE DATA { :Zahcarias a :Student }", &["--semantics", "plain"]).says("did you mean :Zacharias?");
}
