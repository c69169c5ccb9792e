//! Keys: named individuals of a class that share a named value for each property are equal.

use std::sync::Arc;

use super::assignment::Var;
use super::footprint::Disturbed;
use super::node::{Node, Origin};
use super::{Step, Tableau};
use crate::program::{Key, Link};

impl Tableau {
    /// Tells whether any individuals were found equal.
    pub(super) fn apply_keys(&mut self, disturbed: Option<&Disturbed>) -> Step<bool> {
        let program = Arc::clone(&self.program);
        let mut equal = Vec::new();
        for key in &program.keys {
            // A merge can give a name to a value that others share.
            let mut members = match disturbed.filter(|disturbed| !disturbed.has_merges && !key.links.is_empty()) {
                Some(disturbed) => disturbed.roots.clone(),
                None => (0..self.nodes.len() as u32).map(Node).collect(),
            };
            members.retain(|&node| self.nodes[node].is_active() && self.membership(key, node).is_some());
            equal.extend(members.iter().filter_map(|&one| self.twin(key, one, members[0])));
        }
        equal.iter().try_for_each(|(one, other, premises)| self.derive_equal(*one, *other, premises))?;
        Ok(!equal.is_empty())
    }

    /// Another member that agrees with this one, and why. With no property in the key, the first member does.
    fn twin(&self, key: &Key, one: Node, first: Node) -> Option<(Node, Node, Vec<Var>)> {
        let agreeing = |other: Node| Some((one, other, self.agreement(key, one, other)?));
        // Candidates share the value that the fewest nodes have.
        let crowd = |link: Link| self.neighbours(one, link).map(|edge| self.nodes[edge.to].edges.len()).sum::<usize>();
        let Some(link) = key.links.iter().copied().min_by_key(|&link| crowd(link)) else { return agreeing(first) };
        let mut candidates = self.neighbours(one, link).flat_map(|edge| self.neighbours(edge.to, link.inverse()));
        candidates.find_map(|edge| agreeing(edge.to))
    }

    fn agreement(&self, key: &Key, one: Node, other: Node) -> Option<Vec<Var>> {
        if one == other {
            return None;
        }
        let mut premises = [self.membership(key, one)?, self.membership(key, other)?].concat();
        for &link in &key.links {
            premises.extend(self.neighbours(one, link).find_map(|edge| {
                let twin =
                    self.edges_between(other, edge.to).find(|twin| self.program.links.implies(twin.link, link))?;
                let naming = if self.nodes[edge.to].is_data { Vec::new() } else { self.naming(edge.to)? };
                Some([&naming[..], &[edge.var, twin.var]].concat())
            })?);
        }
        Some(premises)
    }

    /// The atoms by which an active node is a named individual of the key's class.
    fn membership(&self, key: &Key, node: Node) -> Option<Vec<Var>> {
        let member = self.holding(node, key.class)?;
        Some([self.naming(node)?, vec![member]].concat())
    }

    /// The equalities by which a named individual stands behind an active node, if one does.
    fn naming(&self, node: Node) -> Option<Vec<Var>> {
        let mut open = vec![node];
        while let Some(behind) = open.pop() {
            if matches!(self.nodes[behind].origin, Origin::Individual(id) if self.program.is_named(id)) {
                let mut equalities = Vec::new();
                self.canonical(behind, &mut equalities);
                return Some(equalities);
            }
            open.extend(&self.nodes[behind].absorbed);
        }
        None
    }
}
