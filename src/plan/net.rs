//! The net effect of changes made one after the other.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::revision::{Cause, Change, Choice, Revision, Unmet, Unproven};
use crate::store::Triple;

/// Reduces the removals and additions of consecutive exact changes to their net effect, keeping their order.
pub(crate) fn cancel_out<T: Copy + Eq + Hash>(removed: &mut Vec<T>, added: &mut Vec<T>) {
    if removed.is_empty() || added.is_empty() {
        return;
    }
    let mut balance = FxHashMap::<T, i64>::default();
    for &item in removed.iter() {
        *balance.entry(item).or_default() -= 1;
    }
    for &item in added.iter() {
        *balance.entry(item).or_default() += 1;
    }
    for (items, sign) in [(removed, -1), (added, 1)] {
        items.retain(|item| balance.get(item) == Some(&sign) && balance.remove(item).is_some());
    }
}

impl Change {
    pub(crate) fn is_empty(&self) -> bool {
        self.remove.is_empty() && self.add.is_empty()
    }

    pub(crate) fn append(&mut self, later: &Self) {
        self.remove.extend(&later.remove);
        self.add.extend(&later.add);
    }

    pub(crate) fn inverse(self) -> Self {
        Self { remove: self.add, add: self.remove }
    }

    pub(crate) fn into_net(mut self) -> Self {
        cancel_out(&mut self.remove, &mut self.add);
        self
    }

    pub(crate) fn sort(&mut self) {
        self.remove.sort_unstable();
        self.add.sort_unstable();
    }

    pub(crate) fn triples(&self) -> impl Iterator<Item = Triple> {
        self.remove.iter().chain(&self.add).copied()
    }
}

impl Unmet {
    pub(crate) fn is_empty(&self) -> bool {
        self.still_entailed.is_empty() && self.not_inserted.is_empty()
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.still_entailed.extend(&other.still_entailed);
        self.not_inserted.extend(&other.not_inserted);
    }
}

impl Cause {
    /// The assertions that it accounts for.
    pub(crate) fn assertions(&self) -> &[Triple] {
        match self {
            Self::Entails { assertions, .. } | Self::Conflict { assertions } => assertions,
            Self::SideEffect { fact, .. } => std::slice::from_ref(fact),
        }
    }

    /// The fact that the assertions entail, or whose fate they follow.
    pub(crate) fn fact(&self) -> Option<Triple> {
        match self {
            Self::Entails { fact, .. } | Self::SideEffect { because: fact, .. } => Some(*fact),
            Self::Conflict { .. } => None,
        }
    }
}

impl Choice {
    /// The changes of the options in an order that depends on nothing else.
    pub(crate) fn sorted_changes(&self) -> Vec<Change> {
        let mut changes: Vec<_> = self.options.iter().map(|option| option.change.clone()).collect();
        for change in &mut changes {
            change.sort();
        }
        changes.sort();
        changes
    }

    /// What some option removes, and what some option adds.
    pub(crate) fn disputed(&self) -> Change {
        let mut all = Change::default();
        for option in &self.options {
            all.append(&option.change);
        }
        all.sort();
        all.remove.dedup();
        all.add.dedup();
        all
    }
}

impl Revision {
    /// The shared change, then that of each option.
    pub(crate) fn changes(&self) -> impl Iterator<Item = &Change> {
        let options = self.choices.iter().flat_map(|choice| &choice.options);
        std::iter::once(&self.shared).chain(options.map(|option| &option.change))
    }

    /// Every triple that it mentions.
    pub(crate) fn triples(&self) -> impl Iterator<Item = Triple> {
        let options = self.choices.iter().flat_map(|choice| &choice.options);
        let unmet = options.map(|option| &option.unmet).chain([&self.unmet]);
        let unmet = unmet.flat_map(|unmet| unmet.still_entailed.iter().chain(&unmet.not_inserted).copied());
        let causes = self.causes.iter().flat_map(|cause| cause.assertions().iter().copied().chain(cause.fact()));
        self.changes().flat_map(Change::triples).chain(unmet).chain(causes)
    }

    pub(crate) fn changes_mut(&mut self) -> impl Iterator<Item = &mut Change> {
        let options = self.choices.iter_mut().flat_map(|choice| &mut choice.options);
        std::iter::once(&mut self.shared).chain(options.map(|option| &mut option.change))
    }

    /// Logs a later revision, which touches nothing that the choices so far dispute. Finish with `into_net`.
    pub(crate) fn append(&mut self, later: Self) {
        if !later.given_up.is_empty() {
            let given_up: FxHashSet<&Triple> = later.given_up.iter().collect();
            let options = self.choices.iter_mut().flat_map(|choice| &mut choice.options);
            for kept in options.map(|option| &mut option.kept).chain([&mut self.kept]) {
                kept.retain(|fact| !given_up.contains(fact));
            }
        }
        self.deleted.extend(later.deleted);
        self.kept.extend(later.kept);
        self.given_up.extend(later.given_up);
        self.shared.append(&later.shared);
        self.unmet.append(&later.unmet);
        self.choices.extend(later.choices);
        self.causes.extend(later.causes);
        self.warnings.extend(later.warnings);
        if let Some(more) = later.unproven {
            let so_far = self.unproven.get_or_insert(Unproven { removals: 0, lower_bound: 0 });
            so_far.removals += more.removals;
            so_far.lower_bound += more.lower_bound;
        }
    }

    /// Makes the shared change and the options net changes to the state before the first revision logged.
    pub(crate) fn into_net(mut self) -> Self {
        self.shared = self.shared.into_net();
        for list in [&mut self.unmet.still_entailed, &mut self.unmet.not_inserted, &mut self.kept] {
            list.sort_unstable();
            list.dedup();
        }
        if self.choices.is_empty() {
            return self;
        }
        let mut shared: FxHashSet<_> = self.shared.triples().collect();
        for choice in &mut self.choices {
            // What an option would undo is not shared: the other options make that change, and this one does not.
            let mut undone = choice.disputed().inverse();
            undone.remove.retain(|triple| shared.remove(triple));
            undone.add.retain(|triple| shared.remove(triple));
            for option in &mut choice.options {
                option.change.append(&undone);
                cancel_out(&mut option.change.remove, &mut option.change.add);
            }
        }
        self.shared.remove.retain(|triple| shared.contains(triple));
        self.shared.add.retain(|triple| shared.contains(triple));
        self
    }
}
