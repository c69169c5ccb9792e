//! What finds more justifications of a goal: among assertions, or among axioms as well.

use owlrev_reasoner::sets::Justification;
use owlrev_reasoner::{Circuit, Inquiry, Interrupt, Oracle, Proof};

use crate::error::Result;
use crate::store::{Id, Triple, vocab};

pub(super) enum Searcher {
    Assertions(Oracle),
    Premises(Inquiry),
}

/// A justification, and the fact that it is of if the goal does not tell.
pub(super) type Sighting = (Justification, Option<Triple>);

pub(super) fn sighting(Proof { premises, class }: Proof) -> Sighting {
    (premises.into(), class.map(|class| Triple::new(class, vocab::SUB_CLASS_OF, Id::NOTHING)))
}

impl Searcher {
    /// Sorted triples that hold every justification.
    pub(super) fn assertions(&self) -> &[Triple] {
        match self {
            Self::Assertions(oracle) => oracle.assertions(),
            Self::Premises(inquiry) => inquiry.candidates(),
        }
    }

    pub(super) fn oracle(&self) -> Option<&Oracle> {
        if let Self::Assertions(oracle) = self { Some(oracle) } else { None }
    }

    pub(super) fn circuit(&self) -> Option<&Circuit> {
        self.oracle()?.circuit()
    }

    /// For each searcher, some justifications that a sorted removal leaves whole, and at least one if there is any.
    pub(super) fn ask(searchers: &[&Self], removed: &[Triple], interrupt: &Interrupt) -> Result<Vec<Vec<Sighting>>> {
        let oracles: Vec<&Oracle> = searchers.iter().filter_map(|searcher| searcher.oracle()).collect();
        let mut of_oracles = Oracle::justifications(&oracles, removed, interrupt)?.into_iter();
        let mut answers = Vec::new();
        for searcher in searchers {
            answers.push(match searcher {
                Self::Assertions(_) => Vec::from_iter(of_oracles.next().flatten().map(|set| (set, None))),
                Self::Premises(inquiry) => inquiry.missed_by(removed, interrupt)?.into_iter().map(sighting).collect(),
            });
        }
        Ok(answers)
    }
}
