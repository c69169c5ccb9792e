//! The OBO format.

use crate::support::Folder;
use crate::{diffs, dump, plain};

const HEADER: &str = "format-version: 1.2\nontology: ex\n";
const PARTS: &str = "\n[Term]\nid: EX:1\nname: plant part\n\n[Term]\nid: EX:2\nname: leaf\nis_a: EX:1 ! plant part\n";

#[track_caller]
fn check(update: &str, diff: &str) {
    diffs::check("kb.obo", update, &format!("{HEADER}{diff}"));
}

fn folder(stanzas: &str) -> Folder {
    let folder = Folder::new();
    folder.write("kb.obo", format!("{HEADER}{stanzas}"));
    folder
}

#[test]
fn is_reasoned_with_and_edited() {
    let folder = folder(PARTS);
    folder.run(&["entails", "kb.obo", "--fact", "obo:EX_2 rdfs:subClassOf obo:EX_1"]).exits(0);
    let update = "DELETE DATA { obo:EX_2 rdfs:label 'leaf' } ; INSERT DATA { obo:EX_2 rdfs:label 'blade' }";
    folder.run(&["update", "kb.obo", "-e", update, "--in-place"]).exits(0);
    assert_eq!(folder.read("kb.obo"), format!("{HEADER}{}", PARTS.replace("leaf", "blade")));
}

#[test]
fn lines_come_and_go_in_the_usual_order() {
    check(
        "DELETE DATA { obo:EX_2 rdfs:label 'leaf' ; rdfs:subClassOf obo:EX_3 } ;
         INSERT DATA { obo:EX_2 rdfs:label 'blade' ; obo:IAO_0000115 'Flat.' ; owl:disjointWith obo:EX_1 }",
        "\n[Term]\nid: EX:1\nname: root\n\n! Mine\n[Term]\nid: EX:2\n-name: leaf ! checked\n+name: blade ! checked\n\
         +def: \"Flat.\" []\n-is_a: EX:3 ! organ\n+disjoint_from: EX:1 ! root\ncreated_by: ann",
    );
}

#[test]
fn stanzas_come_and_go_in_the_order_of_their_ids() {
    check(
        "DELETE WHERE { obo:EX_3 ?p ?o } ; INSERT DATA { obo:EX_2 a owl:Class ; rdfs:subClassOf obo:EX_1 }",
        "\n[Term]\nid: EX:1\n+\n+[Term]\n+id: EX:2\n+is_a: EX:1\n-\n-[Term]\n-id: EX:3\n-name: stem\n\n[Term]\nid: EX:4",
    );
}

#[test]
fn what_has_no_tag_is_kept_in_another_way() {
    let label = "<http://www.w3.org/2000/01/rdf-schema#label>";
    let axiom = format!("AnnotationAssertion({label} <http://purl.obolibrary.org/obo/EX_1> \"Blatt\\!\"@de)");
    let embedded = format!("owl-axioms: Ontology(\\n{axiom}\\n)\n\n[Term]\nid: EX:1\nname: leaf");
    let second = format!("property_value: {} \"blade\" xsd:string", label.trim_matches(['<', '>']));
    check("INSERT DATA { obo:EX_1 rdfs:label 'Blatt!'@de, 'blade' }", &format!("+{embedded}\n+{second}"));
    check("DELETE DATA { obo:EX_1 rdfs:label 'Blatt!'@de }", &format!("-{embedded}"));
}

#[test]
fn the_version_is_a_line() {
    let update = "DELETE WHERE { ?o owl:versionIRI ?v } ;
        INSERT DATA { obo:ex.owl owl:versionIRI <http://purl.obolibrary.org/obo/ex/2/ex.owl> }";
    diffs::check("kb.obo", update, "format-version: 1.2\n-data-version: 1\n+data-version: 2\nontology: ex");
}

#[test]
fn what_it_cannot_hold_is_refused() {
    let folder = folder(PARTS);
    for (update, cause) in [
        ("INSERT DATA { :p a rdf:Property }", "part of no axiom"),
        ("DELETE DATA { obo:EX_2 oboInOwl:id 'EX:2' }", "imply obo:EX_2 oboInOwl:id"),
    ] {
        plain(&folder, &["kb.obo"], update, &["--in-place"]).exits(2).says(cause);
        assert_eq!(folder.read("kb.obo"), format!("{HEADER}{PARTS}"));
    }
    folder.turtle("kb.ttl", ":p a rdf:Property .");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "out.obo"]).exits(2).says(":p a rdf:Property");
}

#[test]
fn id_spaces_and_instances_are_read() {
    let folder =
        folder("idspace: p http://example.org/\n\n[Instance]\nid: p:a\ninstance_of: p:A\nrelationship: p:r p:b\n");
    folder.run(&["entails", "kb.obo", "--fact", "p:a a p:A", "--fact", "p:a p:r p:b"]).exits(0);
}

#[test]
fn faults_and_oddities_have_their_place() {
    for (line, code, message) in [
        ("is_a: EX:1 plant part", 2, "kb.obo:5:1: is_a takes one id"),
        ("def: \"open [A:1]", 2, "kb.obo:5:6: this text has no closing quote"),
        ("is_obsolete: yes", 2, "true or false"),
        ("id: EX:3", 2, "no heading of its own"),
        ("<<<<<<< HEAD", 2, "merge conflict"),
        ("isa: EX:1", 0, "[Term] has no tag isa"),
    ] {
        dump(&folder(&format!("[Term]\nid: EX:2\n{line}\n")), &["kb.obo"]).exits(code).says(message);
    }
    dump(&folder("owl-axioms: Ontology(\\nOdd(<urn:a>))\n"), &["kb.obo"]).exits(2).says("kb.obo:3:24:");
}
