//! The models of the standing assumptions, each kept as a checkpoint for what comes on top.

use super::atom::Var;

/// A complete model, as the graph stood at some decision level.
struct Checkpoint {
    level: usize,
    /// How many of the assumptions hold in it.
    assumptions: usize,
    /// The length of `changes` when it was complete.
    changes: usize,
}

#[derive(Default)]
pub(super) struct Checkpoints {
    intact: Vec<Checkpoint>,
    /// The level that a test is laid on. It sinks below the last checkpoint when a choice there is in the way.
    base_level: usize,
    /// The atoms applied since the first checkpoint. Some may have been undone.
    changes: Vec<Var>,
}

impl Checkpoints {
    pub(super) fn len(&self) -> usize {
        self.intact.len()
    }

    pub(super) fn base_level(&self) -> usize {
        self.base_level
    }

    pub(super) fn save(&mut self, level: usize, assumptions: usize) {
        self.intact.push(Checkpoint { level, assumptions, changes: self.changes.len() });
        self.base_level = level;
    }

    pub(super) fn clear(&mut self) {
        self.intact.clear();
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        self.base_level = self.base_level.min(level);
        self.intact.truncate(self.intact.partition_point(|checkpoint| checkpoint.level <= level));
    }

    pub(super) fn note_applied(&mut self, var: Var) {
        if !self.intact.is_empty() {
            self.changes.push(var);
        }
    }

    /// For when the graph is back at the base level.
    pub(super) fn forget_undone_changes(&mut self) {
        match self.intact.last() {
            None => self.changes.clear(),
            Some(last) if last.level == self.base_level => self.changes.truncate(last.changes),
            Some(_) => {}
        }
    }

    /// What the graph has beyond the last checkpoint, if there is one.
    pub(super) fn changes(&self) -> Option<&[Var]> {
        self.intact.last().map(|last| &self.changes[last.changes..])
    }

    /// Whether the graph at the base level is a complete model.
    pub(super) fn is_base_intact(&self) -> bool {
        self.intact.last().is_some_and(|last| last.level == self.base_level)
    }

    /// Whether the last checkpoint is a model of this many assumptions.
    pub(super) fn covers(&self, assumptions: usize) -> bool {
        self.intact.last().is_some_and(|last| last.assumptions == assumptions)
    }
}
