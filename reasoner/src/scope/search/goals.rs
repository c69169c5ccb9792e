//! Listing the justifications of many goals among consistent assertions, with few models of the whole.
//!
//! Each goal has some assertions that it may remove. Those that no goal may remove are fixed. The goals are then
//! halved again and again, and what one half never removes stands as assumptions while that half is explored. A goal
//! that meets a justification beyond its own assertions gets more for the next round.

use std::ops::ControlFlow;

use super::tester::{Tester, has, sorted, without};
use super::tree::{LISTING_EFFORT, Tree, are_too_many};
use super::{Found, Set};
use crate::Interrupt;
use crate::program::Fact;
use crate::scope::Answer;
use crate::tableau::{Tableau, Verdict};

struct Goal<'a> {
    denial: &'a [Fact],
    free: Set,
    tree: Tree<u32>,
    /// Once it is settled: whether all its justifications are known.
    is_complete: Option<bool>,
}

struct Round<'a> {
    tester: &'a mut Tester,
    tableau: Tableau,
    interrupt: &'a Interrupt,
}

/// `None` if the assertions are inconsistent.
pub(super) fn survey(tester: &mut Tester, denials: &[&[Fact]], interrupt: &Interrupt) -> Answer<Option<Vec<Found>>> {
    let goal = |&denial: &_| {
        let free = tester.assertions.around(<[Fact]>::iter(denial).copied());
        Goal { denial, free, tree: Tree::knowing(Vec::new()), is_complete: None }
    };
    let mut goals: Vec<Goal<'_>> = denials.iter().map(goal).collect();
    for number in 0.. {
        let mut open: Vec<_> = goals.iter_mut().filter(|goal| goal.is_complete.is_none()).collect();
        if open.is_empty() {
            break;
        }
        let free = free_in(&open);
        let mut round = Round { tableau: tester.fixing_all_but(&free, interrupt)?, tester, interrupt };
        if number == 0 && !round.is_consistent(&free)? {
            return Ok(None);
        }
        round.explore_all(&mut open, &free)?;
    }
    let found = |goal: Goal<'_>| Found { sets: goal.tree.justifications, is_complete: goal.is_complete == Some(true) };
    Ok(Some(goals.into_iter().map(found).collect()))
}

fn free_in(goals: &[&mut Goal<'_>]) -> Set {
    sorted(goals.iter().flat_map(|goal| &goal.free).copied())
}

impl Round<'_> {
    fn is_consistent(&mut self, free: &[u32]) -> Answer<bool> {
        let assumed: Vec<_> = self.tester.assertions.facts(free.iter().copied()).collect();
        Ok(self.tableau.solve(&assumed, self.interrupt)? == Verdict::Satisfiable)
    }

    /// All assertions but the free ones are in the tableau.
    fn explore_all(&mut self, goals: &mut [&mut Goal<'_>], free: &[u32]) -> Answer<()> {
        if let [goal] = goals {
            return self.explore(goal);
        }
        let (first, second) = goals.split_at_mut(goals.len() / 2);
        for half in [first, second] {
            let own = free_in(half);
            self.tableau.push_assumptions(&self.tester.assertions.facts(without(free, &own)).collect::<Vec<_>>());
            // Its model is laid now, for all the tests of this half.
            self.tableau.solve(&[], self.interrupt)?;
            self.explore_all(half, &own)?;
            self.tableau.pop_assumptions();
        }
        Ok(())
    }

    fn explore(&mut self, Goal { denial, free, tree, is_complete }: &mut Goal<'_>) -> Answer<()> {
        let Self { tester, tableau, interrupt } = self;
        let find = |known: &[Set], removed: &[u32]| match are_too_many(known) {
            true => Ok(ControlFlow::Break(())),
            false => {
                tester.justification(tableau, denial, without(free, removed), interrupt).map(ControlFlow::Continue)
            }
        };
        let is_through = tree.explore(LISTING_EFFORT, |position| has(free, position), find, || interrupt.check())?;
        let used = sorted(tree.justifications.iter().flatten().copied());
        if !is_through || without(&used, free).next().is_none() {
            *is_complete = Some(is_through);
        } else {
            *free = sorted(tester.assertions.widened(&used).into_iter().chain(free.iter().copied()));
        }
        Ok(())
    }
}
