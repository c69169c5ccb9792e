//! Functional syntax, OWL/XML and Manchester syntax, as the OWL API writes and reads them.

use crate::diffs::check;
use crate::support::Folder;
use crate::{plain, triples};

#[track_caller]
fn functional(update: &str, diff: &str) {
    check("kb.ofn", update, &format!("Prefix(:=<http://example.org/>)\nOntology(<urn:o>\n{diff}\n)"));
}

#[track_caller]
fn manchester(update: &str, diff: &str) {
    check("kb.omn", update, &format!("Prefix: : <http://example.org/>\nOntology: <urn:o>\n{diff}"));
}

#[test]
fn an_annotated_axiom_goes_whole_and_an_undo_restores_it() {
    let axioms = "AnnotationAssertion(Annotation(Annotation(:page \"7\") :source \"book\") :alias :Fern \"brake\")";
    for name in ["kb.ofn", "kb.owx", "kb.omn", "kb.rdf", "kb.ttl", "kb.nt", "kb.trig", "kb.jsonld"] {
        let folder = Folder::new();
        folder.write(
            "source.ofn",
            format!("Prefix(:=<http://example.org/>) Ontology(Declaration(Class(:Fern)) {axioms})"),
        );
        plain(&folder, &["source.ofn"], "INSERT DATA {}", &["-o", name]).exits(0);
        let before = triples(&folder, &[name]).len();
        let update = "DELETE WHERE { ?c <http://example.org/alias> 'brake' }";
        let run = folder.run(&["update", name, "-e", update, "--in-place", "--undo", "undo.ru"]).exits(0);
        let text = folder.read(name);
        assert!(!["brake", "book", "\"7\""].iter().any(|word| text.contains(word)), "{text}");
        assert!(!run.stderr.contains("layout"), "{}", run.stderr);
        folder.run(&["update", name, "-u", "undo.ru", "--semantics", "plain", "--in-place"]).exits(0);
        assert_eq!(triples(&folder, &[name]).len(), before, "{name}");
    }
}

#[test]
fn an_axiom_takes_its_expression_along() {
    let diff = "-SubClassOf(Annotation(:why \"so\") :A ObjectSomeValuesFrom(:p :B))\nSubClassOf(:B :C)";
    functional("DELETE WHERE { :A rdfs:subClassOf ?r }", diff);
}

#[test]
fn an_axiom_that_gains_an_annotation_is_not_repeated() {
    let update = "INSERT DATA { [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdf:type ;
        owl:annotatedTarget :A ; :why 'so' }";
    functional(update, "-ClassAssertion(:A :a)\n+ClassAssertion(Annotation(:why \"so\") :A :a)\nClassAssertion(:B :a)");
}

#[test]
fn a_relative_name_in_owl_xml_is_appended_to_the_base() {
    let folder = Folder::new();
    let document = |base: &str, class: &str| {
        format!(
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#' xml:base='http://example.org/{base}'>
            <ClassAssertion><Class IRI='{class}'/><NamedIndividual IRI='/ann'/></ClassAssertion></Ontology>"
        )
    };
    for (base, class, triple) in [
        ("zoo", "/Keeper", ":zoo/ann a :zoo/Keeper"),
        ("zoo", ".owl#Keeper", ":zoo/ann a :zoo.owl#Keeper"),
        ("zoo/", "Keeper", ":zoo//ann a :zoo/Keeper"),
    ] {
        folder.write("kb.owx", document(base, class));
        assert_eq!(triples(&folder, &["kb.owx"])[1], triple);
    }
    folder.write("kb.owx", document("zoo", "/Keeper"));
    plain(
        &folder,
        &["kb.owx"],
        "INSERT DATA { <http://example.org/zoo/leo> a <http://example.org/zoo#Lion> }",
        &["-o", "-"],
    )
    .says("<Class IRI=\"#Lion\"/>")
    .says("<NamedIndividual IRI=\"http://example.org/zoo/leo\"/>");
}

