//! Successors for lower bounds on the number of neighbours.

use crate::datatypes::ValueSet;
use crate::tableau::atom::{Atom, Clash, Node, OrClash};
use crate::tableau::counting::unmet_lower_bound;
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::DistinctGroup;

/// The ≥-rule, for a node that is not blocked and lacks such neighbours.
///
/// ```text
///        A(s)   A ⊑ ≥n R.B
/// ──────────────────────────────   t₁ … tₙ are new successors of s
/// R(s, tᵢ)   B(tᵢ)   tᵢ ≉ tⱼ
/// ```
pub(in crate::tableau) fn expand(graph: &mut CompletionGraph, node: Node) -> OrClash {
    let Some((bound, holder)) = unmet_lower_bound(graph, node) else { return Ok(()) };
    // One bound at a time, since its witnesses may meet the next one too.
    graph.schedule(node);
    let too_few_values = |values: &ValueSet| values.members(bound.number as usize - 1).is_some();
    if graph.program.meaning(bound.filler).range.as_ref().is_some_and(too_few_values) {
        return Err(Clash(vec![holder]));
    }

    let group = (bound.number > 1).then(|| graph.nodes.group(DistinctGroup::Witnesses(node, bound)));
    for place in 0..bound.number {
        let witness = graph.witness(node, bound, place);
        graph.activate(witness)?;
        graph.derive_edge(bound.link, node, witness, &[holder])?;
        graph.derive_member(witness, bound.filler, &[holder])?;
        if let Some(group) = group {
            graph.derive_atom(Atom::Distinct(witness, group, place), &[holder])?;
        }
    }
    Ok(())
}
