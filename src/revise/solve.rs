//! The best outcomes of one part.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::fallback::Salvage;
use super::hitting::Hitting;
use super::joint::Joint;
use super::problem::{Item, Level, Problem, RemovalStep, Set, contains, is_hit, union};
use super::search::{Encoding, Search};
use super::settings::{Criterion, Listing, Selection};
use crate::error::{Error, Result};

/// The items that each outcome lacks. There is no outcome if some set cannot be hit.
#[derive(Debug, Default)]
pub(super) struct Outcomes {
    pub(super) listed: Vec<Set>,
    /// Where more outcomes exist than are listed: items that all of them lack.
    pub(super) common_to_all: Option<Set>,
}

pub(super) struct Solver<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) selection: &'a Selection,
    pub(super) listing: Listing,
    /// What a search that ran out of time left behind.
    pub(super) salvage: Salvage,
}

/// The candidates of one step, one after the other.
enum Candidates<'a> {
    Search(Box<Search<Hitting<'a>>>),
    Only(Option<Set>),
}

impl Candidates<'_> {
    fn next(&mut self) -> Result<Option<Set>> {
        match self {
            Self::Search(search) => search.next(),
            Self::Only(set) => Ok(set.take()),
        }
    }
}

fn intersection(sets: &[Set]) -> Set {
    let first = sets.first().into_iter().flatten().copied();
    first.filter(|&item| sets.iter().all(|set| contains(set, item))).collect()
}

impl<'a> Solver<'a> {
    pub(super) fn solve(&mut self) -> Result<Outcomes> {
        let problem = self.problem;
        let selection = self.selection;
        let deletes = problem.has(RemovalStep::Deletion);
        let repairs = problem.has(RemovalStep::Repair);
        let scores_revivals =
            selection.weights.is_some_and(|(weight, _)| weight > 0) && !problem.shape.revivals.is_empty();
        let reinserts = problem.shape.items.iter().any(|traits| traits.is_inserted && traits.is_stored);
        match selection.weights {
            _ if !scores_revivals && !repairs && !reinserts => self.one_step(RemovalStep::Deletion, &selection.delete),
            _ if !scores_revivals && !deletes && selection.insert != [Criterion::Fainthearted] => {
                self.one_step(RemovalStep::Repair, &self.repair_criteria())
            }
            Some(weights) if problem.unlisted.is_none() => {
                let mut search = Joint::search(problem, selection, weights);
                search.optimise()?;
                self.list(&mut search)
            }
            Some(weights) if scores_revivals || repairs => self.compare_implementations(weights),
            _ => self.step_by_step(),
        }
    }

    /// With no deleted fact at stake, the score of query-driven semantics is what `brave` counts.
    fn repair_criteria(&self) -> Vec<Criterion> {
        let score = self.selection.weights.filter(|(_, weight)| *weight > 0).map(|_| Criterion::Brave);
        score.into_iter().chain(self.selection.insert.iter().copied()).collect()
    }

    fn one_step(&mut self, step: RemovalStep, criteria: &[Criterion]) -> Result<Outcomes> {
        let mut criteria = criteria.to_vec();
        if self.listing == Listing::Meet {
            criteria.push(Criterion::Meet);
        }
        match self.candidates(step, &criteria, &[])? {
            Candidates::Only(set) => Ok(Outcomes { listed: Vec::from_iter(set), common_to_all: None }),
            Candidates::Search(mut search) => {
                self.list(&mut search).inspect_err(|_| self.salvage.keep(&search, step, &criteria))
            }
        }
    }

