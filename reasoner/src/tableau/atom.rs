//! Ground atoms, and the clashes among them.

use smallvec::SmallVec;

use crate::program::{Link, Name};

/// An individual or a data value of the completion graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node(pub(super) u32);

impl Node {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The propositional variable of an atom.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Var(pub(super) u32);

pub(super) type Premises = SmallVec<[Var; 8]>;

/// Atoms whose present truth values cannot all stand.
pub(super) struct Clash(pub(super) Vec<Var>);

pub(super) type OrClash<T = ()> = Result<T, Clash>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Member(Node, Name),
    /// The link is never an inverse.
    Edge(Link, Node, Node),
    /// The first node is the smaller.
    Equal(Node, Node),
    /// The node has a place in a group whose places are pairwise different. It stands for the calculus' inequalities.
    Distinct(Node, u32, u32),
    /// Unlike a false `Member`, this follows the node through merges.
    Lacks(Node, Name),
    /// A path from the second node leaves the automaton of a DL-safe rule in this state at the first.
    Path(Node, Node, Name),
    /// The node is no longer deferred.
    Resumed(Node),
    /// Turns on the assumption at this position.
    Selector(u32),
    /// The fixed fact with this number.
    Given(u32),
    /// Stands for the fixed atoms that a learned clause rests on. No node in its derivation is above this depth.
    Lemma(u32),
}

impl Atom {
    /// The nodes that it is about, which may be one node twice.
    pub(super) fn ends(self) -> Option<[Node; 2]> {
        match self {
            Self::Member(node, _)
            | Self::Distinct(node, ..)
            | Self::Lacks(node, _)
            | Self::Path(node, ..)
            | Self::Resumed(node) => Some([node, node]),
            Self::Edge(_, one, other) | Self::Equal(one, other) => Some([one, other]),
            Self::Selector(_) | Self::Given(_) | Self::Lemma(_) => None,
        }
    }
}
