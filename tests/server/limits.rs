//! Requests that are too large, too deep or too slow.

use std::io::Read;

use crate::harness::{FORM, Server, TRAINEES};

/// With [`many_facts`] it has 10^12 solutions to test, and none passes.
pub const ENDLESS: &str = "?a :n ?w . ?b :n ?x . ?c :n ?y . ?d :n ?z FILTER (?w + ?x + ?y + ?z < 0)";

pub fn many_facts() -> String {
    (0..1000).map(|number| format!(":s{number} :n {number} .\n")).collect()
}

#[test]
fn a_body_over_the_limit_is_refused_unread() {
    let server = Server::with("", &["--max-body", "1"]);
    server.send("POST", "/update", &[FORM, ("Content-Length", "1048577")], "").fails(413, "too-large");
    server.update(&format!("INSERT DATA {{ :a rdfs:label '{}' }}", "x".repeat(1_000_000))).is(200);
    assert!(server.get("/history", &[]).body.len() < 11_000);
}

#[test]
fn deep_requests_leave_the_server_up() {
    let server = Server::with(TRAINEES, &[]);
    let nested = |open: &str, inner: &str, close: &str, depth| open.repeat(depth) + inner + &close.repeat(depth);
    for pattern in [
        nested("{", "", "}", 100_000),
        format!("FILTER {}", nested("(", "1", ")", 100_000)),
        format!(":a :p {}", nested("[ :p ", "1", "]", 100_000)),
        format!("FILTER (1{})", " + 1".repeat(100_000)),
        format!("FILTER ({}true)", "!".repeat(100_000)),
        format!("{{}}{}", " UNION {}".repeat(100_000)),
    ] {
        server.post("/query", &[("query", &format!("ASK {{ {pattern} }}"))]).fails(400, "syntax");
        server.update(&format!("DELETE {{ :a :p :b }} WHERE {{ {pattern} }}")).fails(400, "syntax");
    }
    assert!(server.ask(&nested("{", ":ann a :Trainee", "}", 100)));
    assert!(server.ask(&format!("FILTER (1{} > 0)", "+1".repeat(2000))));
}

#[test]
fn the_time_limit_ends_a_search_and_cannot_be_raised() {
    let server = Server::with(&many_facts(), &["--timeout", "2"]);
    server.post("/query", &[("query", &format!("ASK {{ {ENDLESS} }}")), ("timeout", "9999")]).fails(503, "timeout");
    let update = format!("INSERT {{ :a :p :b }} WHERE {{ {ENDLESS} }}");
    server.post("/update", &[("update", &update), ("timeout", "0.1")]).fails(503, "timeout");
    assert_eq!(server.get("/status", &[]).json()["version"], 0);
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_limit_ends_a_huge_answer() {
    let server = Server::with(&many_facts(), &["--max-memory", "20", "--entailment", "none"]);
    server.get("/query", &[("query", "SELECT * { ?a :n ?x . ?b :n ?y . ?c :n ?z } ORDER BY ?z")]).fails(503, "limit");
    assert!(server.ask(":s1 :n 1"));
}

#[test]
fn rows_are_sent_before_the_last_is_found_and_a_cut_answer_lacks_its_end() {
    let server = Server::with(&many_facts(), &["--timeout", "3"]);
    let query = crate::harness::form(&[("query", &format!("SELECT ?a {{ {{ ?a :n 7 }} UNION {{ {ENDLESS} }} }}"))]);
    let mut connection = server.begin("GET", &format!("/query?{query}"), &[("Accept", "text/csv")], b"").unwrap();
    let mut received = String::new();
    _ = connection.read_to_string(&mut received);
    assert!(received.starts_with("HTTP/1.1 200") && received.contains("/s7\r\n"), "{received}");
    assert!(received.contains("transfer-encoding: chunked") && !received.ends_with("0\r\n\r\n"), "{received}");
}

#[test]
fn a_long_answer_arrives_whole() {
    let server = Server::with(&many_facts(), &[]);
    let query = crate::harness::form(&[("query", "SELECT * { ?a :n ?x . ?b :n ?y FILTER (?x < 50) }")]);
    let mut connection = server.begin("GET", &format!("/query?{query}"), &[("Accept", "text/csv")], b"").unwrap();
    let mut received = String::new();
    connection.read_to_string(&mut received).unwrap();
    assert_eq!(received.matches("http://").count(), 2 * 50 * 1000);
    assert!(received.ends_with("\r\n0\r\n\r\n"));
}
