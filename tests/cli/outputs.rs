//! What is written where.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, PREFIXES};
use crate::{folder, trainees};

#[test]
fn nothing_is_written_without_being_asked_or_when_the_code_is_not_zero() {
    let folder = folder(&trainees(1));
    let before = folder.read("kb.ttl");
    assert_eq!(folder.update("DELETE DATA { :p0 a :Student }", &["--json"]).exits(0).json()["written"], false);
    folder.update("DELETE DATA { :p0 a :Trainee }", &["--in-place", "--patch", "p.ru", "--undo", "u.ru"]).exits(3);
    folder.update("DELETE DATA { :p0 a :Student }", &["--in-place", "--patch", "missing/p.ru"]).exits(2);
    assert_eq!((folder.names(), folder.read("kb.ttl")), (vec!["kb.ttl".to_owned()], before));
}

#[test]
fn standard_output_carries_only_the_file() {
    let turtle = format!("{PREFIXES}:a a :A , :B .\n");
    for flags in [&[][..], &["--json"]] {
        let arguments = ["update", "-", "-e", "DELETE DATA { :a a :B }", "-o", "-", "--format", "ntriples"];
        let run = Folder::new().run_with_input(&[&arguments[..], flags].concat(), turtle.clone()).exits(0);
        assert_eq!(crate::support::short(&run.stdout), ":a a :A .\n");
        assert!(run.stderr.contains('B'));
    }
    Folder::new().run_with_input(&["update", "-", "-u", "-"], turtle).exits(2).says("only once");
}

#[test]
fn a_patch_and_its_undo_replay_the_change_under_plain() {
    let folder = folder(":a a :Alive , :Engineer ; rdfs:label \"say \\\"}\\\" ;\\n\" .");
    let update = "DELETE { :a a :Employee ; rdfs:label ?l } INSERT { :a a :Dead } WHERE { :a rdfs:label ?l }";
    folder.update(update, &["-o", "out.nt", "--patch", "patch.ru", "--undo", "undo.ru"]).exits(0);
    let ground_lines = |input: &str, request: &str| {
        let run =
            folder.run(&["update", input, "-u", request, "--semantics", "plain", "-o", "-", "--format", "ntriples"]);
        let mut lines: Vec<_> = run.exits(0).stdout.lines().filter(|it| !it.contains("_:")).map(String::from).collect();
        lines.sort();
        lines
    };
    folder.write("nothing.ru", "");
    assert_eq!(ground_lines("kb.ttl", "patch.ru"), ground_lines("out.nt", "nothing.ru"));
    assert_eq!(ground_lines("out.nt", "undo.ru"), ground_lines("kb.ttl", "nothing.ru"));
    assert_ne!(ground_lines("out.nt", "nothing.ru"), ground_lines("kb.ttl", "nothing.ru"));
}

#[test]
fn a_patch_finds_blank_nodes_by_a_pattern_where_that_is_exact() {
    let folder = folder("[] a :Student , :Alive . [] a :Engineer . :a a :Student .");
    let update = "DELETE { ?x a ?c } INSERT { [] a :Dead } WHERE { ?x a :Alive , ?c }";
    folder.update(update, &["-o", "out.ttl", "--patch", "p.ru", "--undo", "u.ru"]).exits(0).says("blank node");
    let classes_after = |input: &str, request: &str| {
        folder.run(&["update", input, "-u", request, "--semantics", "plain", "-o", "replayed.ttl"]).exits(0);
        let query = "SELECT ?c { ?x a ?c FILTER(?c != owl:ObjectProperty) } ORDER BY ?c";
        folder.run(&["query", "replayed.ttl", "-e", query, "--entailment", "none"]).stdout
    };
    assert_eq!(classes_after("kb.ttl", "p.ru"), "?c\n:Dead\n:Dead\n:Engineer\n:Student\n");
    assert_eq!(classes_after("out.ttl", "u.ru"), "?c\n:Alive\n:Engineer\n:Student\n:Student\n");
}

#[test]
fn a_patch_that_cannot_single_out_a_blank_node_is_refused() {
    let folder = folder("[] a :Student , :Alive . [] a :Alive .");
    for flag in ["--patch", "--undo"] {
        let update = "DELETE { ?x a :Alive } WHERE { ?x a :Student }";
        folder.update(update, &["-o", "out.ttl", flag, "p.ru"]).exits(2).says("blank node");
    }
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn long_lists_are_summarised_in_text_and_whole_in_json() {
    let folder = folder(&trainees(500));
    let delete = "DELETE WHERE { ?x a :Student }";
    let run = folder.update(delete, &[]).exits(0).says("500 of the form ? a :Student").says("--full");
    assert!(run.stdout.lines().count() < 50 && !run.stdout.contains('\x1b'));
    assert_eq!(folder.update(delete, &["--full"]).stdout.lines().filter(|line| line.starts_with("- ")).count(), 500);
    assert_eq!(folder.update(delete, &["--json"]).json()["remove"].as_array().unwrap().len(), 500);
    let quiet = folder.update("DELETE WHERE { ?x a :Studen }", &["--quiet", "-o", "out.ttl"]).exits(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}

#[test]
fn a_reader_that_goes_away_is_no_error() {
    let folder = folder(&trainees(5000));
    let query = ["query", "kb.ttl", "-e", "SELECT * { ?s ?p ?o }", "--entailment", "none"];
    for arguments in [&query[..], &["materialize", "kb.ttl", "-o", "-", "--quiet"]] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).contains("error")), (Some(0), false));
    }
}

#[test]
fn compare_shows_the_effect_of_each_semantics_and_writes_nothing() {
    let folder = folder(":a a :Engineer . :b a :Engineer .");
    let report = folder.update("DELETE DATA { :a a :Employee }", &["--compare", "--json"]).exits(0).json();
    let removed = |name: &str| {
        let entry = report["semantics"].as_array().unwrap().iter().find(|entry| entry["name"] == name).unwrap();
        assert_eq!(entry["add"], serde_json::json!([]));
        crate::support::facts(&entry["remove"])
    };
    assert_eq!(removed("query-driven"), [":a a :Engineer"]);
    assert_eq!(removed("mat2"), [":a a :Employee", ":a a :Engineer"]);
    assert!(removed("plain").is_empty() && removed("mat0").is_empty());
    folder.update("DELETE DATA { :a a :Employee }", &["--compare", "--in-place"]).exits(2);
}
