//! The changes to the completion graph at each decision level, so that they can be undone.

use super::atom::{Node, Var};
use super::nodes::NodeState;

#[derive(Debug, Clone, Copy)]
pub(super) enum Undo {
    Install(Var),
    Label(Node),
    Restriction(Node),
    Edge(Node),
    Negation(Node),
    Path(Node),
    Disjunction(Node),
    State(Node, NodeState),
    Absorbed(Node),
    Generated,
    /// The node left the agenda on the strength of what held then.
    Settled(Node),
}

#[derive(Default)]
pub(super) struct Trail {
    changes: Vec<Undo>,
    /// The length of `changes` at the start of each decision level.
    level_starts: Vec<usize>,
}

impl Trail {
    /// What happens before any decision is never undone.
    pub(super) fn record(&mut self, undo: Undo) {
        if !self.level_starts.is_empty() {
            self.changes.push(undo);
        }
    }

    pub(super) fn open_level(&mut self) {
        self.level_starts.push(self.changes.len());
    }

    /// Takes off the changes above a level, the latest first.
    pub(super) fn unwind(&mut self, level: usize) -> impl Iterator<Item = Undo> + '_ {
        let start = self.level_starts[level];
        self.level_starts.truncate(level);
        self.changes.drain(start..).rev()
    }
}
