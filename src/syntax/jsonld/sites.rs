//! Where the quads, nodes and graphs of a document stand in its tree.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::context::ActiveContext;
use crate::store::{Id, Quad};

/// What it takes to remove a quad.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum QuadRemoval {
    /// Its value goes.
    Alone,
    /// Its value, such as a list, stands for other quads too, which have to be stated again.
    Restate,
    /// It is a type that gives this node a context, so the node's other keys have to be stated again.
    Rescope(usize),
}

pub(super) struct QuadSite {
    pub(super) quad: Quad,
    pub(super) value: usize,
    pub(super) removal: QuadRemoval,
}

pub(super) struct NodeObject {
    pub(super) value: usize,
    /// Its graph and its name, if it is in any quad.
    pub(super) identity: Option<(Option<Id>, Id)>,
    pub(super) has_properties: bool,
    /// The context around it, unless its place says more of it than its own text does.
    pub(super) outer: Option<Rc<ActiveContext>>,
    /// The context before that of its types.
    pub(super) untyped: Rc<ActiveContext>,
    pub(super) context: Rc<ActiveContext>,
}

/// The value that holds the nodes of a graph.
#[derive(Clone)]
pub(super) struct GraphHolder {
    pub(super) value: usize,
    pub(super) context: Rc<ActiveContext>,
}

#[derive(Default)]
pub(super) struct JsonOutline {
    pub(super) sites: Vec<QuadSite>,
    /// In the order of their values.
    pub(super) nodes: Vec<NodeObject>,
    /// That of the default graph is the root itself if the document is one node.
    pub(super) holders: FxHashMap<Option<Id>, GraphHolder>,
    /// The members that state nothing by themselves, such as `@id`.
    pub(super) inert: Vec<usize>,
    /// The values that are members of lists, and so stay even if they say nothing.
    pub(super) listed: Vec<usize>,
}
