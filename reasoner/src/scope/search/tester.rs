//! One entailment test: some assertions are fixed in a tableau, and others are assumed on top of its model.

use std::sync::{Arc, OnceLock};

use super::Set;
use crate::program::{Fact, Focus, Program};
use crate::scope::Answer;
use crate::tableau::{Tableau, UNNUMBERED, Verdict};
use crate::{Id, Interrupt, Triple};

/// How many assertions about an individual count as its neighbourhood, for each of its two roles in them.
const NEIGHBOURHOOD: usize = 100;

/// Assertions that are known by their positions.
pub(super) struct Assertions {
    pub(super) program: Arc<Program>,
    /// Sorted.
    pub(super) triples: Vec<Triple>,
    /// Each individual with its role in an assertion, and the position of that. Sorted.
    about: OnceLock<Vec<(Id, u8, u32)>>,
}

impl Assertions {
    pub(super) fn new(program: &Arc<Program>, mut triples: Vec<Triple>) -> Self {
        triples.sort_unstable();
        triples.dedup();
        Self { program: Arc::clone(program), triples, about: OnceLock::new() }
    }

    pub(super) fn positions(&self) -> std::ops::Range<u32> {
        0..self.triples.len() as u32
    }

    pub(super) fn facts(&self, positions: impl IntoIterator<Item = u32>) -> impl Iterator<Item = (u32, Fact)> {
        positions.into_iter().filter_map(|at| Some((at, self.program.read(self.triples[at as usize])?)))
    }

    /// The assertions of the individuals in some facts, and those that point at them, unless they are many.
    pub(super) fn around(&self, facts: impl Iterator<Item = Fact>) -> Set {
        let about = self.about.get_or_init(|| {
            let roles = |(at, fact)| self.program.individuals(fact).zip([0, 1]).map(move |(id, role)| (id, role, at));
            let mut about: Vec<_> = self.facts(self.positions()).flat_map(roles).collect();
            about.sort_unstable();
            about
        });
        let mut individuals: Vec<Id> = facts.flat_map(|fact| self.program.individuals(fact).take(2)).collect();
        individuals.sort_unstable();
        individuals.dedup();
        let groups = individuals.into_iter().flat_map(|id| [(id, 0), (id, 1)]).map(|key| {
            let from = &about[about.partition_point(|entry| (entry.0, entry.1) < key)..];
            &from[..from.partition_point(|entry| (entry.0, entry.1) == key)]
        });
        sorted(groups.filter(|group| group.len() <= NEIGHBOURHOOD).flatten().map(|entry| entry.2))
    }

    /// Some assertions with their neighbourhoods, which are likely to be removed next.
    pub(super) fn widened(&self, positions: &[u32]) -> Set {
        let around = self.around(self.facts(positions.iter().copied()).map(|(_, fact)| fact));
        sorted(around.into_iter().chain(positions.iter().copied()))
    }
}

pub(super) fn sorted(positions: impl IntoIterator<Item = u32>) -> Set {
    let mut set: Set = positions.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

pub(super) fn has(set: &[u32], position: u32) -> bool {
    set.binary_search(&position).is_ok()
}

pub(super) fn without<'a>(set: &'a [u32], removed: &'a [u32]) -> impl Iterator<Item = u32> + Clone + 'a {
    set.iter().copied().filter(|&position| !has(removed, position))
}

pub(super) struct Tester {
    pub(super) assertions: Arc<Assertions>,
    /// Holds no assertions, for shrinking cores.
    scratch: Tableau,
}

impl Tester {
    pub(super) fn new(assertions: &Arc<Assertions>, focus: Focus, interrupt: &Interrupt) -> Answer<Self> {
        let scratch = Tableau::new(&assertions.program, focus, [], [], interrupt)?;
        Ok(Self { assertions: Arc::clone(assertions), scratch })
    }

    pub(super) fn focus(&self) -> &Focus {
        self.scratch.focus()
    }

    /// A solved tableau of all assertions but the free ones. It has refutations if they are inconsistent.
    pub(super) fn fixing_all_but(&self, free: &[u32], interrupt: &Interrupt) -> Answer<Tableau> {
        let assertions = &self.assertions;
        let fixed = assertions.facts(assertions.positions().filter(|&position| !has(free, position)));
        let mut tableau = Tableau::new(&assertions.program, self.focus().clone(), fixed, [], interrupt)?;
        tableau.solve(&[], interrupt)?;
        Ok(tableau)
    }

    /// A minimal set among the assertions of the tableau and the kept ones that contradicts the denial.
    pub(super) fn justification(
        &mut self,
        tableau: &mut Tableau,
        denial: &[Fact],
        kept: impl IntoIterator<Item = u32>,
        interrupt: &Interrupt,
    ) -> Answer<Option<Set>> {
        let core = core(&self.assertions, tableau, denial, kept, interrupt)?;
        core.map(|core| self.shrink(denial, core, interrupt)).transpose()
    }

    pub(super) fn shrink(&mut self, denial: &[Fact], mut needed: Set, interrupt: &Interrupt) -> Answer<Set> {
        let mut settled = 0;
        while let Some(&doubted) = needed.get(settled) {
            match core(&self.assertions, &mut self.scratch, denial, without(&needed, &[doubted]), interrupt)? {
                Some(smaller) => needed = smaller,
                None => settled += 1,
            }
        }
        Ok(needed)
    }
}

fn core(
    assertions: &Assertions,
    tableau: &mut Tableau,
    denial: &[Fact],
    kept: impl IntoIterator<Item = u32>,
    interrupt: &Interrupt,
) -> Answer<Option<Set>> {
    let assumed: Vec<_> = denial.iter().map(|&fact| (UNNUMBERED, fact)).chain(assertions.facts(kept)).collect();
    Ok(match tableau.solve(&assumed, interrupt)? {
        Verdict::Satisfiable => None,
        Verdict::Unsatisfiable(core) => Some(core.into_iter().filter(|&number| number != UNNUMBERED).collect()),
    })
}
