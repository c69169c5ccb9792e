//! Turns the results of several branches into one shared change and independent choices.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::revision::{Alternative, Choice, Revision};
use crate::store::Triple;

/// The most outcomes that are ever spelled out one by one.
pub(crate) const MAX_OUTCOMES: usize = 1024;

/// A triple, and the one of an option's five lists that it is in.
type Atom = (usize, Triple);

fn lists(option: &mut Alternative) -> [&mut Vec<Triple>; 5] {
    let Alternative { change, unmet, kept } = option;
    [&mut change.remove, &mut change.add, &mut unmet.still_entailed, &mut unmet.not_inserted, kept]
}

/// Every combination of options, unless some are not listed or there are too many.
pub(crate) fn outcomes(choices: &[Choice]) -> Option<Vec<Alternative>> {
    choices.iter().try_fold(vec![Alternative::default()], |so_far, choice| {
        (choice.complete && so_far.len() * choice.options.len() <= MAX_OUTCOMES).then(|| {
            let pairs = so_far.iter().flat_map(|first| choice.options.iter().map(move |second| (first, second)));
            pairs.map(|(first, second)| joined(first.clone(), second)).collect()
        })
    })
}

fn joined(mut first: Alternative, second: &Alternative) -> Alternative {
    first.change.append(&second.change);
    first.unmet.append(&second.unmet);
    first.kept.extend(&second.kept);
    first
}

/// The revision whose outcomes are those of all branches, or nothing if they are too many to compare.
pub(crate) fn merge_branches(mut branches: Vec<Revision>) -> Option<Revision> {
    let mut merged = Revision { choices: take_common_choices(&mut branches), ..Revision::default() };
    let mut distinct = Vec::new();
    let mut seen = FxHashSet::default();
    for branch in branches {
        let shared = Alternative { change: branch.shared, unmet: branch.unmet, kept: branch.kept };
        for outcome in outcomes(&branch.choices)? {
            let mut outcome = joined(outcome, &shared);
            outcome.change.sort();
            if seen.insert(outcome.change.clone()) {
                distinct.push(outcome);
            }
        }
        if distinct.len() > MAX_OUTCOMES {
            return None;
        }
        merged.deleted.extend(branch.deleted);
        merged.given_up.extend(branch.given_up);
        merged.causes.extend(branch.causes);
        merged.warnings.extend(branch.warnings);
        merged.unproven = merged.unproven.or(branch.unproven);
    }
    let (shared, choices) = factor(distinct);
    merged.choices.extend(choices);
    Some(Revision { shared: shared.change, unmet: shared.unmet, kept: shared.kept, ..merged })
}

/// Choices that every branch has are independent of the branching, and need not be multiplied out.
fn take_common_choices(branches: &mut [Revision]) -> Vec<Choice> {
    let key = Choice::sorted_changes;
    let mut counts = FxHashMap::<_, usize>::default();
    for choice in branches.iter().flat_map(|branch| &branch.choices).filter(|choice| choice.complete) {
        *counts.entry(key(choice)).or_default() += 1;
    }
    let all = branches.len();
    let mut common = Vec::new();
    for branch in branches {
        common = branch.choices.extract_if(.., |choice| counts.get(&key(choice)) == Some(&all)).collect();
    }
    common
}

/// Atoms that vary together, and for each outcome the number of its option.
struct Factor {
    columns: Vec<(Vec<usize>, Vec<Atom>)>,
    option_of: Vec<usize>,
}

