//! One independent part of an update, with its assertions numbered from 0.

use std::sync::{Mutex, MutexGuard, PoisonError};

use owlrev_reasoner::{Circuit, Interrupt};
use smallvec::SmallVec;

use super::evidence::{OpenGoal, Reason};
use super::searcher::Searcher;
use super::settings::Criterion;
use crate::error::Result;
use crate::store::Triple;

/// The number of an assertion that may go. Protected assertions have none.
pub(super) type Item = u32;

/// Sorted.
pub(super) type Set = SmallVec<[Item; 4]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Traits {
    pub(super) is_stored: bool,
    pub(super) is_inserted: bool,
    pub(super) is_far: bool,
    /// Its priority in a deletion, and in a repair.
    pub(super) priorities: [i64; 2],
}

/// The two steps that remove assertions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RemovalStep {
    Deletion = 0,
    Repair = 1,
}

/// Ranks costs: by position in the list of criteria, then from the highest priority down.
pub(super) type Level = (usize, std::cmp::Reverse<i64>);

impl Traits {
    /// The levels at which removing the assertion costs 1. `is_old` is whether it survived the deletion.
    pub(super) fn costs(
        self,
        criteria: &[Criterion],
        step: RemovalStep,
        is_old: bool,
    ) -> impl Iterator<Item = Level> + '_ {
        criteria.iter().enumerate().filter_map(move |(position, criterion)| {
            let priority = match criterion {
                Criterion::Maxichoice => 0,
                Criterion::Priority => self.priorities[step as usize],
                Criterion::Near if self.is_far => 0,
                Criterion::Brave if self.is_inserted => 0,
                Criterion::Cautious if is_old => 0,
                _ => return None,
            };
            Some((position, std::cmp::Reverse(priority)))
        })
    }
}

/// All that solving depends on. Parts with equal shapes have equal solutions.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct ProblemShape {
    pub(super) items: SmallVec<[Traits; 2]>,
    /// For each step, the known sets that it must hit.
    pub(super) to_hit: [Vec<Set>; 2],
    /// For each deleted fact that may come back, the known sets that bring it back.
    pub(super) revivals: Vec<Vec<Set>>,
}

/// What a part with unlisted justifications needs in order to find more.
#[derive(Default)]
pub(super) struct Unlisted {
    /// The assertion of each item, sorted.
    pub(super) triples: Vec<Triple>,
    pub(super) to_hit: [Vec<OpenGoal>; 2],
    /// Each with its position among the revivals.
    pub(super) revivals: Vec<(usize, OpenGoal)>,
    pub(super) found: Mutex<[Vec<(Set, Reason)>; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) shape: &'a ProblemShape,
    pub(super) unlisted: Option<&'a Unlisted>,
    pub(super) interrupt: &'a Interrupt,
}

pub(super) fn contains(set: &[Item], item: Item) -> bool {
    set.binary_search(&item).is_ok()
}

pub(super) fn is_hit(set: &[Item], removed: &[Item]) -> bool {
    set.iter().any(|&item| contains(removed, item))
}

pub(super) fn union(sets: impl IntoIterator<Item = impl IntoIterator<Item = Item>>) -> Set {
    let mut union: Set = sets.into_iter().flatten().collect();
    union.sort_unstable();
    union.dedup();
    union
}

impl Unlisted {
    pub(super) fn found(&self) -> MutexGuard<'_, [Vec<(Set, Reason)>; 2]> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn item_of(&self, triple: Triple) -> Option<Item> {
        Some(self.triples.binary_search(&triple).ok()? as Item)
    }

    /// For each goal, some reasons that the removal leaves whole, and at least one if there is any.
    fn intact(&self, goals: &[&OpenGoal], removed: &[Item], interrupt: &Interrupt) -> Result<Vec<Vec<(Set, Reason)>>> {
        let removed: Vec<Triple> = removed.iter().map(|&item| self.triples[item as usize]).collect();
        let searchers: Vec<&Searcher> = goals.iter().map(|goal| &goal.oracle).collect();
        let reasons = goals.iter().zip(Searcher::ask(&searchers, &removed, interrupt)?).map(|(goal, found)| {
            let numbered = found.into_iter().map(|(assertions, fact)| {
                let items = assertions.iter().filter_map(|&triple| self.item_of(triple)).collect();
                (items, Reason { assertions, fact: fact.or(goal.fact) })
            });
            numbered.collect()
        });
        Ok(reasons.collect())
    }
}

