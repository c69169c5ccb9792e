//! A valid change for a part whose optimisation ran out of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting::{Hitting, shrink};
use super::problem::{Item, Problem, RemovalStep, Set, is_hit, union};
use super::search::Search;
use super::settings::{Criterion, Selection};

/// What an interrupted search had reached.
#[derive(Default)]
pub(super) struct Salvage {
    valid: Option<(RemovalStep, Set)>,
    lower_bound: usize,
}

impl Salvage {
    pub(super) fn keep(&mut self, search: &Search<Hitting<'_>>, step: RemovalStep, criteria: &[Criterion]) {
        self.valid = search.encoding.valid.clone().map(|valid| (step, valid));
        if step == RemovalStep::Deletion && criteria.first() == Some(&Criterion::Maxichoice) {
            self.lower_bound = search.optimiser.proven.values().next().map_or(0, |&cost| cost as usize);
        }
    }

    /// The items that go, and how many must go at least. It asks the reasoner nothing, so it may find no way.
    pub(super) fn make_do(&self, problem: Problem<'_>, selection: &Selection) -> Option<(Set, usize)> {
        let mut gone = Set::new();
        for (step, criteria) in [(RemovalStep::Deletion, &selection.delete), (RemovalStep::Repair, &selection.insert)] {
            let is_alone = step == RemovalStep::Deletion || !problem.has(RemovalStep::Deletion);
            let searched = self.valid.clone().filter(|(own, _)| *own == step && is_alone).map(|(_, valid)| valid);
            let mut sets = problem.known(step);
            sets.retain(|set| !is_hit(set, &gone));
            let is_unusual =
                criteria.iter().any(|criterion| matches!(criterion, Criterion::Meet | Criterion::Fainthearted));
            if problem.has(step) && is_unusual {
                return None;
            }
            let spares = |item: Item| match criteria.first() {
                Some(Criterion::Cautious) => problem.traits(item).is_stored,
                _ => step == RemovalStep::Repair && problem.traits(item).is_inserted,
            };
            let guessed = if problem.is_open(step) { None } else { greedy(&sets, spares) };
            let removed = guessed.into_iter().chain(searched).min_by_key(Set::len)?;
            gone = if step == RemovalStep::Deletion { problem.lost_by(&removed) } else { union([gone, removed]) };
        }
        let reinserts = problem.shape.items.iter().any(|traits| traits.is_inserted && traits.is_stored);
        let bound =
            if reinserts { 0 } else { self.lower_bound.max(disjoint_sets(&problem.known(RemovalStep::Deletion))) };
        Some((gone, bound.max(disjoint_sets(&problem.known(RemovalStep::Repair)))))
    }
}

/// Takes the item that hits the most sets until all are hit, and spared items only when no other is left.
fn greedy(sets: &[Set], spares: impl Fn(Item) -> bool) -> Option<Set> {
    let mut hits = FxHashMap::<Item, Vec<usize>>::default();
    for (number, set) in sets.iter().enumerate() {
        for &item in set {
            hits.entry(item).or_default().push(number);
        }
    }
    let mut queue: BinaryHeap<_> = hits.iter().map(|(&item, own)| (!spares(item), own.len(), Reverse(item))).collect();
    let mut is_done = vec![false; sets.len()];
    let mut removed = Set::new();
    while let Some((is_preferred, count, Reverse(item))) = queue.pop() {
        match hits[&item].iter().filter(|&&number| !is_done[number]).count() {
            0 => {}
            left if left < count => queue.push((is_preferred, left, Reverse(item))),
            _ => {
                for &number in &hits[&item] {
                    is_done[number] = true;
                }
                removed.push(item);
            }
        }
    }
    is_done.iter().all(|&done| done).then(|| shrink(sets, union([removed])))
}

fn disjoint_sets(sets: &[Set]) -> usize {
    let mut used = FxHashSet::<Item>::default();
    let mut packed = 0;
    for set in sets {
        if set.iter().all(|item| !used.contains(item)) {
            used.extend(set);
            packed += 1;
        }
    }
    packed
}
