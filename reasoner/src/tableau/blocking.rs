//! Anywhere blocking: an anonymous node gets no successors if an earlier one can stand in for it.
//!
//! The two need equal labels, and their parents must count alike towards each bound in that label. That is all
//! that unravelling asks of the parents, and it blocks sooner than comparing their labels. While the graph grows, a
//! quick test by label hash errs towards blocking. When nothing else is left, the exact test reopens its mistakes.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::atom::{Atom, Node};
use super::counting::unmet_lower_bound;
use super::footprint::DirtyRegion;
use super::graph::CompletionGraph;
use super::nodes::{NodeFlags, NodeTable};
use crate::program::Name;
use crate::sets::sorted;

/// A blocker whose label changes once it has successors blocks no more, and the next node takes its place. So that this
/// does not take one review for each node, the number reopened with it doubles each time, from the inverse of this.
const PATIENCE: usize = 8;

/// A label, and for each of its bounds whether the parent counts. Then the paths of DL-safe rules that get there.
type BlockingSignature = (Vec<Name>, Vec<bool>, Vec<PathStates>);

/// The states of the paths from one root, and that root where it matters.
type PathStates = (Vec<Name>, Option<Node>);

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
    /// The same for cores, which are the labels that nodes have before their successors can tell on them.
    first_with_core: FxHashMap<u64, Node>,
    has_core: NodeFlags,
    /// The nodes with the core of an earlier one. They are likely to end with its label.
    repeats_core: NodeFlags,
    /// Set by the exact test where the quick test would wrongly block.
    must_expand: NodeFlags,
    /// How often a blocker with each label hash was reopened on the way to the next model.
    reopenings: FxHashMap<u64, u32>,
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

    /// Takes a node that has made its choices. Only the first call for each counts.
    pub(super) fn note_core(&mut self, nodes: &NodeTable, node: Node) {
        if nodes[node].is_root() || self.has_core.has(nodes, node) {
            return;
        }
        self.has_core.set(nodes, node, true);
        let first = self.first_with_core.entry(nodes[node].label_hash).or_insert(node);
        if nodes[*first].is_active() && nodes[*first].birth < nodes[node].birth {
            self.repeats_core.set(nodes, node, true);
        } else {
            *first = node;
        }
    }

    /// Lets the quick test judge a node again, as it may now look like its blocker.
    pub(super) fn reconsider(&mut self, nodes: &NodeTable, node: Node) {
        self.must_expand.set(nodes, node, false);
    }

    pub(super) fn seems_blocked(&mut self, nodes: &NodeTable, node: Node) -> bool {
        if self.must_expand.has(nodes, node) {
            return false;
        }
        if self.repeats_core.has(nodes, node) {
            return true;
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
        let mut blocked = FixedBitSet::new();
        // For each blocker that is reopened, how many of the nodes that it blocks go with it.
        let mut companions = FxHashMap::<Node, usize>::default();
        for node in dirty.map_or(&graph.nodes.generated, |dirty| &dirty.generated).clone() {
            let data = &graph.nodes[node];
            let Some(parent) = data.parent() else { continue };
            let needs_successors = |&(name, _): &(Name, _)| !graph.program.meaning(name).at_least.is_empty();
            if !data.is_active() || !data.restrictions.iter().any(needs_successors) {
                continue;
            }
            let label_hash = data.label_hash;
            let mut must_expand = false;
            if blocked.contains(parent.index()) {
                blocked.grow_and_insert(node.index());
            } else if let Some(blocker) = self.direct_blocker(graph, node, parent) {
                blocked.grow_and_insert(node.index());
                if let Some(left @ 1..) = companions.get_mut(&blocker) {
                    *left -= 1;
                    must_expand = true;
                    graph.schedule(node);
                }
            } else {
                must_expand = true;
                if unmet_lower_bound(graph, node).is_some() {
                    graph.schedule(node);
                    let reopenings = self.reopenings.entry(label_hash).or_default();
                    companions.insert(node, (1 << (*reopenings).min(24)) / PATIENCE);
                    *reopenings += 1;
                }
            }
            self.must_expand.set(&graph.nodes, node, must_expand);
            if must_expand {
                self.repeats_core.set(&graph.nodes, node, false);
            }
        }
        if companions.is_empty() {
            self.reopenings.clear();
        }
        !companions.is_empty()
    }

    /// The first node with a signature becomes the blocker of the later ones.
    fn direct_blocker(&mut self, graph: &CompletionGraph, node: Node, parent: Node) -> Option<Node> {
        let signature = signature(graph, node, parent);
        if let Some(blocker) = self.blocker(&signature) {
            return can_hang_below(&graph.nodes, blocker, parent).then_some(blocker);
        }
        self.latest.first_with.insert(signature, node);
        None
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
    (label, counts_parent, path_states(graph, node))
}

/// A path that goes down a tree comes back the way it went, whatever its root, unless it can leave by a nominal.
fn path_states(graph: &CompletionGraph, node: Node) -> Vec<PathStates> {
    let mut paths = Vec::new();
    for &var in &graph.nodes[node].paths {
        if let Atom::Path(_, source, state) = graph.atoms[var].atom
            && graph.nodes[source].is_active()
        {
            paths.push((source, state));
        }
    }
    paths.sort_unstable();
    let states = paths.chunk_by(|one, other| one.0 == other.0).map(|own| {
        (own.iter().map(|&(_, state)| state).collect(), graph.program.has_nominal_heads.then_some(own[0].0))
    });
    sorted(states)
}

/// A copy of the blocker keeps its edges to roots, so none of them may lead to its new parent.
fn can_hang_below(nodes: &NodeTable, blocker: Node, parent: Node) -> bool {
    !nodes[parent].is_root()
        || nodes[blocker].parent() == Some(parent)
        || nodes.edges_between(blocker, parent).next().is_none()
}
