//! The W3C tests of the SPARQL 1.1 Protocol, as their manifest describes them. The IRIs in it are only names.

use oxrdf::{Graph, NamedNode, NamedOrBlankNodeRef, TermRef, Triple};
use oxrdfio::{RdfFormat, RdfParser};
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput as Output};

use crate::harness::{Response, Server};
use crate::support::{Folder, shared};

/// A node of the manifest, whose properties are told by the ends of their IRIs.
#[derive(Clone, Copy)]
struct Node<'a>(&'a Graph, TermRef<'a>);

impl<'a> Node<'a> {
    fn all(self, property: &str) -> Vec<Self> {
        let subject: NamedOrBlankNodeRef<'_> = match self.1 {
            TermRef::NamedNode(iri) => iri.into(),
            TermRef::BlankNode(blank) => blank.into(),
            TermRef::Literal(_) => return Vec::new(),
        };
        let triples = self.0.triples_for_subject(subject);
        let fitting = triples.filter(|triple| triple.predicate.as_str().rsplit('#').next() == Some(property));
        fitting.map(|triple| Self(self.0, triple.object)).collect()
    }

    fn one(self, property: &str) -> Option<Self> {
        self.all(property).pop()
    }

    fn list(self, property: &str) -> Vec<Self> {
        std::iter::successors(self.one(property), |cell| cell.one("rest"))
            .filter_map(|cell| cell.one("first"))
            .collect()
    }

    fn text(self) -> &'a str {
        match self.1 {
            TermRef::NamedNode(iri) => iri.as_str(),
            TermRef::BlankNode(blank) => blank.as_str(),
            TermRef::Literal(literal) => literal.value(),
        }
    }

    fn get(self, property: &str) -> &'a str {
        self.one(property).map_or("", Self::text)
    }
}

fn read(name: &str) -> String {
    std::fs::read_to_string(shared("data/sparql11/protocol").join(name)).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_protocol_test_passes() {
    let root = NamedNode::new("file:///manifest.ttl").unwrap();
    let parser = RdfParser::from_format(RdfFormat::Turtle).with_base_iri(root.as_str()).unwrap();
    let graph: Graph = parser.for_slice(&read("manifest.ttl")).map(|quad| Triple::from(quad.unwrap())).collect();
    let tests = Node(&graph, root.as_ref().into()).list("entries");
    assert_eq!(tests.len(), 34);
    for test in tests {
        let server = Server::start(&Folder::new(), &["--semantics", "plain", "--entailment", "none"]);
        for data in test.all("graphData") {
            let triples = read(data.get("graph").trim_start_matches("file:///"));
            server.update(&format!("INSERT DATA {{ GRAPH <{}> {{ {triples} }} }}", data.get("label"))).is(200);
        }
        let requests = test.one("action").unwrap().list("requests");
        assert!(!requests.is_empty());
        for request in requests {
            let response = send(&server, test.text(), request);
            assert!(is_expected(&response, request.one("resp").unwrap()), "{}: {response:?}", test.text());
        }
    }
}

fn send(server: &Server, test: &str, request: Node<'_>) -> Response {
    let headers: Vec<_> =
        request.list("headers").iter().map(|it| (it.get("fieldName"), it.get("fieldValue"))).collect();
    let body = request.one("body").map_or(Vec::new(), |body| match body.get("characterEncoding") {
        "UTF-16" => body.get("chars").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => body.get("chars").into(),
    });
    // A test of updates looks at their effect with a query.
    let is_query = !test.contains("update") || headers.iter().any(|header| header.1 == "application/sparql-query");
    let target = request.get("absolutePath").replacen("/sparql/", if is_query { "/query" } else { "/update" }, 1);
    server.send(request.get("methodName"), &target, &headers, body)
}

fn is_expected(response: &Response, expected: Node<'_>) -> bool {
    let class = format!("StatusCode{}xx", response.status / 100);
    let results = QueryResultsFormat::from_media_type(response.media_type())
        .and_then(|format| QueryResultsParser::from_format(format).for_slice(&response.body).ok());
    let has_format = match (expected.get("expectedFormat"), results) {
        ("boolean", Some(Output::Boolean(answer))) => {
            ["", &answer.to_string()].contains(&expected.get("expectedBoolean"))
        }
        ("tabular", Some(Output::Solutions(mut solutions))) => solutions.all(|solution| solution.is_ok()),
        ("RDF", _) => RdfFormat::from_media_type(response.media_type())
            .is_some_and(|format| RdfParser::from_format(format).for_slice(&response.body).all(|quad| quad.is_ok())),
        (format, _) => format.is_empty() && expected.one("expectedBoolean").is_none(),
    };
    has_format && expected.all("expectedStatus").iter().any(|status| status.text().ends_with(&class))
}
