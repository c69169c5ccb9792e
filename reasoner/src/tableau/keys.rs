//! Keys: named individuals of a class that share a named value for each property are equal.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::assignment::Var;
use super::node::{Node, Origin};
use super::{Step, Tableau};
use crate::program::{Key, Link};

/// The active nodes that a named individual stands behind, with the equalities that put it there.
type Named = FxHashMap<Node, Vec<Var>>;

impl Tableau {
    /// Tells whether any individuals were found equal.
    pub(super) fn apply_keys(&mut self) -> Step<bool> {
        let program = Arc::clone(&self.program);
        if program.keys.is_empty() {
            return Ok(false);
        }
        let mut named = Named::default();
        for (node, data) in (0..).map(Node).zip(&self.nodes) {
            if matches!(data.origin, Origin::Individual(id) if program.is_named(id)) {
                let mut equalities = Vec::new();
                named.entry(self.canonical(node, &mut equalities)).or_insert(equalities);
            }
        }
        let equal: Vec<_> = program.keys.iter().flat_map(|key| self.matches(key, &named)).collect();
        equal.iter().try_for_each(|(one, other, premises)| self.derive_equal(*one, *other, premises))?;
        Ok(!equal.is_empty())
    }

    fn matches(&self, key: &Key, named: &Named) -> Vec<(Node, Node, Vec<Var>)> {
        let mut members: Vec<Node> =
            named.keys().copied().filter(|&node| self.holding(node, key.class).is_some()).collect();
        members.sort_unstable();
        let mut found = Vec::new();
        for &one in &members {
            // Candidates share the value that the fewest nodes have.
            let crowd =
                |&&link: &&Link| self.neighbours(one, link).map(|edge| self.nodes[edge.to].edges.len()).sum::<usize>();
            let candidates: Vec<Node> = match key.links.iter().min_by_key(crowd) {
                Some(&link) => self
                    .neighbours(one, link)
                    .flat_map(|edge| self.neighbours(edge.to, link.inverse()))
                    .map(|edge| edge.to)
                    .collect(),
                None => members[..1].to_vec(),
            };
            let mut earlier = candidates.into_iter().filter(|&other| other < one);
            found.extend(earlier.find_map(|other| Some((one, other, self.agreement(key, named, one, other)?))));
        }
        found
    }

    fn agreement(&self, key: &Key, named: &Named, one: Node, other: Node) -> Option<Vec<Var>> {
        let mut premises = Vec::new();
        for node in [one, other] {
            premises.push(self.holding(node, key.class)?);
            premises.extend(named.get(&node)?);
        }
        for &link in &key.links {
            premises.extend(self.neighbours(one, link).find_map(|edge| {
                let naming = if self.nodes[edge.to].is_data { &[][..] } else { named.get(&edge.to)? };
                let twin =
                    self.edges_between(other, edge.to).find(|twin| self.program.links.implies(twin.link, link))?;
                Some([naming, &[edge.var, twin.var]].concat())
            })?);
        }
        Some(premises)
    }
}
