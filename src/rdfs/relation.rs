//! Binary relations between the names of a schema.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::Id;

/// A set of pairs, indexed from both sides.
#[derive(Debug, Clone, Default)]
pub(crate) struct Relation {
    lefts: Vec<Id>,
    forward: FxHashMap<Id, Vec<Id>>,
    backward: FxHashMap<Id, Vec<Id>>,
}

impl FromIterator<(Id, Id)> for Relation {
    fn from_iter<I: IntoIterator<Item = (Id, Id)>>(pairs: I) -> Self {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        pairs.dedup();
        let mut relation = Self::default();
        for (left, right) in pairs {
            if relation.lefts.last() != Some(&left) {
                relation.lefts.push(left);
            }
            relation.forward.entry(left).or_default().push(right);
            relation.backward.entry(right).or_default().push(left);
        }
        relation
    }
}

impl Relation {
    /// The ids that have something to their right, ascending.
    pub(crate) fn lefts(&self) -> impl Iterator<Item = Id> + '_ {
        self.lefts.iter().copied()
    }

    pub(crate) fn right_of(&self, left: Id) -> &[Id] {
        self.forward.get(&left).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn left_of(&self, right: Id) -> &[Id] {
        self.backward.get(&right).map_or(&[], Vec::as_slice)
    }

    /// An id, then those to its right.
    pub(crate) fn with_right_of(&self, left: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::once(left).chain(self.right_of(left).iter().copied().filter(move |&right| right != left))
    }

    /// An id, then those to its left.
    pub(crate) fn with_left_of(&self, right: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::once(right).chain(self.left_of(right).iter().copied().filter(move |&left| left != right))
    }

    pub(crate) fn contains(&self, left: Id, right: Id) -> bool {
        self.right_of(left).binary_search(&right).is_ok()
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = (Id, Id)> + '_ {
        self.lefts().flat_map(|left| self.right_of(left).iter().map(move |&right| (left, right)))
    }

    pub(super) fn matching(&self, left: Option<Id>, right: Option<Id>) -> Vec<(Id, Id)> {
        match (left, right) {
            (Some(left), Some(right)) => Vec::from_iter(self.contains(left, right).then_some((left, right))),
            (Some(left), None) => self.right_of(left).iter().map(|&right| (left, right)).collect(),
            (None, Some(right)) => self.left_of(right).iter().map(|&left| (left, right)).collect(),
            (None, None) => self.pairs().collect(),
        }
    }

    pub(super) fn transitive_closure(&self) -> Self {
        let reached = |left| reach(self.right_of(left), |id| self.right_of(id)).into_iter().map(move |it| (left, it));
        self.lefts().flat_map(reached).collect()
    }
}

/// The starting ids and all that `next` leads to from them, each once.
pub(super) fn reach<'a>(start: &[Id], next: impl Fn(Id) -> &'a [Id]) -> Vec<Id> {
    let mut seen = FxHashSet::default();
    let mut reached: Vec<Id> = start.iter().copied().filter(|&id| seen.insert(id)).collect();
    let mut done = 0;
    while let Some(&id) = reached.get(done) {
        reached.extend(next(id).iter().filter(|&&id| seen.insert(id)));
        done += 1;
    }
    reached
}
