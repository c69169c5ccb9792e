//! Keys: named individuals of a class that share a named value for each property are equal.

use crate::program::{Key, Link};
use crate::tableau::atom::{Node, OrClash, Var};
use crate::tableau::elements;
use crate::tableau::footprint::DirtyRegion;
use crate::tableau::graph::CompletionGraph;

/// The Hyp-rule on the DL-safe clause of each key. Tells whether any individuals were found equal.
///
/// ```text
/// HasKey(A, R₁ … Rₙ)   A(s)   A(t)   Rᵢ(s, uᵢ)   Rᵢ(t, uᵢ)
/// ────────────────────────────────────────────────────────   s, t are named, and each uᵢ is named or a value
///                          s ≈ t
/// ```
pub(in crate::tableau) fn apply(graph: &mut CompletionGraph, dirty: Option<&DirtyRegion>) -> OrClash<bool> {
    let mut equal = Vec::new();
    for key in &graph.program.keys {
        // A merge can give a name to a value that others share.
        let mut members = match dirty {
            Some(dirty) if !dirty.has_merges && !key.links.is_empty() => dirty.roots.clone(),
            _ => graph.nodes.all().collect(),
        };
        members.retain(|&node| graph.nodes[node].is_active() && membership(graph, key, node).is_some());
        equal.extend(members.iter().filter_map(|&one| twin(graph, key, one, members[0])));
    }
    for (one, other, premises) in &equal {
        graph.derive_equal(*one, *other, premises)?;
    }
    Ok(!equal.is_empty())
}

/// Another member that agrees with this one, and why. With no property in the key, the first member does.
fn twin(graph: &CompletionGraph, key: &Key, one: Node, first: Node) -> Option<(Node, Node, Vec<Var>)> {
    let agreeing = |other: Node| Some((one, other, agreement(graph, key, one, other)?));
    // Candidates share the value that the fewest nodes have.
    let crowd = |link: Link| graph.neighbours(one, link).map(|edge| graph.nodes[edge.to].edges.len()).sum::<usize>();
    let Some(link) = key.links.iter().copied().min_by_key(|&link| crowd(link)) else { return agreeing(first) };
    let mut candidates = graph.neighbours(one, link).flat_map(|edge| graph.neighbours(edge.to, link.inverse()));
    candidates.find_map(|edge| agreeing(edge.to))
}

fn agreement(graph: &CompletionGraph, key: &Key, one: Node, other: Node) -> Option<Vec<Var>> {
    if one == other {
        return None;
    }
    let mut premises = [membership(graph, key, one)?, membership(graph, key, other)?].concat();
    for &link in &key.links {
        premises.extend(graph.neighbours(one, link).find_map(|edge| {
            let mut edges = graph.nodes.edges_between(other, edge.to);
            let twin = edges.find(|twin| graph.program.links.implies(twin.link, link))?;
            let naming = if graph.nodes[edge.to].is_data() { Vec::new() } else { naming(graph, edge.to)? };
            Some([&naming[..], &[edge.var, twin.var]].concat())
        })?);
    }
    Some(premises)
}

/// The atoms by which an active node is a named individual of the key's class.
fn membership(graph: &CompletionGraph, key: &Key, node: Node) -> Option<Vec<Var>> {
    let member = graph.holding(node, key.class)?;
    Some([naming(graph, node)?, vec![member]].concat())
}

/// The equalities by which a named individual stands behind an active node, if one does.
fn naming(graph: &CompletionGraph, node: Node) -> Option<Vec<Var>> {
    elements::naming(graph, node, |id| graph.program.is_named(id))
}
