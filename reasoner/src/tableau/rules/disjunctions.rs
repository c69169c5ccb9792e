//! Disjunctions, and the order in which their disjuncts are tried.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::program::{Name, Rule};
use crate::tableau::assignment::Stage;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Premises, Var};
use crate::tableau::counting::{counted, difference, meets};
use crate::tableau::graph::CompletionGraph;
use crate::tableau::restarts::Restarts;

/// Memberships that the next model should do without. Their negations are decided before any other choice at a node.
#[derive(Default)]
pub(in crate::tableau) struct PreferredPhases(FxHashMap<Node, Vec<Var>>);

impl PreferredPhases {
    pub(in crate::tableau) fn avoid(&mut self, graph: &mut CompletionGraph, node: Node, name: Name) {
        self.0.entry(node).or_default().push(graph.atoms.intern(Atom::Lacks(node, name)));
        graph.schedule(node);
    }

    /// The `Lacks` atoms that are preferred at a node.
    pub(in crate::tableau) fn at(&self, node: Node) -> &[Var] {
        self.0.get(&node).map_or(&[], Vec::as_slice)
    }

    /// Tells whether there was one left to decide.
    pub(in crate::tableau) fn decide(&self, graph: &mut CompletionGraph, node: Node) -> bool {
        for &var in self.at(node) {
            if let Atom::Lacks(_, name) = graph.atoms[var].atom
                && graph.atoms[var].value.is_none()
                && graph.holding(node, name).is_none()
            {
                graph.decide(var);
                return true;
            }
        }
        false
    }
}

/// Settles the node's disjunction with the fewest options left, and tells whether there was one.
pub(in crate::tableau) fn choose(graph: &mut CompletionGraph, restarts: &Restarts, node: Node) -> OrClash<bool> {
    let program = Arc::clone(&graph.program);
    let mut tightest: Option<((usize, bool), &Rule)> = None;
    for &number in &graph.nodes[node].disjunctions {
        let rule = &program.rules[number as usize];
        if rule.head.iter().any(|&head| graph.holding(node, head).is_some()) {
            continue;
        }
        let open = rule.head.iter().filter(|&&head| is_possible(graph, node, head)).count();
        // Where successors are at stake the choice comes first, before an idle one can force them.
        let rank = (open, rule.head.iter().all(|&head| program.meaning(head).weight == 0));
        if tightest.is_none_or(|(best, _)| rank < best) {
            tightest = Some((rank, rule));
        }
        if open <= 1 {
            break;
        }
    }
    let Some((_, rule)) = tightest else { return Ok(false) };
    choose_head(graph, restarts, node, rule)?;
    Ok(true)
}

/// The Hyp-rule on a clause with several heads.
///
/// ```text
/// A₁(s) … Aₙ(s)   A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ
/// ─────────────────────────────────────────
///             Bᵢ(s) for some i
/// ```
fn choose_head(graph: &mut CompletionGraph, restarts: &Restarts, node: Node, rule: &Rule) -> OrClash {
    let mut premises = graph.holding_all(node, &rule.body).unwrap_or_default();
    let mut open = Vec::new();
    for &head in &rule.head {
        let var = graph.member(node, head);
        match graph.atoms[var].value {
            Some(true) if graph.atoms[var].stage == Stage::Outside => return graph.derive(var, &[]),
            Some(false) => premises.push(var),
            _ => match obstacle(graph, node, head) {
                Some(obstacle) => premises.extend(obstacle),
                None => {
                    let weight = graph.program.meaning(head).weight;
                    open.push((restarts.rank(head, cost(graph, node, head), weight), var));
                }
            },
        }
    }
    let Some(&(_, var)) = open.iter().min_by_key(|option| option.0) else { return Err(Clash(premises.into_vec())) };
    if open.len() == 1 {
        return graph.derive(var, &premises);
    }
    graph.decide(var);
    Ok(())
}

fn is_possible(graph: &CompletionGraph, node: Node, name: Name) -> bool {
    graph.nodes[node].members.get(&name).is_none_or(|&var| graph.atoms[var].value != Some(false))
        && obstacle(graph, node, name).is_none()
}

/// The atoms that a name would clash with at once, if it would.
fn obstacle(graph: &CompletionGraph, node: Node, name: Name) -> Option<Premises> {
    let meaning = graph.program.meaning(name);
    if let (Some(range), Some(value)) = (&meaning.range, &graph.nodes[node].value)
        && !range.contains(value)
    {
        return Some(Premises::new());
    }
    if let Some(individual) = meaning.nominal {
        let mut premises = Premises::new();
        let own = graph.nodes.representative(individual, &mut premises)?;
        premises.extend(difference(graph, node, own)?);
        return Some(premises);
    }
    meaning.rivals.iter().find_map(|&rival| graph.holding_all(node, &[rival]))
}

/// A guess at how much a name would add to the model. Small models are quick, and refute more candidates.
fn cost(graph: &CompletionGraph, node: Node, name: Name) -> u32 {
    let meaning = graph.program.meaning(name);
    let spreads =
        |&(link, filler): &(_, Name)| graph.neighbours(node, link).any(|edge| graph.holding(edge.to, filler).is_none());
    if meaning.at_most.iter().any(|&bound| counted(graph, node, bound).len() > bound.number as usize) {
        5
    } else if meaning.nominal.is_some() || !meaning.has_value.is_empty() {
        4
    } else if meaning.weight > 0
        && (meaning.at_least.is_empty() || meaning.at_least.iter().any(|&bound| !meets(graph, node, bound)))
    {
        3
    } else if meaning.all.iter().any(spreads) {
        2
    } else {
        u32::from(meaning.class.is_some() || (meaning.range.is_none() && !meaning.triggers.is_empty()))
    }
}
