//! The edges of one node. Those of a hub are also filed by link, so that a rule reads only the ones that concern it.

use super::atom::{Node, Var};
use crate::program::{Link, Links};

/// A node with more edges than this is a hub.
const MOST_UNFILED: usize = 12;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) link: Link,
    pub(super) to: Node,
    pub(super) var: Var,
}

#[derive(Debug, Default)]
pub(super) struct Adjacency {
    edges: Vec<Edge>,
    /// All edges but the first few.
    by_link: Vec<(Link, Vec<Edge>)>,
}

impl std::ops::Deref for Adjacency {
    type Target = [Edge];

    fn deref(&self) -> &[Edge] {
        &self.edges
    }
}

impl Adjacency {
    pub(super) fn push(&mut self, edge: Edge) {
        self.edges.push(edge);
        if self.edges.len() > MOST_UNFILED {
            self.filed_under(edge.link).push(edge);
        }
    }

    pub(super) fn pop(&mut self) {
        if let Some(edge) = self.edges.pop()
            && self.edges.len() >= MOST_UNFILED
        {
            self.filed_under(edge.link).pop();
        }
    }

    /// The edges that imply a link.
    pub(super) fn along<'a>(&'a self, links: &'a Links, link: Link) -> impl Iterator<Item = Edge> + 'a {
        let first = self.edges.iter().take(MOST_UNFILED).filter(move |edge| links.implies(edge.link, link));
        let filed = self.by_link.iter().filter(move |(own, _)| links.implies(*own, link));
        first.chain(filed.flat_map(|(_, edges)| edges)).copied()
    }

    fn filed_under(&mut self, link: Link) -> &mut Vec<Edge> {
        let at = self.by_link.iter().position(|(own, _)| *own == link).unwrap_or_else(|| {
            self.by_link.push((link, Vec::new()));
            self.by_link.len() - 1
        });
        &mut self.by_link[at].1
    }
}
