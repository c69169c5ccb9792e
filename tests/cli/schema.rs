//! Debugging and revising the schema.

use crate::support::{Folder, facts};

const BLIGHT: &str = "
:Blight rdfs:subClassOf :Disease .
:SapBlight owl:equivalentClass [ owl:intersectionOf ( :Blight [ owl:onProperty :in ; owl:someValuesFrom :Sap ] ) ] .
:Souring rdfs:subClassOf :Blight , [ owl:onProperty :in ; owl:someValuesFrom :Sap ] .
";
const UNWANTED: &str = "DELETE DATA { :Souring rdfs:subClassOf :SapBlight }";
const REVISING: [&str; 3] = ["--revise", "schema", "--in-place"];

#[test]
fn roots_come_before_their_heirs_and_empty_properties_are_listed() {
    let folder = Folder::with(
        ":A owl:disjointWith :B . :Root rdfs:subClassOf :A , :B . :Child rdfs:subClassOf :Root .
         :Owner rdfs:subClassOf [ owl:onProperty :has ; owl:someValuesFrom :Child ] . :p rdfs:range :Root .
         :Twin owl:equivalentClass :Root .",
    );
    let report = folder.run(&["check", "kb.ttl", "--coherent", "--json"]).exits(1).json();
    assert_eq!(facts(&report["unsatisfiable"]).len(), 4);
    assert_eq!(report["roots"], serde_json::json!(["<http://example.org/Root>", "<http://example.org/Twin>"]));
    assert_eq!(report["empty_properties"], serde_json::json!(["<http://example.org/p>"]));
    folder.run(&["check", "kb.ttl"]).exits(0).says("4 unsatisfiable classes");
}

#[test]
fn a_plain_check_of_a_large_schema_says_that_it_did_not_look() {
    let chain: String = (0..2100).map(|n| format!(":C{n} rdfs:subClassOf :Top .\n")).collect();
    Folder::with(&chain).run(&["check", "kb.ttl"]).exits(0).says("were not looked for");
}

#[test]
fn a_subsumption_may_rest_on_an_assertion() {
    let folder = Folder::with(":Sun owl:equivalentClass [ owl:oneOf ( :sol ) ] . :sol a :Star .");
    let report = folder.run(&["explain", "kb.ttl", "--fact", ":Sun rdfs:subClassOf :Star", "--json"]).exits(0).json();
    assert_eq!(facts(&report["justifications"][0]["assertions"]), [":sol a :Star"]);
    let request = "DELETE DATA { :Sun rdfs:subClassOf :Star }";
    assert_eq!(folder.update(request, &["--revise", "all", "--json"]).exits(3).json()["outcomes"], "2");
    assert_eq!(folder.update(request, &["--revise", "schema", "--json"]).exits(0).json()["outcomes"], "1");
}

#[test]
fn a_longer_axiom_is_explained_from_a_file() {
    let folder = Folder::with(BLIGHT);
    folder.turtle("goal.ttl", ":SapBlight rdfs:subClassOf [ owl:onProperty :in ; owl:someValuesFrom owl:Thing ] .");
    folder
        .run(&["explain", "kb.ttl", "--conclusion", "goal.ttl"])
        .exits(0)
        .says("what matters: :SapBlight SubClassOf :in some :Sap");
}

