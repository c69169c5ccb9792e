//! What a test changed in the model beneath it.
//!
//! The graph is a forest with edges between its roots. A tree that a test leaves alone is still part of a model, so
//! only the changed ones need a review. And the models of two tests can be put together if neither changed a tree
//! that the other changed or relied on. Both hold unless an *anchor* changes: a root that anonymous nodes of other
//! trees point at, including the copies of them that blocking stands for.

use rustc_hash::FxHashSet;

use super::Tableau;
use super::assignment::Atom;
use super::node::Node;
use crate::program::Link;
use crate::sets::sorted;

/// Keys compare individuals that no edge joins, so all that bears on a key counts as one more tree.
const KEYS: u32 = u32::MAX;

/// Numbers of trees.
#[derive(Debug, Default)]
pub(crate) struct Footprint {
    pub(crate) changed: FxHashSet<u32>,
    pub(crate) relied_on: FxHashSet<u32>,
}

impl Footprint {
    fn note(&mut self, tree: u32, is_change: bool) {
        if is_change { &mut self.changed } else { &mut self.relied_on }.insert(tree);
    }
}

/// The part of the graph that may have stopped being a model.
#[derive(Default)]
pub(super) struct Disturbed {
    /// The active anonymous nodes of the changed trees, oldest first.
    pub(super) generated: Vec<Node>,
    /// The roots that gained a name or an edge.
    pub(super) roots: Vec<Node>,
    pub(super) has_merges: bool,
}

impl Tableau {
    /// `None` means that all of the graph may be disturbed.
    pub(super) fn disturbed(&self) -> Option<Disturbed> {
        let (mut disturbed, mut trees) = (Disturbed::default(), FxHashSet::default());
        for &var in self.floors.changes()? {
            let atom = self.atoms[var].atom;
            let Some(ends) = atom.ends() else { continue };
            disturbed.has_merges |= self.merges_roots(atom);
            for node in ends {
                let data = &self.nodes[node];
                if data.is_anchor && self.alters(atom, node) {
                    return None;
                }
                disturbed.roots.extend(data.is_root().then_some(node));
                // A new edge can change which values a data variable must differ from.
                if self.alters(atom, node) || !data.is_root() || ends.iter().any(|&end| self.nodes[end].is_data) {
                    trees.insert(Node(data.tree - 1));
                }
            }
        }
        let mut open = Vec::from_iter(trees);
        while let Some(node) = open.pop() {
            let data = &self.nodes[node];
            if data.is_active() {
                disturbed.generated.extend(data.is_generated().then_some(node));
                open.extend(&data.children);
            }
        }
        disturbed.generated.sort_unstable_by_key(|&node| self.nodes[node].birth);
        disturbed.roots = sorted(disturbed.roots);
        Some(disturbed)
    }

    /// Whether the last test left the model beneath it as it was.
    pub(crate) fn is_on_floor(&self) -> bool {
        self.floors.is_on_floor()
    }

    /// Adds the footprint of the last test, which found a model. Tells whether it has one short of the whole graph.
    pub(crate) fn add_footprint(&self, footprint: &mut Footprint) -> bool {
        let Some(changes) = self.floors.changes().filter(|_| self.is_on_floor()) else { return false };
        for atom in changes.iter().filter(|&&var| self.atoms.is_applied(var)).map(|&var| self.atoms[var].atom) {
            let Some(ends) = atom.ends() else { continue };
            // A value is what it is, whichever of its ranges a test looked at.
            let individuals = ends.into_iter().filter(|&node| self.nodes[node].value.is_none());
            if individuals.clone().any(|node| self.nodes[node].is_anchor && self.alters(atom, node)) {
                return false;
            }
            footprint.changed.extend(self.bears_on_keys(atom).then_some(KEYS));
            match atom {
                Atom::Edge(link, from, to) => {
                    self.add_contact(footprint, from, link);
                    self.add_contact(footprint, to, link.inverse());
                }
                Atom::Place(node, ..) | Atom::Lacks(node, _) => _ = footprint.changed.insert(self.nodes[node].tree),
                _ => individuals.for_each(|node| footprint.note(self.nodes[node].tree, self.alters(atom, node))),
            }
            if let Atom::Member(node, name) = atom
                && self.program.meaning(name).is_counted
            {
                self.nodes[node]
                    .edges
                    .iter()
                    .for_each(|edge| self.add_contact(footprint, edge.to, edge.link.inverse()));
            }
        }
        true
    }

    /// A node has a new neighbour along a link, or one that may now count.
    fn add_contact(&self, footprint: &mut Footprint, node: Node, link: Link) {
        let data = &self.nodes[node];
        if data.value.is_some() {
            return;
        }
        let info = self.program.links.of(link);
        let is_change = !data.is_root() || info.is_data || !info.excluded.is_empty() || self.is_counting(node, link);
        footprint.note(data.tree, is_change);
    }

    /// A root that takes in an anonymous node is altered only by what it is handed, which comes as atoms of its own.
    fn alters(&self, atom: Atom, node: Node) -> bool {
        match atom {
            Atom::Equal(..) => !self.nodes[node].is_root() || self.merges_roots(atom),
            _ => matches!(atom, Atom::Member(..) | Atom::Resumed(_)),
        }
    }

    fn merges_roots(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Equal(one, other) if self.nodes[one].is_root() && self.nodes[other].is_root())
    }

    fn bears_on_keys(&self, atom: Atom) -> bool {
        let links = &self.program.links;
        self.program.keys.iter().any(|key| match atom {
            Atom::Member(node, name) => name == key.class && self.nodes[node].is_root(),
            Atom::Edge(link, ..) => {
                key.links.iter().any(|&own| links.implies(link, own) || links.implies(link.inverse(), own))
            }
            _ => self.merges_roots(atom),
        })
    }
}
