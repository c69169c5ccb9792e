//! A SPARQL store on loopback, whose replies a test can spoil.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use oxrdf::{BlankNode, Dataset, GraphName, Quad, Term};
use oxrdfio::{RdfFormat, RdfParser};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{DeleteInsertQuad, QueryEvaluator, QueryResults};
use spargebra::{GraphUpdateOperation, SparqlParser};

use crate::jena::Jena;
use crate::support::{Folder, PREFIXES, Run, short};

#[derive(Debug, Clone)]
pub struct Request {
    pub head: String,
    pub is_update: bool,
    pub text: String,
}

/// Gives the bytes of a reply in place of the right one. No bytes closes the connection.
type Meddler = Box<dyn FnMut(&Request, &mut Dataset) -> Option<String> + Send>;

#[derive(Default)]
pub struct State {
    pub dataset: Dataset,
    pub requests: Vec<Request>,
    /// Rows beyond this many are silently left out.
    pub max_rows: Option<usize>,
    pub meddler: Option<Meddler>,
}

pub struct Mock {
    pub url: String,
    state: Arc<Mutex<State>>,
}

pub fn parse(statements: &str) -> Dataset {
    let text = format!("{PREFIXES}{statements}");
    RdfParser::from_format(RdfFormat::TriG).for_slice(&text).map(Result::unwrap).collect()
}

pub fn reply(status: u16, headers: &str, body: &str) -> String {
    format!("HTTP/1.1 {status} X\r\n{headers}Content-Length: {}\r\n\r\n{body}", body.len())
}

pub fn lines(dataset: &Dataset) -> BTreeSet<String> {
    dataset.iter().map(|quad| short(&quad.to_string())).collect()
}

impl Mock {
    pub fn with(statements: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/sparql", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State { dataset: parse(statements), ..State::default() }));
        let shared = Arc::clone(&state);
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let state = Arc::clone(&shared);
                std::thread::spawn(move || serve(&stream.unwrap(), &state));
            }
        });
        Self { url, state }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn meddle(self, meddler: impl FnMut(&Request, &mut Dataset) -> Option<String> + Send + 'static) -> Self {
        self.state().meddler = Some(Box::new(meddler));
        self
    }

    pub fn holds(&self, line: &str) -> bool {
        lines(&self.state().dataset).contains(line)
    }

    pub fn updates(&self) -> usize {
        self.state().requests.iter().filter(|request| request.is_update).count()
    }

    pub fn update(&self, text: &str, flags: &[&str]) -> Run {
        self.update_in(&Folder::new(), text, flags)
    }

    pub fn update_in(&self, folder: &Folder, text: &str, flags: &[&str]) -> Run {
        let text = format!("PREFIX : <http://example.org/> {text}");
        folder.run(&[&["update", "-e", &text, "--endpoint", &self.url], flags].concat())
    }
}

fn serve(mut stream: &TcpStream, state: &Mutex<State>) {
    let mut reader = BufReader::new(stream);
    while let Some(request) = read(&mut reader) {
        let bytes = {
            let State { dataset, requests, max_rows, meddler } = &mut *state.lock().unwrap();
            requests.push(request.clone());
            meddler.as_mut().and_then(|meddler| meddler(&request, dataset)).unwrap_or_else(|| {
                let body = if request.is_update {
                    apply(dataset, &request.text)
                } else {
                    answer(dataset, &request.text, *max_rows)
                };
                reply(200, "Content-Type: application/sparql-results+json\r\n", &body)
            })
        };
        if bytes.is_empty() || stream.write_all(bytes.as_bytes()).is_err() {
            return;
        }
    }
}

fn read(reader: &mut impl BufRead) -> Option<Request> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        reader.read_line(&mut head).ok().filter(|&length| length > 0)?;
    }
    let length = head.to_lowercase().split_once("content-length: ")?.1.lines().next()?.parse().ok()?;
    let mut body = Vec::new();
    reader.take(length).read_to_end(&mut body).ok()?;
    if head.contains(": application/sparql-update") {
        return Some(Request { head, is_update: true, text: String::from_utf8(body).unwrap() });
    }
    assert!(body.len() <= 200_000, "Jetty would not take this form");
    let (field, text) = form_urlencoded::parse(&body).next()?;
    Some(Request { head, is_update: field == "update", text: text.into() })
}

