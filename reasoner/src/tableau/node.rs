//! The nodes of the completion graph.

use rustc_hash::FxHashMap;

use super::assignment::Var;
use super::trail::Undo;
use super::{Step, Tableau};
use crate::Id;
use crate::datatypes::Value;
use crate::program::{Count, Link, Name};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node(pub(super) u32);

/// What a node stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Individual(Id),
    /// One of the witnesses of a lower bound at a node.
    Witness(Node, Count, u32),
    /// One of the neighbours that an upper bound allows a root.
    Nominal(Node, Count, u32),
    /// A literal whose value is unknown.
    Opaque(Id),
    Constant,
}

/// A set of pairwise different nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Group {
    Witnesses(Node, Count),
    Pair(Id, Id),
    Asserted(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Unborn,
    Active,
    /// Merged into a node because of an equality.
    Merged(Node, Var),
    /// Below a merged node.
    Pruned,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) link: Link,
    pub(super) to: Node,
    pub(super) var: Var,
}

#[derive(Debug)]
pub(super) struct NodeData {
    pub(super) origin: Origin,
    pub(super) state: State,
    pub(super) is_data: bool,
    pub(super) value: Option<Box<Value>>,
    pub(super) depth: u32,
    /// The root of its tree. Finishing one tree before the next keeps clashes close to their causes.
    pub(super) tree: u32,
    /// Its position in `generated`.
    pub(super) birth: u32,
    pub(super) members: FxHashMap<Name, Var>,
    pub(super) label: Vec<(Name, Var)>,
    /// The part of the label that has restrictions.
    pub(super) demands: Vec<(Name, Var)>,
    pub(super) label_hash: u64,
    pub(super) edges: Vec<Edge>,
    /// `Place` and `Lacks` atoms.
    pub(super) marks: Vec<Var>,
    /// Rules with several heads whose body holds.
    pub(super) disjunctions: Vec<u32>,
    /// `Lacks` atoms to try before any other choice.
    pub(super) wishes: Vec<Var>,
    pub(super) children: Vec<Node>,
    /// The nodes that were merged into this one.
    pub(super) absorbed: Vec<Node>,
    pub(super) is_pending: bool,
    /// The `Resumed` atom of a node that is put off.
    pub(super) waits_for: Option<Var>,
    /// Whether an anonymous node of another tree has ever pointed at it.
    pub(super) is_anchor: bool,
    /// Set by the exact test when the quick test would wrongly block it.
    pub(super) must_expand: bool,
    /// Set on a data variable that has too few possible values to leave open.
    pub(super) must_pick: bool,
}

impl NodeData {
    pub(super) fn parent(&self) -> Option<Node> {
        if let Origin::Witness(parent, ..) = self.origin { Some(parent) } else { None }
    }

    pub(super) fn is_root(&self) -> bool {
        self.parent().is_none()
    }

    pub(super) fn is_generated(&self) -> bool {
        matches!(self.origin, Origin::Witness(..) | Origin::Opaque(_))
    }

    pub(super) fn is_active(&self) -> bool {
        self.state == State::Active
    }
}

impl std::ops::Index<Node> for Vec<NodeData> {
    type Output = NodeData;

    fn index(&self, node: Node) -> &NodeData {
        &self.as_slice()[node.0 as usize]
    }
}

impl std::ops::IndexMut<Node> for Vec<NodeData> {
    fn index_mut(&mut self, node: Node) -> &mut NodeData {
        &mut self.as_mut_slice()[node.0 as usize]
    }
}

impl Tableau {
    /// The node of an origin, whatever its state.
    pub(super) fn node(&mut self, origin: Origin) -> Node {
        self.origins.get(&origin).copied().unwrap_or_else(|| {
            let node = self.allocate(origin, None);
            self.origins.insert(origin, node);
            node
        })
    }

