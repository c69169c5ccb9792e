//! The paths along transitive and chained properties that the bodies of DL-safe rules ask for.
//!
//! An automaton runs from a root, and its states are atoms that name that root. Where it accepts at another root, the
//! two get an edge of a link that only rules read.
//!
//! ```text
//! q(s, t)   R(t, u)   q →R q′      q(s, t)   R(t, u)   q →R accepts S
//! ───────────────────────────      ──────────────────────────────────   u is a root
//!          q′(s, u)                              S′(s, u)
//! ```

use crate::program::{Name, Predicate, Program};
use crate::tableau::adjacency::Edge;
use crate::tableau::atom::{Atom, Node, OrClash, Var};
use crate::tableau::graph::CompletionGraph;

/// Takes a path that has just reached a node along each of its edges.
pub(super) fn go_on(graph: &mut CompletionGraph, program: &Program, node: Node, path: Var) -> OrClash {
    graph.add_path(node, path);
    for at in 0..graph.nodes[node].edges.len() {
        step(graph, program, path, graph.nodes[node].edges[at])?;
    }
    Ok(())
}

/// Takes each path at a node along a new edge. A merge needs no more, as the winner gets the loser's edges anew.
pub(super) fn cross(graph: &mut CompletionGraph, program: &Program, node: Node, edge: Edge) -> OrClash {
    for at in 0..graph.nodes[node].paths.len() {
        step(graph, program, graph.nodes[node].paths[at], edge)?;
    }
    let routes = &program.safe_rules.routes;
    match routes.composite_start {
        Some(state) if graph.nodes[node].is_root() && routes.can_move(&program.links, state, edge.link) => {
            start(graph, node, state)
        }
        _ => Ok(()),
    }
}

/// The empty path rests on nothing.
pub(super) fn start(graph: &mut CompletionGraph, root: Node, state: Name) -> OrClash {
    graph.derive_atom(Atom::Path(root, root, state), &[])
}

fn step(graph: &mut CompletionGraph, program: &Program, path: Var, edge: Edge) -> OrClash {
    let routes = &program.safe_rules.routes;
    let Atom::Path(_, source, state) = graph.atoms[path].atom else { return Ok(()) };
    if !graph.nodes[edge.to].is_active() || !graph.nodes[source].is_active() {
        return Ok(());
    }
    for next in routes.moves(&program.links, state, edge.link) {
        match next {
            Predicate::State(next) => graph.derive_atom(Atom::Path(edge.to, source, next), &[path, edge.var])?,
            Predicate::Edge(link) if graph.nodes[edge.to].is_root() => {
                graph.derive_edge(routes.drawn(link), source, edge.to, &[path, edge.var])?;
            }
            _ => {}
        }
    }
    Ok(())
}
