use super::Answer;
use super::goal::Denial;
use super::session::Shared;
use crate::rules::Circuit;
use crate::sets::Justification;
use crate::{Interrupt, Triple};

/// Finds one justification of a goal at a time.
pub struct Oracle(Engine);

enum Engine {
    Circuit(Circuit, Vec<Triple>),
    Tableau(Shared, Denial),
}

impl Oracle {
    pub(super) fn evaluating(circuit: Circuit) -> Self {
        let assertions = circuit.assertions().collect();
        Self(Engine::Circuit(circuit, assertions))
    }

    pub(super) fn searching(session: Shared, denial: Denial) -> Self {
        session.expect(&denial);
        Self(Engine::Tableau(session, denial))
    }

    /// Sorted assertions that hold every justification. Oracles that search the same ones give the same slice.
    pub fn assertions(&self) -> &[Triple] {
        match &self.0 {
            Engine::Circuit(_, assertions) => assertions,
            Engine::Tableau(session, _) => &session.assertions,
        }
    }

    /// Whether the justifications are known to be too many to list.
    pub fn is_vast(&self) -> bool {
        matches!(self.0, Engine::Circuit(..))
    }

    /// A justification that has none of the removed assertions, which must be sorted.
    pub fn justification(&self, removed: &[Triple], interrupt: &Interrupt) -> Answer<Option<Justification>> {
        interrupt.check()?;
        match &self.0 {
            Engine::Circuit(circuit, _) => Ok(circuit.justification(|triple| removed.binary_search(&triple).is_err())),
            Engine::Tableau(session, denial) => session.justification(denial, removed, interrupt),
        }
    }
}
