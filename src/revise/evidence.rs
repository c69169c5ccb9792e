//! The justifications and conflicts that an operation has to deal with.

use std::ops::ControlFlow;

use owlrev_reasoner::sets::Justification;
use owlrev_reasoner::{Oracle, Scope, Support};

use crate::control::Control;
use crate::entail::enumerate;
use crate::error::{Error, Result};
use crate::store::Triple;

/// Knowing all justifications lets a problem split and be solved in one piece, so listing them is worth a try.
/// Past these limits they are left to be found as the optimiser needs them.
const LISTING_EFFORT: usize = 600;
const MOST_LISTED: usize = 60;

/// Assertions that entail a fact or, with no fact, conflict.
#[derive(Debug, Clone)]
pub(super) struct Reason {
    pub(super) assertions: Justification,
    pub(super) fact: Option<Triple>,
}

/// A goal that may have more reasons than are known.
pub(super) struct OpenGoal {
    pub(super) oracle: Oracle,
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
        self.absorb(supports.collect::<Result<_>>()?, "finding justifications", control)
    }

    pub(super) fn of_conflicts(scope: &mut Scope<'_>, control: &Control) -> Result<Self> {
        control.stage("finding conflicts");
        let mut family = Self::default();
        family.absorb(
            scope.conflicts()?.into_iter().map(|support| (None, support)).collect(),
            "finding conflicts",
            control,
        )?;
        Ok(family)
    }

    fn absorb(&mut self, supports: Vec<(Option<Triple>, Support)>, stage: &str, control: &Control) -> Result<()> {
        let total = supports.len();
        for (done, (fact, support)) in supports.into_iter().enumerate() {
            match support {
                Support::Listed(sets) => {
                    self.reasons.extend(sets.into_iter().map(|assertions| Reason { assertions, fact }))
                }
                Support::Open(oracle) => {
                    control.report(stage, done, Some(total));
                    if oracle.is_vast() || !self.try_listing(&oracle, fact, control)? {
                        self.open.push(OpenGoal { oracle, fact });
                    }
                }
            }
        }
        Ok(())
    }

    fn try_listing(&mut self, oracle: &Oracle, fact: Option<Triple>, control: &Control) -> Result<bool> {
        let enough = self.reasons.len() + MOST_LISTED;
        enumerate::<Error>(oracle, LISTING_EFFORT, control.interrupt(), |set| {
            self.reasons.push(Reason { assertions: set.clone(), fact });
            Ok(if self.reasons.len() < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })
    }
}
