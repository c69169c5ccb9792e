//! From a clash to a learned clause and a backjump, or to a core.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::assignment::{Atom, Var};
use super::{Clash, Tableau};
use crate::program::Fact;

/// A jump that would undo more atoms than this goes back one level only. In a large ABox, most of what lies
/// between a clash and its causes is unrelated and would just be done again.
const LONGEST_JUMP: usize = 2000;

impl Tableau {
    pub(super) fn resolve(&mut self, Clash(atoms): Clash) {
        let level = atoms.iter().map(|&var| self.atoms[var].level as usize).max().unwrap_or(0);
        if level == 0 {
            let (core, _) = self.trace(atoms);
            return self.refutations.push(core);
        }
        // The clash may have been noticed late, or before all of its level was applied.
        self.backtrack(level);
        let (culprit, mut others) = self.first_cut(atoms, level);
        let fixed: Vec<Var> = others.extract_if(.., |var| self.atoms[*var].level == 0).collect();
        let lemma = (!fixed.is_empty()).then(|| self.atoms.permanent(Atom::Lemma, fixed));
        others.sort_unstable_by_key(|&var| Reverse(self.atoms[var].level));
        let literal = |var: Var| (var, self.atoms[var].value == Some(true));
        let literals: Vec<_> = [culprit].iter().chain(&others).copied().map(literal).collect();
        let was_true = literals[0].1;

        let mut target = others.first().map_or(0, |&var| self.atoms[var].level as usize);
        if level > self.floors.ground {
            target = target.max(self.floors.ground);
        }
        if self.atoms.assigned_above(target) > LONGEST_JUMP {
            target = level - 1;
        }
        let refuted = if let Atom::Member(_, name) = self.atoms[culprit].atom { Some(name) } else { None };
        let is_restart = self.restarts.note_clash(refuted.filter(|_| was_true), self.nodes.len());
        self.backtrack(target);
        if literals.len() > 1 {
            self.learned.add(literals, lemma);
        }
        others.extend(lemma);
        self.atoms.assign(culprit, !was_true, &others);
        if is_restart {
            self.backtrack(self.floors.ground);
        }
    }

    /// Follows the clash back until one atom of its level is left. Gives that atom, and those of lower levels.
    fn first_cut(&mut self, clash: Vec<Var>, level: usize) -> (Var, Vec<Var>) {
        let (mut lower, mut open, mut at) = (Vec::new(), 0, self.atoms.order.len());
        let mut frontier = clash;
        let culprit = loop {
            for var in frontier.drain(..) {
                if !std::mem::replace(&mut self.atoms[var].is_seen, true) {
                    if self.atoms[var].level as usize == level { open += 1 } else { lower.push(var) }
                }
            }
            at -= 1;
            let var = self.atoms.order[at];
            if std::mem::take(&mut self.atoms[var].is_seen) {
                open -= 1;
                if open == 0 {
                    break var;
                }
                frontier.extend_from_slice(self.atoms.premises(var));
            }
        };
        let is_implied = |var: Var| {
            let premises = self.atoms.premises(var);
            !premises.is_empty() && premises.iter().all(|&premise| self.atoms[premise].is_seen)
        };
        let needed = lower.iter().copied().filter(|&var| !is_implied(var)).collect();
        lower.into_iter().for_each(|var| self.atoms[var].is_seen = false);
        (culprit, needed)
    }

    /// Turns an assumption on, at a level of its own. Gives a core if it contradicts the facts and those before it.
    pub(super) fn assume(&mut self, switch: Var) -> Option<Vec<u32>> {
        if self.atoms[switch].value != Some(false) {
            self.open_level();
            self.floors.levels.push(self.atoms.level());
            if self.atoms[switch].value.is_none() {
                self.atoms.assign(switch, true, &[]);
                // What follows from denying a goal is no entailment.
                let is_denial = |position: u32| matches!(self.switches[position as usize].1, Fact::Lacks(..));
                self.atoms[switch].is_firm = !matches!(self.atoms[switch].atom, Atom::Switch(at) if is_denial(at));
            }
            self.install(switch);
            return None;
        }
        match self.trace(vec![switch]) {
            (core, None) => Some(core),
            // The model underneath is in the way, so the assumptions go below the choice that it rests on.
            (_, Some(level)) => {
                self.backtrack(level - 1);
                None
            }
        }
    }

    /// The facts that atoms follow from, and the level of the latest choice that they need, if any.
    fn trace(&self, mut open: Vec<Var>) -> (Vec<u32>, Option<usize>) {
        let mut seen: FxHashSet<Var> = open.iter().copied().collect();
        let (mut core, mut latest_choice) = (Vec::new(), None);
        while let Some(var) = open.pop() {
            let (entry, premises) = (&self.atoms[var], self.atoms.premises(var));
            match entry.atom {
                Atom::Given(number) => core.push(number),
                Atom::Switch(position) => core.push(self.switches[position as usize].0),
                _ if premises.is_empty() && !entry.is_firm => {
                    latest_choice = latest_choice.max(Some(entry.level as usize))
                }
                _ => {}
            }
            open.extend(premises.iter().filter(|&&premise| seen.insert(premise)));
        }
        core.sort_unstable();
        core.dedup();
        (core, latest_choice)
    }
}
