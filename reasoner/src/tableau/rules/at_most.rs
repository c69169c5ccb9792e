//! Upper bounds on the number of neighbours.

use std::cmp::Reverse;
use std::sync::Arc;

use super::merging::equate_some;
use super::nominals;
use crate::program::{Count, Link};
use crate::sets::pairs;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Var};
use crate::tableau::counting::{Counted, counted, is_counting, largest_group};
use crate::tableau::graph::CompletionGraph;

/// Reopens a node if one of its upper bounds may now count a neighbour.
pub(super) fn recount(graph: &mut CompletionGraph, node: Node, link: Link, neighbour: Node) {
    if !is_counting(graph, node, link) {
        return;
    }
    if graph.nodes.is_foreign(node, neighbour) {
        graph.agenda.schedule_first(node);
    } else {
        graph.schedule(node);
    }
}

/// Takes one step towards meeting the node's upper bounds, and tells whether one was needed.
pub(in crate::tableau) fn enforce(graph: &mut CompletionGraph, node: Node) -> OrClash<bool> {
    let program = Arc::clone(&graph.program);
    for at in 0..graph.nodes[node].restrictions.len() {
        let (name, holder) = graph.nodes[node].restrictions[at];
        for &bound in &program.meaning(name).at_most {
            let neighbours = counted(graph, node, bound);
            let has_too_many = neighbours.len() > bound.number as usize;
            if has_too_many {
                reject_surplus(graph, node, bound, holder, &neighbours)?;
            }
            if let Some(&foreign) = neighbours.iter().find(|neighbour| graph.nodes.is_foreign(node, neighbour.node)) {
                nominals::introduce(graph, node, bound, holder, foreign)?;
                return Ok(true);
            }
            if has_too_many {
                merge_two(graph, bound, holder, neighbours)?;
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Spares the search a pigeonhole problem when one group alone is too large.
fn reject_surplus(graph: &CompletionGraph, node: Node, bound: Count, holder: Var, neighbours: &[Counted]) -> OrClash {
    let group = largest_group(graph, neighbours);
    let Some(surplus) = group.get(..=bound.number as usize) else { return Ok(()) };
    let mut atoms = vec![holder];
    for &(Counted { because: [edge, filler], .. }, place) in surplus {
        atoms.extend(before_merge(graph, node, bound, place).unwrap_or([edge, filler, place]));
    }
    Err(Clash(atoms))
}

/// The atoms by which a neighbour counted already before it was merged. With those, what it was merged into has no part
/// in a clash, and is not tried in every other way.
fn before_merge(graph: &CompletionGraph, node: Node, bound: Count, place: Var) -> Option<[Var; 3]> {
    let Atom::Distinct(_, group, number) = graph.atoms[place].atom else { return None };
    let &earlier = graph.atoms.premises(place).first()?;
    let Atom::Distinct(loser, same_group, same_number) = graph.atoms[earlier].atom else { return None };
    if (same_group, same_number) != (group, number) || !graph.atoms.is_applied(earlier) {
        return None;
    }
    let edge =
        graph.nodes.edges_between(node, loser).find(|edge| graph.program.links.implies(edge.link, bound.link))?;
    Some([edge.var, graph.holding(loser, bound.filler)?, earlier])
}

/// The Hyp-rule on the clause of an upper bound, which other calculi call the ≤-rule.
///
/// ```text
/// A(s)   A ⊑ ≤n R.B   R(s, t₀) B(t₀) … R(s, tₙ) B(tₙ)
/// ───────────────────────────────────────────────────
///                 tᵢ ≈ tⱼ for some i < j
/// ```
fn merge_two(graph: &mut CompletionGraph, bound: Count, holder: Var, mut neighbours: Vec<Counted>) -> OrClash {
    // Anonymous nodes are merged before two named individuals are.
    if bound.number > 1 {
        neighbours.sort_by_key(|neighbour| (graph.nodes[neighbour.node].is_root(), Reverse(neighbour.node)));
        let last = neighbours.len() - 1;
        neighbours.swap(1, last);
    }
    let chosen = &neighbours[..=bound.number as usize];
    let premises = chosen.iter().flat_map(|neighbour| neighbour.because).chain([holder]).collect();
    equate_some(graph, pairs(chosen).map(|(one, other)| (one.node, other.node)), premises)
}
