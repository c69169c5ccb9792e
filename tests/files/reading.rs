//! Encodings, compression, telling formats apart, and faults.

use std::fs;

use crate::support::Folder;
use crate::{dump, gzip, plain, rdf_xml, triples};

const TURTLE: &str = "@prefix : <http://example.org/> .\n:a :p \"é\" .\n";

#[test]
fn an_edit_keeps_the_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let folder = Folder::new();
        folder.write("kb.ttl", encode(TURTLE));
        folder.write("add.ru", encode("INSERT DATA { :a :p '€' }"));
        folder.run(&["update", "kb.ttl", "-u", "add.ru", "--semantics", "plain", "--in-place"]).exits(0);
        assert_eq!(fs::read(folder.path("kb.ttl")).unwrap(), encode(&format!("{TURTLE}:a :p \"€\" .\n")));
    }
}

#[test]
fn a_declared_legacy_encoding_is_read_and_kept() {
    let latin = |body: &str| -> Vec<u8> {
        let description = format!("<A rdf:about='http://example.org/a'>\n  <p>é</p>\n{body}</A>\n");
        rdf_xml("<?xml version='1.0' encoding='ISO-8859-1'?>", &description).chars().map(|c| c as u8).collect()
    };
    let folder = Folder::new();
    folder.write("kb.rdf", latin(""));
    plain(&folder, &["kb.rdf"], "INSERT DATA { :a :p '€' }", &["--in-place"]).exits(0);
    assert_eq!(fs::read(folder.path("kb.rdf")).unwrap(), latin("  <p>&#8364;</p>\n"));
    assert_eq!(triples(&folder, &["kb.rdf"]), [":a a :A", ":a :p \"é\"", ":a :p \"€\""]);
}

#[test]
fn an_undeclared_legacy_encoding_is_not_guessed() {
    let folder = Folder::new();
    folder.write("kb.ttl", TURTLE.chars().map(|c| c as u8).collect::<Vec<_>>());
    dump(&folder, &["kb.ttl"]).exits(2).says("kb.ttl:2:8").says("0xE9 is not UTF-8");
}

#[test]
fn gzip_is_read_and_written() {
    let folder = Folder::new();
    let packed = gzip(TURTLE.as_bytes());
    folder.write("kb.ttl.gz", &packed);
    plain(&folder, &["kb.ttl.gz"], "INSERT DATA {}", &["-o", "same.ttl.gz"]).exits(0);
    assert_eq!(fs::read(folder.path("same.ttl.gz")).unwrap(), packed);
    plain(&folder, &["kb.ttl.gz"], "INSERT DATA { :a a :A }", &["--in-place"]).exits(0);
    assert_eq!(fs::read(folder.path("kb.ttl.gz")).unwrap()[..2], packed[..2]);
    assert_eq!(triples(&folder, &["kb.ttl.gz"]), [":a a :A", ":a :p \"é\""]);
    folder.write("cut.ttl.gz", &packed[..packed.len() - 9]);
    dump(&folder, &["cut.ttl.gz"]).exits(2).says("cut.ttl.gz: cannot decompress");
}

#[test]
fn every_format_is_known_by_its_content_on_standard_input() {
    let folder = Folder::with(":o a owl:Ontology . :a a :A .");
    for format in owlrev::Format::ALL {
        let text =
            plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "-", "--format", format.name()]).exits(0).stdout;
        let ask = [
            "query",
            "-",
            "--entailment",
            "none",
            "--json",
            "-e",
            "ASK { <http://example.org/a> a <http://example.org/A> }",
        ];
        assert_eq!(folder.run_with_input(&ask, text).exits(0).json()["boolean"], true, "{format}");
    }
}

#[test]
fn an_iri_of_foaf_is_no_start_of_xml() {
    let folder = Folder::new();
    folder.write("kb.txt", "<http://xmlns.com/foaf/0.1/> <urn:p> <urn:o> .");
    assert_eq!(triples(&folder, &["kb.txt"]), ["<http://xmlns.com/foaf/0.1/> <urn:p> <urn:o>"]);
}

