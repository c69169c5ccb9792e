//! The nodes that may need a choice or a successor.
//!
//! They come tree by tree, since finishing one tree before the next keeps clashes close to their causes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::assignment::Assignment;
use super::atom::{Node, Var};
use super::nodes::NodeTable;
use super::trail::{Trail, Undo};

#[derive(Default)]
pub(super) struct Agenda {
    /// Each node after the root of its tree, or after none if it is urgent. Settled ones are dropped as they come up.
    heap: BinaryHeap<Reverse<(Option<Node>, Node)>>,
    pending: FixedBitSet,
    /// The `Resumed` atom of each deferred node.
    deferred: FxHashMap<Node, Var>,
}

impl Agenda {
    pub(super) fn schedule(&mut self, nodes: &NodeTable, node: Node) {
        if !self.pending.contains(node.index()) {
            self.pending.grow_and_insert(node.index());
            self.heap.push(Reverse((Some(nodes[node].root), node)));
        }
    }

    /// Puts a node ahead of all trees.
    pub(super) fn schedule_first(&mut self, node: Node) {
        self.pending.grow_and_insert(node.index());
        self.heap.push(Reverse((None, node)));
    }

    pub(super) fn settle(&mut self, node: Node, trail: &mut Trail) {
        self.pending.remove(node.index());
        trail.record(Undo::Settled(node));
    }

    /// Passes over a node for as long as an atom has no truth value.
    pub(super) fn defer(&mut self, node: Node, resumed: Var) {
        self.deferred.insert(node, resumed);
    }

    pub(super) fn awaited(&self, node: Node) -> Option<Var> {
        self.deferred.get(&node).copied()
    }

    pub(super) fn clear(&mut self) {
        for Reverse((_, node)) in self.heap.drain() {
            self.pending.remove(node.index());
        }
    }

    /// The node stays on the agenda until it is settled.
    pub(super) fn peek(&mut self, nodes: &NodeTable, atoms: &Assignment, trail: &mut Trail) -> Option<Node> {
        loop {
            let &Reverse((_, node)) = self.heap.peek()?;
            if self.pending.contains(node.index()) {
                if nodes[node].is_active() && self.awaited(node).is_none_or(|var| atoms[var].value.is_some()) {
                    return Some(node);
                }
                self.settle(node, trail);
            }
            self.heap.pop();
        }
    }
}
