//! Equality.

use smallvec::smallvec;

use crate::tableau::adjacency::Edge;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Premises, Var};
use crate::tableau::counting::difference;
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::NodeState;

/// The ≈-rule. The loser `s` hands over its atoms, and the tree below it is pruned. Constants win, then shallow nodes.
///
/// ```text
/// s ≈ t   φ(s)
/// ────────────
///     φ(t)
/// ```
pub(super) fn merge(graph: &mut CompletionGraph, one: Node, other: Node, equality: Var) -> OrClash {
    if graph.nodes[one].value.is_some() && graph.nodes[other].value.is_some() {
        return Err(Clash(vec![equality]));
    }
    let rank = |node: Node| (graph.nodes[node].value.is_none(), graph.nodes[node].depth, node);
    let (winner, loser) = if rank(one) < rank(other) { (one, other) } else { (other, one) };
    graph.absorb(winner, loser, equality);
    prune_below(graph, loser);
    let data = &graph.nodes[loser];
    let unary: Vec<Var> = data.label.iter().map(|&(_, var)| var).chain(data.negations.iter().copied()).collect();
    for var in unary {
        forward(graph, var, loser, loser)?;
    }
    for at in 0..graph.nodes[loser].edges.len() {
        let Edge { link, to, var } = graph.nodes[loser].edges[at];
        if to == loser || graph.nodes[to].is_active() {
            graph.derive_edge(link, winner, if to == loser { winner } else { to }, &[var, equality])?;
        }
    }
    Ok(())
}

/// Restates an atom for the nodes that its own were merged into.
pub(super) fn forward(graph: &mut CompletionGraph, var: Var, one: Node, other: Node) -> OrClash {
    let mut premises: Premises = smallvec![var];
    let one = graph.nodes.canonical(one, &mut premises);
    let other = graph.nodes.canonical(other, &mut premises);
    if !graph.nodes[one].is_active() || !graph.nodes[other].is_active() {
        return Ok(());
    }
    match graph.atoms[var].atom {
        Atom::Member(_, name) => {
            let moved = graph.member(one, name);
            graph.derive(moved, &premises)
        }
        Atom::Edge(link, ..) => graph.derive_edge(link, one, other, &premises),
        Atom::Distinct(_, group, place) => graph.derive_atom(Atom::Distinct(one, group, place), &premises),
        Atom::Lacks(_, name) => graph.derive_atom(Atom::Lacks(one, name), &premises),
        _ => graph.derive_equal(one, other, &premises),
    }
}

fn prune_below(graph: &mut CompletionGraph, node: Node) {
    let mut below = graph.nodes[node].children.clone();
    while let Some(child) = below.pop() {
        if graph.nodes[child].is_active() {
            graph.set_state(child, NodeState::Pruned);
            below.extend_from_slice(&graph.nodes[child].children);
        }
    }
}

/// Makes one of the pairs equal, which the premises demand.
pub(super) fn equate_some(
    graph: &mut CompletionGraph,
    pairs: impl Iterator<Item = (Node, Node)>,
    mut premises: Vec<Var>,
) -> OrClash {
    let occasion = premises.len();
    let mut open = None;
    for (one, other) in pairs {
        if let Some(apart) = difference(graph, one, other) {
            premises.extend(apart);
            continue;
        }
        let equality = graph.atoms.equal(one, other);
        match (graph.atoms[equality].value, open) {
            (Some(false), _) => premises.push(equality),
            (Some(true), _) => {
                graph.activate(other)?;
                graph.install(equality);
                return Ok(());
            }
            (None, None) => open = Some((equality, other)),
            (None, Some((first, node))) if first != equality => {
                graph.decide(first, &premises[..occasion]);
                return graph.activate(node);
            }
            (None, Some(_)) => {}
        }
    }
    premises.sort_unstable();
    premises.dedup();
    let Some((equality, node)) = open else { return Err(Clash(premises)) };
    graph.activate(node)?;
    graph.derive(equality, &premises)
}
