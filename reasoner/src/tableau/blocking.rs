//! Blocking: an anonymous node gets no successors if an earlier one, anywhere, can stand in for it.
//!
//! The two need equal labels, and their parents must count alike towards each bound in that label. That is all
//! that unravelling asks of the parents, and it blocks sooner than comparing their labels. While the graph grows, a
//! quick test by label hash errs towards blocking. When nothing else is left, the exact test reopens its mistakes.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Tableau;
use super::node::Node;
use crate::program::Name;

pub(super) fn name_hash(name: Name) -> u64 {
    let mixed = (u64::from(name.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

impl Tableau {
    pub(super) fn seems_blocked(&mut self, node: Node) -> bool {
        if self.nodes[node].must_expand {
            return false;
        }
        let mut below = Vec::new();
        let mut at = node;
        while let Some(parent) = self.nodes[at].parent() {
            let data = &self.nodes[at];
            let first = self.first_with_label.entry(data.label_hash).or_insert(at);
            let earlier = &self.nodes[*first];
            let has_twin = earlier.is_active() && earlier.label_hash == data.label_hash && earlier.birth < data.birth;
            if !has_twin {
                *first = at;
            }
            if (has_twin && !data.must_expand) || below.contains(&data.label_hash) {
                return true;
            }
            below.extend((!data.must_expand).then_some(data.label_hash));
            at = parent;
        }
        false
    }

    /// Reopens the nodes that lack successors and are not truly blocked. Tells whether there are any.
    pub(super) fn review_blocking(&mut self) -> bool {
        let mut blockers = FxHashMap::<(Vec<Name>, Vec<bool>), Node>::default();
        let mut is_blocked = vec![false; self.generated.len()];
        let mut reopened = false;
        for birth in 0..self.generated.len() {
            let node = self.generated[birth];
            let data = &self.nodes[node];
            let Some(parent) = data.parent().filter(|_| data.is_active() && !data.is_data) else { continue };
            is_blocked[birth] = (!self.nodes[parent].is_root() && is_blocked[self.nodes[parent].birth as usize])
                || match blockers.entry(self.signature(node, parent)) {
                    Entry::Occupied(blocker) => self.can_hang_below(*blocker.get(), parent),
                    Entry::Vacant(slot) => *slot.insert(node) != node,
                };
            self.nodes[node].must_expand = !is_blocked[birth];
            if !is_blocked[birth] && self.unmet_lower_bound(node).is_some() {
                self.schedule(node);
                reopened = true;
            }
        }
        reopened
    }

    fn signature(&self, node: Node, parent: Node) -> (Vec<Name>, Vec<bool>) {
        let mut label: Vec<Name> = self.nodes[node].label.iter().map(|&(name, _)| name).collect();
        label.sort_unstable();
        let meanings = label.iter().map(|&name| self.program.meaning(name));
        let counts_parent = meanings.flat_map(|meaning| meaning.at_least.iter().chain(&meaning.at_most)).map(|bound| {
            self.edges_between(node, parent).any(|edge| self.program.links.implies(edge.link, bound.link))
                && self.holding(parent, bound.filler).is_some()
        });
        let counts_parent = counts_parent.collect();
        (label, counts_parent)
    }

    /// A copy of the blocker keeps its edges to roots, so none of them may lead to its new parent.
    fn can_hang_below(&self, blocker: Node, parent: Node) -> bool {
        !self.nodes[parent].is_root()
            || self.nodes[blocker].parent() == Some(parent)
            || self.edges_between(blocker, parent).next().is_none()
    }
}
