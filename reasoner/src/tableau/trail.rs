//! Making choices, undoing them, and the agenda of nodes that backtracking reopens.

use std::cmp::Reverse;

use super::Tableau;
use super::assignment::{Stage, Var};
use super::blocking::name_hash;
use super::node::{Node, State};

#[derive(Debug, Clone, Copy)]
pub(super) enum Undo {
    Install(Var),
    Label(Node),
    Demand(Node),
    Edge(Node),
    Mark(Node),
    Disjunction(Node),
    State(Node, State),
    Absorbed(Node),
    Generated,
    /// The node left the agenda on the strength of what held then.
    Settled(Node),
}

impl Tableau {
    pub(super) fn record(&mut self, undo: Undo) {
        if !self.trail_marks.is_empty() {
            self.trail.push(undo);
        }
    }

    pub(super) fn open_level(&mut self) {
        self.atoms.open_level();
        self.trail_marks.push(self.trail.len());
    }

    /// Installs an unassigned atom as a guess.
    pub(super) fn decide(&mut self, var: Var) {
        self.open_level();
        self.atoms.assign(var, true, &[]);
        self.atoms[var].is_firm = false;
        self.install(var);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&mark) = self.trail_marks.get(level) else { return };
        self.trail_marks.truncate(level);
        self.atoms.backtrack(level);
        self.learned.rewind(self.atoms.order.len());
        self.queue.clear();
        self.needs_review |= level < self.floors.ground;
        self.floors.backtrack(level);
        while self.trail.len() > mark
            && let Some(undo) = self.trail.pop()
        {
            self.undo(undo);
        }
    }

    fn undo(&mut self, undo: Undo) {
        match undo {
            Undo::Install(var) => self.atoms[var].stage = Stage::Outside,
            Undo::Label(node) => {
                let data = &mut self.nodes[node];
                data.label_hash ^= data.label.pop().map_or(0, |(name, _)| name_hash(name));
            }
            Undo::Demand(node) => drop(self.nodes[node].demands.pop()),
            Undo::Edge(node) => drop(self.nodes[node].edges.pop()),
            Undo::Mark(node) => drop(self.nodes[node].marks.pop()),
            Undo::Disjunction(node) => drop(self.nodes[node].disjunctions.pop()),
            Undo::State(node, state) => self.nodes[node].state = state,
            Undo::Absorbed(node) => drop(self.nodes[node].absorbed.pop()),
            Undo::Generated => drop(self.generated.pop()),
            Undo::Settled(node) => self.schedule(node),
        }
    }

    pub(super) fn schedule(&mut self, node: Node) {
        let data = &mut self.nodes[node];
        if !std::mem::replace(&mut data.is_pending, true) {
            self.agenda.push(Reverse((data.tree, node)));
        }
    }

    /// Puts a node ahead of all trees.
    pub(super) fn schedule_first(&mut self, node: Node) {
        self.nodes[node].is_pending = true;
        self.agenda.push(Reverse((0, node)));
    }

    pub(super) fn settle(&mut self, node: Node) {
        self.nodes[node].is_pending = false;
        self.record(Undo::Settled(node));
    }

    /// Backtracking to a model reopens the nodes that were settled above it, though they need nothing.
    pub(super) fn clear_agenda(&mut self) {
        self.agenda.drain().for_each(|Reverse((_, node))| self.nodes[node].is_pending = false);
    }

    pub(super) fn next_on_agenda(&mut self) -> Option<Node> {
        loop {
            let &Reverse((_, node)) = self.agenda.peek()?;
            match &self.nodes[node] {
                data if !data.is_pending => {}
                data if data.is_active() && data.waits_for.is_none_or(|var| self.atoms[var].value.is_some()) => {
                    return Some(node);
                }
                _ => self.settle(node),
            }
            self.agenda.pop();
        }
    }
}
