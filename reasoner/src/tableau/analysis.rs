//! Conflict analysis: from a clash to a learned clause, or to a core.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::assignment::Assignment;
use super::assumptions::Assumptions;
use super::atom::{Atom, Var};
use super::nodes::NodeTable;

/// Atoms whose present truth values cannot all stand, of which only one is of the latest level.
pub(super) struct LearnedClause {
    /// The first unique implication point.
    pub(super) culprit: Var,
    /// The latest first.
    pub(super) others: Vec<Var>,
    /// Stands for those of level 0.
    pub(super) lemma: Var,
}

/// The level is that of the latest decision that the clash follows from.
pub(super) fn learn(atoms: &mut Assignment, nodes: &NodeTable, clash: Vec<Var>, level: u32) -> LearnedClause {
    let (culprit, lower, depth) = first_cut(atoms, nodes, clash, level);
    let is_implied = |var: Var| {
        let premises = atoms.premises(var);
        let is_covered = |&premise: &Var| {
            atoms[premise].is_seen || (is_bare_lemma(atoms, premise) && least_depth(atoms, nodes, premise) >= depth)
        };
        !premises.is_empty() && premises.iter().all(is_covered)
    };
    let mut others: Vec<Var> =
        lower.iter().copied().filter(|&var| !is_implied(var) && !is_bare_lemma(atoms, var)).collect();
    for var in lower {
        atoms[var].is_seen = false;
    }
    let fixed: Vec<Var> = others.extract_if(.., |var| atoms[*var].level == 0).collect();
    others.sort_unstable_by_key(|&var| Reverse(atoms[var].level));
    LearnedClause { culprit, others, lemma: atoms.lemma(depth, fixed) }
}

/// Follows the clash back until one atom of the level is left, and none above it. Gives that atom, those of lower levels, which are left
/// marked as seen, and the least depth of a node on the way.
fn first_cut(atoms: &mut Assignment, nodes: &NodeTable, clash: Vec<Var>, level: u32) -> (Var, Vec<Var>, u32) {
    let mut lower = Vec::new();
    let mut depth = u32::MAX;
    let mut open = 0;
    let mut at = atoms.order.len();
    let mut frontier = clash;
    loop {
        for var in frontier.drain(..) {
            if std::mem::replace(&mut atoms[var].is_seen, true) {
                continue;
            }
            depth = depth.min(least_depth(atoms, nodes, var));
            if atoms[var].level >= level {
                open += 1;
            } else {
                lower.push(var);
            }
        }
        at -= 1;
        let var = atoms.order[at];
        if std::mem::take(&mut atoms[var].is_seen) {
            open -= 1;
            if open == 0 && atoms[var].level == level {
                return (var, lower, depth);
            }
            frontier.extend_from_slice(atoms.premises(var));
        }
    }
}

fn is_bare_lemma(atoms: &Assignment, var: Var) -> bool {
    matches!(atoms[var].atom, Atom::Lemma(_)) && atoms.premises(var).is_empty()
}

fn least_depth(atoms: &Assignment, nodes: &NodeTable, var: Var) -> u32 {
    match atoms[var].atom {
        Atom::Lemma(depth) => depth,
        atom => atom.ends().map_or(0, |[one, other]| nodes[one].depth.min(nodes[other].depth)),
    }
}

/// The numbers of the facts that atoms follow from, and the level of the latest choice that they need, if any.
pub(super) fn trace(atoms: &Assignment, assumptions: &Assumptions, mut open: Vec<Var>) -> (Vec<u32>, Option<usize>) {
    let mut seen: FxHashSet<Var> = open.iter().copied().collect();
    let mut core = Vec::new();
    let mut latest_choice = None;
    while let Some(var) = open.pop() {
        let premises = atoms.premises(var);
        match atoms[var].atom {
            Atom::Given(number) => core.push(number),
            Atom::Selector(position) => core.push(assumptions.fact(position).0),
            _ if atoms.is_decision(var) => {
                latest_choice = latest_choice.max(Some(atoms[var].level as usize));
            }
            _ => {}
        }
        open.extend(premises.iter().filter(|&&premise| seen.insert(premise)));
    }
    core.sort_unstable();
    core.dedup();
    (core, latest_choice)
}
