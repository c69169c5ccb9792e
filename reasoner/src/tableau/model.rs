//! Reading entailments off a model. What it lacks is not entailed, and what it has deterministically is.

use super::atom::{Atom, Node, Var};
use super::graph::CompletionGraph;
use super::nodes::{NodeState, Origin};
use super::rules::disjunctions::PreferredPhases;
use crate::datatypes::Value;
use crate::facts::Id;
use crate::program::{Link, Name};

pub(super) fn individuals(graph: &CompletionGraph) -> impl Iterator<Item = Id> + '_ {
    graph.nodes.all().filter_map(|node| match graph.nodes[node].origin {
        Origin::Individual(id) if graph.nodes[node].state != NodeState::Unborn => Some(id),
        _ => None,
    })
}

/// The node of an individual, and whether the merges that lead to it are deterministic.
fn locate(graph: &CompletionGraph, individual: Id) -> Option<(Node, bool)> {
    let mut equalities = Vec::new();
    let node = graph.nodes.representative(individual, &mut equalities)?;
    Some((node, graph.atoms.are_deterministic(&equalities)))
}

pub(super) fn names_of(graph: &CompletionGraph, individual: Id) -> impl Iterator<Item = Name> + '_ {
    locate(graph, individual).into_iter().flat_map(|(node, _)| graph.nodes[node].names())
}

pub(super) fn values_of(graph: &CompletionGraph, individual: Id, link: Link) -> Vec<(Value, bool)> {
    let Some((node, is_deterministic)) = locate(graph, individual) else { return Vec::new() };
    let mut values = Vec::new();
    for edge in graph.neighbours(node, link) {
        if let Some(value) = graph.nodes[edge.to].value.as_deref() {
            values.push((value.clone(), is_deterministic && graph.atoms[edge.var].is_deterministic));
        }
    }
    values
}

pub(super) fn reached(graph: &CompletionGraph, individual: Id, link: Option<Link>) -> Vec<(Id, bool)> {
    let Some((node, is_deterministic)) = locate(graph, individual) else { return Vec::new() };
    let Some(link) = link else { return behind(graph, vec![(node, is_deterministic)]) };
    let edges = graph.neighbours(node, link);
    behind(graph, edges.map(|edge| (edge.to, is_deterministic && graph.atoms[edge.var].is_deterministic)).collect())
}

/// The individuals that got the marker above a level.
pub(super) fn marked(graph: &CompletionGraph, level: usize) -> Vec<Id> {
    let atoms = &graph.atoms;
    let mut marked = Vec::new();
    for &var in &atoms.order[atoms.order.len() - atoms.assigned_above(level)..] {
        if let Atom::Member(node, Name::MARKER) = atoms[var].atom
            && atoms.is_applied(var)
            && graph.nodes[node].is_active()
        {
            marked.push((node, true));
        }
    }
    behind(graph, marked).into_iter().map(|(individual, _)| individual).collect()
}

/// The individuals that nodes stand for. Each stays deterministic only if the merges on the way are.
fn behind(graph: &CompletionGraph, mut open: Vec<(Node, bool)>) -> Vec<(Id, bool)> {
    let mut found = Vec::new();
    while let Some((node, is_deterministic)) = open.pop() {
        if let Origin::Individual(individual) = graph.nodes[node].origin {
            found.push((individual, is_deterministic));
        }
        for &loser in &graph.nodes[node].absorbed {
            let is_forced =
                matches!(graph.nodes[loser].state, NodeState::Merged(_, var) if graph.atoms[var].is_deterministic);
            open.push((loser, is_deterministic && is_forced));
        }
    }
    found
}

/// Whether a membership is entailed, if the model tells.
pub(super) fn decides(graph: &CompletionGraph, phases: &PreferredPhases, individual: Id, name: Name) -> Option<bool> {
    let Some((node, is_deterministic)) = locate(graph, individual) else { return Some(false) };
    let Some(member) = graph.holding(node, name) else { return Some(false) };
    let is_refuted = |&lacks: &Var| {
        let state = &graph.atoms[lacks];
        state.atom == Atom::Lacks(node, name) && state.value == Some(false) && state.is_deterministic
    };
    let is_forced = graph.atoms[member].is_deterministic || phases.at(node).iter().any(is_refuted);
    (is_deterministic && is_forced).then_some(true)
}
