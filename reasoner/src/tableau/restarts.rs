//! Starting afresh with another order of choices, when a search clashes far more often than its graph is large.
//!
//! Learned clauses are about single nodes, so each new node would repeat the mistakes of the others. The later orders
//! carry some experience over by names. None suits every problem, so they take turns.

use rustc_hash::FxHashMap;

use crate::program::Name;

/// The clashes allowed before the first restart, beyond one for each node. It grows by a quarter with each.
const FIRST_PATIENCE: usize = 500;

#[derive(Default)]
pub(super) struct Restarts {
    count: usize,
    clashes: usize,
    extra_patience: usize,
    /// How often each name was refuted.
    activity: FxHashMap<Name, u32>,
    /// When each name was last on a node that needed no more choices.
    kept_at: FxHashMap<Name, u32>,
    clock: u32,
}

impl Restarts {
    /// Notes a clash, and the name that it refuted. Tells whether it is time to restart.
    pub(super) fn note_clash(&mut self, refuted: Option<Name>, nodes: usize) -> bool {
        if self.count > 0
            && let Some(name) = refuted
        {
            *self.activity.entry(name).or_default() += 1;
        }
        self.clashes += 1;
        let patience = FIRST_PATIENCE + self.extra_patience;
        let is_due = self.clashes > patience + nodes;
        if is_due {
            *self =
                Self { count: self.count + 1, extra_patience: self.extra_patience + patience / 4, ..Self::default() };
        }
        is_due
    }

    pub(super) fn note_settled(&mut self, label: impl Iterator<Item = Name>) {
        if self.count > 0 {
            self.clock = self.clock.wrapping_add(1);
            self.kept_at.extend(label.map(|name| (name, self.clock)));
        }
    }

    /// The lowest option is tried first. Until the first restart, it is the one that adds least to the model.
    pub(super) fn rank(&self, name: Name, cost: u32, weight: u32) -> [u32; 3] {
        let activity = self.activity.get(&name).copied().unwrap_or(0);
        let age = self.kept_at.get(&name).map_or(u32::MAX, |&time| self.clock.wrapping_sub(time));
        match self.count % 5 {
            0 => [activity, cost, weight],
            1 => [weight, age, cost],
            2 => [cost, age, weight],
            3 => [weight, activity, cost],
            _ => [age, cost, weight],
        }
    }
}
