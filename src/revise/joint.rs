//! Query-driven semantics as one problem: the deletion, the repair and the score together.
//!
//! A minimal repair drops an inserted fact only if the outcome contradicts it. So the inserted facts that fail
//! are exactly the dropped ones, and the score needs no justifications of them.

use std::cmp::Reverse;

use batsat::Lit;

use super::optimiser::Optimiser;
use super::problem::{Item, Problem, RemovalStep, Set, contains, union};
use super::search::{Encoding, Search, require_minimal};
use super::settings::{Criterion, Selection};
use crate::error::Result;

pub(super) struct Joint {
    /// For each item, whether the outcome lacks it.
    gone: Vec<Lit>,
}

impl Joint {
    /// All of the problem's sets must be listed. The search is not yet optimised.
    pub(super) fn search(
        problem: Problem<'_>,
        selection: &Selection,
        (per_deletion, per_insertion): (u64, u64),
    ) -> Search<Self> {
        let mut optimiser = Optimiser::new(problem.interrupt);
        let [deletions, conflicts] = &problem.shape.to_hit;
        let in_deletions = union(deletions.clone());
        let in_conflicts = union(conflicts.clone());
        let score = (0, Reverse(0));
        let mut deleted = Vec::new();
        let mut repaired = Vec::new();
        let mut gone = Vec::new();
        for (item, traits) in (0..).zip(&problem.shape.items) {
            let sat = &mut optimiser.sat;
            let [by_deletion, by_repair, old_by_repair] = [sat.fresh(), sat.fresh(), sat.fresh()];
            for (lit, possible) in [(by_deletion, &in_deletions), (by_repair, &in_conflicts)] {
                if !contains(possible, item) {
                    sat.require([!lit]);
                }
            }
            sat.require([!by_repair, by_deletion, old_by_repair]);
            let is_gone = if traits.is_inserted { by_repair } else { sat.fresh() };
            if traits.is_inserted {
                optimiser.penalise(score, by_repair, per_insertion);
            } else {
                let either =
                    [vec![!is_gone, by_deletion, by_repair], vec![!by_deletion, is_gone], vec![!by_repair, is_gone]];
                for clause in either.into_iter().chain([vec![!by_deletion, !by_repair]]) {
                    sat.require(clause);
                }
            }
            for (position, priority) in traits.costs(&selection.delete, RemovalStep::Deletion, true) {
                optimiser.penalise((1 + position, priority), by_deletion, 1);
            }
            for (position, priority) in traits.costs(&selection.insert, RemovalStep::Repair, traits.is_stored) {
                let lit = if selection.insert[position] == Criterion::Cautious { old_by_repair } else { by_repair };
                optimiser.penalise((1 + selection.delete.len() + position, priority), lit, 1);
            }
            deleted.push(by_deletion);
            repaired.push(by_repair);
            gone.push(is_gone);
        }
        let pick = |set: &Set, lits: &[Lit]| set.iter().map(|&item| lits[item as usize]).collect::<Vec<_>>();
        for (sets, chosen, hit) in [(deletions, &deleted, &deleted), (conflicts, &repaired, &gone)] {
            for set in sets {
                optimiser.sat.require(pick(set, hit));
            }
            require_minimal(
                &mut optimiser.sat,
                sets.iter().map(|set| pick(set, chosen).into_iter().zip(pick(set, hit)).collect()),
            );
        }
        for sets in &problem.shape.revivals {
            let is_revived = optimiser.sat.fresh();
            for set in sets {
                optimiser.sat.require(pick(set, &gone).into_iter().chain([is_revived]));
            }
            optimiser.penalise(score, is_revived, per_deletion);
        }
        Search::new(optimiser, Self { gone })
    }
}

impl Encoding for Joint {
    fn review(&mut self, optimiser: &mut Optimiser) -> Result<Option<Set>> {
        Ok(Some(
            self.literals().into_iter().filter(|&(_, lit)| optimiser.sat.holds(lit)).map(|(item, _)| item).collect(),
        ))
    }

    fn literals(&self) -> Vec<(Item, Lit)> {
        (0..).zip(self.gone.iter().copied()).collect()
    }

    fn exclusion(&self, solution: &Set) -> Vec<Lit> {
        self.literals().into_iter().map(|(item, lit)| if contains(solution, item) { !lit } else { lit }).collect()
    }

    fn is_exact(&self) -> bool {
        true
    }
}
