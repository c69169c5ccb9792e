//! The nominal introduction rule.
//!
//! A blocked part of the graph stands for infinitely many copies. If an anonymous node points at a root that may
//! have only so many such neighbours, it cannot be copied, so it becomes a root itself: one of as many as the bound
//! allows. Reusing those few roots is what makes nominals, inverses and counting terminate together.

use super::assignment::Var;
use super::counting::Counted;
use super::node::{Node, Origin, State};
use super::{Step, Tableau};
use crate::program::Count;

impl Tableau {
    /// Whether the neighbour of a root is anonymous and hangs in some other place.
    pub(super) fn is_stranger(&self, root: Node, neighbour: Node) -> bool {
        self.nodes[root].is_root() && self.nodes[neighbour].parent().is_some_and(|parent| parent != root)
    }

    pub(super) fn make_nominal(&mut self, root: Node, bound: Count, holder: Var, stranger: Counted) -> Step {
        let mut premises = [&stranger.because[..], &[holder]].concat();
        let slots: Vec<Node> = (0..bound.number).map(|slot| self.node(Origin::Nominal(root, bound, slot))).collect();
        let mut slots: Vec<Node> = slots.into_iter().map(|slot| self.canonical(slot, &mut premises)).collect();
        // An unused slot is tried first, as it clashes with nothing.
        slots.sort_by_key(|&slot| self.nodes[slot].state != State::Unborn);
        self.equate_some(slots.into_iter().map(|slot| (stranger.node, slot)), premises)
    }
}
