//! The best minimal hitting sets for one step.
//!
//! Where not all sets are known, a cheapest hitting set of the known ones is put to the reasoner, and what it
//! missed is added. Where the reasoner has a circuit for a goal, that is encoded whole, so that nothing is missed.

use std::collections::BTreeMap;

use batsat::Lit;
use owlrev_reasoner::Circuit;

use super::optimiser::Optimiser;
use super::problem::{Item, Problem, RemovalStep, Set, contains, is_hit, union};
use super::search::{Encoding, Search, require_minimal};
use super::settings::Criterion;
use crate::error::Result;

/// Circuits with more wires than this between them are only evaluated, as the solver would choke on them.
const MOST_WIRES: usize = 200_000;

pub(super) struct Hitting<'a> {
    problem: Problem<'a>,
    step: RemovalStep,
    criteria: Vec<Criterion>,
    /// The deletion that came before, when the step is the repair.
    deleted: Set,
    lost: Set,
    sets: Vec<Set>,
    literals: BTreeMap<Item, Lit>,
    /// The last solution that the reasoner accepted, or a removal that it would.
    pub(super) valid: Option<Set>,
    is_verified: bool,
}

/// Drops members of a hitting set, the last first, until it is minimal.
pub(super) fn shrink(sets: &[Set], removed: Set) -> Set {
    let mut hits = BTreeMap::<Item, Vec<usize>>::new();
    let mut counts = vec![0u32; sets.len()];
    for (number, set) in sets.iter().enumerate() {
        for &item in set.iter().filter(|&&item| contains(&removed, item)) {
            hits.entry(item).or_default().push(number);
            counts[number] += 1;
        }
    }
    let needed = hits.into_iter().rev().filter(|(_, own)| {
        let is_needed = own.iter().any(|&number| counts[number] == 1);
        for &number in own {
            counts[number] -= u32::from(!is_needed);
        }
        is_needed
    });
    union([needed.map(|(item, _)| item)])
}

impl<'a> Hitting<'a> {
    /// The search is not yet optimised.
    pub(super) fn search(
        problem: Problem<'a>,
        step: RemovalStep,
        criteria: &[Criterion],
        deleted: &[Item],
    ) -> Search<Self> {
        let lost = problem.lost_by(deleted);
        let deleted = Set::from_slice(deleted);
        let (sets, literals) = Default::default();
        let mut hitting = Self {
            problem,
            step,
            criteria: criteria.to_vec(),
            deleted,
            lost,
            sets,
            literals,
            valid: None,
            is_verified: false,
        };
        let mut optimiser = Optimiser::new(problem.interrupt);
        for set in problem.known(step) {
            if !is_hit(&set, &hitting.lost) {
                hitting.add(&mut optimiser, set);
            }
        }
        if problem.circuits(step).map(|circuit| circuit.wires().len()).sum::<usize>() <= MOST_WIRES {
            for circuit in problem.circuits(step) {
                hitting.keep_off(&mut optimiser, circuit);
            }
        }
        let every_removal_costs =
            criteria.iter().any(|criterion| matches!(criterion, Criterion::Maxichoice | Criterion::Priority));
        if !every_removal_costs && hitting.is_exact() {
            let members = |set: &Set| set.iter().map(|item| (hitting.literals[item], hitting.literals[item])).collect();
            require_minimal(&mut optimiser.sat, hitting.sets.iter().map(members));
        }
        Search::new(optimiser, hitting)
    }

    /// The union of all minimal hitting sets, where that takes no search: it is the union of the minimal sets.
    pub(super) fn plain_union(&self) -> Option<Set> {
        let keeps_all = self.criteria.iter().all(|criterion| matches!(criterion, Criterion::Any | Criterion::Meet));
        (keeps_all && self.is_exact() && !self.sets.iter().any(Set::is_empty))
            .then(|| self.literals.keys().copied().collect())
    }

    /// The literal that says that an item goes.
    fn literal(&mut self, optimiser: &mut Optimiser, item: Item) -> Lit {
        *self.literals.entry(item).or_insert_with(|| {
            let lit = optimiser.sat.fresh();
            let traits = self.problem.traits(item);
            let is_old = traits.is_stored && !contains(&self.deleted, item);
            for level in traits.costs(&self.criteria, self.step, is_old) {
                optimiser.penalise(level, lit, 1);
            }
            lit
        })
    }

