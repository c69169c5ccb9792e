//! Starting afresh with another order of choices, when a search clashes far more often than its graph is large.

use rustc_hash::FxHashMap;

use crate::program::Name;

/// The clashes allowed before the first restart, beyond one for each node. It grows by half with each.
const FIRST_PATIENCE: usize = 500;

#[derive(Default)]
pub(super) struct Restarts {
    clashes: usize,
    extra_patience: usize,
    /// Learned clauses are about single nodes. This carries a little of them over to others.
    blame: FxHashMap<Name, u32>,
}

impl Restarts {
    /// Notes a clash, and the name that it refuted. Tells whether it is time to restart.
    pub(super) fn note_clash(&mut self, refuted: Option<Name>, nodes: usize) -> bool {
        if let Some(name) = refuted.filter(|_| self.extra_patience > 0) {
            *self.blame.entry(name).or_default() += 1;
        }
        self.clashes += 1;
        let patience = FIRST_PATIENCE + self.extra_patience;
        let is_due = self.clashes > patience + nodes;
        if is_due {
            *self = Self { extra_patience: self.extra_patience + patience / 2, ..Self::default() };
        }
        is_due
    }

    /// How often a name has been refuted. It is 0 until the first restart.
    pub(super) fn blame(&self, name: Name) -> u32 {
        self.blame.get(&name).copied().unwrap_or(0)
    }
}
