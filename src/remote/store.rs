//! One graph of a store, and questions to it whose answers are known to be whole.

use oxrdf::{NamedNode, Term};
use rustc_hash::FxHashSet;

use super::client::Client;
use super::results::Results;
use super::text::{MAX_ROWS, held};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::grouped;

/// The graph that holds the knowledge base.
#[derive(Debug, Clone)]
pub(crate) enum Target {
    Default,
    Named(NamedNode),
}

pub(crate) struct Store {
    pub(crate) client: Client,
    graph: Option<NamedNode>,
}

impl Store {
    /// Without a target it is the default graph, provided that there is no other.
    ///
    /// Stores differ in whether their default graph shows the named ones, and in what deleting from it then does.
    pub(crate) fn new(client: Client, target: Option<Target>, control: &Control) -> Result<Self> {
        control.stage("asking the store");
        let mut store = Self { client, graph: None };
        match target {
            Some(Target::Named(graph)) => {
                store.graph = Some(graph.clone());
                if store.sample("?s ?p ?o", 1, control)?.is_empty() {
                    return Err(Error::Usage(format!("the store has no triple in the graph {graph}")));
                }
            }
            None if !store.sample("GRAPH ?g { ?s ?p ?o }", 1, control)?.is_empty() => {
                return Err(Error::Usage(
                    "the store has named graphs; say which one is the knowledge base with --graph IRI or --graph default"
                        .into(),
                ));
            }
            _ => {}
        }
        Ok(store)
    }

    /// Runs an ASK query that has `ASK {` on a line of its own.
    pub(crate) fn ask(&self, query: &str, control: &Control) -> Result<bool> {
        let line = |line| if line == "ASK {" { format!("ASK {}{{\n", self.from()) } else { format!("{line}\n") };
        let answer = self.client.query(&query.lines().map(line).collect::<String>(), control)?.boolean;
        answer.ok_or_else(|| unusable("an ASK query got no boolean"))
    }

    /// Confines to the graph a request that names none, and whose operations start their lines.
    pub(crate) fn confined(&self, request: &str) -> String {
        let Some(graph) = &self.graph else { return request.into() };
        let (mut text, mut is_at_start, mut is_data) = (String::new(), true, false);
        for line in request.lines() {
            let is_head = is_at_start && (line.starts_with("DELETE") || line.starts_with("INSERT"));
            if is_head {
                (is_at_start, is_data) = (false, line["DELETE".len()..].starts_with(" DATA"));
            }
            is_at_start |= line == ";";
            text += &match line {
                _ if is_head && is_data => {
                    let end = if line.ends_with('}') { " }" } else { "" };
                    format!("{}{end}\n", line.replacen('{', &format!("{{ GRAPH {graph} {{"), 1))
                }
                _ if is_head => format!("WITH {graph}\n{line}\n"),
                "}" if is_data => "} }\n".into(),
                _ => format!("{line}\n"),
            };
        }
        text
    }

    /// The number of triples that a pattern binds to `?s ?p ?o`.
    pub(super) fn size(&self, pattern: &str, control: &Control) -> Result<usize> {
        self.count(&format!("{{ SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }} }}"), control)
    }

    /// All those triples, of which there should be `size`. A store that cuts its replies is asked page by page.
    pub(super) fn triples(&self, pattern: &str, size: usize, control: &Control) -> Result<Vec<[Term; 3]>> {
        if size == 0 {
            return Ok(Vec::new());
        }
        let first = triples_of(self.select("DISTINCT ?s ?p ?o", pattern, "", control)?)?;
        if first.len() == size {
            return Ok(first);
        }
        let ordered = format!("{{ SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }} ORDER BY ?s ?p ?o }}");
        let (mut seen, mut all) = (FxHashSet::default(), Vec::new());
        while all.len() < size && (1..size).contains(&first.len()) {
            let window = format!("LIMIT {} OFFSET {}", first.len(), all.len());
            let page = triples_of(self.select("?s ?p ?o", &ordered, &window, control)?)?;
            if page.iter().flatten().any(Term::is_blank_node) {
                return Err(Error::Limit(format!(
                    "the store cuts its replies at {} rows, and {} triples with blank nodes among them must come in \
                     one, as their labels differ between replies. Raise the store's limit.",
                    grouped(first.len()),
                    grouped(size)
                )));
            }
            if page.is_empty() || !page.iter().all(|triple| seen.insert(triple.clone())) {
                break;
            }
            all.extend(page);
        }
        if all.len() == size {
            return Ok(all);
        }
        Err(Error::Limit(format!(
            "the store counted {} triples and gave {}: it cuts its replies short, or it changed meanwhile",
            grouped(size),
            grouped(all.len().max(first.len()))
        )))
    }

    /// Some of the triples that a pattern binds.
    pub(super) fn sample(&self, pattern: &str, limit: usize, control: &Control) -> Result<Vec<[Term; 3]>> {
        triples_of(self.select("?s ?p ?o", pattern, &format!("LIMIT {limit}"), control)?)
    }

    /// How many of these triples, each in SPARQL, the store holds.
    pub(super) fn holding(&self, triples: &[String], control: &Control) -> Result<usize> {
        triples.chunks(MAX_ROWS).map(|chunk| self.count(&held(chunk), control)).sum()
    }

    fn count(&self, pattern: &str, control: &Control) -> Result<usize> {
        self.select("(COUNT(*) AS ?n)", pattern, "", control)?.count().ok_or_else(|| unusable("a COUNT got no number"))
    }

    fn select(&self, what: &str, pattern: &str, window: &str, control: &Control) -> Result<Results> {
        control.check()?;
        self.client.query(&format!("SELECT {what} {}WHERE {{ {pattern} }} {window}", self.from()), control)
    }

    fn from(&self) -> String {
        self.graph.as_ref().map(|graph| format!("FROM {graph} ")).unwrap_or_default()
    }
}

fn triples_of(results: Results) -> Result<Vec<[Term; 3]>> {
    results.triples().map_err(|fault| unusable(&fault))
}

fn unusable(fault: &str) -> Error {
    Error::Remote(format!("a reply of the store cannot be used: {fault}"))
}