    pub(super) fn constant(&mut self, value: Value) -> Node {
        self.constants.get(&value).copied().unwrap_or_else(|| {
            let node = self.allocate(Origin::Constant, Some(Box::new(value.clone())));
            self.constants.insert(value, node);
            node
        })
    }

    pub(super) fn individual(&mut self, individual: Id) -> Step<Node> {
        let node = self.node(Origin::Individual(individual));
        self.activate(node)?;
        Ok(node)
    }

    /// Brings a node into the graph, unless it has been there.
    pub(super) fn activate(&mut self, node: Node) -> Step {
        let NodeData { state: State::Unborn, origin, is_data, .. } = self.nodes[node] else { return Ok(()) };
        self.set_state(node, State::Active);
        if self.nodes[node].is_generated() {
            let data = &mut self.nodes[node];
            (data.birth, data.must_expand, data.must_pick) = (self.generated.len() as u32, false, false);
            self.generated.push(node);
            self.record(Undo::Generated);
        }
        self.derive_member(node, if is_data { Name::LITERAL } else { Name::THING }, &[])?;
        let Origin::Individual(id) = origin else { return Ok(()) };
        let nominal = self.program.nominals.get(&id).copied();
        nominal.into_iter().chain([Name::INDIVIDUAL]).try_for_each(|name| self.derive_member(node, name, &[]))
    }

    pub(super) fn set_state(&mut self, node: Node, state: State) {
        let before = std::mem::replace(&mut self.nodes[node].state, state);
        self.record(Undo::State(node, before));
    }

    /// The node that this one was merged into in the end. The equalities on the way go to `premises`.
    pub(super) fn canonical(&self, mut node: Node, premises: &mut impl Extend<Var>) -> Node {
        while let State::Merged(into, equality) = self.nodes[node].state {
            premises.extend([equality]);
            node = into;
        }
        node
    }

    /// The edges to active nodes that imply a link. A neighbour may occur more than once.
    pub(super) fn neighbours(&self, node: Node, link: Link) -> impl Iterator<Item = Edge> + '_ {
        let edges = self.nodes[node].edges.iter().copied();
        edges.filter(move |edge| self.program.links.implies(edge.link, link) && self.nodes[edge.to].is_active())
    }

    /// The edges from one node to another, read from the shorter list.
    pub(super) fn edges_between(&self, from: Node, to: Node) -> impl Iterator<Item = Edge> + '_ {
        let backwards = self.nodes[to].edges.len() < self.nodes[from].edges.len();
        let (near, far) = if backwards { (to, from) } else { (from, to) };
        let edges = self.nodes[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |&edge| Edge {
            link: if backwards { edge.link.inverse() } else { edge.link },
            to,
            var: edge.var,
        })
    }

    pub(super) fn group(&mut self, group: Group) -> u32 {
        let next = self.groups.len() as u32;
        *self.groups.entry(group).or_insert(next)
    }

    fn allocate(&mut self, origin: Origin, value: Option<Box<Value>>) -> Node {
        let node = Node(self.nodes.len() as u32);
        let (is_data, depth, tree) = match origin {
            Origin::Witness(parent, count, _) => {
                let above = &mut self.nodes[parent];
                above.children.push(node);
                (self.program.links.of(count.link).is_data, above.depth + 1, above.tree)
            }
            _ => (matches!(origin, Origin::Opaque(_) | Origin::Constant), 0, node.0 + 1),
        };
        self.nodes.push(NodeData {
            origin,
            state: State::Unborn,
            is_data,
            value,
            depth,
            tree,
            birth: 0,
            members: FxHashMap::default(),
            label: Vec::new(),
            demands: Vec::new(),
            label_hash: 0,
            edges: Vec::new(),
            marks: Vec::new(),
            disjunctions: Vec::new(),
            wishes: Vec::new(),
            children: Vec::new(),
            absorbed: Vec::new(),
            is_pending: false,
            waits_for: None,
            is_anchor: false,
            must_expand: false,
            must_pick: false,
        });
        node
    }
}
