//! Listing the optimal solutions of an encoding.

use batsat::Lit;

use super::optimiser::Optimiser;
use super::problem::{Item, Set, contains, union};
use super::sat::Sat;
use crate::error::Result;

/// A problem put to the SAT solver. A solution is the set of items that go.
pub(super) trait Encoding {
    /// Reads a solution off the model, or adds the clauses that show it to be none.
    fn review(&mut self, optimiser: &mut Optimiser) -> Result<Option<Set>>;

    /// The items known so far, each with the literal that says that it goes.
    fn literals(&self) -> Vec<(Item, Lit)>;

    /// A clause that every other solution meets, and this one does not.
    fn exclusion(&self, solution: &Set) -> Vec<Lit>;

    /// Whether every model is a solution, and the other way round.
    fn is_exact(&self) -> bool;
}

pub(super) struct Search<E> {
    pub(super) optimiser: Optimiser,
    pub(super) encoding: E,
    /// The solution that proved the optimum, until it is handed out.
    first: Option<Set>,
    last: Option<Set>,
}

impl<E: Encoding> Search<E> {
    pub(super) fn new(optimiser: Optimiser, encoding: E) -> Self {
        Self { optimiser, encoding, first: None, last: None }
    }

    /// Finds the optimum. It must be called before anything else.
    pub(super) fn optimise(&mut self) -> Result<()> {
        let Self { optimiser, encoding, first, .. } = self;
        optimiser.optimise(|optimiser| {
            *first = encoding.review(optimiser)?;
            Ok(first.is_some())
        })?;
        Ok(())
    }

    /// A best solution that has not been handed out yet.
    pub(super) fn next(&mut self) -> Result<Option<Set>> {
        self.last = match self.first.take() {
            Some(first) => Some(first),
            None => self.find(&[])?,
        };
        Ok(self.last.clone())
    }

    /// Narrows the items that the solutions so far have in common to those that all have.
    pub(super) fn common(&mut self, mut common: Set) -> Result<Set> {
        while let Some(other) = self.find_where(|item, lit| contains(&common, item).then_some(!lit))? {
            common.retain(|item| contains(&other, *item));
        }
        Ok(common)
    }

    /// The items that go in some solution; `None` if there is no solution.
    pub(super) fn union(&mut self) -> Result<Option<Set>> {
        let Some(mut covered) = self.next()? else { return Ok(None) };
        loop {
            let other = match self.encoding.is_exact() {
                true => self.find_where(|item, lit| (!contains(&covered, item)).then_some(lit))?,
                false => self.next()?,
            };
            let Some(other) = other else { return Ok(Some(covered)) };
            covered = union([covered, other]);
        }
    }

    /// A further solution in which one of the picked literals holds.
    fn find_where(&mut self, pick: impl Fn(Item, Lit) -> Option<Lit>) -> Result<Option<Set>> {
        let switch = self.sat().fresh();
        let clause = self.encoding.literals().into_iter().filter_map(|(item, lit)| pick(item, lit));
        self.optimiser.sat.require(clause.chain([!switch]));
        let found = self.find(&[switch]);
        self.sat().require([!switch]);
        found
    }

    fn find(&mut self, assumptions: &[Lit]) -> Result<Option<Set>> {
        if let Some(last) = self.last.take() {
            self.optimiser.sat.require(self.encoding.exclusion(&last));
        }
        while self.sat().solve(assumptions)? {
            if let Some(solution) = self.encoding.review(&mut self.optimiser)? {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    fn sat(&mut self) -> &mut Sat {
        &mut self.optimiser.sat
    }
}

/// Makes a choice of literals a minimal way to hit the sets: each chosen one is alone in some set.
/// A set lists, for each member, the literal that chooses it and the literal that says that it is gone anyhow.
pub(super) fn require_minimal(sat: &mut Sat, sets: impl Iterator<Item = Vec<(Lit, Lit)>>) {
    let mut witnesses = std::collections::BTreeMap::<Lit, Vec<Lit>>::new();
    for members in sets {
        let is_hit_once = sat.fresh();
        let mut earlier: Option<Lit> = None;
        for (chosen, gone) in members {
            witnesses.entry(chosen).or_default().push(is_hit_once);
            let so_far = sat.fresh();
            sat.require([!gone, so_far]);
            if let Some(earlier) = earlier.replace(so_far) {
                sat.require([!earlier, so_far]);
                sat.require([!is_hit_once, !earlier, !gone]);
            }
        }
    }
    for (chosen, sets) in witnesses {
        sat.require(sets.into_iter().chain([!chosen]));
    }
}