#[test]
fn an_extension_that_fits_keeps_the_format() {
    let folder = Folder::new();
    folder.write("kb.ofn", "Ontology(<urn:o>)");
    for (output, start) in [("a.owl", "Ontology("), ("a.txt", "Ontology("), ("a.rdf", "<?xml"), ("a.ttl", "@prefix")] {
        plain(&folder, &["kb.ofn"], "INSERT DATA {}", &["-o", output]).exits(0);
        assert!(folder.read(output).starts_with(start), "{output}");
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    let cases = [
        ("a.ttl", "<urn:a> <urn:p> <urn:b>\n<urn:c> <urn:p> 1 .".into(), "2:1", "expected '.', ';' or ','"),
        ("a.ttl", "<urn:a> a owl:Class .".into(), "1:11", "add @prefix owl: <http://www.w3.org/2002/07/owl#> ."),
        ("a.ttl", "<urn:a> a <urn:b|c> .".into(), "1:11", "not a valid IRI"),
        ("a.ttl", rdf_xml("<?xml version='1.0'?>\n", ""), "2:1", "looks like RDF/XML"),
        ("a.nt", "<urn:a> a <urn:b> .".into(), "1:9", "this is Turtle"),
        ("a.rdf", rdf_xml("", "<A>\n</B>"), "3:1", "expected </A>"),
        ("a.rdf", rdf_xml("", "<A>words</A>"), "2:4", "found the text \"words\""),
        ("a.rdf", rdf_xml("", "<A><p><B/><B/></p></A>"), "2:4", "holds one node"),
        ("a.owl", "<!DOCTYPE html>\n<html></html>".into(), "1:1", "a web page"),
        ("a.ofn", "Ontology(\n  SubClasOf(<urn:a> <urn:b>))".into(), "2:3", "\"SubClasOf\" is not a constructor"),
        (
            "a.ofn",
            "Ontology(\nClassAssertion(<urn:A> \"x\"))".into(),
            "2:1",
            "argument 2 of ClassAssertion must be an individual",
        ),
        ("a.owx", "<Ontology>\n<SubClassOf><Class IRI='urn:a'/></SubClassOf></Ontology>".into(), "2:1", "wrong number"),
        ("a.omn", "Ontology:\nClass: <urn:a>\n  Types: <urn:b>".into(), "3:3", "a section that belongs to this frame"),
        ("a.trig", "<urn:g> {\n<urn:a> <urn:p> }".into(), "2:17", ""),
        ("a.jsonld", "{\"@id\": \"urn:a\",\n\"urn:p\": {\"@id\": \"urn:b|c\"}}".into(), "2:19", "not a valid IRI"),
    ];
    for (name, text, place, message) in cases {
        let folder = Folder::new();
        folder.write(name, text);
        dump(&folder, &[name]).exits(2).says(&format!("{name}:{place}")).says(message);
    }
}

#[test]
fn a_space_in_an_iri_is_named_in_every_format() {
    for (name, text) in [
        ("a.ttl", "<urn:a> a <urn:b c> .".into()),
        ("b.ttl", "<urn:a> a <#b c> .".into()),
        ("c.ttl", "@base <urn:b c> . <#a> a <urn:A> .".into()),
        ("d.ttl", "@prefix : <urn:b c#> . :a a :A .".into()),
        ("a.nq", "<urn:a> <urn:p> <urn:b> <urn:g h> .".into()),
        ("a.trig", "<urn:g h> { }".into()),
        ("a.rdf", rdf_xml("", "<A rdf:about='urn:b c'/>")),
        ("a.jsonld", r#"{"@id": "urn:b c", "urn:p": 1}"#.into()),
        ("a.ofn", "Ontology(Declaration(Class(<urn:b c>)))".into()),
        ("a.owx", "<Ontology><Declaration><Class IRI='urn:b c'/></Declaration></Ontology>".into()),
        ("a.omn", "Class: <urn:b c>".into()),
    ] {
        let folder = Folder::new();
        folder.write(name, text);
        plain(&folder, &[name], "INSERT DATA {}", &[]).exits(0).says(&format!("{name}:")).says("it has a space");
    }
}

#[test]
fn what_a_word_processor_leaves_is_named() {
    dump(&Folder::with(":a\u{A0}:p :b ."), &["kb.ttl"]).exits(2).says("kb.ttl:6:3: this is a no-break space");
    dump(&Folder::with(":a :p “b” ."), &["kb.ttl"]).exits(2).says("kb.ttl:6:7: this is a typographic quotation mark");
}

#[test]
fn what_is_tolerated_is_reported() {
    let folder = Folder::with(":a :p <urn:100%> .");
    dump(&folder, &["kb.ttl"]).exits(0).says("kb.ttl:6:7").says("kept as written");
    folder.write("empty.ttl", "");
    dump(&folder, &["empty.ttl"]).exits(0).says("the text is empty");
    folder.write("a.jsonld", r#"{"@id": "urn:a", "urn:p": 1, "name": "lost"}"#);
    dump(&folder, &["a.jsonld"]).exits(0).says("give no triples, and only an edit of this file keeps them: \"name\"");
}

#[test]
fn a_file_that_is_no_ontology_is_called_what_it_is() {
    let conflict = "<<<<<<< HEAD\n=======\n>>>>>>> theirs\n";
    for (name, text, message) in [
        ("kb.ttl", format!("{TURTLE}{conflict}"), "kb.ttl:3:1: this is the marker of a merge conflict"),
        ("kb.rdf", rdf_xml("", conflict), "kb.rdf:2:1: this is the marker of a merge conflict"),
        ("kb.ofn", format!("Ontology(\n{conflict})"), "kb.ofn:2:1: this is the marker of a merge conflict"),
        ("kb.owl", "version https://git-lfs.github.com/spec/v1\nsize 12\n".into(), "Git LFS pointer"),
        ("kb.ttl", "<!DOCTYPE html><html><body>Not found</body></html>".into(), "a web page"),
    ] {
        let folder = Folder::new();
        folder.write(name, text);
        dump(&folder, &[name]).exits(2).says(message);
    }
}

#[test]
fn a_property_that_also_describes_an_ontology_keeps_its_meaning_in_the_owl_syntaxes() {
    let folder = Folder::with(":o a owl:Ontology ; :by :ann . :other a owl:Ontology ; :by :bob . :post :by :ann .");
    for output in ["out.omn", "out.ofn", "out.owx"] {
        plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", output]).exits(0).says("no axiom for 2 triples");
        let query = "SELECT ?x { ?x a [ owl:onProperty :by ; owl:someValuesFrom owl:Thing ] }";
        assert_eq!(folder.run(&["query", output, "-e", query]).exits(0).stdout, "?x\n:post\n");
    }
}
