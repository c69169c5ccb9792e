//! Neighbours that must all differ and have few values or nominals to be.
//!
//! Trying them one by one is a pigeonhole problem, which takes clause learning exponential time. A bipartite matching
//! decides it for all at once. Where there is none, some of them have fewer options than they are many (Hall's theorem):
//!
//! ```text
//! tᵢ ≉ tⱼ   t₁ ∈ V₁ … tₙ ∈ Vₙ   |V₁ ∪ … ∪ Vₙ| < n
//! ───────────────────────────────────────────────
//!                        ⊥
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Link;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Var};
use crate::tableau::counting::difference;
use crate::tableau::graph::CompletionGraph;

/// The roots of which a node must equal one, and why.
pub(super) struct FiniteDomain {
    pub(super) roots: Vec<Node>,
    pub(super) premises: Vec<Var>,
}

#[derive(Default)]
pub(in crate::tableau) struct AllDifferent {
    /// What the latest matching gave each node. It is only advice, so it may be stale.
    matched: FxHashMap<Node, Node>,
}

impl AllDifferent {
    /// The root to try first for a node, so that its siblings can still differ from it and from each other.
    pub(super) fn advise(
        &mut self,
        graph: &CompletionGraph,
        node: Node,
        domain_of: impl Fn(Node) -> Option<FiniteDomain>,
    ) -> OrClash<Option<Node>> {
        if let Some(&root) = self.matched.get(&node)
            && difference(graph, node, root).is_none()
            && domain_of(node).is_some_and(|domain| domain.roots.contains(&root))
        {
            return Ok(Some(root));
        }
        let clique = clique(graph, node);
        if clique.len() < 2 {
            return Ok(None);
        }
        let mut members = Vec::new();
        let mut domains = Vec::new();
        for (member, apart) in clique {
            let is_fixed = graph.nodes[member].is_root() && !graph.nodes[member].is_generated();
            let domain = if is_fixed {
                Some(FiniteDomain { roots: vec![member], premises: Vec::new() })
            } else {
                domain_of(member)
            };
            if let Some(mut domain) = domain {
                domain.premises.extend(apart);
                members.push(member);
                domains.push(domain);
            }
        }
        match matching(&domains) {
            Ok(holders) => self.matched.extend(holders.into_iter().map(|(root, at)| (members[at], root))),
            Err(crowded) => {
                return Err(Clash(crowded.into_iter().flat_map(|at| &domains[at].premises).copied().collect()));
            }
        }
        Ok(self.matched.get(&node).copied())
    }
}

/// Neighbours of the node's parent that are pairwise different, each with the atoms that set it apart from the others.
/// Two differ if they have places in one group, or are reached by disjoint links.
fn clique(graph: &CompletionGraph, node: Node) -> Vec<(Node, Vec<Var>)> {
    let Some(parent) = graph.nodes[node].parent() else { return Vec::new() };
    let places = |of: Node| {
        graph.nodes[of].negations.iter().filter_map(|&var| match graph.atoms[var].atom {
            Atom::Distinct(_, group, place) => Some((group, place, var)),
            _ => None,
        })
    };
    let mut kinds: Vec<(Link, Option<u32>)> = Vec::new();
    let mut taken = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut members = Vec::new();
    for edge in graph.nodes.edges_between(parent, node).chain(graph.nodes[parent].edges.iter().copied()) {
        if !graph.nodes[edge.to].is_active() || seen.contains(&edge.to) {
            continue;
        }
        let known = places(edge.to).find(|place| kinds.iter().any(|kind| kind.1 == Some(place.0)));
        let place = known.or_else(|| places(edge.to).next());
        let group = place.map(|place| place.0);
        let is_apart = |&(link, other): &(Link, Option<u32>)| {
            (group.is_some() && group == other) || graph.program.links.excludes(link, edge.link)
        };
        if !kinds.iter().all(is_apart) || place.is_some_and(|(group, place, _)| !taken.insert((group, place))) {
            continue;
        }
        if !kinds.contains(&(edge.link, group)) {
            kinds.push((edge.link, group));
        }
        seen.insert(edge.to);
        members.push((edge.to, [edge.var].into_iter().chain(place.map(|place| place.2)).collect()));
    }
    members
}

/// For each root that is used, the position of the domain that gets it. Fails with domains that have too few roots.
fn matching(domains: &[FiniteDomain]) -> Result<FxHashMap<Node, usize>, Vec<usize>> {
    let mut holders = FxHashMap::<Node, usize>::default();
    let mut held: Vec<Option<Node>> = vec![None; domains.len()];
    for start in 0..domains.len() {
        // A breadth-first search for an augmenting path.
        let mut reached = vec![start];
        let mut wanted_by = FxHashMap::<Node, usize>::default();
        let mut next = 0;
        let mut free = loop {
            let Some(&at) = reached.get(next) else { return Err(reached) };
            next += 1;
            if let Some(&root) = domains[at].roots.iter().find(|root| !holders.contains_key(root)) {
                wanted_by.insert(root, at);
                break root;
            }
            for &root in &domains[at].roots {
                wanted_by.entry(root).or_insert_with(|| {
                    reached.push(holders[&root]);
                    at
                });
            }
        };
        loop {
            let at = wanted_by[&free];
            holders.insert(free, at);
            let Some(released) = held[at].replace(free) else { break };
            free = released;
        }
    }
    Ok(holders)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_matching(domains: &[FiniteDomain], used: u32) -> bool {
        let Some((first, rest)) = domains.split_first() else { return true };
        first.roots.iter().any(|root| used & 1 << root.0 == 0 && has_matching(rest, used | 1 << root.0))
    }

    #[test]
    fn a_matching_or_too_few_roots_are_found_as_by_brute_force() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let domains: Vec<FiniteDomain> = (0..rng.usize(1..7))
                .map(|_| FiniteDomain {
                    roots: (0..rng.usize(..4)).map(|_| Node(rng.u32(..6))).collect(),
                    premises: Vec::new(),
                })
                .collect();
            let found = matching(&domains);
            assert_eq!(found.is_ok(), has_matching(&domains, 0));
            match found {
                Ok(holders) => {
                    assert!(holders.iter().all(|(root, &at)| domains[at].roots.contains(root)));
                    assert_eq!(holders.values().collect::<FxHashSet<_>>().len(), domains.len());
                }
                Err(crowded) => {
                    let roots: FxHashSet<_> = crowded.iter().flat_map(|&at| &domains[at].roots).collect();
                    assert!(roots.len() < crowded.iter().collect::<FxHashSet<_>>().len());
                }
            }
        }
    }
}