impl<'a> Problem<'a> {
    /// `None` for a protected assertion. Only a part with unlisted justifications knows its assertions.
    pub(super) fn item_of(self, triple: Triple) -> Option<Item> {
        self.unlisted?.item_of(triple)
    }

    pub(super) fn circuits(self, step: RemovalStep) -> impl Iterator<Item = &'a Circuit> {
        let goals = self.unlisted.into_iter().flat_map(move |unlisted| &unlisted.to_hit[step as usize]);
        goals.filter_map(|goal| goal.oracle.circuit())
    }

    pub(super) fn traits(self, item: Item) -> Traits {
        self.shape.items[item as usize]
    }

    pub(super) fn is_open(self, step: RemovalStep) -> bool {
        self.unlisted.is_some_and(|unlisted| !unlisted.to_hit[step as usize].is_empty())
    }

    pub(super) fn has(self, step: RemovalStep) -> bool {
        self.is_open(step) || !self.shape.to_hit[step as usize].is_empty()
    }

    /// The sets that a step must hit, as far as they are known.
    pub(super) fn known(self, step: RemovalStep) -> Vec<Set> {
        let mut known = self.shape.to_hit[step as usize].clone();
        if let Some(unlisted) = self.unlisted {
            known.extend(unlisted.found()[step as usize].iter().map(|(set, _)| set.clone()));
        }
        known
    }

    /// The only minimal way to hit what a deletion left whole, if each such set has just one item.
    pub(super) fn forced(self, step: RemovalStep, deleted: &[Item]) -> Option<Set> {
        let lost = self.lost_by(deleted);
        let whole = self.shape.to_hit[step as usize].iter().filter(|set| !is_hit(set, &lost));
        (!self.is_open(step) && whole.clone().all(|set| set.len() == 1)).then(|| union(whole.cloned()))
    }

    /// Whether asking for what a removal misses compiles a schema each time.
    pub(super) fn is_costly(self, step: RemovalStep) -> bool {
        let mut goals = self.unlisted.into_iter().flat_map(|unlisted| &unlisted.to_hit[step as usize]);
        goals.any(|goal| goal.oracle.oracle().is_none())
    }

    /// Sets that a removal misses. If the search is thorough, it would miss none with all of them removed too.
    pub(super) fn missed(self, step: RemovalStep, removed: &[Item], is_thorough: bool) -> Result<Vec<Set>> {
        let Some(unlisted) = self.unlisted else { return Ok(Vec::new()) };
        let mut missed = Vec::<Set>::new();
        let mut removed = Set::from_slice(removed);
        let mut goals: Vec<&OpenGoal> = unlisted.to_hit[step as usize].iter().collect();
        while !goals.is_empty() && !missed.iter().any(Set::is_empty) {
            let intact = goals.iter().copied().zip(unlisted.intact(&goals, &removed, self.interrupt)?);
            let (unmet, found): (Vec<_>, Vec<_>) = intact.filter(|(_, found)| !found.is_empty()).unzip();
            let found = found.concat();
            goals = if is_thorough { unmet } else { Vec::new() };
            missed.extend(found.iter().map(|(set, _)| set.clone()));
            removed = union(found.iter().map(|(set, _)| set.clone()).chain([removed]));
            unlisted.found()[step as usize].extend(found);
        }
        Ok(missed)
    }

    /// The positions of the deleted facts that are entailed although these items are gone.
    pub(super) fn revived(self, gone: &[Item]) -> Result<Set> {
        let revivals = (0..).zip(&self.shape.revivals);
        let mut revived: Set =
            revivals.filter(|(_, sets)| sets.iter().any(|set| !is_hit(set, gone))).map(|(at, _)| at).collect();
        if let Some(unlisted) = self.unlisted {
            let open = unlisted.revivals.iter().map(|(at, goal)| (*at as Item, goal));
            let (positions, goals): (Vec<_>, Vec<_>) = open.filter(|&(at, _)| !contains(&revived, at)).unzip();
            let intact = positions.into_iter().zip(unlisted.intact(&goals, gone, self.interrupt)?);
            revived.extend(intact.filter(|(_, found)| !found.is_empty()).map(|(at, _)| at));
        }
        Ok(union([revived]))
    }

    /// The items that a deletion takes out for good, since the insertion does not bring them back.
    pub(super) fn lost_by(self, deletion: &[Item]) -> Set {
        deletion.iter().copied().filter(|&item| !self.traits(item).is_inserted).collect()
    }
}
