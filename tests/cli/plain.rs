//! SPARQL 1.1 Update with no reasoning. The W3C tests cover the standard; these cover what it leaves open.

use crate::support::{Folder, facts};

const JSON: [&str; 3] = ["--semantics", "plain", "--json"];

#[test]
fn the_net_change_names_graphs() {
    let folder = Folder::with(":a :p :b .");
    let update = "MOVE DEFAULT TO :g ; INSERT DATA { :c :p :d } ; DELETE WHERE { ?s :p :d }";
    let plan = folder.update(update, &JSON).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":a :p :b"]);
    assert_eq!(facts(&plan["add"]), [":a :p :b :g"]);
}

#[test]
fn it_runs_on_what_is_not_owl() {
    let folder = Folder::with(":A rdfs:subClassOf [ a owl:Restriction ; owl:minCardinality \"many\" ] . :x a :A .");
    folder.run(&["check", "kb.ttl"]).exits(2);
    assert_eq!(facts(&folder.update("INSERT DATA { :A rdfs:subClassOf :B }", &JSON).exits(0).json()["add"]).len(), 1);
}

#[test]
fn load_reads_local_files_relative_to_the_request() {
    let folder = Folder::with("");
    folder.turtle("requests/more.ttl", ":a :p :b .");
    folder.write("requests/load.ru", "LOAD <more.ttl> INTO GRAPH :g ; LOAD SILENT <missing.ttl>");
    let run = folder.run(&[&["update", "kb.ttl", "-u", "requests/load.ru"][..], &JSON].concat());
    assert_eq!(facts(&run.exits(0).says("LOAD SILENT did nothing").json()["add"]), [":a :p :b :g"]);
    folder.update("LOAD <urn:example:data>", &JSON).exits(2).says("local files only");
    folder.update("CLEAR ALL", &[]).exits(2).says("--semantics plain");
}

#[test]
fn each_operation_may_declare_prefixes_which_override_those_of_the_files() {
    let update = "INSERT DATA { :a :p 1 } ; PREFIX : <urn:x:> INSERT DATA { :a :p :b } ; INSERT DATA { :c :p :d } ;";
    let added = facts(&Folder::with("").update(update, &JSON).exits(0).json()["add"]);
    assert_eq!(added, [":a :p \"1\"^^xsd:integer", "<urn:x:a> <urn:x:p> <urn:x:b>", "<urn:x:c> <urn:x:p> <urn:x:d>"]);
}

#[test]
fn literals_are_kept_as_written_and_dates_compare() {
    let folder = Folder::with(":a :p \"01\"^^xsd:int ; :on \"2020-01-01\"^^xsd:date .");
    let update = "INSERT { :b :p ?n } WHERE { :a :p ?n ; :on ?day FILTER(?n = 1 && ?day < \"2021-01-01\"^^xsd:date) }";
    assert_eq!(facts(&folder.update(update, &JSON).exits(0).json()["add"]), [":b :p \"01\"^^xsd:int"]);
}
