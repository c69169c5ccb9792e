//! Many entailment tests on subsets of the same assertions.
//!
//! Assertions that no test has removed are fixed in the tableau, and their model is built once. The few that come
//! and go are assumptions on top of it, so a test costs what they touch.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::assertions::{Assertions, Positions};
use super::found::Found;
use super::tester::Tester;
use super::{clusters, goals};
use crate::facts::{Id, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Name};
use crate::reasoner::Reasoner;
use crate::sets::{Justification, has, sorted, without};
use crate::tableau::Tableau;

/// So few assertions are all assumptions from the start.
const SMALL: usize = 150;

pub(in crate::scope) type Shared = Arc<Session>;

pub(in crate::scope) struct Session {
    assertions: Arc<Assertions>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The assertions that are assumptions.
    free: Positions,
    deferred: Vec<Id>,
    /// The denied goals, and the assertions of the justifications so far.
    denied: Vec<Fact>,
    used: Vec<u32>,
    main: Option<Tableau>,
    tester: Option<Tester>,
}

impl Session {
    pub(in crate::scope) fn shared(reasoner: &Reasoner, assertions: Vec<Triple>) -> Shared {
        Arc::new(Self { assertions: Arc::new(Assertions::new(reasoner, assertions)), state: Mutex::default() })
    }

    /// Sorted.
    pub(super) fn triples(&self) -> &[Triple] {
        &self.assertions.triples
    }

    pub(super) fn named(&self, set: &[u32]) -> Justification {
        set.iter().map(|&position| self.triples()[position as usize]).collect()
    }

    /// Says that a goal is coming.
    pub(super) fn expect(&self, denial: &[Fact]) {
        let mut state = self.state();
        state.denied.extend(denial);
        let is_narrow = |tester: &mut Tester| goals_of(denial).any(|goal| !tester.focus().has(goal));
        if state.tester.take_if(is_narrow).is_some() {
            state.main = None;
        }
    }

    /// For each denial, a minimal set of the remaining assertions that contradicts it.
    pub(super) fn justifications(
        &self,
        denials: &[&[Fact]],
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<Vec<Option<Justification>>, Interrupted> {
        let state = &mut *self.state();
        let removed =
            sorted(removed.iter().filter_map(|triple| Some(self.triples().binary_search(triple).ok()? as u32)));
        let tester = state.tester.take().map_or_else(|| self.tester(&state.denied, interrupt), Ok)?;
        let main = match state.main.take() {
            Some(main) if removed.iter().all(|&position| has(&state.free, position)) => main,
            stale => {
                drop(stale);
                self.rebuild(state, &tester, &removed, interrupt)?
            }
        };
        let tester = state.tester.insert(tester);
        let main = state.main.insert(main);
        let kept: Positions = without(&state.free, &removed).collect();
        let found = tester.justifications(main, denials, &kept, &state.deferred, interrupt)?;
        state.used.extend(found.iter().flatten().flatten());
        Ok(found.into_iter().map(|set| Some(self.named(&set?))).collect())
    }

    /// The justifications of many goals, as far as they are few. An empty denial asks for the conflicts.
    pub(super) fn survey(&self, denials: &[&[Fact]], interrupt: &Interrupt) -> Result<Vec<Found>, Interrupted> {
        let tester = &mut self.tester(&denials.concat(), interrupt)?;
        if denials.iter().all(|denial| !denial.is_empty())
            && let Some(found) = goals::survey(tester, denials, interrupt)?
        {
            return Ok(found);
        }
        clusters::survey(tester, denials, interrupt)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tester(&self, denied: &[Fact], interrupt: &Interrupt) -> Result<Tester, Interrupted> {
        Tester::new(&self.assertions, self.assertions.program.focus_on(goals_of(denied)), interrupt)
    }

    fn rebuild(
        &self,
        state: &mut State,
        tester: &Tester,
        removed: &[u32],
        interrupt: &Interrupt,
    ) -> Result<Tableau, Interrupted> {
        let assertions = &self.assertions;
        let mut more = match assertions.triples.len() {
            ..=SMALL => assertions.positions().collect(),
            _ => [
                assertions.around(state.denied.iter().copied()),
                assertions.widened(&std::mem::take(&mut state.used)),
                removed.into(),
            ]
            .concat(),
        };
        loop {
            state.free = sorted(state.free.iter().copied().chain(more));
            state.deferred = assertions.subjects(&state.free, state.denied.iter().copied());
            let tableau = tester.fixing_all_but(&state.free, &state.deferred, interrupt)?;
            more = tableau.refutations().concat();
            if more.is_empty() {
                return Ok(tableau);
            }
        }
    }
}

fn goals_of(denied: &[Fact]) -> impl Iterator<Item = Name> {
    denied.iter().filter_map(|fact| fact.goal())
}
