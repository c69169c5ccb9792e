//! Blank nodes and skipped triples in templates.

use crate::support::{Folder, facts};
use crate::{ordered, sorted};

#[test]
fn bnode_gives_one_node_for_each_string_and_solution() {
    let query = "SELECT (BNODE(?t) AS ?a) (BNODE('a b') AS ?b) (BNODE() AS ?c) { VALUES ?t { 'a b' 'a b' '' } }";
    let lines = ordered("", query);
    let mut nodes: Vec<&str> = lines.iter().flat_map(|line| line.split(' ')).collect();
    assert!(nodes.iter().all(|node| node.starts_with("_:")));
    assert!(nodes[0] == nodes[1] && nodes[3] == nodes[4]);
    nodes.sort_unstable();
    nodes.dedup();
    assert_eq!(nodes.len(), 7);

    let joined = "SELECT (COUNT(DISTINCT ?b) AS ?n) { VALUES ?t { 1 2 } { BIND(BNODE() AS ?b) } }";
    assert_eq!(sorted("", joined), ["1"]);
}

#[test]
fn bnode_never_gives_a_node_of_the_data() {
    let folder = Folder::with(":a :street 'Main St' . :b :street 'Main St' . :c :home _:old .");
    for label in ["?t", "'old'", "'anon1'", "'b1'"] {
        let update = format!("INSERT {{ ?s :home ?b }} WHERE {{ ?s :street ?t BIND(BNODE({label}) AS ?b) }}");
        folder.update(&update, &["-o", "out.ttl"]).exits(0);
        let homes = folder.run(&["query", "out.ttl", "--json", "-e", "SELECT DISTINCT ?b { ?s :home ?b }"]).exits(0);
        assert_eq!(homes.json()["results"]["bindings"].as_array().unwrap().len(), 3, "{label}");
    }
}

#[test]
fn a_filter_on_the_datatype_spares_what_it_should() {
    let folder = Folder::with(":a :age '30'^^xsd:int . :c :age 'old' .");
    let plan = folder.update("DELETE { ?s :age ?o } WHERE { ?s :age ?o FILTER(DATATYPE(?o) != xsd:int) }", &["--json"]);
    assert_eq!(facts(&plan.exits(0).json()["remove"]), [r#":c :age "old""#]);
}

#[test]
fn a_deletion_whose_replacement_is_skipped_is_warned_of() {
    let folder = Folder::with(":a :age '30' . :b :age 'old' . :c :age 'young' .");
    let pattern = "WHERE { ?s :age ?old BIND(xsd:integer(?old) AS ?new) }";
    for semantics in ["query-driven", "plain", "mat2", "constraints"] {
        let run =
            |templates: &str| folder.update(&format!("{templates} {pattern}"), &["--semantics", semantics]).exits(0);
        run("DELETE { ?s :age ?old } INSERT { ?s :age ?new }")
            .says("for 2 solutions DELETE applies while a triple of INSERT is skipped, because ?new is unbound");
        run("DELETE { ?s :age ?old } INSERT { ?old :of ?s }").says("where RDF allows none");
        for harmless in ["INSERT { ?s :age ?new }", "DELETE { ?s :age ?old } INSERT { ?s :was ?old }"] {
            let run = run(harmless);
            assert!(!run.stderr.contains("skipped") && !run.stdout.contains("skipped"), "{run:?}");
        }
    }
}
