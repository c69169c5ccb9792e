//! What the grammars forbid and the OWL API reads gets a warning, and is kept as written.

use crate::support::Folder;
use crate::{dump, plain, rdf_xml};

/// Checks the warning, that an edit keeps the odd text, and that every format keeps a part of a triple.
#[track_caller]
fn is_kept(name: &str, text: &str, odd: &str, in_triple: &str) {
    let folder = Folder::new();
    folder.write(name, text);
    plain(&folder, &[name], "INSERT DATA { :tom a :Pet }", &["--in-place"]).exits(0).says("as written");
    assert!(folder.read(name).contains(odd) && folder.read(name).contains("Pet"), "{}", folder.read(name));
    for format in owlrev::Format::ALL {
        let output = format!("out.{}", format.extension());
        plain(&folder, &[name], "INSERT DATA {}", &["-o", &output]).exits(0);
        let triples = dump(&folder, &[&output]).exits(0).stdout;
        assert!(triples.contains(in_triple), "{format}: {triples}");
    }
}

#[test]
fn a_name_may_end_in_a_dot() {
    let text = "Prefix(:=<http://example.org/>) Ontology(ClassAssertion(:Firm :Acme_Inc.) ClassAssertion(:A/B :c))";
    is_kept("kb.ofn", text, ":Acme_Inc.)", "/Acme_Inc.>");
    let text = "Prefix: : <http://example.org/>\nOntology:\nClass: Ltd.\nIndividual: :Acme_Inc. Types: Ltd.\n";
    is_kept("kb.omn", text, ":Acme_Inc. ", "/Ltd.>");
}

#[test]
fn an_iri_may_have_a_space() {
    let text = rdf_xml("", "<Cat xml:base='http://example.org/my cats/' rdf:about='big cat'/>\n");
    is_kept("kb.rdf", &text, "'big cat'", "<http://example.org/my cats/big cat>");
}

#[test]
fn a_language_tag_may_have_an_underscore() {
    let text = rdf_xml("", "<Cat rdf:about='http://example.org/tom'><name xml:lang='en_GB'>Tom</name></Cat>\n");
    is_kept("kb.rdf", &text, "'en_GB'", "\"Tom\"@en_GB");
}

#[test]
fn an_axiom_may_have_one_operand() {
    let odd = "<EquivalentClasses><Class IRI='urn:A'/></EquivalentClasses>";
    let text = format!("<Ontology xmlns='http://www.w3.org/2002/07/owl#'>\n{odd}\n</Ontology>");
    is_kept("kb.owx", &text, odd, "<urn:A> <http://www.w3.org/2002/07/owl#equivalentClass> <urn:A>");
}

#[test]
fn an_attribute_may_start_with_xml() {
    let odd = "xmlnote='1' xmls:dc='urn:dc'";
    is_kept("kb.rdf", &rdf_xml("", &format!("<Cat rdf:about='http://example.org/tom' {odd}/>\n")), odd, "/Cat>");
}

#[test]
fn a_request_cannot_have_a_space_in_an_iri() {
    let folder = Folder::with("<urn:big cat> a :Cat .");
    plain(&folder, &["kb.ttl"], "INSERT DATA { <urn:big cat> a :Pet }", &["--in-place"]).exits(2);
    let flags = ["--in-place", "--undo", "undo.ru"];
    plain(&folder, &["kb.ttl"], "DELETE WHERE { ?x a :Cat }", &flags).exits(2).says("SPARQL cannot spell");
    assert!(folder.read("kb.ttl").contains("big cat"));
}
