//! Data values. A literal is a constant node, and a witness of a data restriction is a variable.
//!
//! A variable with more possible values than it has rivals can always differ from them all, so it stays open. Any
//! other is merged with one of its constants, and the usual rules do the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::merging::equate_some;
use crate::datatypes::{Value, ValueSet};
use crate::program::Name;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Var};
use crate::tableau::footprint::DirtyRegion;
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::NodeFlags;

#[derive(Default)]
pub(in crate::tableau) struct DataValues {
    /// The variables that have too few possible values to leave open.
    must_pick: NodeFlags,
}

impl DataValues {
    /// The ⊥-rule for data ranges.
    ///
    /// ```text
    /// D(v)   v ∉ D      D₁(t) … Dₙ(t)   D₁ ∩ … ∩ Dₙ = ∅
    /// ────────────      ───────────────────────────────
    ///      ⊥                           ⊥
    /// ```
    pub(super) fn check_ranges(&mut self, graph: &mut CompletionGraph, node: Node, name: Name, var: Var) -> OrClash {
        if let Some(value) = &graph.nodes[node].value {
            let fits = graph.program.meaning(name).range.as_ref().is_none_or(|range| range.contains(value));
            return if fits { Ok(()) } else { Err(Clash(vec![var])) };
        }
        match possible_values(graph, node).members(1) {
            Some(none) if none.is_empty() => return Err(Clash(range_atoms(graph, node))),
            Some(_) => self.demand_pick(graph, node),
            None => {}
        }
        Ok(())
    }

    /// Flags the variables that cannot stay open, and tells whether there are any.
    pub(in crate::tableau) fn review(&mut self, graph: &mut CompletionGraph, dirty: Option<&DirtyRegion>) -> bool {
        let generated = match dirty {
            Some(dirty) if graph.program.keys.is_empty() || dirty.roots.is_empty() => &dirty.generated,
            _ => &graph.nodes.generated,
        };
        let is_variable = |&node: &Node| graph.nodes[node].is_data() && graph.nodes[node].is_active();
        let variables: Vec<Node> = generated.iter().copied().filter(is_variable).collect();
        let mut has_few = FxHashMap::<(Vec<Name>, usize), bool>::default();
        let mut found = false;
        for node in variables {
            let label = graph.nodes[node].names().collect();
            if *has_few.entry((label, rivals(graph, node))).or_insert_with(|| few_values(graph, node).is_some()) {
                self.demand_pick(graph, node);
                found = true;
            }
        }
        found
    }

    /// Gives a flagged variable a value, and tells whether it needed one.
    ///
    /// ```text
    /// D₁(t) … Dₙ(t)   D₁ ∩ … ∩ Dₙ = {v₁ … vₖ}
    /// ───────────────────────────────────────
    ///           t ≈ vᵢ for some i
    /// ```
    pub(in crate::tableau) fn pick(&self, graph: &mut CompletionGraph, node: Node) -> OrClash<bool> {
        if !self.must_pick.has(&graph.nodes, node) {
            return Ok(false);
        }
        let Some(values) = few_values(graph, node) else { return Ok(false) };
        reject_crowding(graph, node, values.len())?;
        let constants: Vec<Node> = values.into_iter().map(|value| graph.nodes.constant(value)).collect();
        equate_some(graph, constants.into_iter().map(|constant| (node, constant)), range_atoms(graph, node))?;
        Ok(true)
    }

    fn demand_pick(&mut self, graph: &mut CompletionGraph, node: Node) {
        self.must_pick.set(&graph.nodes, node, true);
        graph.schedule(node);
    }
}

/// Spares the search a pigeonhole problem when different siblings have too few values between them.
fn reject_crowding(graph: &CompletionGraph, node: Node, own_values: usize) -> OrClash {
    let Some(parent) = graph.nodes[node].parent() else { return Ok(()) };
    for &own in &graph.nodes[node].negations {
        let Atom::Distinct(_, group, _) = graph.atoms[own].atom else { continue };
        let mut places = FxHashMap::default();
        for edge in graph.nodes[parent].edges.iter().filter(|edge| graph.nodes[edge.to].is_active()) {
            for &other in &graph.nodes[edge.to].negations {
                if let Atom::Distinct(sibling, same, place) = graph.atoms[other].atom
                    && same == group
                    && ranges(graph, node).all(|(name, _)| graph.holding(sibling, name).is_some())
                {
                    places.insert(place, (sibling, other));
                }
            }
        }
        if places.len() > own_values {
            let atoms = places
                .into_values()
                .flat_map(|(sibling, place)| range_atoms(graph, sibling).into_iter().chain([place]));
            return Err(Clash(atoms.collect()));
        }
    }
    Ok(())
}

fn few_values(graph: &CompletionGraph, node: Node) -> Option<Vec<Value>> {
    possible_values(graph, node).members(rivals(graph, node))
}

/// How many values a variable may have to differ from, itself included. Keys compare values across individuals.
fn rivals(graph: &CompletionGraph, node: Node) -> usize {
    let nodes = &graph.nodes;
    match nodes[node].parent() {
        Some(parent) if graph.program.keys.is_empty() || !nodes[parent].is_root() => {
            let values = nodes[parent].edges.iter().map(|edge| edge.to).filter(|&to| nodes[to].is_data());
            values.collect::<FxHashSet<_>>().len().max(1)
        }
        _ => nodes.constant_count() + nodes.generated.len(),
    }
}

fn possible_values(graph: &CompletionGraph, node: Node) -> ValueSet {
    graph.program.common_values(graph.nodes[node].names())
}

fn ranges(graph: &CompletionGraph, node: Node) -> impl Iterator<Item = (Name, Var)> + '_ {
    graph.nodes[node].label.iter().copied().filter(|&(name, _)| graph.program.meaning(name).range.is_some())
}

fn range_atoms(graph: &CompletionGraph, node: Node) -> Vec<Var> {
    ranges(graph, node).map(|(_, var)| var).collect()
}