/// The finest way to write distinct outcomes as a shared part times independent choices.
fn factor(mut outcomes: Vec<Alternative>) -> (Alternative, Vec<Choice>) {
    let count = outcomes.len();
    let mut holders = BTreeMap::<Atom, Vec<usize>>::new();
    for (row, outcome) in outcomes.iter_mut().enumerate() {
        for (list, triples) in lists(outcome).into_iter().enumerate() {
            triples.sort_unstable();
            triples.dedup();
            for &triple in triples.iter() {
                holders.entry((list, triple)).or_default().push(row);
            }
        }
    }
    let mut columns = BTreeMap::<Vec<usize>, Vec<Atom>>::new();
    for (atom, rows) in holders {
        columns.entry(rows).or_default().push(atom);
    }
    let shared = columns.remove(&(0..count).collect::<Vec<_>>()).unwrap_or_default();

    // With one more column, each factor either still splits off or merges with that column.
    let mut factors: Vec<Factor> = Vec::new();
    for (rows, atoms) in columns {
        let option_of = (0..count).map(|row| usize::from(rows.binary_search(&row).is_ok())).collect();
        let mut grown = Factor { columns: vec![(rows, atoms)], option_of };
        let variety = |skip: Option<usize>| {
            let others = factors.iter().enumerate().filter(|&(at, _)| Some(at) != skip);
            size(&others.fold(grown.option_of.clone(), |rows, (_, factor)| paired(&rows, &factor.option_of)))
        };
        let whole = variety(None);
        let splits: Vec<_> =
            (0..factors.len()).map(|at| size(&factors[at].option_of) * variety(Some(at)) == whole).collect();
        let mut splits = splits.into_iter();
        for entangled in factors.extract_if(.., |_| splits.next() == Some(false)) {
            grown.option_of = paired(&grown.option_of, &entangled.option_of);
            grown.columns.extend(entangled.columns);
        }
        factors.push(grown);
    }
    (option(shared.iter()), factors.iter().map(Factor::choice).collect())
}

impl Factor {
    fn choice(&self) -> Choice {
        let first_rows = (0..size(&self.option_of)).filter_map(|n| self.option_of.iter().position(|&other| other == n));
        let options = first_rows.map(|row| {
            let held = self.columns.iter().filter(|(rows, _)| rows.binary_search(&row).is_ok());
            option(held.flat_map(|(_, atoms)| atoms))
        });
        Choice { options: options.collect(), complete: true }
    }
}

fn option<'a>(atoms: impl Iterator<Item = &'a Atom>) -> Alternative {
    let mut option = Alternative::default();
    for &(list, triple) in atoms {
        lists(&mut option)[list].push(triple);
    }
    option
}

/// Numbers the distinct pairs densely.
fn paired(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number = |pair| {
        let next = numbers.len();
        *numbers.entry(pair).or_insert(next)
    };
    left.iter().zip(right).map(number).collect()
}

fn size(numbers: &[usize]) -> usize {
    numbers.iter().max().map_or(0, |largest| largest + 1)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::plan::Change;
    use crate::store::Id;

    fn branch(bits: u32) -> Revision {
        let remove = (0..12).filter(|bit| bits >> bit & 1 == 1).map(|bit| Triple::new(Id(bit), Id(0), Id(0))).collect();
        Revision { shared: Change { remove, add: Vec::new() }, ..Revision::default() }
    }

    fn spelled_out(revision: &Revision) -> Vec<u32> {
        let bits = |change: &Change| change.remove.iter().map(|triple| 1 << triple.subject.0).sum::<u32>();
        let all = outcomes(&revision.choices).unwrap();
        let mut all: Vec<_> = all.iter().map(|outcome| bits(&outcome.change) + bits(&revision.shared)).collect();
        all.sort_unstable();
        all
    }

    #[test]
    fn products_are_split_and_each_outcome_arises_once() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let mut part = |shift: u32| (0..4).map(|_| random.u32(0..16) << shift).collect::<BTreeSet<_>>();
            let parts = [part(0), part(4), part(8)];
            let all = parts
                .iter()
                .fold(vec![0], |all, part| all.iter().flat_map(|a| part.iter().map(move |b| a | b)).collect());
            let merged = merge_branches(all.iter().chain(&all).map(|&bits| branch(bits)).collect()).unwrap();
            assert_eq!(spelled_out(&merged), BTreeSet::from_iter(all).into_iter().collect::<Vec<_>>());
            assert!(merged.choices.len() >= parts.iter().filter(|part| part.len() > 1).count());
        }
    }

    #[test]
    fn pairwise_independence_is_not_taken_for_a_product() {
        let merged = merge_branches([0b000, 0b011, 0b101, 0b110].map(branch).into()).unwrap();
        assert_eq!(merged.choices.len(), 1);
        assert_eq!(spelled_out(&merged), [0b000, 0b011, 0b101, 0b110]);
    }
}
