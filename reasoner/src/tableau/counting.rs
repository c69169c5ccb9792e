//! Which neighbours a bound counts, and which of them are known to differ.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::atom::{Atom, Node, Premises, Var};
use super::graph::CompletionGraph;
use crate::program::{Count, Link};

/// A neighbour that a bound counts, with the atoms of its edge and its filler.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub(super) node: Node,
    pub(super) because: [Var; 2],
}

/// Whether an upper bound of the node may count an edge with this link.
pub(super) fn is_counting(graph: &CompletionGraph, node: Node, link: Link) -> bool {
    let program = &graph.program;
    let mut bounds = graph.nodes[node].restrictions.iter().flat_map(|&(name, _)| &program.meaning(name).at_most);
    bounds.any(|bound| program.links.implies(link, bound.link))
}

pub(super) fn counted(graph: &CompletionGraph, node: Node, count: Count) -> Vec<Counted> {
    let mut counted = Vec::new();
    for edge in graph.neighbours(node, count.link) {
        if let Some(filler) = graph.holding(edge.to, count.filler) {
            counted.push(Counted { node: edge.to, because: [edge.var, filler] });
        }
    }
    counted.sort_by_key(|neighbour| neighbour.node);
    counted.dedup_by_key(|neighbour| neighbour.node);
    counted
}

/// The most neighbours that are pairwise different by one group, with the atoms of their places.
pub(super) fn largest_group(graph: &CompletionGraph, neighbours: &[Counted]) -> Vec<(Counted, Var)> {
    let mut groups = FxHashMap::<u32, Vec<(u32, Counted, Var)>>::default();
    for &neighbour in neighbours {
        for &var in &graph.nodes[neighbour.node].negations {
            if let Atom::Distinct(_, group, place) = graph.atoms[var].atom {
                groups.entry(group).or_default().push((place, neighbour, var));
            }
        }
    }
    for members in groups.values_mut() {
        members.sort_by_key(|member| member.0);
        members.dedup_by_key(|member| member.0);
    }
    let largest = groups.into_iter().max_by_key(|(group, members)| (members.len(), *group));
    largest.into_iter().flat_map(|(_, members)| members).map(|(_, neighbour, var)| (neighbour, var)).collect()
}

/// Whether two atoms are different places of one group.
pub(super) fn separates(graph: &CompletionGraph, one: Var, other: Var) -> bool {
    match (graph.atoms[one].atom, graph.atoms[other].atom) {
        (Atom::Distinct(_, group, place), Atom::Distinct(_, same, another)) => group == same && place != another,
        _ => false,
    }
}

/// The atoms that make two active nodes different, if they plainly are.
pub(super) fn difference(graph: &CompletionGraph, one: Node, other: Node) -> Option<Premises> {
    if graph.nodes[one].value.is_some() && graph.nodes[other].value.is_some() {
        return Some(Premises::new());
    }
    for &own in &graph.nodes[one].negations {
        for &rival in &graph.nodes[other].negations {
            if separates(graph, own, rival) {
                return Some(smallvec![own, rival]);
            }
        }
    }
    None
}

/// Whether a node meets a lower bound. Foreign neighbours may be blocked and so be missing from the model.
pub(super) fn meets(graph: &CompletionGraph, node: Node, bound: Count) -> bool {
    if bound.number == 1 {
        let mut neighbours = graph.neighbours(node, bound.link);
        return neighbours
            .any(|edge| graph.holding(edge.to, bound.filler).is_some() && !graph.nodes.is_foreign(node, edge.to));
    }
    let mut neighbours = counted(graph, node, bound);
    neighbours.retain(|neighbour| !graph.nodes.is_foreign(node, neighbour.node));
    let needed = bound.number as usize;
    let constants = neighbours.iter().filter(|neighbour| graph.nodes[neighbour.node].value.is_some());
    neighbours.len() >= needed && (constants.count() >= needed || largest_group(graph, &neighbours).len() >= needed)
}

/// With the atom that demands it.
pub(super) fn unmet_lower_bound(graph: &CompletionGraph, node: Node) -> Option<(Count, Var)> {
    for &(name, var) in &graph.nodes[node].restrictions {
        for &bound in &graph.program.meaning(name).at_least {
            if !meets(graph, node, bound) {
                return Some((bound, var));
            }
        }
    }
    None
}