#[test]
fn one_operand_is_not_written() {
    let folder = Folder::with(
        "[] a owl:AllDifferent ; owl:distinctMembers (:ann) . :A owl:equivalentClass [ owl:intersectionOf (:B) ] .
        :C owl:disjointUnionOf (:B) ; rdfs:subClassOf [ owl:unionOf () ] . :p owl:propertyChainAxiom (:q) .",
    );
    let run = plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "-", "--format", "functional"]).exits(0);
    let axioms = "Ontology(\nEquivalentClasses(:A :B)\nSubClassOf(:C owl:Nothing)\nEquivalentClasses(:C :B)\n\
        SubObjectPropertyOf(:q :p)\n)\n";
    assert!(run.stdout.ends_with(axioms), "{}", run.stdout);
}

#[test]
fn manchester_loses_one_entry_section_or_frame() {
    let types =
        |first, second, third| format!("# Mine\nIndividual: a\n  Types:\n{first}\n{second}\n{third}\n  Facts: p a");
    manchester("DELETE DATA { :a a :A }", &types("-    A,", "    B,", "    C"));
    manchester("DELETE DATA { :a a :B, :C }", &types("-    A,", "-    B,", "-    C\n+    A"));
    manchester("DELETE DATA { :a a :A }", "Individual: a\n-  Types: A\n  Facts: p a # why");
    manchester("DELETE DATA { :a a :A }", "-Individual: a Types: A, # why\n+Individual: a Types:  # why\n  B");
    manchester("DELETE WHERE { :a ?p ?o }", "Class: A\n\n-Individual: a\n-  Types: A\n-\nIndividual: b");
    manchester("DELETE WHERE { ?c rdfs:subClassOf :A }", "-Class: p some B\n-  SubClassOf: A\nClass: A");
}

#[test]
fn manchester_gains_entries_and_a_frame_for_each_new_name() {
    let diff = "ObjectProperty: feeds\nIndividual: ann\n+    Facts: feeds :leo\n+Individual: :leo";
    manchester("INSERT DATA { :ann :feeds :leo }", diff);
    let diff = "Class: A\nClass: B\nIndividual: a\n  Types:\n-    A # first\n+    A,\n+    B # first";
    manchester("INSERT DATA { :a a :B }", diff);
    let diff = "Class: A\n+    Annotations: rdfs:seeAlso <http://example.org/page>\n+Class: :B\n+    SubClassOf: A\nIndividual: a";
    manchester("INSERT DATA { :B rdfs:subClassOf :A . :A rdfs:seeAlso :page }", diff);
    manchester("INSERT DATA { <urn:o> rdfs:label 'zoo' }", "+Annotations: rdfs:label \"zoo\"\nClass: A");
}

#[test]
fn manchester_says_what_it_cannot_do() {
    let folder = Folder::with("[ owl:complementOf :A ] rdfs:subClassOf [ owl:complementOf :B ] . :a a :A .");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "kb.omn"]).exits(0).says("the OWL API cannot read");
    assert!(folder.read("kb.omn").contains("Class: :B\n"));
    plain(&folder, &["kb.omn"], "DELETE DATA { :A a owl:Class }", &["--in-place"]).exits(0).says(":A is still in use");
}

#[test]
fn manchester_reads_some_self_as_the_owl_api_writes_it() {
    let folder = Folder::new();
    folder.write("kb.omn", "Prefix: : <http://example.org/>\nOntology:\nClass: A EquivalentTo: p some  Self");
    plain(&folder, &["kb.omn"], "INSERT DATA {}", &["-o", "-", "--format", "functional"]).says("ObjectHasSelf(:p)");
}

#[test]
fn a_line_feed_stands_for_itself_only_in_turtle() {
    let update = "DELETE DATA { <urn:a> <urn:p> 'old' } ; INSERT DATA { <urn:a> <urn:p> 'one\\ntwo' }";
    for (name, literal) in [("kb.ttl", "\"\"\"one\ntwo\"\"\""), ("kb.nt", "\"one\\ntwo\"")] {
        let folder = Folder::new();
        folder.write(name, "<urn:a> <urn:p> \"old\" .\n");
        plain(&folder, &[name], update, &["--in-place"]).exits(0);
        assert_eq!(folder.read(name), format!("<urn:a> <urn:p> {literal} .\n"));
    }
}
