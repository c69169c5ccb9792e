//! Literals and language tags are written as they were typed, in the style of their neighbours.

use crate::support::Folder;
use crate::{plain, triples};

#[test]
fn a_language_tag_keeps_its_case_in_every_format() {
    let folder = Folder::with(":o a owl:Ontology . :a rdfs:label 'colour'@en-GB .");
    folder.turtle("more.ttl", ":a rdfs:label 'cor'@pt-BR .");
    let update = "INSERT DATA { :a rdfs:label '色'@zh-Hant } ; INSERT { :a rdfs:label 'color'@en-US } WHERE {}";
    for format in owlrev::Format::ALL.iter().filter(|format| !["nq", "trig"].contains(&format.extension())) {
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