    fn candidates(&mut self, step: RemovalStep, criteria: &[Criterion], deleted: &[Item]) -> Result<Candidates<'a>> {
        if !self.problem.has(step) {
            return Ok(Candidates::Only(Some(Set::new())));
        }
        if let Some(forced) = self.problem.forced(step, deleted) {
            return Ok(Candidates::Only(Some(forced)));
        }
        let mut search = Hitting::search(self.problem, step, criteria, deleted);
        let is_meet = criteria.last() == Some(&Criterion::Meet);
        if is_meet && let Some(union) = search.encoding.plain_union() {
            return Ok(Candidates::Only(Some(union)));
        }
        search.optimise().inspect_err(|_| self.salvage.keep(&search, step, criteria))?;
        Ok(if is_meet { Candidates::Only(search.union()?) } else { Candidates::Search(Box::new(search)) })
    }

    /// How many outcomes to look for. One more than is listed shows that the list is incomplete.
    fn wanted(&self) -> usize {
        match self.listing {
            Listing::First => 1,
            Listing::Meet => usize::MAX,
            Listing::Options(limit) => limit.max(1).saturating_add(1),
        }
    }

    fn list(&self, search: &mut Search<impl Encoding>) -> Result<Outcomes> {
        if self.listing == Listing::Meet {
            return Ok(Outcomes { listed: Vec::from_iter(search.union()?), common_to_all: None });
        }
        let mut listed = Vec::new();
        while listed.len() < self.wanted()
            && let Some(solution) = search.next()?
        {
            listed.push(solution);
        }
        self.finish(listed, |common| search.common(common))
    }

    /// Applies the listing to distinct outcomes. `narrow` turns what they share into what all outcomes share.
    fn finish(&self, mut listed: Vec<Set>, narrow: impl FnOnce(Set) -> Result<Set>) -> Result<Outcomes> {
        let mut common_to_all = None;
        match self.listing {
            Listing::Meet if !listed.is_empty() => listed = vec![union(listed)],
            Listing::Options(_) if listed.len() >= self.wanted() => {
                common_to_all = Some(narrow(intersection(&listed))?);
                listed.truncate(self.wanted() - 1);
            }
            _ => listed.truncate(self.wanted()),
        }
        Ok(Outcomes { listed, common_to_all })
    }

    /// The best deletions, and for each its best repairs.
    fn step_by_step(&mut self) -> Result<Outcomes> {
        let problem = self.problem;
        let selection = self.selection;
        let mut deletions = self.candidates(RemovalStep::Deletion, &selection.delete, &[])?;
        let mut tried = Vec::new();
        let mut outcomes = Distinct::default();
        while outcomes.0.len() < self.wanted()
            && let Some(deletion) = deletions.next()?
        {
            let mut repairs = match selection.insert[..] {
                [Criterion::Fainthearted] => Candidates::Only(self.give_up_on_conflict(&deletion)?),
                _ => self.candidates(RemovalStep::Repair, &selection.insert, &deletion)?,
            };
            while outcomes.0.len() < self.wanted()
                && let Some(repair) = repairs.next()?
            {
                outcomes.add(union([problem.lost_by(&deletion), repair]));
            }
            tried.push(deletion);
        }
        self.finish(outcomes.0, |_| match deletions {
            Candidates::Search(mut search) => Ok(problem.lost_by(&search.common(intersection(&tried))?)),
            Candidates::Only(_) => Ok(problem.lost_by(&intersection(&tried))),
        })
    }

    /// What `fainthearted` removes: nothing, or all that the insertion would add.
    fn give_up_on_conflict(&self, deletion: &[Item]) -> Result<Option<Set>> {
        let problem = self.problem;
        let lost = self.problem.lost_by(deletion);
        let is_intact = |set: &Set| !is_hit(set, &lost);
        let conflicts = problem.known(RemovalStep::Repair).iter().any(is_intact)
            || !problem.missed(RemovalStep::Repair, &lost, false)?.is_empty();
        if !conflicts {
            return Ok(Some(Set::new()));
        }
        let items = (0..)
            .zip(&problem.shape.items)
            .filter(|(item, traits)| traits.is_inserted && (!traits.is_stored || contains(deletion, *item)));
        Ok(Some(items.map(|(item, _)| item).collect()))
    }

    /// Query-driven semantics where justifications are unlisted. The cheapest implementations are tried first, and
    /// the others only if none of those has the highest score that is conceivable.
    fn compare_implementations(&mut self, (per_deletion, per_insertion): (u64, u64)) -> Result<Outcomes> {
        let problem = self.problem;
        let selection = self.selection;
        let deletes = problem.has(RemovalStep::Deletion);
        let repairs = problem.has(RemovalStep::Repair);
        let everything: Set = (0..problem.shape.items.len() as Item).collect();
        let least_penalty =
            if repairs { 0 } else { per_deletion * problem.revived(&problem.lost_by(&everything))?.len() as u64 };
        let mut best = None;
        let mut outcomes = Distinct::default();
        for is_exhaustive in [false, true] {
            let repair_criteria =
                if is_exhaustive && !problem.shape.revivals.is_empty() { Vec::new() } else { self.repair_criteria() };
            let mut deletions =
                self.candidates(RemovalStep::Deletion, if is_exhaustive { &[] } else { &selection.delete }, &[])?;
            while let Some(deletion) = deletions.next()? {
                let mut candidates = self.candidates(RemovalStep::Repair, &repair_criteria, &deletion)?;
                while let Some(repair) = candidates.next()? {
                    let gone = union([problem.lost_by(&deletion), repair.clone()]);
                    let dropped = repair.iter().filter(|&&item| problem.traits(item).is_inserted).count() as u64;
                    let penalty = per_deletion * problem.revived(&gone)?.len() as u64 + per_insertion * dropped;
                    let rank = (
                        penalty,
                        self.cost(RemovalStep::Deletion, &deletion, &[]),
                        self.cost(RemovalStep::Repair, &repair, &deletion),
                    );
                    if best.as_ref().is_none_or(|best| rank < *best) {
                        (best, outcomes) = (Some(rank.clone()), Distinct::default());
                    }
                    if best.as_ref() == Some(&rank) && outcomes.0.len() < self.wanted() {
                        outcomes.add(gone);
                    }
                    let may_improve = is_exhaustive || (deletes && repairs) || penalty != least_penalty;
                    if !may_improve && outcomes.0.len() == self.wanted() {
                        return self.finish(outcomes.0, |_| Ok(Set::new()));
                    }
                }
            }
            if best.as_ref().is_none_or(|best| best.0 == least_penalty) {
                break;
            }
        }
        self.finish(outcomes.0, |_| Ok(Set::new()))
    }

    /// Orders as the criteria do: a count at an earlier level outweighs everything later.
    fn cost(&self, step: RemovalStep, removed: &[Item], deletion: &[Item]) -> Vec<(Reverse<Level>, usize)> {
        let criteria = if step == RemovalStep::Deletion { &self.selection.delete } else { &self.selection.insert };
        let mut counts = BTreeMap::<Level, usize>::new();
        for &item in removed {
            let traits = self.problem.traits(item);
            for level in traits.costs(criteria, step, traits.is_stored && !contains(deletion, item)) {
                *counts.entry(level).or_default() += 1;
            }
        }
        counts.into_iter().map(|(level, count)| (Reverse(level), count)).collect()
    }

    /// Solves the part or, when time runs out, makes do. The number is then a lower bound on its removals.
    pub(super) fn solve_or_make_do(&mut self) -> Result<(Outcomes, Option<usize>)> {
        match self.solve() {
            Err(Error::TimedOut) => {
                let (gone, bound) = self.salvage.make_do(self.problem, self.selection).ok_or(Error::TimedOut)?;
                Ok((Outcomes { listed: vec![gone], common_to_all: None }, Some(bound)))
            }
            outcomes => Ok((outcomes?, None)),
        }
    }
}

/// Outcomes in the order found, each once.
#[derive(Default)]
struct Distinct(Vec<Set>, FxHashSet<Set>);

impl Distinct {
    fn add(&mut self, outcome: Set) {
        if self.1.insert(outcome.clone()) {
            self.0.push(outcome);
        }
    }
}
