//! The SPARQL Protocol.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crate::harness::{FORM, Server, TRAINEES, form};

const PLAIN: &[&str] = &["--semantics", "plain", "--entailment", "none"];

#[test]
fn queries_come_by_url_by_form_and_directly() {
    let server = Server::with(TRAINEES, &[]);
    let query = "ASK { :ann a :Trainee }";
    let direct = server.send("POST", "/query", &[("Content-Type", "application/sparql-query; charset=UTF-8")], query);
    for response in [server.get("/query", &[("query", query)]), server.post("/query", &[("query", query)]), direct] {
        assert_eq!(response.is(200).json()["boolean"], true);
    }
    assert_eq!(server.get("/query", &[("query", query), ("entailment", "none")]).json()["boolean"], false);
}

#[test]
fn the_accept_header_picks_the_format() {
    let server = Server::with(TRAINEES, &[]);
    let answer = |query, accept| server.send("POST", "/query", &[FORM, ("Accept", accept)], form(&[("query", query)]));
    let select = "SELECT ?x { ?x a :Trainee }";
    let construct = "CONSTRUCT WHERE { ?x a :Trainee }";
    for (query, accept, media_type, text) in [
        (select, "*/*", "application/sparql-results+json", "\"bindings\""),
        (select, "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml", "<binding"),
        (select, "*/*, TEXT/CSV", "text/csv", "http://example.org/ann\r\n"),
        (select, "text/*, text/csv;q=0", "text/tab-separated-values", "<http://example.org/ann>"),
        (construct, "", "text/turtle", ":ann a :Trainee"),
        (construct, "application/sparql-results+json, application/rdf+xml;q=0.1", "application/rdf+xml", "rdf:RDF"),
        (construct, "application/n-triples", "application/n-triples", "<http://example.org/Trainee> .\n"),
        (construct, "application/json", "application/json", "\"subject\""),
    ] {
        assert_eq!(answer(query, accept).is(200).says(text).media_type(), media_type, "{accept}");
    }
    answer(select, "text/turtle").fails(406, "accept");
}

#[test]
fn faults_have_their_status_and_change_nothing() {
    let server = Server::with(TRAINEES, &[]);
    let before = server.quads();
    let insert = "INSERT DATA { :cy a :Student }";
    assert_eq!(server.get("/update", &[("update", insert)]).fails(405, "method").header("allow"), Some("POST"));
    server.send("PUT", "/query", &[], "").fails(405, "method");
    server.get("/nowhere", &[]).fails(404, "not-found");
    server.post("/update", &[]).fails(400, "usage").says("`update` is missing");
    server.post("/update", &[("update", insert), ("update", insert)]).fails(400, "usage");
    server.post("/update", &[("update", insert), ("semantic", "meet")]).fails(400, "usage").says("`semantic`");
    server.post("/update", &[("update", insert), ("semantics", "bold")]).fails(400, "usage").says("brave");
    server.post("/update", &[("update", insert), ("timeout", "-1")]).fails(400, "usage");
    server.send("POST", "/update", &[("Content-Type", "text/plain")], insert).fails(415, "media-type");
    server.send("POST", "/update", &[FORM], "update=INSERT+DATA+{:a+:p+'%FF'}").fails(400, "usage").says("UTF-8");
    assert_eq!(server.update("INSERT DATA {\n :a :b }").fails(400, "syntax").json()["location"]["line"], 2);
    assert_eq!(server.quads(), before);
}

#[test]
fn parameters_set_the_dataset() {
    let server = Server::with(":a :p 0 .", PLAIN);
    server.update("INSERT DATA { GRAPH :g { :a :p 1 } GRAPH :h { :a :p 2 } }").is(200);
    let g = "http://example.org/g";
    let h = "http://example.org/h";
    let holds = |query, dataset| server.get("/query", &[("query", query), dataset]).json()["boolean"] == true;
    assert!(holds("ASK FROM :h { :a :p 1 FILTER NOT EXISTS { :a :p 2 } }", ("default-graph-uri", g)));
    assert!(holds("ASK { GRAPH ?g { :a :p 2 } FILTER NOT EXISTS { GRAPH ?h { :a :p 1 } } }", ("named-graph-uri", h)));
    server.post("/update", &[("update", "INSERT { :b :p ?n } WHERE { :a :p ?n }"), ("using-graph-uri", h)]).is(200);
    assert_eq!(server.select("SELECT ?n { :b :p ?n }"), ["2"]);
    for update in ["WITH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }", "MOVE :g TO :k"] {
        server.post("/update", &[("update", update), ("using-graph-uri", h)]).fails(400, "usage");
    }
    assert_eq!(server.get("/export", &[]).is(200).media_type(), "application/trig");
}

