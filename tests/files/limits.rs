//! Input within the stated limits loads, and input beyond them is refused by name.

use crate::support::Folder;
use crate::{dump, gzip, rdf_xml};

fn nested(depth: usize) -> [(&'static str, String); 9] {
    let around = |open: &str, middle: &str, close: &str| [&open.repeat(depth), middle, &close.repeat(depth)].concat();
    let class = "<Class IRI='urn:A'/>";
    [
        ("a.ttl", format!("<urn:a> <urn:p> {} .", around("[ <urn:p> ", "1", "]"))),
        ("a.trig", format!("{{ <urn:a> <urn:p> {} }}", around("[ <urn:p> ", "1", "]"))),
        ("trig.txt", format!("{{ <urn:a> <urn:p> {} }}", around("(", "1", ")"))),
        ("b.ttl", format!("<urn:a> <urn:p> {} .", around("(", "1", ")"))),
        ("a.rdf", rdf_xml("", &format!("<A>{}</A>", around("<p rdf:parseType='Resource'>", "", "</p>")))),
        ("a.ofn", format!("Ontology(SubClassOf(<urn:A> {}))", around("ObjectComplementOf(", "<urn:A>", ")"))),
        (
            "a.owx",
            format!(
                "<Ontology><SubClassOf>{class}{}</SubClassOf></Ontology>",
                around("<ObjectComplementOf>", class, "</ObjectComplementOf>")
            ),
        ),
        ("a.omn", format!("Class: <urn:A> SubClassOf: {}", around("(", "<urn:A>", ")"))),
        ("b.omn", format!("Class: <urn:A> SubClassOf: {}", around("<urn:p> some ", "<urn:A>", ""))),
    ]
}

#[test]
fn nesting_up_to_the_limit_loads() {
    let folder = Folder::new();
    for (name, text) in nested(1_990) {
        folder.write(name, text);
        assert!(!dump(&folder, &[name]).exits(0).stdout.is_empty());
    }
    folder.write("a.jsonld", ["{\"urn:p\":".repeat(250), "1".into(), "}".repeat(250)].concat());
    assert_eq!(dump(&folder, &["a.jsonld"]).exits(0).stdout.lines().count(), 250);
}

#[test]
fn deeper_nesting_is_refused() {
    let folder = Folder::new();
    for (name, text) in nested(100_000).into_iter().chain([("a.jsonld", "{\"urn:p\":".repeat(100_000))]) {
        folder.write(name, text);
        dump(&folder, &[name]).exits(2).says("nesting is deeper than the limit");
    }
}

#[test]
fn terms_that_are_defined_through_terms_are_bounded() {
    let folder = Folder::new();
    for (length, code, said) in [(250, 0, "<urn:p>"), (100_000, 2, "term definitions is deeper than the limit")] {
        let chain: String = (0..length).map(|number| format!("\"t{number}\": \"t{}\",", number + 1)).collect();
        folder.write("a.jsonld", format!(r#"{{"@context": {{{chain} "t{length}": "urn:p"}}, "t0": 1}}"#));
        dump(&folder, &["a.jsonld"]).exits(code).says(said);
    }
}

#[test]
fn entities_are_bounded_and_never_fetched() {
    let doubling: String = (1..30).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};&e{0};'>", n - 1)).collect();
    let cases = [
        (
            format!("<!ENTITY e0 '{}'>{doubling}<!ENTITY x '&e29;'>", "a".repeat(99)),
            "entity expansion is over the limit",
        ),
        ("<!ENTITY x '&x;'>".into(), "circular"),
        ("<!ENTITY x SYSTEM 'beside.txt'>".into(), "never fetched"),
    ];
    let folder = Folder::new();
    folder.write("beside.txt", "text");
    for (entities, message) in cases {
        folder.write("a.rdf", rdf_xml(&format!("<!DOCTYPE rdf:RDF [{entities}]>"), "<A><p>&x;</p></A>"));
        dump(&folder, &["a.rdf"]).exits(2).says(message);
    }
}

#[test]
fn a_remote_context_is_not_fetched() {
    let folder = Folder::new();
    folder.write("context.jsonld", r#"{"@context": {}}"#);
    folder.write("a.jsonld", r#"{"@context": "context.jsonld"}"#);
    dump(&folder, &["a.jsonld"]).exits(2).says("never fetched");
}

#[test]
fn decompression_is_bounded() {
    let folder = Folder::new();
    folder.write("a.ttl.gz", gzip(&vec![b' '; 1 << 20]).repeat(4_000));
    dump(&folder, &["a.ttl.gz"]).exits(2).says("decompressed size is over the limit");
}

#[test]
fn a_long_list_needs_no_deep_stack_in_any_format() {
    let members: String = (0..20_000).map(|number| format!(":i{number} ")).collect();
    let folder = Folder::with(&format!(":o a owl:Ontology . [] a owl:AllDifferent ; owl:members ({members}) ."));
    for name in ["a.rdf", "a.ofn"] {
        crate::plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", name]).exits(0);
        assert_eq!(dump(&folder, &[name]).exits(0).stdout.lines().count(), 40_003);
    }
}
