//! Assumptions that stand for many tests. The model of each stack of them is kept as a floor for what comes on top.

use super::assignment::Var;
use super::blocking::Blockers;
use super::{Tableau, Verdict};
use crate::program::Fact;
use crate::{Interrupt, Interrupted};

/// A complete model, as the graph stood at some decision level.
pub(super) struct Floor {
    level: usize,
    /// How many of the switches hold in it.
    switches: usize,
    /// The length of `changes` when it was complete.
    changes: usize,
    pub(super) blockers: Blockers,
}

#[derive(Default)]
pub(super) struct Floors {
    /// The standing assumptions, and during a test its own.
    pub(super) switches: Vec<Var>,
    /// Where each group of standing assumptions starts.
    starts: Vec<usize>,
    /// The level of each switch that is on.
    pub(super) levels: Vec<usize>,
    pub(super) intact: Vec<Floor>,
    /// The level that a test is laid on. It sinks below the last floor when a choice there is in the way.
    pub(super) ground: usize,
    /// The atoms applied since the first floor. Some may have been undone.
    changes: Vec<Var>,
}

impl Floors {
    pub(super) fn backtrack(&mut self, level: usize) {
        self.ground = self.ground.min(level);
        self.levels.truncate(self.levels.partition_point(|&own| own <= level));
        self.intact.truncate(self.intact.partition_point(|floor| floor.level <= level));
    }

    pub(super) fn note(&mut self, var: Var) {
        if !self.intact.is_empty() {
            self.changes.push(var);
        }
    }

    /// What the graph has beyond the last floor, if there is one.
    pub(super) fn changes(&self) -> Option<&[Var]> {
        self.intact.last().map(|floor| &self.changes[floor.changes..])
    }

    pub(super) fn is_on_floor(&self) -> bool {
        self.intact.last().is_some_and(|floor| floor.level == self.ground)
    }
}

impl Tableau {
    /// Makes assumptions stand until they are popped.
    pub(crate) fn push_assumptions(&mut self, assumed: &[(u32, Fact)]) {
        self.floors.starts.push(self.floors.switches.len());
        self.add_switches(assumed);
    }

    pub(crate) fn pop_assumptions(&mut self) {
        let start = self.floors.starts.pop().unwrap_or(0);
        if let Some(&level) = self.floors.levels.get(start) {
            self.backtrack(level - 1);
        }
        self.floors.switches.truncate(start);
    }

    /// Decides the fixed facts and the standing assumptions together with some more.
    pub(crate) fn solve(&mut self, assumed: &[(u32, Fact)], interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        let standing = self.floors.switches.len();
        let verdict = self.lay_floor(interrupt)?;
        if assumed.is_empty() || verdict != Verdict::Satisfiable {
            return Ok(verdict);
        }
        self.add_switches(assumed);
        self.needs_review = false;
        let verdict = self.search(interrupt);
        self.floors.switches.truncate(standing);
        verdict
    }

    fn lay_floor(&mut self, interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        self.backtrack(self.floors.ground);
        if self.floors.is_on_floor() {
            self.clear_agenda();
        }
        let floors = &mut self.floors;
        match floors.intact.last() {
            None => floors.changes.clear(),
            Some(floor) if floor.level == floors.ground => floors.changes.truncate(floor.changes),
            Some(_) => {}
        }
        if self.refutations.is_empty() && floors.intact.last().is_some_and(|it| it.switches == floors.switches.len()) {
            return Ok(Verdict::Satisfiable);
        }
        self.needs_review = true;
        let verdict = self.search(interrupt)?;
        if verdict == Verdict::Satisfiable {
            let (level, floors) = (self.atoms.level(), &mut self.floors);
            let (switches, changes) = (floors.switches.len(), floors.changes.len());
            floors.intact.push(Floor { level, switches, changes, blockers: std::mem::take(&mut self.blockers) });
            floors.ground = level;
        }
        Ok(verdict)
    }

    fn add_switches(&mut self, assumed: &[(u32, Fact)]) {
        for &fact in assumed {
            let switch = self.switch(fact);
            self.floors.switches.push(switch);
        }
    }
}
