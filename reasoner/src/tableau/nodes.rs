//! The nodes of the completion graph. A node keeps its identity across backtracking.

use rustc_hash::FxHashMap;

use super::adjacency::{Adjacency, Edge};
use super::atom::{Node, Var};
use crate::datatypes::Value;
use crate::facts::Id;
use crate::program::{Count, Name};

/// What a node stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Individual(Id),
    /// One of the witnesses of a lower bound at a node.
    Witness(Node, Count, u32),
    /// A witness that is a data value.
    Variable(Node, Count, u32),
    /// One of the neighbours that an upper bound allows a root.
    Nominal(Node, Count, u32),
    /// A literal whose value is unknown.
    Opaque(Id),
    Constant,
}

/// A set of pairwise different nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum DistinctGroup {
    Witnesses(Node, Count),
    Pair(Id, Id),
    Asserted(u32),
    /// The named individuals, under unique names. Linked names share a place.
    Names,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeState {
    Unborn,
    Active,
    /// Merged into a node because of an equality.
    Merged(Node, Var),
    /// Below a merged node.
    Pruned,
}

#[derive(Debug)]
pub(super) struct NodeData {
    pub(super) origin: Origin,
    pub(super) state: NodeState,
    pub(super) value: Option<Box<Value>>,
    pub(super) depth: u32,
    /// The root of its tree.
    pub(super) root: Node,
    /// Its position among the generated nodes.
    pub(super) birth: u32,
    /// How often it has been activated.
    pub(super) activations: u32,
    pub(super) members: FxHashMap<Name, Var>,
    pub(super) label: Vec<(Name, Var)>,
    /// The part of the label that restricts neighbours.
    pub(super) restrictions: Vec<(Name, Var)>,
    pub(super) label_hash: u64,
    pub(super) edges: Adjacency,
    /// `Distinct` and `Lacks` atoms.
    pub(super) negations: Vec<Var>,
    pub(super) paths: Vec<Var>,
    /// Rules with several heads whose body holds.
    pub(super) disjunctions: Vec<u32>,
    pub(super) children: Vec<Node>,
    /// The nodes that were merged into this one.
    pub(super) absorbed: Vec<Node>,
    /// Whether an anonymous node of another tree has ever pointed at it.
    pub(super) is_anchor: bool,
}

impl NodeData {
    pub(super) fn parent(&self) -> Option<Node> {
        match self.origin {
            Origin::Witness(parent, ..) | Origin::Variable(parent, ..) => Some(parent),
            _ => None,
        }
    }

    pub(super) fn is_root(&self) -> bool {
        self.parent().is_none()
    }

    pub(super) fn is_data(&self) -> bool {
        matches!(self.origin, Origin::Variable(..) | Origin::Opaque(_) | Origin::Constant)
    }

    pub(super) fn is_generated(&self) -> bool {
        matches!(self.origin, Origin::Witness(..) | Origin::Variable(..) | Origin::Opaque(_))
    }

    pub(super) fn is_active(&self) -> bool {
        self.state == NodeState::Active
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> + '_ {
        self.label.iter().map(|&(name, _)| name)
    }