#[test]
fn warnings_about_an_answer_come_in_a_header() {
    let server = Server::with(":p a owl:DatatypeProperty . :a :p \"1\"^^:größe .", &[]);
    let response = server.get("/query", &[("query", "ASK {}")]).is(200);
    assert!(response.header("owlrev-warning").unwrap().contains("gr%C3%B6%C3%9Fe"), "{response:?}");
}

#[test]
fn load_and_service_are_off() {
    let folder = crate::support::Folder::with(":a :p :b .");
    let server = Server::start(&folder, PLAIN);
    server.update(&format!("LOAD <file://{}>", folder.path("kb.ttl").display())).is(400).says("LOAD");
    let service = format!("ASK {{ SERVICE <http://{}/query> {{ }} }}", server.address);
    server.get("/query", &[("query", &service)]).is(400).says("SERVICE");
    assert_eq!(server.quads(), [""; 0]);
}

#[test]
fn a_misspelt_name_in_a_query_is_pointed_out() {
    let response = Server::with(TRAINEES, &[]).get("/query", &[("query", "ASK { ?x a :Studnet }")]).is(200);
    assert!(response.header("owlrev-warning").unwrap().contains("did you mean :Student?"), "{response:?}");
}

#[test]
fn a_refusal_leaves_the_connection_usable_or_says_that_it_closes() {
    let server = Server::with("", &[]);
    let refused =
        |length| server.begin("POST", "/none", &[("Connection", "keep-alive"), ("Content-Length", length)], b"");
    let read = |mut stream: TcpStream| {
        let mut text = String::new();
        stream.read_to_string(&mut text).map(|_| text).unwrap()
    };
    let mut stream = refused("4").unwrap();
    // Many clients send the body apart from the head.
    std::thread::sleep(Duration::from_millis(50));
    stream.write_all(b"bodyGET /status HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    let both = read(stream);
    assert!(both.starts_with("HTTP/1.1 404") && both.contains("HTTP/1.1 200"), "{both}");
    let last = read(refused("1000000").unwrap());
    assert!(last.starts_with("HTTP/1.1 404") && last.contains("connection: close"), "{last}");
}

#[test]
fn the_page_gets_labels_in_the_language_of_the_browser() {
    let labels = ":T_1 rdfs:label 'brine'@en, 'Sole\\u202E'@de .";
    let server = Server::with(&format!("{labels} :T_1 owl:disjointWith :Solid . :n a :T_1, :Solid ."), &[]);
    let headers = [("Accept-Language", "en;q=0.5, de-DE"), ("Content-Type", "application/x-www-form-urlencoded")];
    let check = server.try_send("POST", "/page/check", &headers, b"").unwrap().is(200).json();
    assert!(check["conflict"]["axioms"][0].as_str().unwrap().contains(":T_1"), "{check}");
    assert!(check["conflict"]["assertions"].to_string().contains("is a · Sole"), "{check}");
}

#[test]
fn unique_names_hold_from_one_update_to_the_next() {
    let server = Server::with(":by a owl:ObjectProperty, owl:FunctionalProperty . :r :by :p1 .", &["--unique-names"]);
    let values = || server.quads().into_iter().filter(|quad| quad.starts_with(":r :by")).count();
    server.update("INSERT DATA { :r :by :p2 }").is(200);
    assert_eq!(values(), 1);
    server.update("INSERT DATA { :p2 owl:sameAs :p3 }").is(200);
    server.update("INSERT DATA { :r :by :p3 }").is(200);
    assert_eq!(values(), 2);
}
