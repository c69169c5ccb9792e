//! A graph as it would be after a change, without copying it.

use rustc_hash::FxHashSet;

use crate::plan::Change;
use crate::store::{Graph, Id, Triple};

#[derive(Debug)]
pub(super) struct Draft<'a> {
    base: &'a Graph,
    removed: FxHashSet<Triple>,
    added: Graph,
}

impl<'a> Draft<'a> {
    pub(super) fn new(base: &'a Graph) -> Self {
        Self { base, removed: FxHashSet::default(), added: Graph::default() }
    }

    pub(super) fn contains(&self, triple: Triple) -> bool {
        if self.base.contains(triple) { !self.removed.contains(&triple) } else { self.added.contains(triple) }
    }

    /// Tells whether the triple was absent.
    pub(super) fn insert(&mut self, triple: Triple) -> bool {
        if self.base.contains(triple) { self.removed.remove(&triple) } else { self.added.insert(triple) }
    }

    /// Tells whether the triple was present.
    pub(super) fn remove(&mut self, triple: Triple) -> bool {
        if self.base.contains(triple) { self.removed.insert(triple) } else { self.added.remove(triple) }
    }

    pub(super) fn matching(
        &self,
        subject: Option<Id>,
        predicate: Option<Id>,
        object: Option<Id>,
    ) -> impl Iterator<Item = Triple> + '_ {
        let kept = self.base.matching(subject, predicate, object).filter(|triple| !self.removed.contains(triple));
        kept.chain(self.added.matching(subject, predicate, object))
    }

    pub(super) fn removed(&self) -> Vec<Triple> {
        let mut removed: Vec<Triple> = self.removed.iter().copied().collect();
        removed.sort_unstable();
        removed
    }

    pub(super) fn change(&self) -> Change {
        Change { remove: self.removed(), add: self.added.iter().collect() }
    }
}
