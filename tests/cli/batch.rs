//! Several requests in one run.

use crate::support::{Folder, facts};
use crate::{folder, trainees};

fn with_requests() -> Folder {
    let folder = folder(&trainees(1));
    folder.write("requests/1.ru", "INSERT DATA { :ann a :Alive , :Student }");
    folder.write("requests/2.ru", "DELETE DATA { :p0 a :Trainee }");
    folder.write("requests/3.ru", "INSERT DATA { :A rdfs:subClassOf :B }");
    folder.write("requests/4.ru", "INSERT { ?x a :Dead } WHERE { ?x a :Alive }");
    folder
}

#[test]
fn a_batch_is_all_or_nothing() {
    let folder = with_requests();
    let run = folder.run(&["update", "kb.ttl", "-u", "requests", "-o", "out.ttl", "--report", "r.jsonl", "--json"]);
    assert_eq!(run.exits(3).json()["request"], "requests/2.ru");
    assert_eq!(folder.names(), ["kb.ttl", "requests"]);
}

#[test]
fn keep_going_skips_ties_and_refusals_and_reports_them() {
    let folder = with_requests();
    let flags = ["--keep-going", "-o", "out.ttl", "--report", "r.jsonl", "--patch", "patch.ru", "--json"];
    let net = folder.run(&[&["update", "kb.ttl", "-u", "requests"][..], &flags].concat()).exits(0).json();
    assert_eq!(facts(&net["add"]), [":ann a :Dead", ":ann a :Student"]);
    assert!(facts(&net["remove"]).is_empty());
    assert!(!folder.read("patch.ru").contains("Alive"));

    let lines = folder.read("r.jsonl");
    let lines: Vec<serde_json::Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fates: Vec<_> = lines.iter().map(|line| (line["status"].as_str().unwrap(), line["written"] == true)).collect();
    assert_eq!(fates, [("ok", true), ("tie", false), ("refused", false), ("ok", true)]);
    assert_eq!(facts(&lines[3]["remove"]), [":ann a :Alive"]);
    folder.run(&["entails", "out.ttl", "--fact", ":ann a :Dead", ":p0 a :Trainee"]).exits(0);
}

#[test]
fn a_syntax_error_in_a_late_request_writes_nothing() {
    let folder = with_requests();
    folder.write("requests/5.ru", "INSERT DATA {\n :a a }");
    let before = folder.read("kb.ttl");
    folder.run(&["update", "kb.ttl", "-u", "requests", "--keep-going", "--in-place"]).exits(2).says("5.ru:2:7");
    assert_eq!(folder.read("kb.ttl"), before);
}

#[test]
fn the_explicit_set_is_kept_between_requests_and_between_runs() {
    let folder = Folder::with(":A rdfs:subClassOf :B . :x a :A .");
    folder.write("1.ru", "INSERT DATA { :y a :A , :B }");
    folder.write("2.ru", "DELETE WHERE { ?who a :A }");
    let members = |file| folder.run(&["query", file, "-e", "SELECT ?x { ?x a :B }", "--entailment", "none"]).stdout;
    folder.run(&["update", "kb.ttl", "-u", "1.ru", "2.ru", "--semantics", "mat1b", "-o", "both.ttl"]).exits(0);
    assert_eq!(members("both.ttl"), "?x\n:y\n");

    let mat1b = |flags: &[&str]| folder.run(&[&["update", "--semantics", "mat1b"], flags].concat()).exits(0);
    mat1b(&["kb.ttl", "-u", "1.ru", "-o", "first.ttl", "--explicit-out", "explicit.ttl"]);
    mat1b(&["first.ttl", "-u", "2.ru", "-o", "second.ttl", "--explicit", "explicit.ttl"]);
    assert_eq!(members("second.ttl"), "?x\n:y\n");
}

#[test]
fn numbered_requests_run_in_the_order_of_their_numbers() {
    let folder = folder("");
    folder.write("requests/step-9.ru", "INSERT DATA { :a a :Alive }");
    folder.write("requests/step-10.ru", "INSERT DATA { :a a :Dead }");
    let net = folder.run(&["update", "kb.ttl", "-u", "requests", "--json"]).exits(0).json();
    assert_eq!(facts(&net["add"]), [":a a :Dead"]);
}

#[test]
fn a_tie_in_a_batch_advises_only_flags_that_a_batch_takes() {
    let run = with_requests().run(&["update", "kb.ttl", "-u", "requests"]).exits(3);
    run.says("The batch stops at requests/2.ru").says("Settle it with --ties ask, --ties first or --ties meet.");
}
