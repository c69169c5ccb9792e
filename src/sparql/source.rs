//! What the evaluator reads: facts in ids, behind its dataset trait.

use std::cell::RefCell;
use std::rc::Rc;

use oxrdf::Term;
use rustc_hash::FxHashMap;
use spareval::{InternalQuad, QueryableDataset};

use super::{Facts, Overlay};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, Quad, Terms};

/// What patterns are matched against.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// One graph that stands for all graphs. Patterns that name a graph are an error.
    Union(&'a dyn Facts),
    /// The stored graphs, as in plain SPARQL.
    Graphs(&'a Overlay<'a>),
}

/// A term during evaluation. Those that the dictionary lacks are kept out of it, as it never shrinks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Known(Id),
    Passing(u32),
}

/// The real error is kept in [`Source::failure`], because the evaluator swallows some.
#[derive(Debug, thiserror::Error)]
#[error("the evaluation was stopped")]
pub(super) struct Stopped;

#[derive(Default)]
struct Scratch {
    numbers: FxHashMap<Term, u32>,
    terms: Vec<Term>,
    failure: Option<Error>,
}

#[derive(Clone)]
pub(super) struct Source<'a> {
    terms: &'a Terms,
    scope: Scope<'a>,
    control: &'a Control,
    scratch: Rc<RefCell<Scratch>>,
}

type Quads<'a> = Box<dyn Iterator<Item = Quad> + 'a>;

impl<'a> Source<'a> {
    pub(super) fn new(terms: &'a Terms, scope: Scope<'a>, control: &'a Control) -> Self {
        Self { terms, scope, control, scratch: Rc::default() }
    }

    /// The first error that any lookup met.
    pub(super) fn failure(&self) -> Option<Error> {
        self.scratch.borrow_mut().failure.take()
    }

    fn keep<T>(&self, result: Result<T>) -> Result<T, Stopped> {
        result.map_err(|error| {
            self.scratch.borrow_mut().failure.get_or_insert(error);
            Stopped
        })
    }

    fn id(&self, value: Value) -> Id {
        match value {
            Value::Known(id) => id,
            // A literal that is stored nowhere may still have the value of one that is.
            Value::Passing(number) => self.terms.intern(self.scratch.borrow().terms[number as usize].as_ref()),
        }
    }

    fn quads(&self, pattern: [Option<Id>; 3], graph: Option<Option<Id>>) -> Result<Quads<'a>> {
        self.control.check()?;
        Ok(match (self.scope, graph) {
            (Scope::Union(facts), Some(None)) => {
                let triples = facts.matching(pattern[0], pattern[1], pattern[2])?;
                Box::new(triples.into_iter().map(|triple| Quad { triple, graph: None }))
            }
            (Scope::Union(_), _) => return Err(named_graphs_error()),
            (Scope::Graphs(graphs), Some(graph)) => Box::new(graphs.matching(graph, pattern)),
            (Scope::Graphs(graphs), None) => {
                Box::new(graphs.graph_names().into_iter().flat_map(move |name| graphs.matching(Some(name), pattern)))
            }
        })
    }
}

pub(super) fn named_graphs_error() -> Error {
    Error::Usage(
        "entailment is over the union of all graphs, so a pattern cannot name one (GRAPH, FROM, USING, WITH); \
         leave the name out, or use --semantics plain or --entailment none"
            .into(),
    )
}

impl<'a> QueryableDataset<'a> for Source<'a> {
    type InternalTerm = Value;
    type Error = Stopped;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Stopped>> + use<'a> {
        let given = [subject, predicate, object].map(Option::<&Value>::copied);
        let graph = graph.map(|graph| graph.map(|&name| self.id(name)));
        let mut quads = Some(self.keep(self.quads(given.map(|value| value.map(|value| self.id(value))), graph)));
        let source = self.clone();
        std::iter::from_fn(move || {
            // One quad may feed a large cross product, so the clock is read for each.
            let next = quads.as_mut()?.as_mut().map_err(|_| Stopped).and_then(|quads| {
                quads.next().map(|quad| source.keep(source.control.check()).map(|()| quad)).transpose()
            });
            if next.is_err() {
                quads = None;
            }
            Some(next.transpose()?.map(|Quad { triple, graph }| InternalQuad {
                subject: given[0].unwrap_or(Value::Known(triple.subject)),
                predicate: given[1].unwrap_or(Value::Known(triple.predicate)),
                object: given[2].unwrap_or(Value::Known(triple.object)),
                graph_name: graph.map(Value::Known),
            }))
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Value, Stopped>> + use<'a> {
        let names = match self.scope {
            Scope::Graphs(graphs) => graphs.graph_names().into_iter().map(|name| Ok(Value::Known(name))).collect(),
            Scope::Union(_) => vec![self.keep(Err(named_graphs_error()))],
        };
        names.into_iter()
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Stopped> {
        let mut scratch = self.scratch.borrow_mut();
        if let Some(&number) = scratch.numbers.get(&term) {
            return Ok(Value::Passing(number));
        }
        Ok(self.terms.find(term.as_ref()).map(Value::Known).unwrap_or_else(|| {
            let number = scratch.terms.len() as u32;
            scratch.terms.push(term.clone());
            scratch.numbers.insert(term, number);
            Value::Passing(number)
        }))
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Stopped> {
        Ok(match value {
            Value::Known(id) => self.terms.get(id).into_owned(),
            Value::Passing(number) => self.scratch.borrow().terms[number as usize].clone(),
        })
    }
}
