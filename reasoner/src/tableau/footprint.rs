//! What a test changed in the model beneath it.
//!
//! The graph is a forest with edges between its roots. A tree that a test leaves alone is still part of a model, so
//! only the changed ones need a review. And the models of two tests can be put together if neither changed a tree
//! that the other changed or relied on. Both hold unless an *anchor* changes: a root that anonymous nodes of other
//! trees point at, including the copies of them that blocking stands for.

use rustc_hash::FxHashSet;

use super::atom::{Atom, Node, Var};
use super::counting::is_counting;
use super::graph::CompletionGraph;
use super::nodes::NodeTable;
use crate::program::Link;
use crate::sets::sorted;

/// Keys and DL-safe rules look beyond a tree and its edges, so all that bears on them counts as one more tree.
const KEYS: u32 = u32::MAX;

/// The part of the graph that may have stopped being a model.
#[derive(Default)]
pub(super) struct DirtyRegion {
    /// The active anonymous nodes of the changed trees, oldest first.
    pub(super) generated: Vec<Node>,
    /// The roots that gained a name or an edge.
    pub(super) roots: Vec<Node>,
    pub(super) has_merges: bool,
}

impl DirtyRegion {
    /// `None` means all of the graph.
    pub(super) fn of(graph: &CompletionGraph, changes: &[Var]) -> Option<Self> {
        let nodes = &graph.nodes;
        let mut dirty = Self::default();
        let mut trees = FxHashSet::default();
        for &var in changes {
            let atom = graph.atoms[var].atom;
            let Some(ends) = atom.ends() else { continue };
            dirty.has_merges |= merges_roots(nodes, atom);
            for node in ends {
                let data = &nodes[node];
                if data.is_anchor && alters(nodes, atom, node) {
                    return None;
                }
                if data.is_root() {
                    dirty.roots.push(node);
                }
                // A new edge can change which values a data variable must differ from.
                if alters(nodes, atom, node) || !data.is_root() || ends.iter().any(|&end| nodes[end].is_data()) {
                    trees.insert(data.root);
                }
            }
        }
        let mut open = Vec::from_iter(trees);
        while let Some(node) = open.pop() {
            if !nodes[node].is_active() {
                continue;
            }
            if nodes[node].is_generated() {
                dirty.generated.push(node);
            }
            open.extend(&nodes[node].children);
        }
        dirty.generated.sort_unstable_by_key(|&node| nodes[node].birth);
        dirty.roots = sorted(dirty.roots);
        Some(dirty)
    }
}

/// Trees, by the numbers of their roots.
#[derive(Debug, Default)]
pub(crate) struct Footprint {
    pub(crate) changed: FxHashSet<u32>,
    pub(crate) relied_on: FxHashSet<u32>,
}

impl Footprint {
    /// Adds the changes that led to a model. Tells whether they have a footprint short of the whole graph.
    pub(super) fn add(&mut self, graph: &CompletionGraph, changes: &[Var]) -> bool {
        let nodes = &graph.nodes;
        for &var in changes.iter().filter(|&&var| graph.atoms.is_applied(var)) {
            let atom = graph.atoms[var].atom;
            let Some(ends) = atom.ends() else { continue };
            // A value is what it is, whichever of its ranges a test looked at.
            let individuals = ends.into_iter().filter(|&node| nodes[node].value.is_none());
            if individuals.clone().any(|node| nodes[node].is_anchor && alters(nodes, atom, node)) {
                return false;
            }
            if bears_on_keys(graph, atom) || bears_on_rules(graph, atom) {
                self.changed.insert(KEYS);
            }
            match atom {
                Atom::Edge(link, from, to) => {
                    self.add_contact(graph, from, link);
                    self.add_contact(graph, to, link.inverse());
                }
                Atom::Distinct(node, ..) | Atom::Lacks(node, _) => self.note(nodes[node].root, true),
                _ => {
                    for node in individuals {
                        self.note(nodes[node].root, alters(nodes, atom, node));
                    }
                }
            }
            if let Atom::Member(node, name) = atom
                && graph.program.meaning(name).is_counted
            {
                for edge in nodes[node].edges.iter() {
                    self.add_contact(graph, edge.to, edge.link.inverse());
                }
            }
        }
        true
    }

    /// A node has a new neighbour along a link, or one that may now count.
    fn add_contact(&mut self, graph: &CompletionGraph, node: Node, link: Link) {
        let data = &graph.nodes[node];
        if data.value.is_some() {
            return;
        }
        let info = graph.program.links.of(link);
        let is_change = !data.is_root() || info.is_data || !info.excluded.is_empty() || is_counting(graph, node, link);
        self.note(data.root, is_change);
    }

    fn note(&mut self, root: Node, is_change: bool) {
        let trees = if is_change { &mut self.changed } else { &mut self.relied_on };
        trees.insert(root.0);
    }
}

/// A root that takes in an anonymous node is altered only by what it is handed, which comes as atoms of its own.
fn alters(nodes: &NodeTable, atom: Atom, node: Node) -> bool {
    match atom {
        Atom::Equal(..) => !nodes[node].is_root() || merges_roots(nodes, atom),
        _ => matches!(atom, Atom::Member(..) | Atom::Path(..) | Atom::Resumed(_)),
    }
}

fn merges_roots(nodes: &NodeTable, atom: Atom) -> bool {
    matches!(atom, Atom::Equal(one, other) if nodes[one].is_root() && nodes[other].is_root())
}

fn bears_on_keys(graph: &CompletionGraph, atom: Atom) -> bool {
    let links = &graph.program.links;
    graph.program.keys.iter().any(|key| match atom {
        Atom::Member(node, name) => name == key.class && graph.nodes[node].is_root(),
        Atom::Edge(link, ..) => {
            key.links.iter().any(|&own| links.implies(link, own) || links.implies(link.inverse(), own))
        }
        _ => merges_roots(&graph.nodes, atom),
    })
}

fn bears_on_rules(graph: &CompletionGraph, atom: Atom) -> bool {
    let links = &graph.program.links;
    let rules = &graph.program.safe_rules;
    match atom {
        _ if rules.is_empty() => false,
        Atom::Member(node, name) => graph.nodes[node].is_root() && rules.names.contains(&name),
        Atom::Edge(link, ..) => rules.routes.crosses(links, link) || rules.reads(links, link),
        Atom::Path(..) => true,
        _ => merges_roots(&graph.nodes, atom),
    }
}
