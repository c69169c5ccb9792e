//! A valid change for a part whose optimisation ran out of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting::{Hitting, shrink};
use super::problem::{Item, Problem, Set, Step, is_hit, union};
use super::search::Search;
use super::{Criterion, Selection};

/// What an interrupted search had reached.
#[derive(Default)]
pub(super) struct Salvage {
    valid: Option<(Step, Set)>,
    lower_bound: usize,
}

impl Salvage {
    pub(super) fn keep(&mut self, search: &Search<Hitting<'_>>, step: Step, criteria: &[Criterion]) {
        self.valid = search.encoding.valid.clone().map(|valid| (step, valid));
        if step == Step::Deletion && criteria.first() == Some(&Criterion::Maxichoice) {
            self.lower_bound = search.optimiser.proven.values().next().map_or(0, |&cost| cost as usize);
        }
    }

    /// The items that go, and how many must go at least. It asks the reasoner nothing, so it may find no way.
    pub(super) fn make_do(&self, problem: Problem<'_>, selection: &Selection) -> Option<(Set, usize)> {
        let mut gone = Set::new();
        for (step, criteria) in [(Step::Deletion, &selection.delete), (Step::Repair, &selection.insert)] {
            let is_alone = step == Step::Deletion || !problem.has(Step::Deletion);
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
                _ => step == Step::Repair && problem.traits(item).is_inserted,
            };
            let guessed = if problem.is_open(step) { None } else { greedy(&sets, spares) };
            let removed = guessed.into_iter().chain(searched).min_by_key(Set::len)?;
            gone = if step == Step::Deletion { problem.lost_by(&removed) } else { union([gone, removed]) };
        }
        let reinserts = problem.shape.items.iter().any(|traits| traits.is_inserted && traits.is_stored);
        let bound = if reinserts { 0 } else { self.lower_bound.max(disjoint_sets(&problem.known(Step::Deletion))) };
        Some((gone, bound.max(disjoint_sets(&problem.known(Step::Repair)))))
    }
}

/// Takes the item that hits the most sets until all are hit, and spared items only when no other is left.
fn greedy(sets: &[Set], spares: impl Fn(Item) -> bool) -> Option<Set> {
    let mut hits = FxHashMap::<Item, Vec<usize>>::default();
    for (number, set) in sets.iter().enumerate() {
        set.iter().for_each(|&item| hits.entry(item).or_default().push(number));
    }
    let mut queue: BinaryHeap<_> = hits.iter().map(|(&item, own)| (!spares(item), own.len(), Reverse(item))).collect();
    let (mut is_done, mut removed) = (vec![false; sets.len()], Set::new());
    while let Some((is_preferred, count, Reverse(item))) = queue.pop() {
        match hits[&item].iter().filter(|&&number| !is_done[number]).count() {
            0 => {}
            left if left < count => queue.push((is_preferred, left, Reverse(item))),
            _ => {
                hits[&item].iter().for_each(|&number| is_done[number] = true);
                removed.push(item);
            }
        }
    }
    is_done.iter().all(|&done| done).then(|| shrink(sets, union([removed])))
}

fn disjoint_sets(sets: &[Set]) -> usize {
    let mut used = FxHashSet::<Item>::default();
    let packed = sets.iter().filter(|set| {
        let is_apart = set.iter().all(|item| !used.contains(item));
        used.extend(set.iter().filter(|_| is_apart));
        is_apart
    });
    packed.count()
}
