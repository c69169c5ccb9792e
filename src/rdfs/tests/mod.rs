mod definitions;
mod edges;
mod papers;
mod random;
mod rewriting;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{PlannedChange, Rewriter, Semantics, State, UpdateTarget};
use crate::control::Control;
use crate::error::Result;
use crate::plan::Revision;
use crate::sparql::{Evaluator, Facts, Filled, Form, Query, Request, Results, Scope, Text};
use crate::store::{Graph, Prefixes, Terms, Triple};

type Triples = BTreeSet<Triple>;

fn text(text: &str) -> Text<'_> {
    Text { source: "test", text, base: None }
}

/// A graph with its state, driven the way the engine drives them.
#[derive(Clone)]
struct Kb {
    terms: Arc<Terms>,
    prefixes: Prefixes,
    graph: Graph,
    state: State,
    protected: Triples,
}

impl Kb {
    fn new(turtle: &str) -> Self {
        let terms = Arc::new(Terms::default());
        let graph = Graph::default();
        let mut prefixes = Prefixes::default();
        prefixes.declare("", "http://example.org/");
        prefixes.declare_standard();
        let mut kb = Self { state: State::new(&terms, &graph), terms, prefixes, graph, protected: Triples::new() };
        kb.plain(&format!("INSERT DATA {{ {turtle} }}"));
        kb
    }

    fn request(&self, update: &str) -> Request {
        Request::parse(text(update), &self.prefixes).unwrap_or_else(|error| panic!("{error}\n{update}"))
    }

    fn fill(&self, facts: &dyn Facts, request: &Request, index: usize) -> Filled {
        let evaluator = Evaluator { terms: &self.terms, scope: Scope::Union(facts), control: &Control::new() };
        evaluator.fill(request, &request.operations[index]).unwrap()
    }

    fn parse(&self, turtle: &str) -> Triples {
        self.fill(&self.graph, &self.request(&format!("INSERT DATA {{ {turtle} }}")), 0).insert.into_iter().collect()
    }

    fn change(&mut self, remove: &[Triple], add: &[Triple]) {
        assert!(remove.iter().all(|&it| self.graph.remove(it)) && add.iter().all(|&it| self.graph.insert(it)));
    }

    /// Runs a request with no reasoning.
    fn plain(&mut self, update: &str) {
        let request = self.request(update);
        for index in 0..request.operations.len() {
            let filled = self.fill(&self.graph, &request, index);
            let mut remove = filled.deleted();
            let mut add = filled.inserted();
            remove.retain(|it| self.graph.contains(*it) && !add.contains(it));
            add.retain(|&it| !self.graph.contains(it));
            self.change(&remove, &add);
            self.state.update(&self.terms, &self.graph, &remove, &add);
        }
    }

