//! Blocking: an anonymous node gets no successors if an earlier one, anywhere, can stand in for it.
//!
//! The two need equal labels, and their parents must count alike towards each bound in that label. That is all
//! that unravelling asks of the parents, and it blocks sooner than comparing their labels. While the graph grows, a
//! quick test by label hash errs towards blocking. When nothing else is left, the exact test reopens its mistakes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::footprint::Disturbed;
use super::node::Node;
use crate::program::Name;

/// A label, and for each of its bounds whether the parent counts.
type Signature = (Vec<Name>, Vec<bool>);

#[derive(Default)]
pub(super) struct Blockers {
    first_with: FxHashMap<Signature, Node>,
    /// Whether those of the floor beneath serve too.
    inherits: bool,
}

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
    pub(super) fn review_blocking(&mut self, disturbed: Option<&Disturbed>) -> bool {
        let mut blockers = Blockers { inherits: disturbed.is_some(), ..Blockers::default() };
        let (mut blocked, mut reopened) = (FxHashSet::default(), false);
        for node in disturbed.map_or(&self.generated, |disturbed| &disturbed.generated).clone() {
            let data = &self.nodes[node];
            let Some(parent) = data.parent().filter(|_| data.is_active() && !data.is_data) else { continue };
            let is_blocked = blocked.contains(&parent) || {
                let signature = self.signature(node, parent);
                match self.blocker(&blockers, &signature) {
                    Some(blocker) => self.can_hang_below(blocker, parent),
                    None => {
                        blockers.first_with.insert(signature, node);
                        false
                    }
                }
            };
            self.nodes[node].must_expand = !is_blocked;
            if is_blocked {
                blocked.insert(node);
            } else if self.unmet_lower_bound(node).is_some() {
                self.schedule(node);
                reopened = true;
            }
        }
        self.blockers = blockers;
        reopened
    }

    /// One from a floor stands for its tree as that was then.
    fn blocker(&self, own: &Blockers, signature: &Signature) -> Option<Node> {
        for blockers in [own].into_iter().chain(self.floors.intact.iter().rev().map(|floor| &floor.blockers)) {
            let found = blockers.first_with.get(signature).copied();
            if found.is_some() || !blockers.inherits {
                return found;
            }
        }
        None
    }

    fn signature(&self, node: Node, parent: Node) -> Signature {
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
