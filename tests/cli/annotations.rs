//! What counts as an annotation, and what becomes of the annotations of a triple that goes.

use crate::support::{Folder, short};

const FERN: &str = ":alias a owl:AnnotationProperty . :Fern a owl:Class ; :alias 'brake', 'frond' .";
const BRAKE: &str = "_:x a owl:Axiom ; owl:annotatedSource :Fern ; owl:annotatedProperty :alias ;
        owl:annotatedTarget 'brake' ; :source 'book' .
    [] a owl:Annotation ; owl:annotatedSource _:x ; owl:annotatedProperty :source ; owl:annotatedTarget 'book' ; :page 7 .";
const FROND: &str = "[] a owl:Axiom ; owl:annotatedSource :Fern ; owl:annotatedProperty :alias ;
    owl:annotatedTarget 'frond' ; :source 'web' .";

/// The sorted triples of `kb.ttl`, with all blank nodes alike.
fn stored(folder: &Folder) -> Vec<String> {
    let run = folder.update("INSERT DATA {}", &["--semantics", "plain", "-o", "-", "--format", "ntriples"]).exits(0);
    let unlabelled = |line: &str| {
        let words: Vec<_> = line.split(' ').map(|word| if word.starts_with("_:") { "[]" } else { word }).collect();
        short(&words.join(" "))
    };
    let mut lines: Vec<_> = run.stdout.lines().map(unlabelled).collect();
    lines.sort();
    lines
}

#[track_caller]
fn leaves(before: &str, update: &str, semantics: &str, after: &str) {
    let folder = Folder::with(before);
    folder.update(update, &["--semantics", semantics, "--in-place"]).exits(0);
    assert_eq!(stored(&folder), stored(&Folder::with(after)), "{semantics}");
}

#[test]
fn an_annotation_takes_its_own_annotations_along_and_an_undo_restores_them() {
    let rest = format!(":alias a owl:AnnotationProperty . :Fern a owl:Class ; :alias 'frond' . {FROND}");
    for semantics in ["query-driven", "simple", "plain", "mat2", "mat1b", "red1", "outcut", "constraints"] {
        let folder = Folder::with(&[FERN, BRAKE, FROND].concat());
        let before = stored(&folder);
        let flags = ["--semantics", semantics, "--in-place", "--undo", "undo.ru"];
        folder.update("DELETE WHERE { ?c :alias 'brake' }", &flags).exits(0);
        assert_eq!(stored(&folder), stored(&Folder::with(&rest)), "{semantics}");
        folder.run(&["update", "kb.ttl", "-u", "undo.ru", "--semantics", "plain", "--in-place"]).exits(0);
        assert_eq!(stored(&folder), before, "{semantics}");
    }
}

#[test]
fn a_node_that_the_update_cuts_into_goes_whole() {
    leaves(&[FERN, BRAKE].concat(), "DELETE WHERE { ?s ?p 'brake' }", "plain", &FERN.replace("'brake', ", ""));
}

#[test]
fn a_node_that_follows_the_new_value_stays() {
    let before = [FERN, FROND].concat();
    let value = "DELETE DATA { :Fern :alias 'frond' } ; INSERT DATA { :Fern :alias 'leaf' }";
    let node = "DELETE { ?x owl:annotatedTarget 'frond' } INSERT { ?x owl:annotatedTarget 'leaf' }
        WHERE { ?x owl:annotatedTarget 'frond' }";
    for semantics in ["query-driven", "plain"] {
        leaves(&before, &format!("{value} ; {node}"), semantics, &before.replace("frond", "leaf"));
    }
    let before = ":ann :age 41 . [] a owl:Axiom ; owl:annotatedSource :ann ; owl:annotatedProperty :age ;
        owl:annotatedTarget 41 ; rdfs:comment 'told' .";
    let update =
        "DELETE { :ann :age 41 . ?x owl:annotatedTarget 41 } INSERT { :ann :age 42 . ?x owl:annotatedTarget 42 }
        WHERE { ?x owl:annotatedSource :ann }";
    leaves(before, update, "query-driven", &before.replace("41", "42"));
}

#[test]
fn an_axiom_takes_along_the_node_that_names_a_copy_of_its_expression() {
    let annotated = |filler: &str| {
        let restriction = format!("[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom {filler} ]");
        format!(
            ":A rdfs:subClassOf {restriction} . [] a owl:Axiom ; owl:annotatedSource :A ;
            owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {restriction} ; rdfs:comment 'why' ."
        )
    };
    let update = "DELETE WHERE { :A rdfs:subClassOf ?r . ?r owl:someValuesFrom :B ; ?p ?o }";
    leaves(&(annotated(":B") + &annotated(":C")), update, "plain", &annotated(":C"));
}

#[test]
fn a_graph_that_keeps_the_triple_keeps_its_annotations() {
    let folder = Folder::new();
    folder.turtle("kb.trig", &format!(":g {{ {FERN} {FROND} }} :h {{ {FERN} {} }}", FROND.replace("web", "book")));
    let update = "DELETE DATA { GRAPH :g { :Fern :alias 'frond' } }";
    folder.run(&["update", "kb.trig", "-e", update, "--semantics", "plain", "--in-place"]).exits(0);
    let text = folder.read("kb.trig");
    assert!(text.contains("book") && !text.contains("web"), "{text}");
}

#[test]
fn an_undeclared_property_of_a_class_a_property_or_an_ontology_is_an_annotation() {
    let about = |subject: &str| Folder::with(&format!("{subject} :x :created '2020-1-5'^^xsd:date ."));
    let kinds = ["owl:Class", "rdfs:Class", "owl:ObjectProperty", "rdf:Property", "owl:Ontology", "rdfs:Datatype"];
    for kind in kinds {
        about(&format!(":x a {kind} . :ann :created 1 .")).run(&["check", "kb.ttl"]).exits(0);
    }
    about(":x rdfs:subClassOf :y .").run(&["check", "kb.ttl"]).exits(0);
    for logical in [":x a :Keeper .", ":x a owl:Class . :created a owl:DatatypeProperty ."] {
        assert_ne!(about(logical).run(&["check", "kb.ttl"]).code, 0, "{logical}");
    }
    let folder = about(":x a owl:Class .");
    let update = "DELETE { ?c :created ?d } INSERT { ?c :made ?d } WHERE { ?c :created ?d }";
    folder.update(update, &["-o", "-", "--format", "functional"]).exits(0).says("AnnotationAssertion(:made :x");
}
