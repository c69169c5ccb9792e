//! Justifications, deletions and the semantics, word for word from their definitions, over all subsets.

use std::collections::BTreeSet;

use owlrev::Criterion;

use crate::models::Atom;

/// A subset of a case's atoms, one bit each.
pub type Subset = usize;

const LEVELS: std::ops::RangeInclusive<u8> = 0..=3;

pub struct Case {
    pub atoms: Vec<Atom>,
    /// For each subset, what it entails, or `None` if it is inconsistent.
    pub consequences: Vec<Option<BTreeSet<Atom>>>,
    pub stored: Subset,
    pub inserted: Subset,
    pub protected: Subset,
    pub deleted: Vec<Atom>,
    /// For each stored atom; 0 is unranked. Inserted ones are at the last of [`LEVELS`].
    pub ranks: Vec<u8>,
}

pub struct Selection {
    pub delete: Vec<Criterion>,
    pub insert: Vec<Criterion>,
    pub weights: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct Implementation {
    deletion: Subset,
    repair: Subset,
    outcome: Subset,
}

fn minimal(within: Subset, holds: impl Fn(Subset) -> bool) -> Vec<Subset> {
    let all: Vec<Subset> = (0..=within).filter(|&subset| subset & !within == 0 && holds(subset)).collect();
    all.iter().copied().filter(|&one| !all.iter().any(|&other| other != one && other & !one == 0)).collect()
}

fn least<T, K: Ord>(mut candidates: Vec<T>, cost: impl Fn(&T) -> K) -> Vec<T> {
    let best = candidates.iter().map(&cost).min();
    candidates.retain(|candidate| Some(cost(candidate)) == best);
    candidates
}

impl Case {
    pub fn members(&self, subset: Subset) -> impl Iterator<Item = Atom> {
        (0..self.atoms.len()).filter(move |at| subset >> at & 1 == 1).map(|at| self.atoms[at])
    }

    pub fn is_consistent(&self, subset: Subset) -> bool {
        self.consequences[subset].is_some()
    }

    pub fn entails(&self, subset: Subset, atom: &Atom) -> bool {
        self.consequences[subset].as_ref().is_none_or(|entailed| entailed.contains(atom))
    }

    pub fn root_justifications(&self) -> Vec<Subset> {
        minimal(self.stored, |subset| self.deleted.iter().any(|atom| self.entails(subset, atom)))
    }

    pub fn conflicts(&self, within: Subset) -> Vec<Subset> {
        minimal(within, |subset| !self.is_consistent(subset))
    }

    /// The sets of assertions that the update may leave. There is none if it must be refused.
    pub fn outcomes(&self, selection: &Selection) -> BTreeSet<Subset> {
        let stays_entailed = |gone: Subset| self.deleted.iter().any(|atom| self.entails(self.stored & !gone, atom));
        let deletions = minimal(self.stored & !self.protected, |gone| !stays_entailed(gone));
        let Some(weights) = selection.weights else {
            let deletions = self.select(deletions, &selection.delete, None);
            return deletions.into_iter().flat_map(|deletion| self.insert_after(deletion, &selection.insert)).collect();
        };
        let implementations = deletions.into_iter().flat_map(|deletion| {
            let whole = self.stored & !deletion | self.inserted;
            self.repairs(whole).into_iter().map(move |repair| Implementation {
                deletion,
                repair,
                outcome: whole & !repair,
            })
        });
        let mut best = least(implementations.collect(), |it| std::cmp::Reverse(self.score(it.outcome, weights)));
        for &criterion in &selection.delete {
            best = least(best, |it| self.cost(criterion, it.deletion, None));
        }
        for &criterion in &selection.insert {
            best = least(best, |it| self.cost(criterion, it.repair, Some(self.stored & !it.deletion)));
        }
        best.into_iter().map(|it| it.outcome).collect()
    }

    pub fn repairs(&self, whole: Subset) -> Vec<Subset> {
        minimal(whole & !self.protected, |gone| self.is_consistent(whole & !gone))
    }

    /// `old` is what survived the deletion, when the candidates are repairs.
    pub fn select(&self, mut candidates: Vec<Subset>, criteria: &[Criterion], old: Option<Subset>) -> Vec<Subset> {
        for &criterion in criteria {
            candidates = match criterion {
                Criterion::Meet => Vec::from_iter(candidates.into_iter().reduce(|one, other| one | other)),
                _ => least(candidates, |&gone| self.cost(criterion, gone, old)),
            };
        }
        candidates
    }

    fn insert_after(&self, deletion: Subset, criteria: &[Criterion]) -> Vec<Subset> {
        let old = self.stored & !deletion;
        let whole = old | self.inserted;
        if criteria == [Criterion::Fainthearted] {
            return vec![if self.is_consistent(whole) { whole } else { old }];
        }
        self.select(self.repairs(whole), criteria, Some(old)).into_iter().map(|repair| whole & !repair).collect()
    }

    fn score(&self, outcome: Subset, (per_deletion, per_insertion): (u32, u32)) -> u32 {
        let deleted = self.deleted.iter().filter(|atom| !self.entails(outcome, atom)).count();
        let inserted = self.members(self.inserted).filter(|atom| self.entails(outcome, atom)).count();
        per_deletion * deleted as u32 + per_insertion * inserted as u32
    }

    fn cost(&self, criterion: Criterion, gone: Subset, old: Option<Subset>) -> Vec<u32> {
        let level =
            |at: usize| if old.is_some() && self.inserted >> at & 1 == 1 { *LEVELS.end() } else { self.ranks[at] };
        let at_level =
            |wanted: u8| (0..self.atoms.len()).filter(|&at| gone >> at & 1 == 1 && level(at) == wanted).count();
        match criterion {
            Criterion::Maxichoice => vec![gone.count_ones()],
            Criterion::Priority => LEVELS.rev().map(|level| at_level(level) as u32).collect(),
            Criterion::Near => {
                let requested = self.deleted.iter().copied().chain(self.members(self.inserted));
                let named: Vec<usize> = requested.flat_map(Atom::individuals).collect();
                let is_far = |atom: &Atom| !atom.individuals().iter().any(|one| named.contains(one));
                vec![self.members(gone).filter(is_far).count() as u32]
            }
            Criterion::Brave => vec![(gone & self.inserted).count_ones()],
            Criterion::Cautious => vec![(gone & old.unwrap()).count_ones()],
            _ => Vec::new(),
        }
    }
}
