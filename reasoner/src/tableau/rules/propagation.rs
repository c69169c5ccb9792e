//! The deterministic consequences of an atom: the Hyp-rule on Horn clauses, and the ⊥-rule.

use smallvec::SmallVec;

use super::values::DataValues;
use super::{at_most, disjunctions, merging, paths};
use crate::program::{Link, Name, Program};
use crate::tableau::adjacency::Edge;
use crate::tableau::assignment::Stage;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Var};
use crate::tableau::counting::separates;
use crate::tableau::graph::CompletionGraph;

/// Puts an atom from the queue into effect. One about a node that has been merged is restated instead.
pub(in crate::tableau) fn apply(
    graph: &mut CompletionGraph,
    program: &Program,
    values: &mut DataValues,
    var: Var,
) -> OrClash {
    let atom = graph.atoms[var].atom;
    let Some([one, other]) = atom.ends() else { return Ok(()) };
    if !graph.nodes[one].is_active() || !graph.nodes[other].is_active() {
        return merging::forward(graph, var, one, other);
    }
    graph.atoms[var].stage = Stage::Applied;
    match atom {
        Atom::Member(node, name) => {
            enter_label(graph, program, node, name, var);
            if program.meaning(name).range.is_some() {
                values.check_ranges(graph, node, name, var)?;
            }
            apply_member(graph, program, node, name, var)
        }
        Atom::Edge(link, from, to) => apply_edge(graph, program, link, from, to, var),
        Atom::Equal(one, other) => merging::merge(graph, one, other, var),
        Atom::Path(node, ..) => paths::go_on(graph, program, node, var),
        Atom::Resumed(node) => {
            graph.schedule(node);
            Ok(())
        }
        _ => apply_negation(graph, one, var),
    }
}

fn enter_label(graph: &mut CompletionGraph, program: &Program, node: Node, name: Name, var: Var) {
    let meaning = program.meaning(name);
    graph.add_name(node, name, var);
    let has_counts = !meaning.at_least.is_empty() || !meaning.at_most.is_empty();
    if has_counts || !meaning.all.is_empty() {
        graph.add_restriction(node, name, var);
    }
    // A new name may unblock an anonymous node.
    if has_counts || !graph.nodes[node].is_root() {
        graph.schedule(node);
    }
}

/// The Hyp-rule on each clause with the name in its body. Those of loops, values and nominals are:
///
/// ```text
/// A(s)   A ⊑ ∃R.Self      A(s)   A ⊑ ∃R.{a}      A(s)   A ⊑ {a}
/// ──────────────────      ─────────────────      ──────────────
///      R(s, s)                 R(s, a)               s ≈ a
/// ```
fn apply_member(graph: &mut CompletionGraph, program: &Program, node: Node, name: Name, var: Var) -> OrClash {
    let meaning = program.meaning(name);
    for &rule in &meaning.triggers {
        fire(graph, program, node, rule)?;
    }
    for &(link, filler) in &meaning.all {
        if graph.focus.has(filler) {
            let edges: SmallVec<[Edge; 8]> = graph.neighbours(node, link).collect();
            for edge in edges {
                graph.derive_member(edge.to, filler, &[var, edge.var])?;
            }
        }
    }
    // The domain is known before the successor is made, and so before the node's choices.
    for bound in &meaning.at_least {
        for &domain in &program.links.of(bound.link.inverse()).ranges {
            graph.derive_member(node, domain, &[var])?;
        }
    }
    if meaning.is_counted {
        for at in 0..graph.nodes[node].edges.len() {
            let Edge { link, to, .. } = graph.nodes[node].edges[at];
            at_most::recount(graph, to, link.inverse(), node);
        }
    }
    for &link in &meaning.loops {
        graph.derive_edge(link, node, node, &[var])?;
    }
    for &(link, individual) in &meaning.has_value {
        let to = graph.individual(individual)?;
        graph.derive_edge(link, node, to, &[var])?;
    }
    if let Some(individual) = meaning.nominal {
        let own = graph.individual(individual)?;
        graph.derive_equal(node, own, &[var])?;
    }
    Ok(())
}

/// The Hyp-rule within one node. A clause with several heads may be left for a choice.
///
/// ```text
/// A₁(s) … Aₙ(s)   A₁ ⊓ … ⊓ Aₙ ⊑ B
/// ───────────────────────────────
///              B(s)
/// ```
fn fire(graph: &mut CompletionGraph, program: &Program, node: Node, number: u32) -> OrClash {
    let rule = &program.rules[number as usize];
    if !rule.head.iter().all(|&head| graph.focus.has(head)) {
        return Ok(());
    }
    let Some(premises) = graph.holding_all(node, &rule.body) else { return Ok(()) };
    if let [head] = rule.head[..] {
        return graph.derive_member(node, head, &premises);
    }
    disjunctions::admit(graph, node, number, premises)
}

/// The Hyp-rule along an edge, which other calculi call the ∀-rule.
///
/// ```text
/// A(s)   R(s, t)   A ⊑ ∀S.B   R ⊑* S
/// ──────────────────────────────────
///                B(t)
/// ```
fn push(graph: &mut CompletionGraph, program: &Program, name: Name, var: Var, edge: Edge) -> OrClash {
    for filler in program.pushed(name, edge.link) {
        if graph.nodes[edge.to].is_active() {
            graph.derive_member(edge.to, filler, &[var, edge.var])?;
        }
    }
    Ok(())
}

/// The Hyp-rule on each clause with the link in its body. Those of disjoint links and of loops are:
///
/// ```text
/// R(s, t)   S(s, t)   Dis(R, S)      R(s, s)   ∃R.Self ⊑ B
/// ─────────────────────────────      ─────────────────────
///               ⊥                            B(s)
/// ```
fn apply_edge(graph: &mut CompletionGraph, program: &Program, link: Link, from: Node, to: Node, var: Var) -> OrClash {
    let ends = [(from, Edge { link, to, var }), (to, Edge { link: link.inverse(), to: from, var })];
    for (node, edge) in ends {
        graph.add_edge(node, edge);
    }
    let info = program.links.of(link);
    if !info.excluded.is_empty()
        && let Some(rival) = graph.nodes.edges_between(from, to).find(|edge| program.links.excludes(link, edge.link))
    {
        return Err(Clash(vec![var, rival.var]));
    }
    if from == to {
        for &name in &info.on_loop {
            graph.derive_member(from, name, &[var])?;
        }
    }
    for (node, edge) in ends {
        push(graph, program, Name::THING, var, edge)?;
        for at in 0..graph.nodes[node].restrictions.len() {
            let (name, holder) = graph.nodes[node].restrictions[at];
            if name != Name::THING {
                push(graph, program, name, holder, edge)?;
            }
        }
        paths::cross(graph, program, node, edge)?;
        at_most::recount(graph, node, edge.link, edge.to);
    }
    Ok(())
}

/// The ⊥-rule.
///
/// ```text
/// A(s)   ¬A(s)      s ≉ s
/// ────────────      ─────
///      ⊥              ⊥
/// ```
fn apply_negation(graph: &mut CompletionGraph, node: Node, var: Var) -> OrClash {
    graph.add_negation(node, var);
    if let Atom::Lacks(_, name) = graph.atoms[var].atom {
        let member = graph.member(node, name);
        return graph.atoms.conclude(member, false, &[var]);
    }
    match graph.nodes[node].negations.iter().find(|&&other| separates(graph, var, other)) {
        Some(&other) => Err(Clash(vec![var, other])),
        None => Ok(()),
    }
}
