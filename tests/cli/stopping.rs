//! The time limit and Ctrl-C.

use std::process::Stdio;

use crate::{folder, trainees};

const ENDLESS: &str =
    "INSERT { :a :count ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?a a ?b . ?c a ?d . ?e a ?f . ?g a ?h } }";

#[test]
fn the_time_limit_ends_an_endless_pattern_and_touches_nothing() {
    let folder = folder(&trainees(300));
    let run = folder.update(ENDLESS, &["--semantics", "plain", "--timeout", "0.3", "-o", "out.ttl", "--json"]);
    assert_eq!(run.exits(4).json()["reason"], "timeout");
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn the_time_limit_ends_work_that_cannot_be_interrupted() {
    let folder = folder("");
    let mut command = folder.command(&["check", "-", "--timeout", "0.1"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _never_closed = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(4));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_command_and_touches_nothing() {
    use std::io::Write;

    let folder = folder(&trainees(300));
    let mut command = folder.command(&["update", "kb.ttl", "-u", "-", "--semantics", "plain", "-o", "out.ttl"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // More than a pipe holds, so once it is written the command is reading, and has its handler.
    child.stdin.take().unwrap().write_all((" ".repeat(1 << 21) + ENDLESS).as_bytes()).unwrap();
    let kill = std::process::Command::new("sh").args(["-c", "kill -INT $0", &child.id().to_string()]).status();
    assert!(kill.unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(folder.names(), ["kb.ttl"]);
}

/// Repairing it means finding a smallest vertex cover of a random graph, which no solver proves in seconds.
fn hard_repair() -> crate::support::Folder {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = (0..1500).map(|at| (at % 300, random.usize(1..300)));
    let edges = edges.map(|(from, step)| format!(":n{from} a :A ; :knows :n{} .\n", (from + step) % 300));
    folder(&format!(
        ":A owl:disjointWith [ owl:onProperty :knows ; owl:someValuesFrom :A ] .{}",
        String::from_iter(edges)
    ))
}

#[test]
fn a_search_that_runs_out_of_time_offers_its_best_change_and_writes_it_only_if_asked() {
    let folder = hard_repair();
    let repair = ["repair", "kb.ttl", "--protect", "?a :knows ?b", "--timeout", "4", "-o", "out.ttl", "--json"];
    let plan = folder.run(&repair).exits(4).json();
    assert_eq!((&plan["reason"], folder.names()), (&"timeout".into(), vec!["kb.ttl".into()]));
    assert!(plan["unproven"]["lower_bound"].as_u64() < plan["unproven"]["removals"].as_u64());

    let plan = folder.run(&[&repair[..], &["--accept-best"]].concat()).exits(0).json();
    assert_eq!(plan["unproven"]["removals"], plan["remove"].as_array().unwrap().len());
    folder.run(&["check", "out.ttl"]).exits(0);
}

#[test]
fn the_first_row_of_a_query_does_not_wait_for_the_last() {
    use std::io::{BufRead, BufReader};

    let folder = folder(&trainees(300));
    let query =
        "SELECT ?n { { BIND(42 AS ?n) } UNION { SELECT (COUNT(*) AS ?n) { ?a a ?b . ?c a ?d . ?e a ?f . ?g a ?h } } }";
    for format in [&[][..], &["--format", "tsv"]] {
        let mut command = folder.command(&[&["query", "kb.ttl", "--timeout", "60", "-e", query], format].concat());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.take(2).map(Result::unwrap).collect::<Vec<_>>(), ["?n", "42"]);
        child.kill().unwrap();
        child.wait().unwrap();
    }
    let cut = folder.run(&["query", "kb.ttl", "--timeout", "0.5", "--json", "-e", query]);
    assert_eq!(cut.exits(4).json()["reason"], "timeout");
}

#[test]
fn only_the_format_for_spreadsheets_changes_a_cell_that_looks_like_a_formula() {
    let folder = folder(":a :note '=1+1', '-2', 'a=b' .");
    let query = ["query", "kb.ttl", "-e", "SELECT ?n { :a :note ?n } ORDER BY ?n", "--format"];
    folder.run(&[&query[..], &["csv"]].concat()).says("n\r\n-2\r\n=1+1\r\na=b\r\n");
    folder.run(&[&query[..], &["spreadsheet"]].concat()).says("n\r\n'-2\r\n'=1+1\r\na=b\r\n");
}
