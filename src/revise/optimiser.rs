//! Lexicographic optimisation over a SAT solver, guided by cores (the OLL algorithm).
//!
//! Each level starts by assuming that nothing costs anything. A core shows that one of its members must, so it is
//! replaced by the assumption that only one does. When the assumptions can all be met the cost is the least, and
//! making them permanent leaves just the optimal solutions for the next level.

use std::collections::BTreeMap;

use batsat::Lit;
use owlrev_reasoner::Interrupt;
use rustc_hash::FxHashSet;

use super::problem::Level;
use super::sat::Sat;
use super::totalizer::Totalizer;
use crate::error::{Error, Result};

/// A literal that costs its weight when it holds.
#[derive(Clone, Copy)]
struct Penalty {
    lit: Lit,
    weight: u64,
    /// The counter and count that it stands for, if it replaced a core.
    counts: Option<(usize, usize)>,
}

pub(super) struct Optimiser {
    pub(super) sat: Sat,
    levels: BTreeMap<Level, Vec<Penalty>>,
    /// Levels before this one are settled.
    current: Option<Level>,
    is_finished: bool,
    counters: Vec<Totalizer>,
    /// The least cost of each level, as far as it is proven.
    pub(super) proven: BTreeMap<Level, u64>,
}

impl Optimiser {
    pub(super) fn new(interrupt: &Interrupt) -> Self {
        Self {
            sat: Sat::new(interrupt),
            levels: BTreeMap::new(),
            current: None,
            is_finished: false,
            counters: Vec::new(),
            proven: BTreeMap::new(),
        }
    }

    /// A literal that turns up after its level was settled had no part in the optimum, so it must stay false.
    pub(super) fn penalise(&mut self, level: Level, lit: Lit, weight: u64) {
        if self.is_finished || self.current.is_some_and(|current| level < current) {
            self.sat.require([!lit]);
        } else if weight > 0 {
            self.levels.entry(level).or_default().push(Penalty { lit, weight, counts: None });
        }
    }

    /// Leaves only the best solutions. `accept` may reject a model by adding clauses. Tells whether there is any.
    pub(super) fn optimise(&mut self, mut accept: impl FnMut(&mut Self) -> Result<bool>) -> Result<bool> {
        loop {
            if !self.sat.solve(&[])? {
                return Ok(false);
            }
            if accept(self)? {
                break;
            }
        }
        while let Some(&level) = self.levels.keys().next() {
            self.current = Some(level);
            loop {
                self.meet_assumptions(level)?;
                if accept(self)? {
                    break;
                }
            }
            for penalty in self.levels.remove(&level).into_iter().flatten() {
                self.sat.require([!penalty.lit]);
            }
        }
        self.is_finished = true;
        Ok(true)
    }

    /// Relaxes cores until a model meets all assumptions. Finding many disjoint cores first keeps them small.
    fn meet_assumptions(&mut self, level: Level) -> Result<()> {
        let mut penalties = self.levels.remove(&level).unwrap_or_default();
        loop {
            let mut relaxed = Vec::new();
            while let Some(core) = self.next_core(&penalties)? {
                let weight = core.iter().map(|&at| penalties[at].weight).min().unwrap_or(0);
                *self.proven.entry(level).or_default() += weight;
                relaxed.extend(
                    core.iter()
                        .filter_map(|&at| penalties[at].counts)
                        .map(|(counter, count)| (counter, count + 1, weight)),
                );
                relaxed.push((self.counters.len(), 1, weight));
                self.counters.push(Totalizer::new(&core.iter().map(|&at| penalties[at].lit).collect::<Vec<_>>()));
                for &at in &core {
                    penalties[at].weight -= weight;
                }
                penalties.retain(|penalty| penalty.weight > 0);
            }
            if relaxed.is_empty() {
                self.levels.insert(level, penalties);
                return Ok(());
            }
            for (counter, count, weight) in relaxed {
                let Some(lit) = self.counters[counter].exceeds(&mut self.sat, count) else { continue };
                match penalties.iter_mut().find(|penalty| penalty.lit == lit) {
                    Some(penalty) => penalty.weight += weight,
                    None => penalties.push(Penalty { lit, weight, counts: Some((counter, count)) }),
                }
            }
        }
    }

    /// The positions of penalties that cannot all be avoided.
    fn next_core(&mut self, penalties: &[Penalty]) -> Result<Option<Vec<usize>>> {
        let assumptions: Vec<Lit> = penalties.iter().map(|penalty| !penalty.lit).collect();
        if self.sat.solve(&assumptions)? {
            return Ok(None);
        }
        let mut wanted: FxHashSet<_> = self.sat.unsat_core().iter().map(|lit| lit.var()).collect();
        let core: Vec<usize> = (0..penalties.len()).filter(|&at| wanted.remove(&penalties[at].lit.var())).collect();
        if core.is_empty() {
            return Err(Error::Limit("the optimiser lost every solution that it had".into()));
        }
        Ok(Some(core))
    }
}