#[test]
fn an_axiom_goes_with_its_copies_expressions_and_annotations() {
    let kept = ":A a owl:Class . :B rdfs:subClassOf _:r . _:r owl:onProperty :p ; owl:someValuesFrom :C .\n";
    let folder = Folder::with(&format!(
        "{kept}:A rdfs:subClassOf _:r , [ owl:onProperty :p ; owl:someValuesFrom :C ] .
         [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget _:r ;
            rdfs:comment \"doubtful\" .
         :A owl:disjointWith [ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] ."
    ));
    let flags = ["--coherent", "--protect", "?a owl:disjointWith ?b", "-o", "out.ttl", "--json"];
    let plan = folder.run(&[&["repair", "kb.ttl"][..], &flags].concat()).exits(0).json();
    assert_eq!(plan["remove"].as_array().unwrap().len(), 1);
    assert_eq!(folder.run(&["check", "out.ttl", "--json"]).json()["triples"], 7);
    folder.run(&["check", "out.ttl", "--coherent"]).exits(0);
}

#[test]
fn undo_brings_back_an_axiom_with_blank_nodes() {
    let folder = Folder::with(BLIGHT);
    folder.update(UNWANTED, &[&REVISING[..], &["--choose", "1=1", "--undo", "undo.ru"]].concat()).exits(0);
    assert!(!folder.read("kb.ttl").contains("intersectionOf"));
    folder.run(&["update", "kb.ttl", "-u", "undo.ru", "--semantics", "plain", "--in-place"]).exits(0);
    folder.run(&["entails", "kb.ttl", "--fact", ":Souring rdfs:subClassOf :SapBlight"]).exits(0);
}

#[test]
fn trusted_ontologies_keep_their_axioms_and_the_fewest_mappings_go() {
    let folder = Folder::with(":Cat owl:disjointWith :Dog .");
    folder.turtle("other.ttl", ":Chat rdfs:subClassOf :Felin . :Lion rdfs:subClassOf :Felin .");
    folder.turtle(
        "map.ttl",
        ":Chat owl:equivalentClass :Cat . :Lion rdfs:subClassOf :Cat . :Felin rdfs:subClassOf :Dog .",
    );
    let files = ["repair", "kb.ttl", "other.ttl", "map.ttl", "--coherent", "--in-place", "--semantics", "priority"];
    folder.run(&[&files[..], &["--trust", "kb.ttl=1", "--trust", "other.ttl=1"]].concat()).exits(0);
    assert!(!folder.read("map.ttl").contains(":Felin") && folder.read("map.ttl").contains(":Lion"));
    assert!(folder.read("kb.ttl").contains("disjointWith"));
}

#[test]
fn a_pattern_deletes_a_stored_axiom_whole_and_never_a_part_of_one() {
    let folder = Folder::with(BLIGHT);
    folder.update("DELETE WHERE { ?r owl:someValuesFrom :Sap }", &REVISING).exits(1).says("goes whole");
    let request = "DELETE { :Souring rdfs:subClassOf ?r } INSERT { :Wilt rdfs:subClassOf ?r }
                   WHERE { :Souring rdfs:subClassOf ?r . ?r owl:onProperty :in }";
    folder.update(request, &REVISING).exits(0).says("+ :Wilt SubClassOf :in some :Sap");
    folder.run(&["entails", "kb.ttl", "--fact", ":Souring rdfs:subClassOf :SapBlight"]).exits(1);
    folder.update("INSERT DATA { :Wilt rdfs:subClassOf :Blight }", &REVISING).exits(0);
    folder.run(&["entails", "kb.ttl", "--fact", ":Wilt rdfs:subClassOf :SapBlight"]).exits(0);
}

#[test]
fn operations_on_axioms_run_in_sequence() {
    let folder = Folder::with(":x a :A .");
    let request = "INSERT DATA { :A rdfs:subClassOf [ owl:complementOf :B ] , [ owl:complementOf :C ] } ;
                   DELETE DATA { :A owl:disjointWith :B }";
    folder.update(request, &REVISING).exits(0).says("0 removed, 1 added");
    assert_eq!(folder.read("kb.ttl").matches("complementOf").count(), 1);
}

#[test]
fn an_inserted_axiom_displaces_an_assertion_only_where_assertions_may_go() {
    let folder = Folder::with(":x a :A , :B .");
    let request = "INSERT DATA { :A owl:disjointWith :B }";
    folder.update(request, &["--revise", "schema"]).exits(0).says("! not inserted: :A DisjointWith :B");
    folder.update(request, &["--revise", "all"]).exits(3).says("- :x a :B");
    folder.update("DELETE DATA { :x a :A }", &["--revise", "schema"]).exits(1).says("--revise all");
}

#[test]
fn an_insertion_that_empties_a_class_is_warned_of() {
    let request = "INSERT DATA { :Souring owl:disjointWith :Disease }";
    Folder::with(BLIGHT).update(request, &["--revise", "schema"]).exits(0).says("makes :Souring unsatisfiable");
}

#[test]
fn a_cut_says_that_owl_still_entails_the_link() {
    let folder = Folder::with(BLIGHT);
    folder.update(UNWANTED, &["--semantics", "outcut"]).exits(0).says("is still entailed under OWL");
    folder.update(UNWANTED, &["--semantics", "outcut", "--revise", "schema"]).exits(2);
}

#[test]
fn a_plan_counts_the_conflicts_that_each_axiom_is_behind() {
    let bands: String = (0..4).map(|n| format!(":b{n} a :Band ; :style :s .\n")).collect();
    let folder = Folder::with(&format!(
        ":Band owl:disjointWith :Town . :style rdfs:domain :Town . :x a :Band , :Town . {bands}"
    ));
    let plan = folder.run(&["repair", "kb.ttl", "--ties", "first", "--json"]).exits(0).json();
    let counts: Vec<_> =
        plan["behind_conflicts"].as_array().unwrap().iter().map(|it| it["conflicts"].clone()).collect();
    assert_eq!(counts, [5, 4]);
}
