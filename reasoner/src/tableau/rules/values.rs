//! Data values. A literal is a constant node, and a witness of a data restriction is a variable.
//!
//! A variable with more possible values than it has rivals can always differ from them all, so it stays open. Any
//! other is merged with one of its constants, and the usual rules do the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::all_different::{AllDifferent, FiniteDomain};
use super::merging::equate_some;
use crate::datatypes::{Value, ValueSet};
use crate::program::{FEW_CANDIDATES, Name};
use crate::tableau::atom::{Clash, Node, OrClash, Var};
use crate::tableau::footprint::DirtyRegion;
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::NodeFlags;

#[derive(Default)]
pub(in crate::tableau) struct DataValues {
    /// The variables that have too few possible values to leave open.
    must_pick: NodeFlags,
    /// How many values some ranges have in common, if it is at most one.
    scarce: FxHashMap<Vec<Name>, Option<usize>>,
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
        let count = || possible_values(graph, node).members(1).map(|values| values.len());
        match *self.scarce.entry(range_names(graph, node)).or_insert_with(count) {
            Some(0) => return Err(Clash(range_atoms(graph, node))),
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
            if *has_few
                .entry((range_names(graph, node), rivals(graph, node)))
                .or_insert_with(|| few_values(graph, node).is_some())
            {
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
    pub(in crate::tableau) fn pick(
        &self,
        graph: &mut CompletionGraph,
        all_different: &mut AllDifferent,
        node: Node,
    ) -> OrClash<bool> {
        if !self.must_pick.has(&graph.nodes, node) {
            return Ok(false);
        }
        let constants = constants_by_ranges(graph, node);
        let domain_of =
            |variable: Node| Some(domain(graph, variable, constants.get(&range_names(graph, variable))?.as_ref()?));
        let Some(FiniteDomain { mut roots, premises }) = domain_of(node) else { return Ok(false) };
        if roots.len() > 1
            && let Some(advised) = all_different.advise(graph, node, domain_of)?
        {
            roots.sort_by_key(|&constant| constant != advised);
        }
        equate_some(graph, roots.into_iter().map(|constant| (node, constant)), premises)?;
        Ok(true)
    }

    fn demand_pick(&mut self, graph: &mut CompletionGraph, node: Node) {
        self.must_pick.set(&graph.nodes, node, true);
        graph.schedule(node);
    }
}

/// The constants that a variable has not been found to differ from.
fn domain(graph: &CompletionGraph, node: Node, constants: &[Node]) -> FiniteDomain {
    let mut domain = FiniteDomain { roots: Vec::new(), premises: range_atoms(graph, node) };
    let mut excluded = FxHashMap::default();
    for own in
        graph.nodes[node].edges.iter().filter(|edge| !graph.program.links.of(edge.link.inverse()).excluded.is_empty())
    {
        for rival in graph.nodes[own.to].edges.iter() {
            if graph.program.links.excludes(own.link.inverse(), rival.link) {
                excluded.insert(rival.to, [own.var, rival.var]);
            }
        }
    }
    for &constant in constants {
        if let Some(edges) = excluded.get(&constant) {
            domain.premises.extend(edges);
        } else if let Some(denied) = graph.atoms.denied_equality(node, constant) {
            domain.premises.push(denied);
        } else {
            domain.roots.push(constant);
        }
    }
    domain
}

/// For the ranges of a variable and of each of its siblings, the constants within them if they are few.
fn constants_by_ranges(graph: &mut CompletionGraph, node: Node) -> FxHashMap<Vec<Name>, Option<Vec<Node>>> {
    let limit = rivals(graph, node);
    let siblings = graph.nodes[node].parent().map_or(Vec::new(), |parent| graph.nodes[parent].children.clone());
    let mut constants = FxHashMap::default();
    for variable in siblings.into_iter().chain([node]) {
        if graph.nodes[variable].is_data() && graph.nodes[variable].is_active() {
            constants.entry(range_names(graph, variable)).or_insert_with(|| {
                let values = possible_values(graph, variable).members(limit)?;
                Some(values.into_iter().map(|value| graph.nodes.constant(value)).collect())
            });
        }
    }
    constants
}

fn range_names(graph: &CompletionGraph, node: Node) -> Vec<Name> {
    ranges(graph, node).map(|(name, _)| name).collect()
}

fn few_values(graph: &CompletionGraph, node: Node) -> Option<Vec<Value>> {
    possible_values(graph, node).members(rivals(graph, node))
}

/// How many values a variable may have to differ from, itself included. Keys compare values across individuals.
/// One that a DL-safe rule reads takes a value sooner, as the rule may fire on each.
fn rivals(graph: &CompletionGraph, node: Node) -> usize {
    let nodes = &graph.nodes;
    let program = &graph.program;
    let mut holders = nodes[node].edges.iter().filter(|edge| nodes[edge.to].is_root());
    let is_read = holders.any(|edge| program.safe_rules.reads(&program.links, edge.link.inverse()));
    let rivals = match nodes[node].parent() {
        Some(parent) if graph.program.keys.is_empty() || !nodes[parent].is_root() => {
            let values = nodes[parent].edges.iter().map(|edge| edge.to).filter(|&to| nodes[to].is_data());
            values.collect::<FxHashSet<_>>().len().max(1)
        }
        _ => nodes.constant_count() + nodes.generated.len(),
    };
    if is_read { rivals.max(FEW_CANDIDATES) } else { rivals }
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
