//! The store on disk.

use redb::TableDefinition;
use serde_json::{Value, json};

use crate::harness::{Server, TRAINEES};
use crate::support::{Folder, Run, facts};

pub const NEW: &[&str] = &["kb.ttl", "--store", "store"];
pub const AGAIN: &[&str] = &["--store", "store"];
const DATABASE: &str = "store/owlrev.redb";

pub fn refused(folder: &Folder, arguments: &[&str]) -> Run {
    folder.run(&[&["serve", "--bind", "127.0.0.1:0"], arguments].concat()).exits(2)
}

/// Builds a database from its tables as docs/server.md describes them, without the code that writes stores.
pub fn build(tables: &Value) -> Folder {
    let folder = Folder::new();
    folder.write(DATABASE, "");
    let database = redb::Database::create(folder.path(DATABASE)).unwrap();
    let transaction = database.begin_write().unwrap();
    for (name, rows) in tables.as_object().unwrap() {
        for (key, value) in rows.as_object().unwrap() {
            let value = value.to_string();
            match key.parse::<u64>() {
                Ok(key) => {
                    _ = transaction.open_table(TableDefinition::<u64, &str>::new(name)).unwrap().insert(key, &*value)
                }
                _ => {
                    _ = transaction
                        .open_table(TableDefinition::<&str, &str>::new(name))
                        .unwrap()
                        .insert(&**key, &*value)
                }
            }
        }
    }
    transaction.commit().unwrap();
    folder
}

/// Stores of this version exist, so this file never changes.
pub fn version_1() -> Value {
    serde_json::from_str(include_str!("store-v1.json")).unwrap()
}

