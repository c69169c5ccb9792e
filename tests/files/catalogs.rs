//! The order in which the OASIS standard has the entries of catalogs tried.

use crate::support::{Folder, Run};

const IMPORT: &str = "http://example.org/ont/é.ttl";

/// Loads an import that four folders have, each saying which it is. The first catalog is the one beside the input.
fn load(catalogs: &[(&str, &str)]) -> Run {
    let folder = Folder::with(&format!(":kb owl:imports <{IMPORT}> ."));
    for name in ["right", "wrong", "right/deep", "wrong/deep"] {
        folder.turtle(&format!("{name}/é.ttl"), &format!(":file :is '{name}' ."));
    }
    for (name, entries) in catalogs {
        let name = if name.is_empty() { "catalog-v001.xml" } else { name };
        folder.write(name, format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>"));
    }
    folder.run(&["query", "kb.ttl", "--entailment", "none", "-e", "SELECT ?o { :file :is ?o }"])
}

#[track_caller]
fn is_right(catalogs: &[(&str, &str)]) -> Run {
    load(catalogs).exits(0).says("\"right\"")
}

fn exact(file: &str) -> String {
    format!("<uri name='{IMPORT}' uri='{file}'/>")
}

#[test]
fn the_kind_of_an_entry_decides_before_its_place() {
    let kinds = |to: &str| {
        [
            exact(&format!("{to}/é.ttl")),
            format!("<rewriteURI uriStartString='http://example.org/ont/' rewritePrefix='{to}/'/>"),
            format!("<uriSuffix uriSuffix='/%C3%A9.ttl' uri='{to}/é.ttl'/>"),
            format!("<delegateURI uriStartString='http://example.org/' catalog='{to}/c.xml'/>"),
            format!("<nextCatalog catalog='{to}/c.xml'/>"),
        ]
    };
    let inner = exact("é.ttl");
    for (rank, right) in kinds("right").iter().enumerate() {
        let entries = kinds("wrong")[rank + 1..].concat() + right;
        is_right(&[("", &entries), ("right/c.xml", &inner), ("wrong/c.xml", &inner)]);
    }
}

#[test]
fn the_longest_match_wins_and_then_the_first() {
    let inner = exact("é.ttl");
    for entries in [
        "<rewriteURI uriStartString='http://example.org/ont' rewritePrefix='wrong'/>
         <rewriteURI uriStartString='http://example.org/ont/' rewritePrefix='right/'/>
         <rewriteURI uriStartString='http://example.org/ont/' rewritePrefix='wrong/'/>",
        "<uriSuffix uriSuffix='.ttl' uri='wrong/é.ttl'/><uriSuffix uriSuffix='é.ttl' uri='right/é.ttl'/>",
        "<delegateURI uriStartString='http://' catalog='wrong/c.xml'/>
         <delegateURI uriStartString='http://example.org/' catalog='right/c.xml'/>",
        &format!("<uri name='{IMPORT}#' uri='wrong/é.ttl'/>{}{}", exact("right/é.ttl"), exact("wrong/é.ttl")),
        &format!("<x:other xmlns:x='urn:x'>{}</x:other>{}", exact("wrong/é.ttl"), exact("right/é.ttl")),
    ] {
        is_right(&[("", entries), ("right/c.xml", &inner), ("wrong/c.xml", &inner)]);
    }
}

#[test]
fn next_catalogs_are_asked_depth_first_and_may_be_missing_or_cyclic() {
    is_right(&[
        ("", "<nextCatalog catalog='gone.xml'/><nextCatalog catalog='a.xml'/><nextCatalog catalog='wrong/c.xml'/>"),
        ("a.xml", "<nextCatalog catalog='catalog-v001.xml'/><nextCatalog xml:base='right/' catalog='c.xml'/>"),
        ("right/c.xml", &exact("é.ttl")),
        ("wrong/c.xml", &exact("é.ttl")),
    ])
    .says("gone.xml>, which is no file here");
}

#[test]
fn a_delegation_is_final() {
    let entries = "<delegateURI uriStartString='http://' catalog='a.xml'/><nextCatalog catalog='wrong/c.xml'/>";
    load(&[("", entries), ("a.xml", ""), ("wrong/c.xml", &exact("é.ttl"))]).exits(2).says("was not found");
}

#[test]
fn an_entry_that_leaves_the_machine_is_named() {
    load(&[("", &exact("https://example.org/copy.ttl"))]).exits(2).says("is mapped to <https://example.org/copy.ttl>");
}
