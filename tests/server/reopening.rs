//! Opening a store whose log, files or place have changed.

use std::fs::{self, File};

use redb::{ReadableDatabase, ReadableTable, TableDefinition};
use serde_json::{Value, json};

use crate::harness::{Server, serve_command};
use crate::store::{AGAIN, NEW, build, refused, version_1};
use crate::support::Folder;

const LOG: &str = "store/owlrev.log";

/// The server, and what it warned of as it started.
fn start(folder: &Folder, arguments: &[&str]) -> (Server, String) {
    let errors = File::create(folder.path("errors")).unwrap();
    let server = Server::spawn(serve_command(folder, arguments).stderr(errors));
    (server, folder.read("errors"))
}

fn says_changed(folder: &Folder, arguments: &[&str]) -> bool {
    start(folder, arguments).1.contains("have changed")
}

fn meta(folder: &Folder, key: &str) -> Value {
    let database = redb::Database::open(folder.path("store/owlrev.redb")).unwrap();
    let table = database.begin_read().unwrap().open_table(TableDefinition::<&str, &str>::new("meta")).unwrap();
    serde_json::from_str(table.get(key).unwrap().unwrap().value()).unwrap()
}

#[test]
fn a_log_that_is_lost_after_a_crash_is_noticed_at_every_start() {
    let folder = Folder::with(":a :p :b .");
    Server::start(&folder, NEW).update("INSERT DATA { :a :p :c }").is(200);
    let log = fs::read(folder.path(LOG)).unwrap();
    fs::remove_file(folder.path(LOG)).unwrap();
    for _ in 0..2 {
        refused(&folder, AGAIN).says("owlrev.log is missing").says("--accept-lost-log");
    }
    folder.write(LOG, &log[..100]);
    refused(&folder, NEW).says("cut short");
    folder.write(LOG, &log);
    let server = Server::start(&folder, AGAIN);
    assert!(server.ask(":a :p :c"));

    server.update("INSERT DATA { :a :p :d }").is(200);
    drop(server);
    fs::remove_file(folder.path(LOG)).unwrap();
    let (server, warnings) = start(&folder, &[AGAIN, &["--accept-lost-log"]].concat());
    assert!(warnings.contains("acknowledged updates"), "{warnings}");
    assert_eq!(server.quads(), [":a :p :b", ":a :p :c"]);
}

#[test]
#[cfg(unix)]
fn a_store_that_was_closed_needs_no_log() {
    let folder = Folder::with("");
    let server = Server::start(&folder, NEW);
    server.update("INSERT DATA { :a :p 'x'@en-GB }").is(200);
    assert_eq!(server.terminate(), Some(0));
    fs::remove_file(folder.path(LOG)).unwrap();
    Server::start(&folder, AGAIN).update("INSERT DATA { :a :p :c }").is(200);
    // A start that is refused closes the database too.
    refused(&folder, &["other.ttl", "--store", "store"]).says("not made from these files");
    fs::remove_file(folder.path(LOG)).unwrap();
    assert_eq!(Server::start(&folder, AGAIN).quads(), [r#":a :p "x"@en-GB"#, ":a :p :c"]);
}

#[test]
fn a_changed_file_or_import_is_warned_of() {
    for file in ["kb.ttl", "schema.ttl"] {
        let folder = Folder::with(":kb a owl:Ontology ; owl:imports <schema.ttl> .");
        folder.turtle("schema.ttl", ":Cat rdfs:subClassOf :Pet .");
        assert!(![NEW, NEW, AGAIN].into_iter().any(|arguments| says_changed(&folder, arguments)));
        folder.write(file, folder.read(file) + ":tom a :Cat .");
        for arguments in [NEW, AGAIN] {
            let (server, warnings) = start(&folder, arguments);
            assert!(warnings.contains("have changed") && warnings.contains(file), "{warnings}");
            assert!(!server.ask(":tom a :Cat"));
        }
    }
}

#[test]
fn a_moved_project_opens_its_store() {
    let folder = Folder::new();
    folder.turtle("old/kb.ttl", ":a :p :b .");
    Server::start(&folder, &["old/kb.ttl", "--store", "old/store"]).update("INSERT DATA { :a :p :c }").is(200);
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    let moved = ["new/kb.ttl", "--store", "new/store"];
    assert!(!says_changed(&folder, &moved));
    fs::copy(folder.path("new/kb.ttl"), folder.path("copy.ttl")).unwrap();
    assert!(!says_changed(&folder, &["copy.ttl", "--store", "new/store"]));
    folder.turtle("new/kb.ttl", ":a :p :d .");
    assert!(says_changed(&folder, &moved) && says_changed(&folder, &moved[1..]));
    assert_eq!(Server::start(&folder, &moved).quads(), [":a :p :b", ":a :p :c"]);
    folder.turtle("kb.ttl", ":a :p :e .");
    refused(&folder, &["kb.ttl", "--store", "new/store"]).says("not made from these files");
}

#[test]
fn version_1_becomes_version_2_and_learns_its_files() {
    let folder = build(&version_1());
    let quads = Server::start(&folder, AGAIN).quads();
    assert_eq!((meta(&folder, "version"), meta(&folder, "files")), (json!(2), Value::Null));

    folder.turtle("other.ttl", ":a :p :b .");
    refused(&folder, &["other.ttl", "--store", "store"]).says("not made from these files");
    folder.turtle("kb.ttl", ":a :p :b .");
    assert!(says_changed(&folder, NEW) && meta(&folder, "files").is_null());
    let first = r#":Cat rdfs:subClassOf :Pet . _:n :note "two\nlines", "un chat"@fr . :g { _:n :note 01 }"#;
    folder.turtle("kb.trig", first);
    let arguments = ["kb.trig", "--store", "store"];
    assert!(!says_changed(&folder, &arguments));
    assert_eq!(meta(&folder, "files")[0]["relative"], "../kb.trig");
    folder.turtle("kb.trig", "");
    assert!(says_changed(&folder, &arguments));
    assert_eq!(Server::start(&folder, AGAIN).quads(), quads);
}