#[test]
fn a_store_of_version_1_opens() {
    let folder = build(&version_1());
    let server = Server::start(&folder, AGAIN);
    let notes = [r#"_:b1 :note "01"^^xsd:integer :g"#, r#"_:b1 :note "two\nlines""#, r#"_:b1 :note "un chat"@fr"#];
    let relabelled = |quad: &String| quad.find(" :note").map_or(quad.clone(), |at| format!("_:b1{}", &quad[at..]));
    let quads: Vec<_> = server.quads().iter().map(relabelled).collect();
    assert_eq!(quads, [&[":Cat rdfs:subClassOf :Pet", ":tom a :Cat", ":tom a :Pet"], &notes[..]].concat());
    assert_eq!(server.get("/status", &[]).json()["warnings"], json!(["an import was skipped"]));
    let history = server.get("/history", &[]).json();
    assert_eq!((&history["changes"][1], &history["undoable"]), (&version_1()["history"]["2"], &json!(1)));
    let delete = server.post("/plan", &[("update", "DELETE DATA { :tom a :Cat }"), ("semantics", "mat1b")]).json();
    assert_eq!(facts(&delete["remove"]), [":tom a :Cat", ":tom a :Pet"]);
    server.post("/update", &[("update", "CLEAR ALL"), ("semantics", "plain")]).fails(409, "protected");
    server.post("/undo", &[]).is(200);
    assert!(!server.ask(":tom a :Pet"));
}

#[test]
fn a_newer_foreign_or_damaged_store_is_refused() {
    let changed = |table: &str, key: &str, value| {
        let mut tables = version_1();
        tables[table][key] = value;
        build(&tables)
    };
    refused(&changed("meta", "version", json!(3)), AGAIN).says("format version 3");
    refused(&changed("meta", "format", json!("another")), AGAIN).says("not an owlrev store");
    refused(&changed("changes", "2", json!({ "add": [1, 1, 1, 0] })), AGAIN).says("damaged");
    refused(&build(&json!({ "other": { "key": 1 } })), AGAIN).says("not an owlrev store");

    let folder = Folder::with(TRAINEES);
    folder.write("store/notes.txt", "mine");
    refused(&folder, NEW).says("not an owlrev store");
    assert_eq!(folder.path("store").read_dir().unwrap().count(), 1);
    folder.write(DATABASE, "no database ".repeat(1000));
    refused(&folder, NEW).says("not an owlrev store");
    assert_eq!(folder.read(DATABASE), "no database ".repeat(1000));
}

#[test]
#[cfg(unix)]
fn a_changed_byte_is_noticed() {
    let folder = Folder::with(":a rdfs:label 'precious' .");
    assert_eq!(Server::start(&folder, NEW).terminate(), Some(0));
    let mut bytes = std::fs::read(folder.path(DATABASE)).unwrap();
    let at = bytes.windows(8).position(|window| window == b"precious").unwrap();
    bytes[at] = b'P';
    folder.write(DATABASE, bytes);
    refused(&folder, AGAIN).says("damaged");
}

#[test]
fn the_log_of_version_1_is_replayed_up_to_a_torn_end_and_never_past_a_gap() {
    let slot = |number: usize| {
        let entry =
            json!({ "number": number, "time": "2026-01-02T00:00:00Z", "kind": "update", "removed": 0, "added": 1 });
        let record = json!({ "terms": ["<http://example.org/seen", format!("'{number}")], "add": [1, 1, 2, 0] });
        let text = format!("{number}\n{entry}\n{record}");
        let mut crc = flate2::Crc::new();
        crc.update(text.as_bytes());
        format!("{:\0<4096}", format!("{:08x}\n{text}", crc.sum()))
    };
    let with_log = |slots: [String; 3]| {
        let folder = build(&version_1());
        folder.write("store/owlrev.log", "\0".repeat(3 * 4096) + &slots.concat());
        folder
    };
    let torn = |number| slot(number).replace("seen", "sene");
    let seen = |folder: Folder| Server::start(&folder, AGAIN).select("SELECT ?n { :seen :seen ?n } ORDER BY ?n");
    assert_eq!(seen(with_log([slot(3), slot(4), slot(5)])), ["\"4\"", "\"5\""]);
    assert_eq!(seen(with_log([slot(3), slot(4), torn(5)])), ["\"4\""]);
    refused(&with_log([slot(3), torn(4), slot(5)]), AGAIN).says("the change 4 is missing");
}

#[test]
fn a_kill_keeps_more_changes_than_the_log_holds_and_larger_ones() {
    let folder = Folder::with("");
    let server = Server::start(&folder, NEW);
    for number in 0..150 {
        let text = "x".repeat(if number == 100 { 5000 } else { 1 });
        server.update(&format!("INSERT DATA {{ :a{number} :says '{text}' }}")).is(200);
    }
    drop(server);
    assert_eq!(Server::start(&folder, AGAIN).quads().len(), 150);
}

#[test]
fn data_prefixes_and_history_survive_a_restart() {
    let folder = Folder::with(&format!("{TRAINEES} :ann rdfs:label 'A \\\"n\\\"\\n\\u0000 é'@en-gb, '', 1.50 ."));
    let first = Server::start(&folder, NEW);
    let loaded = first.quads();
    first.update("INSERT DATA { :ann a :Course ; :knows [ a :Student ] }").is(200);
    let updated = first.quads();
    let history = first.get("/history", &[]).json();
    refused(&folder, AGAIN).says("in use by another server");
    drop(first);

    std::fs::remove_file(folder.path("kb.ttl")).unwrap();
    let second = Server::start(&folder, AGAIN);
    assert_eq!((second.quads(), second.get("/history", &[]).json()), (updated, history));
    second.post("/undo", &[]).is(200);
    drop(second);
    assert_eq!(Server::start(&folder, AGAIN).quads(), loaded);
}

#[test]
fn files_are_read_only_when_the_store_is_made() {
    let folder = Folder::with(":a :p");
    refused(&folder, NEW).says("kb.ttl:");
    folder.turtle("kb.ttl", ":a :p :b .");
    assert!(Server::start(&folder, NEW).notice.contains("new store"));
    folder.turtle("kb.ttl", ":a :p :c .");
    folder.turtle("other.ttl", ":a :p :d .");
    refused(&folder, &["other.ttl", "--store", "store"]).says("was not made from these files");
    let server = Server::start(&folder, NEW);
    assert!(server.notice.contains("not read again"));
    assert_eq!(server.quads(), [":a :p :b"]);
}

#[test]
fn the_kinds_of_undeclared_names_are_kept() {
    let folder = Folder::new();
    let axioms = "AnnotationAssertion(:see :a :b) ObjectPropertyAssertion(:knows :a :b)";
    folder.write("kb.ofn", format!("Prefix(:=<http://example.org/>) Ontology({axioms})"));
    let server = Server::start(&folder, &["kb.ofn", "--store", "store"]);
    let export = server.get("/export", &[("format", "functional")]).is(200);
    export.says("AnnotationAssertion(:see :a :b)").says("ObjectPropertyAssertion(:knows :a :b)");
}

#[test]
fn imports_stay_read_only() {
    let folder = Folder::with(":kb a owl:Ontology ; owl:imports <schema.ttl> .");
    folder.turtle("schema.ttl", ":tom a :Cat .");
    let server = Server::start(&folder, NEW);
    server.update("DELETE DATA { :tom a :Cat }").is(409);
    assert!(server.ask(":tom a :Cat"));
}

#[test]
fn the_explicit_set_survives_a_restart_and_an_undo() {
    let folder = Folder::with(":Cat rdfs:subClassOf :Pet . :tom a :Cat .");
    let start = || Server::start(&folder, &[NEW, &["--semantics", "mat1b"]].concat());
    let loses =
        |server: &Server| facts(&server.post("/plan", &[("update", "DELETE WHERE { ?x a :Cat }")]).json()["remove"]);
    let server = start();
    server.update("INSERT DATA { :kit a :Cat }").is(200);
    // It is stored already, so all that changes is that it is now explicit.
    server.update("INSERT DATA { :kit a :Pet }").is(200);
    server.post("/update", &[("update", "INSERT DATA { :a :p :b }"), ("semantics", "plain")]).is(200);
    assert_eq!(loses(&server), [":kit a :Cat", ":tom a :Cat"]);
    server.post("/undo", &[]).is(200);
    assert_eq!(loses(&server), [":kit a :Cat", ":tom a :Cat", ":tom a :Pet"]);
    drop(server);
    assert_eq!(loses(&start()), [":kit a :Cat", ":tom a :Cat", ":tom a :Pet"]);
}

#[test]
fn statements_about_statements_are_kept_and_undone() {
    let folder = Folder::with(":ann a :Manager {| :source 'memo' |} . << :bob a :Manager >> :source 'talk'@en--ltr .");
    let server = Server::start(&folder, NEW);
    let export = |server: &Server| server.get("/export", &[("format", "turtle")]).is(200).body;
    server.update("DELETE DATA { :ann a :Manager }").is(200);
    assert!(!export(&server).contains("memo"));
    drop(server);
    let server = Server::start(&folder, AGAIN);
    server.post("/undo", &[]).is(200);
    let text = export(&server);
    assert!(text.contains(r#":ann a :Manager {| :source "memo" |} ."#), "{text}");
    assert!(text.contains(r#"<< :bob a :Manager >> :source "talk"@en--ltr ."#), "{text}");
    assert!(!server.ask(":bob a :Manager"));
}
