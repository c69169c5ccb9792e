//! Follows property paths.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::solution::{Flow, Halt, completes};
use crate::error::Result;
use crate::sparql::algebra::PathOfIds;
use crate::sparql::graphs::QueriedGraphs;
use crate::sparql::pool::TermPool;
use crate::store::Id;

/// Takes the two ends of a match.
type EndsFound<'a> = &'a mut dyn FnMut(Id, Id) -> Flow;

pub(super) struct PathWalker<'a> {
    pub(super) graphs: &'a QueriedGraphs<'a>,
    pub(super) graph: Option<Id>,
    pub(super) pool: &'a TermPool<'a>,
}

impl PathWalker<'_> {
    /// Whether it is the subject or the object of some triple.
    pub(super) fn is_node(&self, id: Id) -> Result<bool> {
        let occurs =
            |pattern| self.graphs.triples(self.graph, pattern)?.next().transpose().map(|first| first.is_some());
        Ok(occurs([Some(id), None, None])? || occurs([None, None, Some(id)])?)
    }

    pub(super) fn walk(&self, path: &PathOfIds, from: Option<Id>, to: Option<Id>, found: EndsFound<'_>) -> Flow {
        match path {
            PathOfIds::Link(link) => self.links([from, Some(*link), to], &[], found),
            PathOfIds::AnyLinkBut(excluded) => self.links([from, None, to], excluded, found),
            PathOfIds::Reverse(inner) => self.walk(inner, to, from, &mut |end, start| found(start, end)),
            PathOfIds::Alternative(options) => options.iter().try_for_each(|option| self.walk(option, from, to, found)),
            PathOfIds::Sequence(parts) => {
                let [first, second] = &**parts;
                if from.is_some() || to.is_none() {
                    self.walk(first, from, None, &mut |start, middle| {
                        self.walk(second, Some(middle), to, &mut |_, end| found(start, end))
                    })
                } else {
                    self.walk(second, None, to, &mut |middle, end| {
                        self.walk(first, None, Some(middle), &mut |start, _| found(start, end))
                    })
                }
            }
            &PathOfIds::Repeated { ref inner, may_skip, may_repeat } => {
                let repetition = Repetition { inner, may_skip, may_repeat };
                self.repeat(repetition, from, to, found)
            }
        }
    }

    fn links(&self, pattern: [Option<Id>; 3], excluded: &[Id], found: EndsFound<'_>) -> Flow {
        for triple in self.graphs.triples(self.graph, pattern)? {
            let triple = triple?;
            if !excluded.contains(&triple.predicate) {
                found(triple.subject, triple.object)?;
            }
        }
        Ok(())
    }

    fn repeat(&self, path: Repetition<'_>, from: Option<Id>, to: Option<Id>, found: EndsFound<'_>) -> Flow {
        match (from, to) {
            (Some(start), None) => self.spread(path, start, true, &mut |end| found(start, end)),
            (None, Some(end)) => self.spread(path, end, false, &mut |start| found(start, end)),
            (Some(start), Some(end)) => {
                // A lookup matches a literal by its value, so the search starts from that end.
                let is_forward = !self.pool.is_literal(end);
                let (origin, goal) = if is_forward { (start, end) } else { (end, start) };
                let stop_at_goal = &mut |node| if node == goal { Err(Halt::Enough) } else { Ok(()) };
                if completes(self.spread(path, origin, is_forward, stop_at_goal))? { Ok(()) } else { found(start, end) }
            }
            (None, None) => {
                let mut seen = FxHashSet::default();
                let mut start_at =
                    |start| if seen.insert(start) { self.repeat(path, Some(start), None, found) } else { Ok(()) };
                if path.may_skip {
                    self.links([None; 3], &[], &mut |subject, object| start_at(subject).and_then(|()| start_at(object)))
                } else {
                    self.walk(path.inner, None, None, &mut |start, _| start_at(start))
                }
            }
        }
    }

    /// Hands over each node that is reached once, the nearest first.
    fn spread(&self, path: Repetition<'_>, origin: Id, is_forward: bool, reached: &mut dyn FnMut(Id) -> Flow) -> Flow {
        let mut seen = FxHashSet::default();
        if path.may_skip {
            seen.insert(origin);
            reached(origin)?;
        }
        let mut open = VecDeque::from([origin]);
        while let Some(node) = open.pop_front() {
            let (from, to) = if is_forward { (Some(node), None) } else { (None, Some(node)) };
            self.walk(path.inner, from, to, &mut |start, end| {
                let next = if is_forward { end } else { start };
                if !seen.insert(next) {
                    return Ok(());
                }
                if path.may_repeat {
                    open.push_back(next);
                }
                reached(next)
            })?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Repetition<'a> {
    inner: &'a PathOfIds,
    may_skip: bool,
    may_repeat: bool,
}
