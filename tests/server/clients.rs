//! What other tools expect of an endpoint.

use crate::harness::{FORM, Server, TRAINEES};

#[test]
fn one_url_takes_queries_and_updates_and_describes_itself() {
    let server = Server::with(TRAINEES, &[]);
    server.post("/sparql", &[("update", "INSERT DATA { :zoe a :Student, :Employee }")]).is(200);
    server
        .send("POST", "/sparql", &[("Content-Type", "application/sparql-update")], "INSERT DATA { :a :p :b }")
        .is(200);
    server.get("/sparql", &[("update", "DELETE DATA { :a :p :b }")]).fails(400, "usage");
    for (infer, answer) in [("true", true), ("false", false)] {
        let asked = server.get("/sparql", &[("query", "ASK { :zoe a :Trainee }"), ("infer", infer)]);
        assert_eq!(asked.json()["boolean"], answer);
    }
    let endpoint = format!("#endpoint> <http://{}/sparql>", server.client.address);
    for route in ["/", "/query", "/sparql"] {
        server.send("GET", route, &[("Accept", "application/n-triples, text/html;q=0.1")], "").is(200).says(&endpoint);
    }
    assert_eq!(server.send("GET", "/", &[("Accept", "*/*")], "").media_type(), "text/html");
    let graph = server.send("POST", "/sparql", &[FORM, ("Accept", "application/ld+json")], "query=DESCRIBE+:zoe");
    assert_eq!(graph.json()[0]["@id"], "http://example.org/zoe");
}

#[test]
fn only_a_named_origin_is_let_in() {
    let server = Server::with(TRAINEES, &["--allow-origin", "HTTP://Localhost:8080/"]);
    let from = |origin| [("Origin", origin), ("Sec-Fetch-Site", "same-site")];
    for (method, status) in [("OPTIONS", 204), ("GET", 200)] {
        let allowed = server.send(method, "/query?query=ASK%7B%7D", &from("http://localhost:8080"), "").is(status);
        assert_eq!(allowed.header("access-control-allow-origin"), Some("http://localhost:8080"));
        let refused = server.send(method, "/query?query=ASK%7B%7D", &from("http://localhost:9090"), "");
        assert_eq!(refused.fails(403, "origin").header("access-control-allow-origin"), None);
    }
    crate::support::Folder::with("").run(&["serve", "kb.ttl", "--allow-origin", "*"]).exits(2).says("one origin");
}