    /// Adds a name to the hash of the label, or takes it out again.
    pub(super) fn toggle_in_hash(&mut self, name: Name) {
        let mixed = (u64::from(name.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.label_hash ^= (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    }
}

#[derive(Default)]
pub(super) struct NodeTable {
    data: Vec<NodeData>,
    origins: FxHashMap<Origin, Node>,
    constants: FxHashMap<Value, Node>,
    groups: FxHashMap<DistinctGroup, u32>,
    /// Every node that is or was anonymous or a data variable, in order of activation.
    pub(super) generated: Vec<Node>,
}

impl std::ops::Index<Node> for NodeTable {
    type Output = NodeData;

    fn index(&self, node: Node) -> &NodeData {
        &self.data[node.index()]
    }
}

impl std::ops::IndexMut<Node> for NodeTable {
    fn index_mut(&mut self, node: Node) -> &mut NodeData {
        &mut self.data[node.index()]
    }
}

impl NodeTable {
    pub(super) fn len(&self) -> usize {
        self.data.len()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.data.len() as u32).map(Node)
    }

    pub(super) fn constant_count(&self) -> usize {
        self.constants.len()
    }

    /// The node of an origin, whatever its state.
    pub(super) fn of(&mut self, origin: Origin) -> Node {
        if let Some(&node) = self.origins.get(&origin) {
            return node;
        }
        let node = self.allocate(origin, None);
        self.origins.insert(origin, node);
        node
    }

    pub(super) fn constant(&mut self, value: Value) -> Node {
        if let Some(&node) = self.constants.get(&value) {
            return node;
        }
        let node = self.allocate(Origin::Constant, Some(Box::new(value.clone())));
        self.constants.insert(value, node);
        node
    }

    pub(super) fn group(&mut self, group: DistinctGroup) -> u32 {
        let next = self.groups.len() as u32;
        *self.groups.entry(group).or_insert(next)
    }

    /// The node that this one was merged into in the end. The equalities on the way go to `premises`.
    pub(super) fn canonical(&self, mut node: Node, premises: &mut impl Extend<Var>) -> Node {
        while let NodeState::Merged(into, equality) = self[node].state {
            premises.extend([equality]);
            node = into;
        }
        node
    }

    /// The canonical node of an individual, if it has a node.
    pub(super) fn representative(&self, individual: Id, premises: &mut impl Extend<Var>) -> Option<Node> {
        let &node = self.origins.get(&Origin::Individual(individual))?;
        Some(self.canonical(node, premises))
    }

    /// Whether the neighbour of a root is blockable, and no successor of that root.
    pub(super) fn is_foreign(&self, root: Node, neighbour: Node) -> bool {
        self[root].is_root() && self[neighbour].parent().is_some_and(|parent| parent != root)
    }

    /// The edges from one node to another, read from the shorter list.
    pub(super) fn edges_between(&self, from: Node, to: Node) -> impl Iterator<Item = Edge> + '_ {
        let backwards = self[to].edges.len() < self[from].edges.len();
        let (near, far) = if backwards { (to, from) } else { (from, to) };
        let edges = self[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |&edge| Edge {
            link: if backwards { edge.link.inverse() } else { edge.link },
            to,
            var: edge.var,
        })
    }

    fn allocate(&mut self, origin: Origin, value: Option<Box<Value>>) -> Node {
        let node = Node(self.data.len() as u32);
        let mut data = NodeData {
            origin,
            state: NodeState::Unborn,
            value,
            depth: 0,
            root: node,
            birth: 0,
            activations: 0,
            members: FxHashMap::default(),
            label: Vec::new(),
            restrictions: Vec::new(),
            label_hash: 0,
            edges: Adjacency::default(),
            negations: Vec::new(),
            paths: Vec::new(),
            disjunctions: Vec::new(),
            children: Vec::new(),
            absorbed: Vec::new(),
            is_anchor: false,
        };
        if let Some(parent) = data.parent() {
            self[parent].children.push(node);
            data.depth = self[parent].depth + 1;
            data.root = self[parent].root;
        }
        self.data.push(data);
        node
    }
}

/// A flag on each node, which lapses when the node is activated anew.
#[derive(Default)]
pub(super) struct NodeFlags(Vec<Option<u32>>);

impl NodeFlags {
    pub(super) fn has(&self, nodes: &NodeTable, node: Node) -> bool {
        self.0.get(node.index()) == Some(&Some(nodes[node].activations))
    }

    pub(super) fn set(&mut self, nodes: &NodeTable, node: Node, is_set: bool) {
        self.0.resize(nodes.len(), None);
        self.0[node.index()] = is_set.then_some(nodes[node].activations);
    }
}
