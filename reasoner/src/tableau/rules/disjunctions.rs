//! Disjunctions, and the order in which their disjuncts are tried.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::all_different::{AllDifferent, FiniteDomain};
use crate::program::{Name, Program, Rule};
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
                graph.decide(var, &[]);
                return true;
            }
        }
        false
    }
}

/// Takes a rule with several heads whose body has just come to hold. If only one is possible, that follows at once.
pub(super) fn admit(graph: &mut CompletionGraph, node: Node, number: u32, mut premises: Premises) -> OrClash {
    let mut only = None;
    for &head in &graph.program.rules[number as usize].head {
        if let Some(excluding) = exclusion(graph, node, head) {
            premises.extend(excluding);
        } else if only.replace(head).is_some() {
            graph.add_disjunction(node, number);
            return Ok(());
        }
    }
    graph.derive_member(node, only.unwrap_or(Name::NOTHING), &premises)
}

/// Roughly how many successors a name brings with it, also by way of the domains of its lower bounds.
fn weight(program: &Program, name: Name) -> u32 {
    let meaning = program.meaning(name);
    let domains = meaning.at_least.iter().flat_map(|bound| &program.links.of(bound.link.inverse()).ranges);
    domains.map(|&domain| program.meaning(domain).weight).fold(meaning.weight, u32::max)
}

/// Settles the node's disjunction with the fewest options left, and tells whether there was one.
pub(in crate::tableau) fn choose(
    graph: &mut CompletionGraph,
    restarts: &Restarts,
    all_different: &mut AllDifferent,
    node: Node,
) -> OrClash<bool> {
    let program = Arc::clone(&graph.program);
    let mut tightest: Option<((usize, bool), &Rule)> = None;
    for &number in &graph.nodes[node].disjunctions {
        let rule = &program.rules[number as usize];
        if rule.head.iter().any(|&head| graph.holding(node, head).is_some()) {
            continue;
        }
        let open = rule.head.iter().filter(|&&head| exclusion(graph, node, head).is_none()).count();
        // Where successors are at stake the choice comes first, before an idle one can force them.
        let rank = (open, rule.head.iter().all(|&head| weight(&program, head) == 0));
        if tightest.is_none_or(|(best, _)| rank < best) {
            tightest = Some((rank, rule));
        }
        if open <= 1 {
            break;
        }
    }
    let Some((_, rule)) = tightest else { return Ok(false) };
    choose_head(graph, restarts, all_different, node, rule)?;
    Ok(true)
}

/// The Hyp-rule on a clause with several heads.
///
/// ```text
/// A₁(s) … Aₙ(s)   A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ
/// ─────────────────────────────────────────
///             Bᵢ(s) for some i
/// ```
fn choose_head(
    graph: &mut CompletionGraph,
    restarts: &Restarts,
    all_different: &mut AllDifferent,
    node: Node,
    rule: &Rule,
) -> OrClash {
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
                    let weight = weight(&graph.program, head);
                    open.push((restarts.rank(head, cost(graph, node, head), weight), var, head));
                }
            },
        }
    }
    let Some(&(_, mut var, _)) = open.iter().min_by_key(|option| option.0) else {
        return Err(Clash(premises.into_vec()));
    };
    if open.len() == 1 {
        return graph.derive(var, &premises);
    }
    if open.iter().all(|&(.., head)| root_of(graph, head, &mut Vec::new()).is_some())
        && let Some(root) = all_different.advise(graph, node, |sibling| nominal_domain(graph, sibling))?
        && let Some(advised) = open.iter().find(|&&(.., head)| root_of(graph, head, &mut Vec::new()) == Some(root))
    {
        var = advised.1;
    }
    graph.decide(var, &premises[..rule.body.len()]);
    Ok(())
}

/// The node of the individual that a name is the nominal of.
fn root_of(graph: &CompletionGraph, name: Name, premises: &mut impl Extend<Var>) -> Option<Node> {
    graph.nodes.representative(graph.program.meaning(name).nominal?, premises)
}

/// What the first of a node's disjunctions that has only nominals left allows it to be.
fn nominal_domain(graph: &CompletionGraph, node: Node) -> Option<FiniteDomain> {
    graph.nodes[node].disjunctions.iter().find_map(|&number| {
        let rule = &graph.program.rules[number as usize];
        let mut domain = FiniteDomain { roots: Vec::new(), premises: graph.holding_all(node, &rule.body)?.into_vec() };
        for &head in &rule.head {
            match exclusion(graph, node, head) {
                Some(premises) => domain.premises.extend(premises),
                None => domain.roots.push(root_of(graph, head, &mut domain.premises)?),
            }
        }
        Some(domain)
    })
}

/// The atoms that rule a name out at a node, if any plainly do.
fn exclusion(graph: &CompletionGraph, node: Node, name: Name) -> Option<Premises> {
    match graph.nodes[node].members.get(&name) {
        Some(&var) if graph.atoms[var].value == Some(false) => Some(smallvec![var]),
        _ => obstacle(graph, node, name),
    }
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
        if let Some(apart) = difference(graph, node, own) {
            premises.extend(apart);
            return Some(premises);
        }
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
    } else if weight(&graph.program, name) > 0
        && (meaning.at_least.is_empty() || meaning.at_least.iter().any(|&bound| !meets(graph, node, bound)))
    {
        3
    } else if meaning.all.iter().any(spreads) {
        2
    } else {
        u32::from(meaning.class.is_some() || (meaning.range.is_none() && !meaning.triggers.is_empty()))
    }
}
