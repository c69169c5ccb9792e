//! The justifications and conflicts that an operation has to deal with.

use owlrev_reasoner::sets::Justification;
use owlrev_reasoner::{Oracle, Scope, Support};

use super::searcher::Searcher;
use crate::control::Control;
use crate::error::Result;
use crate::store::Triple;

/// Assertions that entail a fact or, with no fact, conflict.
#[derive(Debug, Clone)]
pub(super) struct Reason {
    pub(super) assertions: Justification,
    pub(super) fact: Option<Triple>,
}

/// A goal that may have more reasons than are known.
pub(super) struct OpenGoal {
    pub(super) oracle: Searcher,
    pub(super) fact: Option<Triple>,
}

#[derive(Default)]
pub(super) struct Family {
    pub(super) reasons: Vec<Reason>,
    pub(super) open: Vec<OpenGoal>,
}

#[derive(Default)]
pub(super) struct Evidence {
    /// Why the facts to delete are entailed now.
    pub(super) deletions: Family,
    /// Why the old and the inserted assertions are inconsistent together.
    pub(super) conflicts: Family,
    /// How inserted assertions could bring a deleted fact back.
    pub(super) revivals: Family,
}

impl Family {
    pub(super) fn gather(&mut self, scope: &mut Scope<'_>, facts: &[Triple], control: &Control) -> Result<()> {
        control.stage("finding justifications");
        let supports = facts.iter().map(|&fact| Ok((Some(fact), scope.support(fact)?)));
        self.absorb(supports.collect::<Result<_>>()?, control)
    }

    pub(super) fn of_conflicts(scope: &mut Scope<'_>, control: &Control) -> Result<Self> {
        control.stage("finding conflicts");
        let mut family = Self::default();
        family.absorb(scope.conflicts()?.into_iter().map(|support| (None, support)).collect(), control)?;
        Ok(family)
    }

    fn absorb(&mut self, supports: Vec<(Option<Triple>, Support)>, control: &Control) -> Result<()> {
        let mut open = Vec::new();
        for (fact, support) in supports {
            match support {
                Support::Listed(sets) => self.add(fact, sets),
                Support::Open(oracle) => open.push(OpenGoal { oracle: Searcher::Assertions(oracle), fact }),
            }
        }
        let oracles: Vec<&Oracle> = open.iter().filter_map(|goal| goal.oracle.oracle()).collect();
        let surveys = Oracle::survey(&oracles, control.interrupt())?;
        for (goal, survey) in open.into_iter().zip(surveys) {
            self.add(goal.fact, survey.justifications);
            if !survey.is_complete {
                self.open.push(goal);
            }
        }
        Ok(())
    }

    fn add(&mut self, fact: Option<Triple>, sets: Vec<Justification>) {
        self.reasons.extend(sets.into_iter().map(|assertions| Reason { assertions, fact }));
    }
}
