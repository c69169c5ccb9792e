//! Nominal introduction.
//!
//! A blocked part of the graph stands for infinitely many copies. If an anonymous node points at a root that may
//! have only so many such neighbours, it cannot be copied, so it becomes a root itself: one of as many as the bound
//! allows. Reusing those few roots is what makes nominals, inverses and counting terminate together.

use super::merging::equate_some;
use crate::program::Count;
use crate::tableau::atom::{Node, OrClash, Var};
use crate::tableau::counting::Counted;
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::{NodeState, Origin};

/// The NI-rule.
///
/// ```text
/// A(s)   A ⊑ ≤n R.B   R(s, t)   B(t)
/// ──────────────────────────────────   s is a root, and t is blockable and no successor of s
///  t ≈ s.⟨R, B, i⟩ for some i ≤ n
/// ```
pub(super) fn introduce(
    graph: &mut CompletionGraph,
    root: Node,
    bound: Count,
    holder: Var,
    foreign: Counted,
) -> OrClash {
    let mut premises = [&foreign.because[..], &[holder]].concat();
    let mut slots = Vec::new();
    for number in 0..bound.number {
        let slot = graph.nodes.of(Origin::Nominal(root, bound, number));
        slots.push(graph.nodes.canonical(slot, &mut premises));
    }
    // An unused slot is tried first, as it clashes with nothing.
    slots.sort_by_key(|&slot| graph.nodes[slot].state != NodeState::Unborn);
    equate_some(graph, slots.into_iter().map(|slot| (foreign.node, slot)), premises)
}
