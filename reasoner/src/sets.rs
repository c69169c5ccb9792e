//! Families of sets in which only the minimal ones matter.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::facts::Triple;

/// A sorted set of assertions.
pub type Justification = SmallVec<[Triple; 2]>;

pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set: Vec<T> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

pub(crate) fn has<T: Ord>(set: &[T], item: T) -> bool {
    set.binary_search(&item).is_ok()
}

pub(crate) fn without<'a, T: Ord + Copy>(set: &'a [T], removed: &'a [T]) -> impl Iterator<Item = T> + 'a {
    set.iter().copied().filter(|&item| !has(removed, item))
}

/// Whether one sorted slice is contained in another.
pub fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    let mut rest = large.iter();
    small.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

/// Keeps the minimal ones among sorted sets, each once, shortest first. Gives the number of comparisons made.
pub fn keep_minimal<T: Ord + Hash + Copy, S: AsRef<[T]>>(sets: &mut Vec<S>) -> usize {
    sets.sort_by(|one, other| (one.as_ref().len(), one.as_ref()).cmp(&(other.as_ref().len(), other.as_ref())));
    sets.dedup_by(|one, other| one.as_ref() == other.as_ref());
    let length = |set: Option<&S>| set.map(|set| set.as_ref().len());
    if length(sets.first()) == Some(0) {
        sets.truncate(1);
    }
    if length(sets.first()) == length(sets.last()) {
        return 0;
    }
    // Each kept set is filed under its least crowded member, once all sets of its length are through.
    let mut filed = FxHashMap::<T, Vec<usize>>::default();
    let mut kept = Vec::<S>::new();
    let mut unfiled = 0;
    let mut comparisons = 0;
    for set in sets.drain(..) {
        while let Some(shorter) = kept.get(unfiled).map(S::as_ref).filter(|shorter| shorter.len() < set.as_ref().len())
        {
            if let Some(&member) = shorter.iter().min_by_key(|member| filed.get(member).map_or(0, Vec::len)) {
                filed.entry(member).or_default().push(unfiled);
            }
            unfiled += 1;
        }
        let mut candidates =
            set.as_ref().iter().filter_map(|member| filed.get(member)).flatten().inspect(|_| comparisons += 1);
        if !candidates.any(|&shorter| is_subset(kept[shorter].as_ref(), set.as_ref())) {
            kept.push(set);
        }
    }
    *sets = kept;
    comparisons
}

/// Each unordered pair of positions, once.
pub(crate) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, one)| items[at + 1..].iter().map(move |other| (one, other)))
}