    fn with_store<T>(&self, call: impl FnOnce(&UpdateTarget<'_>) -> T) -> T {
        let is_protected = &|triple| self.protected.contains(&triple);
        let control = &Control::new();
        call(&UpdateTarget { terms: &self.terms, graph: &self.graph, prefixes: &self.prefixes, is_protected, control })
    }

    fn take(&mut self, PlannedChange { revision, advance }: PlannedChange) -> Revision {
        self.change(&revision.shared.remove, &revision.shared.add);
        self.state.advance(advance);
        revision
    }

    fn prepare(&mut self, semantics: Semantics) -> Revision {
        self.take(self.with_store(|store| self.state.prepare(store, semantics)).unwrap())
    }

    /// Runs a request up to its end or its first refusal, and gives the last revision.
    fn update(&mut self, semantics: Semantics, update: &str) -> Revision {
        let request = self.request(update);
        let mut revision = self.prepare(semantics);
        for index in 0..request.operations.len() {
            if revision.refusal.is_none() {
                let filled = self.fill(&self.state.facts(&self.terms, &self.graph), &request, index);
                revision = self.take(self.with_store(|store| self.state.plan(store, semantics, &filled)).unwrap());
            }
        }
        revision
    }

    fn rewrite(&self, call: impl FnOnce(Rewriter<'_>) -> Result<String>) -> Result<String> {
        call(Rewriter {
            terms: &self.terms,
            graph: &self.graph,
            schema: self.state.schema(),
            target: None,
            control: &Control::new(),
        })
    }

    fn rewrite_update(&self, semantics: Semantics, update: &str) -> Result<String> {
        self.rewrite(|rewriter| rewriter.update(&self.request(update), semantics))
    }

    fn query(&self, query: &str) -> Query {
        Query::parse(text(query), &self.prefixes).unwrap_or_else(|error| panic!("{error}\n{query}"))
    }

    /// The rows of an answer, sorted, with repeats.
    fn answers(&self, facts: &dyn Facts, query: &str) -> Vec<String> {
        let evaluator = Evaluator { terms: &self.terms, scope: Scope::Union(facts), control: &Control::new() };
        let algebra = self.query(query).algebra;
        let mut results = Results::empty(&Form::of(&algebra));
        let mut collect = |row: &[Option<oxrdf::TermRef<'_>>]| {
            results.push(row);
            std::ops::ControlFlow::Continue(())
        };
        evaluator.rows(&algebra, &mut collect).unwrap();
        let mut rows: Vec<String> = match results {
            Results::Boolean(answer) => vec![answer.to_string()],
            Results::Graph(triples) => triples.iter().map(ToString::to_string).collect(),
            Results::Solutions { rows, .. } => {
                let cell = |cell: &Option<oxrdf::Term>| cell.as_ref().map_or("-".into(), ToString::to_string);
                rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(" ")).collect()
            }
        };
        rows.sort();
        rows
    }

    fn entailed_answers(&self, query: &str) -> Vec<String> {
        self.answers(&self.state.facts(&self.terms, &self.graph), query)
    }

    fn rewritten_answers(&self, query: &str) -> Vec<String> {
        self.answers(&self.graph, &self.rewrite(|rewriter| rewriter.query(&self.query(query))).unwrap())
    }

    fn is_unsafe(&self, update: &str) -> bool {
        self.answers(&self.graph, &self.rewrite(|rewriter| rewriter.check(&self.request(update))).unwrap()) == ["true"]
    }

    /// Sorted lines, with every blank node written alike.
    fn lines(&self, triples: impl IntoIterator<Item = Triple>) -> Vec<String> {
        let term = |id| if self.terms.is_blank(id) { "[]".into() } else { self.prefixes.term(&self.terms, id) };
        let mut lines: Vec<_> =
            triples.into_iter().map(|it| [it.subject, it.predicate, it.object].map(term).join(" ")).collect();
        lines.sort();
        lines
    }

    #[track_caller]
    fn assert_facts(&self, turtle: &str) {
        let facts = self.graph.iter().filter(|&it| !self.state.schema().is_schema(it));
        assert_eq!(self.lines(facts), self.lines(self.parse(turtle)));
    }

    /// Runs a request directly, after checking that its rewriting does the same.
    #[track_caller]
    fn update_both_ways(&mut self, semantics: Semantics, update: &str) -> Revision {
        self.prepare(if semantics.reduces() { Semantics::Red0 } else { Semantics::Mat0 });
        let mut store = self.clone();
        let before = self.lines(self.graph.iter()).join(" .\n");
        let rewriting = self.rewrite_update(semantics, update).unwrap();
        store.plain(&rewriting);
        let revision = self.update(semantics, update);
        let direct = self.lines(self.graph.iter());
        let rewritten = store.lines(store.graph.iter());
        let only =
            |own: &[String], other: &[String]| own.iter().filter(|it| !other.contains(it)).cloned().collect::<Vec<_>>();
        let missing = only(&direct, &rewritten);
        let extra = only(&rewritten, &direct);
        assert!(
            direct == rewritten,
            "{semantics:?} lacks {missing:?}, adds {extra:?}\n{before}\n{update}\n{rewriting}"
        );
        revision
    }
}
