//! Literals and language tags are written as they were typed, in the style of their neighbours.

use crate::diffs::{check, turtle};
use crate::support::Folder;
use crate::{plain, triples};

#[test]
fn a_language_tag_keeps_its_case_in_every_format() {
    let folder = Folder::with(":o a owl:Ontology . :a rdfs:label 'colour'@en-GB .");
    folder.turtle("more.ttl", ":a rdfs:label 'cor'@pt-BR .");
    let update = "INSERT DATA { :a rdfs:label '色'@zh-Hant } ; INSERT { :a rdfs:label 'color'@en-US } WHERE {}";
    for format in owlrev::Format::ALL {
        let output = format!("out.{}", format.extension());
        plain(&folder, &["kb.ttl", "more.ttl"], update, &["-o", &output]).exits(0);
        let found = triples(&folder, &[&output]).join("\n");
        for literal in ["\"colour\"@en-GB", "\"cor\"@pt-BR", "\"色\"@zh-Hant", "\"color\"@en-US"] {
            assert!(found.contains(literal), "{format}: {found}");
        }
    }
}

#[test]
fn language_tags_compare_without_case() {
    let folder = Folder::with(":a :p 'x'@en-GB, 'y'@en-gb, 'z'@en-GB . :b :p 'z'@EN-gb .");
    let update = "DELETE DATA { :a :p 'x'@en-gb } ; INSERT DATA { :a :p 'y'@en-GB } ;
                  DELETE { :b :p ?o } WHERE { :a :p ?o FILTER(?o = 'z'@En-Gb) }";
    plain(&folder, &["kb.ttl"], update, &["--in-place"]).exits(0);
    assert_eq!(triples(&folder, &["kb.ttl"]), [":a :p \"y\"@en-gb", ":a :p \"z\"@en-GB"]);
}

#[test]
fn a_literal_follows_its_neighbours() {
    let xsd = "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .";
    for (neighbour, typed, written) in [
        ("41", "'42'^^xsd:integer", "42"),
        ("41", "true", "true"),
        (":b", "1.50", "1.50"),
        ("41", "'1'^^xsd:boolean", "\"1\"^^xsd:boolean"),
        ("41", "'5'^^xsd:decimal", "\"5\"^^xsd:decimal"),
        ("\"41\"^^xsd:integer", "42", "\"42\"^^xsd:integer"),
        ("\"x\"^^xsd:string", "'y'", "\"y\"^^xsd:string"),
        ("\"1\"^^xsd:int", "'y'", "\"y\""),
        ("'x'", "\"it's\"@en-GB", "'it\\'s'@en-GB"),
        ("\"\"\"x\"\"\"", "'a \"b\"'", "\"\"\"a \"b\\\"\"\"\""),
    ] {
        turtle(&format!("INSERT DATA {{ :a :p {typed} }}"), &format!("{xsd}\n:a :p {neighbour} .\n+:a :p {written} ."));
    }
}

#[test]
fn the_same_property_is_the_nearest_neighbour() {
    let old = ":a :p '1'^^<http://www.w3.org/2001/XMLSchema#integer> .\n:b :q 2 .";
    let new = "+:c :p '3'^^<http://www.w3.org/2001/XMLSchema#integer> ;\n+    :q 4 .";
    turtle("INSERT DATA { :c :p 3 ; :q 4 }", &format!("{old}\n{new}"));
}

#[test]
fn n_triples_has_no_bare_literals() {
    let new = "<urn:a> <urn:p> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> .";
    check("kb.nt", "INSERT DATA { <urn:a> <urn:p> 1 }", &format!("<urn:a> <urn:p> \"x\" .\n+{new}"));
}

#[test]
fn lines_between_long_quotes_are_not_indented() {
    let folder = Folder::with("  :a :p '''one\ntwo''' .");
    plain(&folder, &["kb.ttl"], "INSERT DATA { :b :p 'three\\nfour' }", &["--in-place"]).exits(0);
    assert!(folder.read("kb.ttl").ends_with("  :b :p '''three\nfour''' .\n"), "{}", folder.read("kb.ttl"));
}

#[test]
fn a_tag_that_only_a_pattern_has_stays_as_typed() {
    let folder = Folder::with(":a :label 'lift'@en-gb .");
    for pattern in ["BIND('flat'@en-GB AS ?new)", "VALUES ?new { 'flat'@en-GB }"] {
        let update = format!("INSERT {{ ?s :label ?new }} WHERE {{ ?s :label 'lift'@en-GB {pattern} }}");
        plain(&folder, &["kb.ttl"], &update, &["-o", "-"]).exits(0).says("'flat'@en-GB");
    }
    let construct = "CONSTRUCT { ?s :label 'flat'@en-GB } { ?s :label ?l FILTER(?l = 'lift'@EN-GB) }";
    folder.run(&["query", "kb.ttl", "-e", construct]).exits(0).says("\"flat\"@en-GB");
    let update = "DELETE { ?s a :A } WHERE { ?s :label 'tap'@en-GB FILTER NOT EXISTS { ?s :p/:q 'bin'@en-AU } }";
    let rewritten = folder.run(&["rewrite", "kb.ttl", "--semantics", "mat2", "-e", update]);
    rewritten.exits(0).says("\"tap\"@en-GB").says("\"bin\"@en-AU");
}