pub fn answer(dataset: &Dataset, text: &str, max_rows: Option<usize>) -> String {
    static REPLIES: AtomicUsize = AtomicUsize::new(0);
    if let Some(jena) = Jena::holding(dataset) {
        let mut results: serde_json::Value = serde_json::from_str(&jena.post("query", text)).unwrap();
        if let Some(rows) = results.pointer_mut("/results/bindings") {
            rows.as_array_mut().unwrap().truncate(max_rows.unwrap_or(usize::MAX));
        }
        return results.to_string();
    }
    let query = SparqlParser::new().parse_query(text).unwrap();
    let number = REPLIES.fetch_add(1, Ordering::Relaxed);
    let serializer = QueryResultsSerializer::from_format(QueryResultsFormat::Json);
    let bytes = match QueryEvaluator::new().prepare(&query).execute(dataset).unwrap() {
        QueryResults::Solutions(solutions) => {
            let mut writer =
                serializer.serialize_solutions_to_writer(Vec::new(), solutions.variables().into()).unwrap();
            // The protocol lets each reply label blank nodes in its own way.
            let relabel = |term: &Term| match term {
                Term::BlankNode(node) => BlankNode::new_unchecked(format!("r{number}{}", node.as_str())).into(),
                _ => term.clone(),
            };
            for solution in solutions.take(max_rows.unwrap_or(usize::MAX)).map(Result::unwrap) {
                let cells: Vec<_> = solution.iter().map(|(name, term)| (name, relabel(term))).collect();
                writer.serialize(cells.iter().map(|(name, term)| (*name, term))).unwrap();
            }
            writer.finish()
        }
        QueryResults::Boolean(answer) => serializer.serialize_boolean_to_writer(Vec::new(), answer),
        QueryResults::Graph(_) => panic!("no graph is asked for"),
    };
    String::from_utf8(bytes.unwrap()).unwrap()
}

pub fn apply(dataset: &mut Dataset, text: &str) -> String {
    if let Some(jena) = Jena::holding(dataset) {
        jena.post("update", text);
        *dataset = jena.dataset();
        return String::new();
    }
    let graph = |name| match name {
        spargebra::term::GraphName::NamedNode(name) => GraphName::from(name),
        spargebra::term::GraphName::DefaultGraph => GraphName::DefaultGraph,
    };
    for operation in SparqlParser::new().parse_update(text).unwrap().operations {
        let mut remove = Vec::new();
        let mut add = Vec::new();
        match operation {
            GraphUpdateOperation::InsertData { data } => {
                add.extend(
                    data.into_iter().map(|it| Quad::new(it.subject, it.predicate, it.object, graph(it.graph_name))),
                );
            }
            GraphUpdateOperation::DeleteData { data } => {
                remove.extend(
                    data.into_iter().map(|it| Quad::new(it.subject, it.predicate, it.object, graph(it.graph_name))),
                );
            }
            GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
                let evaluator = QueryEvaluator::new();
                for quad in
                    evaluator.prepare_delete_insert(delete, insert, None, using, &pattern).execute(&*dataset).unwrap()
                {
                    match quad.unwrap() {
                        DeleteInsertQuad::Delete(quad) => remove.push(quad),
                        DeleteInsertQuad::Insert(quad) => add.push(quad),
                    }
                }
            }
            GraphUpdateOperation::Drop { graph: spargebra::algebra::GraphTarget::NamedNode(name), .. } => {
                remove.extend(dataset.quads_for_graph_name(&name).map(Quad::from));
            }
            other => panic!("the mock has no {other}"),
        }
        for quad in &remove {
            dataset.remove(quad);
        }
        dataset.extend(add);
    }
    String::new()
}