    fn add(&mut self, optimiser: &mut Optimiser, set: Set) {
        let clause: Vec<Lit> = set.iter().map(|&item| self.literal(optimiser, item)).collect();
        optimiser.sat.require(clause);
        self.sets.push(set);
    }

    /// Whether a removal leaves no reason whole. Those that it does leave become known.
    fn suffices(&mut self, optimiser: &mut Optimiser, removed: &Set) -> Result<bool> {
        if !self.sets.iter().all(|set| is_hit(set, removed)) {
            return Ok(false);
        }
        // Only a thorough search gives a valid removal to fall back on, and one of those will do where it is costly.
        let is_thorough = self.valid.is_none() || !self.problem.is_costly(self.step);
        let missed = self.problem.missed(self.step, &union([removed.clone(), self.lost.clone()]), is_thorough)?;
        let widened = union(missed.iter().chain([removed]).cloned());
        let is_valid = (is_thorough || missed.is_empty()) && !missed.iter().any(Set::is_empty);
        if is_valid && self.valid.as_ref().is_none_or(|valid| widened.len() < valid.len()) {
            (self.valid, self.is_verified) = (Some(widened), false);
        }
        let suffices = missed.is_empty();
        for set in missed {
            self.add(optimiser, set);
        }
        Ok(suffices)
    }

    /// A minimal part of a sufficient removal. Half of it is put back at a time, as most may be needless.
    fn pare(&mut self, optimiser: &mut Optimiser, chosen: &Set) -> Result<Set> {
        let mut removed = chosen.clone();
        let mut doubted = vec![&chosen[..]];
        while let Some(block) = doubted.pop() {
            let rest: Set = removed.iter().copied().filter(|&item| !contains(block, item)).collect();
            if self.suffices(optimiser, &rest)? {
                removed = rest;
            } else if block.len() > 1 {
                doubted.extend(block.chunks(block.len().div_ceil(2)));
            }
        }
        Ok(removed)
    }

    /// Requires that what stays does not turn on the goal of a circuit.
    fn keep_off(&mut self, optimiser: &mut Optimiser, circuit: &Circuit) {
        let is_on = circuit.wires().iter().map(|assertion| {
            let item = assertion.and_then(|triple| self.problem.item_of(triple));
            if let Some(item) = item.filter(|&item| !contains(&self.lost, item)) {
                return !self.literal(optimiser, item);
            }
            let wire = optimiser.sat.fresh();
            if assertion.is_some() && item.is_none() {
                optimiser.sat.require([wire]);
            }
            wire
        });
        let is_on: Vec<Lit> = is_on.collect();
        for (inputs, output) in circuit.gates() {
            optimiser.sat.require(inputs.iter().map(|&input| !is_on[input as usize]).chain([is_on[output as usize]]));
        }
        optimiser.sat.require([!is_on[0]]);
    }
}

impl Encoding for Hitting<'_> {
    fn review(&mut self, optimiser: &mut Optimiser) -> Result<Option<Set>> {
        let chosen = self.literals.iter().filter(|(_, lit)| optimiser.sat.holds(**lit)).map(|(&item, _)| item);
        let chosen: Set = chosen.collect();
        let mut removed = shrink(&self.sets, chosen.clone());
        let is_accepted = self.is_verified && self.valid.as_ref() == Some(&removed);
        if !is_accepted && !self.suffices(optimiser, &removed)? {
            // The known sets are not all that a circuit made the solver hit.
            if self.problem.circuits(self.step).next().is_none() || !self.suffices(optimiser, &chosen)? {
                return Ok(None);
            }
            removed = self.pare(optimiser, &chosen)?;
        }
        (self.valid, self.is_verified) = (Some(removed.clone()), true);
        Ok(Some(removed))
    }

    fn literals(&self) -> Vec<(Item, Lit)> {
        self.literals.iter().map(|(&item, &lit)| (item, lit)).collect()
    }

    fn exclusion(&self, solution: &Set) -> Vec<Lit> {
        solution.iter().map(|item| !self.literals[item]).collect()
    }

    fn is_exact(&self) -> bool {
        !self.problem.is_open(self.step)
    }
}
