//! Many entailment tests on subsets of the same assertions.
//!
//! Assertions that no test has removed are fixed in the tableau, and their model is built once. The few that come
//! and go are assumptions on top of it, so a test costs what they touch.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::Answer;
use crate::program::{Fact, Name, Program};
use crate::sets::Justification;
use crate::tableau::{Tableau, UNNUMBERED, Verdict};
use crate::{Id, Interrupt, Reasoner, Triple};

/// So few assertions are all assumptions from the start.
const SMALL: usize = 150;

/// How many assertions about an individual are freed just because it is involved.
const NEIGHBOURHOOD: usize = 100;

pub(super) type Shared = Arc<Session>;

pub(super) struct Session {
    program: Arc<Program>,
    /// Sorted.
    pub(super) assertions: Vec<Triple>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Positions of the assertions that are assumptions.
    loose: FxHashSet<u32>,
    /// Individuals of the goals and justifications so far, whose assertions are likely to be removed next.
    involved: FxHashSet<Id>,
    /// Positions of the assertions in justifications so far.
    used: FxHashSet<u32>,
    goals: FxHashSet<Name>,
    main: Option<Tableau>,
    /// Holds no assertions, for shrinking cores.
    scratch: Option<Tableau>,
}

impl Session {
    pub(super) fn shared(reasoner: &Reasoner, mut assertions: Vec<Triple>) -> Shared {
        assertions.sort_unstable();
        assertions.dedup();
        Arc::new(Self { program: Arc::clone(&reasoner.program), assertions, state: Mutex::default() })
    }

    /// Says that a goal is coming.
    pub(super) fn expect(&self, denial: &[Fact]) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.involved.extend(denial.iter().flat_map(|&fact| self.program.individuals(fact)));
        for goal in denial.iter().filter_map(|fact| fact.goal()) {
            state.goals.insert(goal);
            state.main.take_if(|tableau| !tableau.focus().has(goal));
            state.scratch.take_if(|tableau| !tableau.focus().has(goal));
        }
    }

    /// A minimal set of the remaining assertions that contradicts the denial.
    pub(super) fn justification(
        &self,
        denial: &[Fact],
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Answer<Option<Justification>> {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let removed: FxHashSet<u32> =
            removed.iter().filter_map(|triple| Some(self.assertions.binary_search(triple).ok()? as u32)).collect();
        let main = match state.main.take().filter(|_| removed.is_subset(&state.loose)) {
            Some(main) => main,
            None => self.rebuild(state, &removed, interrupt)?,
        };
        let mut kept: Vec<u32> = state.loose.difference(&removed).copied().collect();
        kept.sort_unstable();
        let Some(core) = self.core(state.main.insert(main), denial, &kept, interrupt)? else { return Ok(None) };
        let core = self.shrink(state, denial, core, interrupt)?;
        state.used.extend(&core);
        Ok(Some(core.into_iter().map(|position| self.assertions[position as usize]).collect()))
    }

    fn numbered(&self, position: u32) -> Option<(u32, Fact)> {
        Some((position, self.program.read(self.assertions[position as usize])?))
    }

    fn all(&self) -> impl Iterator<Item = (u32, Fact)> + '_ {
        (0..self.assertions.len() as u32).filter_map(|position| self.numbered(position))
    }

    fn core(
        &self,
        tableau: &mut Tableau,
        denial: &[Fact],
        kept: &[u32],
        interrupt: &Interrupt,
    ) -> Answer<Option<Vec<u32>>> {
        let assertions = kept.iter().filter_map(|&position| self.numbered(position));
        let assumed: Vec<_> = denial.iter().map(|&fact| (UNNUMBERED, fact)).chain(assertions).collect();
        Ok(match tableau.solve(&assumed, interrupt)? {
            Verdict::Satisfiable => None,
            Verdict::Unsatisfiable(core) => Some(core.into_iter().filter(|&number| number != UNNUMBERED).collect()),
        })
    }

    fn shrink(
        &self,
        state: &mut State,
        denial: &[Fact],
        mut core: Vec<u32>,
        interrupt: &Interrupt,
    ) -> Answer<Vec<u32>> {
        let scratch = match state.scratch.take() {
            Some(scratch) => scratch,
            None => Tableau::new(&self.program, self.program.focus_on(state.goals.iter().copied()), [], [], interrupt)?,
        };
        let scratch = state.scratch.insert(scratch);
        let mut settled = 0;
        while settled < core.len() {
            match self.core(scratch, denial, &[&core[..settled], &core[settled + 1..]].concat(), interrupt)? {
                Some(smaller) => core = smaller,
                None => settled += 1,
            }
        }
        Ok(core)
    }

    fn rebuild(&self, state: &mut State, removed: &FxHashSet<u32>, interrupt: &Interrupt) -> Answer<Tableau> {
        state.loose.extend(removed.iter().chain(&state.used));
        let facts = state.used.iter().filter_map(|&position| self.numbered(position));
        state.involved.extend(facts.flat_map(|(_, fact)| self.program.individuals(fact).take(2)));
        self.loosen_neighbourhoods(state);
        loop {
            let fixed = self.all().filter(|(position, _)| !state.loose.contains(position));
            let mut tableau =
                Tableau::new(&self.program, self.program.focus_on(state.goals.iter().copied()), fixed, [], interrupt)?;
            tableau.solve(&[], interrupt)?;
            let before = state.loose.len();
            state.loose.extend(tableau.refutations().iter().flatten());
            if state.loose.len() == before {
                return Ok(tableau);
            }
        }
    }

    /// Frees an individual's own assertions, and those that point at it unless they are many.
    fn loosen_neighbourhoods(&self, state: &mut State) {
        if self.assertions.len() <= SMALL {
            return state.loose.extend(0..self.assertions.len() as u32);
        }
        let mut about = Vec::new();
        for (position, fact) in self.all() {
            let individuals = self.program.individuals(fact).take(2).enumerate();
            about.extend(
                individuals.filter(|(_, id)| state.involved.contains(id)).map(|(role, id)| (id, role, position)),
            );
        }
        about.sort_unstable();
        let groups = about.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1));
        state
            .loose
            .extend(groups.filter(|group| group.len() <= NEIGHBOURHOOD).flatten().map(|&(.., position)| position));
    }
}
