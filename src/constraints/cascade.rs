//! Removes facts, and then each fact that has lost the last witness of a positive constraint.

use std::iter::Peekable;

use rustc_hash::FxHashMap;

use super::index::{Index, Support};
use super::rule::{Pattern, Rule};
use super::search::{Search, StoredFacts};
use crate::error::Result;
use crate::store::{Graph, Id, IdMap, Triple};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Fate {
    #[default]
    Stays,
    /// It goes, but still counts as a witness, so that exactly one removal is the loss of the last.
    Queued,
    Gone,
}

/// A fact that has to go.
#[derive(Clone, Copy)]
pub(super) struct Removal<'a> {
    pub(super) fact: Triple,
    /// The fact whose removal or insertion forces it, and the constraint; `None` if it was requested.
    pub(super) cause: Option<(Triple, &'a Rule)>,
}

type Witnesses<'a> = Peekable<Box<dyn Iterator<Item = Triple> + 'a>>;

pub(super) struct Cascade<'a> {
    index: &'a Index,
    store: StoredFacts<'a>,
    insertions: &'a Graph,
    /// By row of the graph.
    fates: IdMap<Fate>,
    /// Long searches for a witness, each paused at the first one that is left.
    paused: FxHashMap<(usize, Pattern), Witnesses<'a>>,
    /// The stored facts that go, each after its cause. This is also the queue.
    pub(super) removals: Vec<Removal<'a>>,
    /// The first fact of the insertions that would have to go.
    pub(super) conflict: Option<Removal<'a>>,
}

impl<'a> Cascade<'a> {
    pub(super) fn new(index: &'a Index, store: StoredFacts<'a>, insertions: &'a Graph) -> Self {
        let (fates, paused) = Default::default();
        Self { index, store, insertions, fates, paused, removals: Vec::new(), conflict: None }
    }

    pub(super) fn remove(&mut self, fact: Triple, cause: Option<(Triple, &'a Rule)>) {
        if self.insertions.contains(fact) {
            self.conflict.get_or_insert(Removal { fact, cause });
        } else if let Some(row) = self.store.graph.row(fact).filter(|&row| self.store.graph.at(row).is_some()) {
            let fate = self.fates.entry(Id(row as u32));
            if *fate == Fate::Stays {
                *fate = Fate::Queued;
                self.removals.push(Removal { fact, cause });
            }
        }
    }

    pub(super) fn run(&mut self) -> Result<()> {
        let StoredFacts { terms, graph, .. } = self.store;
        let index = self.index;
        let insertions = self.insertions;
        let mut search = Search::new(self.store);
        let mut next = 0;
        while self.conflict.is_none()
            && let Some(&Removal { fact, .. }) = self.removals.get(next)
        {
            next += 1;
            search.spend(1)?;
            if let Some(row) = graph.row(fact) {
                *self.fates.entry(Id(row as u32)) = Fate::Gone;
            }
            for support in index.supports(fact) {
                if !self.has_witness(&support) {
                    let pattern = support.dependents();
                    let dependents = pattern.matches(graph).chain(pattern.matches(insertions));
                    for dependent in dependents.filter(|&dependent| support.is_needed_by(terms, dependent)) {
                        self.remove(dependent, Some((fact, support.rule)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a witness is left, given that one has just gone.
    fn has_witness(&mut self, support: &Support<'_>) -> bool {
        let pattern = support.witnesses;
        let graph = self.store.graph;
        let insertions = self.insertions;
        if pattern.fact().is_some() {
            return false;
        }
        let fates = &self.fates;
        let is_gone = |fact: &Triple| graph.row(*fact).is_some_and(|row| fates.get(Id(row as u32)) == Fate::Gone);
        let witnesses = move || pattern.matches(insertions).chain(pattern.matches(graph));
        if !pattern.is_crowded(graph) && !pattern.is_crowded(insertions) {
            return witnesses().any(|fact| !is_gone(&fact));
        }
        let start = || (Box::new(witnesses()) as Box<dyn Iterator<Item = Triple>>).peekable();
        let left = self.paused.entry((support.number, pattern)).or_insert_with(start);
        while left.next_if(is_gone).is_some() {}
        left.peek().is_some()
    }
}
