//! Anywhere blocking: an anonymous node gets no successors if an earlier one can stand in for it.
//!
//! The two need equal labels, and their parents must count alike towards each bound in that label. That is all
//! that unravelling asks of the parents, and it blocks sooner than comparing their labels. While the graph grows, a
//! quick test by label hash errs towards blocking. When nothing else is left, the exact test reopens its mistakes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atom::Node;
use super::counting::unmet_lower_bound;
use super::footprint::DirtyRegion;
use super::graph::CompletionGraph;
use super::nodes::{NodeFlags, NodeTable};
use crate::program::Name;

/// A label, and for each of its bounds whether the parent counts.
type BlockingSignature = (Vec<Name>, Vec<bool>);

#[derive(Default)]
struct Blockers {
    first_with: FxHashMap<BlockingSignature, Node>,
    /// Whether those of the checkpoint beneath serve too.
    inherits: bool,
}

#[derive(Default)]
pub(super) struct Blocking {
    /// For the quick test: an early node with each label hash. Entries may be stale.
    first_with_label: FxHashMap<u64, Node>,
    /// Set by the exact test where the quick test would wrongly block.
    must_expand: NodeFlags,
    /// What the last exact test found.
    latest: Blockers,
    /// The blockers of each checkpoint. Each stands for its tree as that was then.
    saved: Vec<Blockers>,
}

impl Blocking {
    pub(super) fn save(&mut self) {
        self.saved.push(std::mem::take(&mut self.latest));
    }

    pub(super) fn keep_saved(&mut self, checkpoints: usize) {
        self.saved.truncate(checkpoints);
    }

    pub(super) fn seems_blocked(&mut self, nodes: &NodeTable, node: Node) -> bool {
        if self.must_expand.has(nodes, node) {
            return false;
        }
        let mut below = Vec::new();
        let mut at = node;
        while let Some(parent) = nodes[at].parent() {
            let data = &nodes[at];
            let first = self.first_with_label.entry(data.label_hash).or_insert(at);
            let earlier = &nodes[*first];
            let has_twin = earlier.is_active() && earlier.label_hash == data.label_hash && earlier.birth < data.birth;
            if !has_twin {
                *first = at;
            }
            let is_blockable = !self.must_expand.has(nodes, at);
            if (has_twin && is_blockable) || below.contains(&data.label_hash) {
                return true;
            }
            if is_blockable {
                below.push(data.label_hash);
            }
            at = parent;
        }
        false
    }

    /// Reopens the nodes that lack successors and are not truly blocked. Tells whether there are any.
    pub(super) fn review(&mut self, graph: &mut CompletionGraph, dirty: Option<&DirtyRegion>) -> bool {
        self.latest = Blockers { inherits: dirty.is_some(), ..Blockers::default() };
        let mut blocked = FxHashSet::default();
        let mut has_reopened = false;
        for node in dirty.map_or(&graph.nodes.generated, |dirty| &dirty.generated).clone() {
            let data = &graph.nodes[node];
            let Some(parent) = data.parent() else { continue };
            if !data.is_active() || data.is_data() {
                continue;
            }
            let is_blocked = blocked.contains(&parent) || self.is_directly_blocked(graph, node, parent);
            self.must_expand.set(&graph.nodes, node, !is_blocked);
            if is_blocked {
                blocked.insert(node);
            } else if unmet_lower_bound(graph, node).is_some() {
                graph.schedule(node);
                has_reopened = true;
            }
        }
        has_reopened
    }

    /// The first node with a signature becomes the blocker of the later ones.
    fn is_directly_blocked(&mut self, graph: &CompletionGraph, node: Node, parent: Node) -> bool {
        let signature = signature(graph, node, parent);
        if let Some(blocker) = self.blocker(&signature) {
            return can_hang_below(&graph.nodes, blocker, parent);
        }
        self.latest.first_with.insert(signature, node);
        false
    }

    fn blocker(&self, signature: &BlockingSignature) -> Option<Node> {
        for blockers in [&self.latest].into_iter().chain(self.saved.iter().rev()) {
            let found = blockers.first_with.get(signature).copied();
            if found.is_some() || !blockers.inherits {
                return found;
            }
        }
        None
    }
}

fn signature(graph: &CompletionGraph, node: Node, parent: Node) -> BlockingSignature {
    let program = &graph.program;
    let mut label: Vec<Name> = graph.nodes[node].names().collect();
    label.sort_unstable();
    let meanings = label.iter().map(|&name| program.meaning(name));
    let counts_parent = meanings.flat_map(|meaning| meaning.at_least.iter().chain(&meaning.at_most)).map(|bound| {
        graph.nodes.edges_between(node, parent).any(|edge| program.links.implies(edge.link, bound.link))
            && graph.holding(parent, bound.filler).is_some()
    });
    let counts_parent = counts_parent.collect();
    (label, counts_parent)
}

/// A copy of the blocker keeps its edges to roots, so none of them may lead to its new parent.
fn can_hang_below(nodes: &NodeTable, blocker: Node, parent: Node) -> bool {
    !nodes[parent].is_root()
        || nodes[blocker].parent() == Some(parent)
        || nodes.edges_between(blocker, parent).next().is_none()
}
