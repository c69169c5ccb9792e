//! Listing the justifications of many goals among consistent assertions, with few models of the whole.
//!
//! Each goal has some assertions that it may remove. Those that no goal may remove are fixed. The goals are then
//! halved again and again, and what one half never removes stands as assumptions while that half is explored. A goal
//! that meets a justification beyond its own assertions gets more for the next round.

use std::ops::ControlFlow;

use super::assertions::{Assertions, Positions};
use super::found::{Found, LISTING_EFFORT, are_too_many};
use super::tester::Tester;
use crate::hitting_tree::Tree;

use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::Fact;
use crate::sets::{has, sorted, without};
use crate::tableau::{Tableau, Verdict};

/// A goal that needs more rounds than this has justifications all over the data, and so a great many.
const MOST_ROUNDS: usize = 5;

struct Goal<'a> {
    denial: &'a [Fact],
    free: Positions,
    tree: Tree<u32>,
    is_complete: bool,
}

/// What some goals may remove, and the individuals whose choices are left to their tests.
struct Share {
    free: Positions,
    deferred: Vec<Id>,
}

impl Share {
    fn of(goals: &[&mut Goal<'_>], assertions: &Assertions) -> Self {
        let free = sorted(goals.iter().flat_map(|goal| &goal.free).copied());
        Self { deferred: assertions.subjects(&free, goals.iter().flat_map(|goal| goal.denial).copied()), free }
    }
}

struct Round<'a> {
    tester: &'a mut Tester,
    tableau: Tableau,
    interrupt: &'a Interrupt,
}

/// `None` if the assertions are inconsistent.
pub(super) fn survey(
    tester: &mut Tester,
    denials: &[&[Fact]],
    interrupt: &Interrupt,
) -> Result<Option<Vec<Found>>, Interrupted> {
    let goal = |&denial: &_| {
        let free = tester.assertions.around(<[Fact]>::iter(denial).copied());
        Goal { denial, free, tree: Tree::knowing(Vec::new()), is_complete: false }
    };
    let mut goals: Vec<Goal<'_>> = denials.iter().map(goal).collect();
    for number in 0..MOST_ROUNDS {
        let mut open: Vec<_> = goals.iter_mut().filter(|goal| !goal.is_complete).collect();
        if open.is_empty() {
            break;
        }
        let share = Share::of(&open, &tester.assertions);
        let mut round =
            Round { tableau: tester.fixing_all_but(&share.free, &share.deferred, interrupt)?, tester, interrupt };
        if number == 0 && !round.is_consistent(&share)? {
            return Ok(None);
        }
        // One goal that stays open ties all the assertions into one problem, so listing the others would gain little.
        if !round.explore_all(&mut open, &share)? {
            break;
        }
    }
    let found = |goal: Goal<'_>| Found { sets: goal.tree.justifications, is_complete: goal.is_complete };
    Ok(Some(goals.into_iter().map(found).collect()))
}

impl Round<'_> {
    fn is_consistent(&mut self, share: &Share) -> Result<bool, Interrupted> {
        let assumed = self.tester.assertions.assumed(share.free.iter().copied(), &share.deferred);
        Ok(self.tableau.solve(&assumed, self.interrupt)? == Verdict::Satisfiable)
    }

    /// The tableau holds all but the share of these goals. Tells whether each had few enough justifications.
    fn explore_all(&mut self, goals: &mut [&mut Goal<'_>], share: &Share) -> Result<bool, Interrupted> {
        if let [goal] = goals {
            return self.explore(goal, &share.deferred);
        }
        let (first, second) = goals.split_at_mut(goals.len() / 2);
        for half in [first, second] {
            let own = Share::of(half, &self.tester.assertions);
            let resumed: Vec<Id> = without(&share.deferred, &own.deferred).collect();
            self.tableau.push_assumptions(&self.tester.assertions.assumed(without(&share.free, &own.free), &resumed));
            // Its model is laid now, for all the tests of this half.
            self.tableau.solve(&[], self.interrupt)?;
            if !self.explore_all(half, &own)? {
                return Ok(false);
            }
            self.tableau.pop_assumptions();
        }
        Ok(true)
    }

    fn explore(
        &mut self,
        Goal { denial, free, tree, is_complete }: &mut Goal<'_>,
        resumed: &[Id],
    ) -> Result<bool, Interrupted> {
        let Self { tester, tableau, interrupt } = self;
        let find = |known: &[Positions], removed: &[u32]| {
            if are_too_many(known) {
                return Ok(ControlFlow::Break(()));
            }
            tester.justification(tableau, denial, without(free, removed), resumed, interrupt).map(ControlFlow::Continue)
        };
        let is_through = tree.explore(LISTING_EFFORT, |position| has(free, position), find, || interrupt.check())?;
        let used = sorted(tree.justifications.iter().flatten().copied());
        *is_complete = is_through && without(&used, free).next().is_none();
        if !*is_complete {
            *free = sorted(tester.assertions.widened(&used).into_iter().chain(free.iter().copied()));
        }
        Ok(is_through)
    }
}
