//! Conflict analysis: from a clash to a learned clause, or to a core.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::assignment::Assignment;
use super::assumptions::Assumptions;
use super::atom::{Atom, Var};

/// Atoms whose present truth values cannot all stand, of which only one is of the latest level.
pub(super) struct LearnedClause {
    /// The first unique implication point.
    pub(super) culprit: Var,
    /// The latest first.
    pub(super) others: Vec<Var>,
    /// Stands for those of level 0.
    pub(super) lemma: Option<Var>,
}

/// The clash must have an atom of the present level.
pub(super) fn learn(atoms: &mut Assignment, clash: Vec<Var>) -> LearnedClause {
    let (culprit, mut others) = first_cut(atoms, clash);
    let fixed: Vec<Var> = others.extract_if(.., |var| atoms[*var].level == 0).collect();
    let lemma = (!fixed.is_empty()).then(|| atoms.permanent(Atom::Lemma, fixed));
    others.sort_unstable_by_key(|&var| Reverse(atoms[var].level));
    LearnedClause { culprit, others, lemma }
}

/// Follows the clash back until one atom of its level is left. Gives that atom, and those of lower levels.
fn first_cut(atoms: &mut Assignment, clash: Vec<Var>) -> (Var, Vec<Var>) {
    let mut lower = Vec::new();
    let mut open = 0;
    let mut at = atoms.order.len();
    let mut frontier = clash;
    let culprit = loop {
        for var in frontier.drain(..) {
            if std::mem::replace(&mut atoms[var].is_seen, true) {
                continue;
            }
            if atoms[var].level as usize == atoms.level() {
                open += 1;
            } else {
                lower.push(var);
            }
        }
        at -= 1;
        let var = atoms.order[at];
        if std::mem::take(&mut atoms[var].is_seen) {
            open -= 1;
            if open == 0 {
                break var;
            }
            frontier.extend_from_slice(atoms.premises(var));
        }
    };
    let is_implied = |var: Var| {
        let premises = atoms.premises(var);
        !premises.is_empty() && premises.iter().all(|&premise| atoms[premise].is_seen)
    };
    let needed = lower.iter().copied().filter(|&var| !is_implied(var)).collect();
    for var in lower {
        atoms[var].is_seen = false;
    }
    (culprit, needed)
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
            _ if premises.is_empty() && !atoms[var].is_deterministic => {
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
