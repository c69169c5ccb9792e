//! One graph of a store, and questions to it whose answers are known to be whole.

use std::time::Duration;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::client::Client;
use super::literals::StoredForms;
use super::results::Results;
use super::text::{SCRATCH, batches, held, statements};
use crate::api::Destination;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::grouped;

/// The graph that holds the knowledge base.
#[derive(Debug, Clone)]
pub(crate) enum Target {
    Default,
    Named(NamedNode),
}

pub(crate) struct RemoteGraph {
    pub(crate) client: Client,
    name: Option<NamedNode>,
    pub(super) forms: StoredForms,
}

impl RemoteGraph {
    /// Without a target it is the default graph, provided that there is no other.
    ///
    /// Stores differ in whether their default graph shows the named ones, and in what deleting from it then does.
    pub(crate) fn new(mut client: Client, target: Option<Target>, control: &Control) -> Result<Self> {
        control.stage("asking the store");
        client.switch_inference_off(control)?;
        let mut graph = Self { client, name: None, forms: StoredForms::default() };
        let in_named_graphs = format!("GRAPH ?g {{ ?s ?p ?o }} FILTER(!STRSTARTS(STR(?g), \"{SCRATCH}\"))");
        match target {
            Some(Target::Named(name)) => {
                graph.name = Some(name.clone());
                if graph.sample("?s ?p ?o", 1, control)?.is_empty() {
                    return Err(Error::Usage(format!("the store has no triple in the graph {name}")));
                }
            }
            None if !graph.sample(&in_named_graphs, 1, control)?.is_empty() => {
                return Err(Error::Usage(
                    "the store has named graphs; say which one is the knowledge base with --graph IRI or --graph default"
                        .into(),
                ));
            }
            _ => {}
        }
        if graph.gives_doubles_as_decimals(control)? {
            graph.forms.floating = Some(FxHashMap::default());
        }
        Ok(graph)
    }

    fn gives_doubles_as_decimals(&self, control: &Control) -> Result<bool> {
        let double = Literal::new_typed_literal("0.5", xsd::DOUBLE);
        let pattern = format!("BIND(<{SCRATCH}s> AS ?s) BIND(<{SCRATCH}p> AS ?p) BIND({double} AS ?o)");
        let echo = self.sample(&pattern, 1, control)?;
        Ok(matches!(&echo[..], [[_, _, Term::Literal(number)]] if number.datatype() == xsd::DECIMAL))
    }

    /// Nothing for the default graph.
    pub(crate) fn name(&self) -> Option<&NamedNode> {
        self.name.as_ref()
    }

    /// What a patch must know to work on this graph.
    pub(crate) fn destination(&self) -> Destination<'_> {
        Destination { graph: self.name(), objects: Some(&self.forms.tagged) }
    }

    /// The same graph with whatever the store infers by default.
    pub(super) fn with_inference(&self) -> Self {
        Self { client: self.client.with_inference(), name: self.name.clone(), forms: StoredForms::default() }
    }

    /// What owlrev has put in the store for its own ends is removed even after Ctrl-C or the time limit.
    pub(super) fn time_to_tidy() -> Control {
        Control::new().with_timeout(Duration::from_secs(30))
    }

    /// A pattern or template, confined to the graph.
    pub(super) fn within(&self, pattern: &str) -> String {
        match &self.name {
            Some(name) => format!("GRAPH {name} {{ {pattern} }}"),
            None => pattern.to_owned(),
        }
    }

    /// `INSERT DATA` or `DELETE DATA` of triples in SPARQL.
    pub(super) fn data(&self, verb: &str, triples: &[String]) -> String {
        format!("{verb} DATA {{ {} }}", self.within(&statements(triples)))
    }

    /// Runs an ASK query that names the graph itself.
    pub(crate) fn ask(&self, query: &str, control: &Control) -> Result<bool> {
        self.client.query(query, control)?.boolean.ok_or_else(|| unusable("an ASK query got no boolean"))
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
        let mut seen = FxHashSet::default();
        let mut all = Vec::new();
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
        batches(triples, String::len).map(|chunk| self.count(&held(chunk), control)).sum()
    }

    fn count(&self, pattern: &str, control: &Control) -> Result<usize> {
        self.select("(COUNT(*) AS ?n)", pattern, "", control)?.count().ok_or_else(|| unusable("a COUNT got no number"))
    }

    fn select(&self, what: &str, pattern: &str, window: &str, control: &Control) -> Result<Results> {
        control.check()?;
        self.client.query(&format!("SELECT {what} {}WHERE {{ {pattern} }} {window}", self.from()), control)
    }

    fn from(&self) -> String {
        self.name().map(|name| format!("FROM {name} ")).unwrap_or_default()
    }
}

fn triples_of(results: Results) -> Result<Vec<[Term; 3]>> {
    results.triples().map_err(|fault| unusable(&fault))
}

fn unusable(fault: &str) -> Error {
    Error::Remote(format!("a reply of the store cannot be used: {fault}"))
}
