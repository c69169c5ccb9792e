//! Symmetry breaking among the witnesses of one lower bound.
//!
//! They are interchangeable, so a model can always list those with some name first. The search then asks how many of
//! them have the name, and not which ones. Only one name for each bound can be treated so.
//!
//! ```text
//! B(tᵢ₊₁)
//! ───────   t₁ … tₙ are the witnesses of a bound
//!  B(tᵢ)
//! ```

use rustc_hash::FxHashSet;

use super::atom::{Atom, Node, Var};
use super::graph::CompletionGraph;
use super::nodes::Origin;
use super::nogoods::Nogoods;
use crate::program::{Count, Name};

#[derive(Default)]
pub(super) struct OrderedWitnesses(FxHashSet<(Node, Count)>);

impl OrderedWitnesses {
    /// Orders the witnesses of a bound by the first name that a learned clause has for two of them.
    pub(super) fn note_clause(
        &mut self,
        graph: &mut CompletionGraph,
        nogoods: &mut Nogoods,
        culprit: Var,
        others: &[Var],
    ) {
        let Some((parent, bound, name)) = witness_with(graph, culprit) else { return };
        let has_sibling = others.iter().any(|&other| witness_with(graph, other) == Some((parent, bound, name)));
        if !has_sibling || !self.0.insert((parent, bound)) {
            return;
        }
        let lemma = graph.atoms.lemma(graph.nodes[parent].depth, Vec::new());
        let mut members = Vec::new();
        for place in 0..bound.number {
            let witness = graph.witness(parent, bound, place);
            members.push(graph.member(witness, name));
        }
        for pair in members.windows(2) {
            nogoods.add(vec![(pair[1], true), (pair[0], false)], lemma, graph.atoms.order.len());
        }
    }
}

fn witness_with(graph: &CompletionGraph, var: Var) -> Option<(Node, Count, Name)> {
    let Atom::Member(node, name) = graph.atoms[var].atom else { return None };
    match graph.nodes[node].origin {
        Origin::Witness(parent, bound, _) | Origin::Variable(parent, bound, _) => Some((parent, bound, name)),
        _ => None,
    }
}
