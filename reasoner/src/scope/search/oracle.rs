use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::session::Shared;
use super::tree::Tree;
use crate::rules::Circuit;
use crate::scope::Answer;
use crate::scope::goal::Denial;
use crate::sets::Justification;
use crate::{Interrupt, Interrupted, Triple};

/// Finds one justification of a goal at a time.
pub struct Oracle(Engine);

enum Engine {
    Circuit(Circuit, Vec<Triple>),
    Tableau(Shared, Denial),
}

/// What a bounded search found of a goal.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    /// Where the assertions are inconsistent, those that are inconsistent themselves may be missing.
    pub justifications: Vec<Justification>,
    /// Whether there are no others.
    pub is_complete: bool,
}

impl Oracle {
    pub(in crate::scope) fn evaluating(circuit: Circuit) -> Self {
        let assertions = circuit.assertions().collect();
        Self(Engine::Circuit(circuit, assertions))
    }

    pub(in crate::scope) fn searching(session: Shared, denial: Denial) -> Self {
        session.expect(&denial);
        Self(Engine::Tableau(session, denial))
    }

    /// Sorted assertions that hold every justification. Oracles that search the same ones give the same slice.
    pub fn assertions(&self) -> &[Triple] {
        match &self.0 {
            Engine::Circuit(_, assertions) => assertions,
            Engine::Tableau(session, _) => session.triples(),
        }
    }

    /// A justification that has none of the removed assertions, which must be sorted.
    pub fn justification(&self, removed: &[Triple], interrupt: &Interrupt) -> Answer<Option<Justification>> {
        interrupt.check()?;
        match &self.0 {
            Engine::Circuit(circuit, _) => Ok(circuit.justification(|triple| removed.binary_search(&triple).is_err())),
            Engine::Tableau(session, denial) => session.justification(denial, removed, interrupt),
        }
    }

    /// Hands over each justification as it is found, until told to stop. Tells whether it found them all.
    pub fn enumerate<E: From<Interrupted>>(
        &self,
        interrupt: &Interrupt,
        mut found: impl FnMut(&[Triple]) -> Result<ControlFlow<()>, E>,
    ) -> Result<bool, E> {
        let find = |_: &[Vec<Triple>], removed: &[Triple]| {
            Ok(match self.justification(removed, interrupt)? {
                Some(new) => found(&new)?.map_continue(|()| Some(new.into_vec())),
                None => ControlFlow::Continue(None),
            })
        };
        Tree::knowing(Vec::new()).explore(usize::MAX, |_| true, find, || Ok(interrupt.check()?))
    }

    /// Lists the justifications of each oracle if they are few. Those that search the same assertions share the work.
    pub fn survey(oracles: &[&Self], interrupt: &Interrupt) -> Answer<Vec<Survey>> {
        let mut groups = FxHashMap::<_, (&Shared, Vec<usize>, Vec<&[_]>)>::default();
        for (at, oracle) in oracles.iter().enumerate() {
            // A circuit is made only where the justifications are too many to list.
            if let Engine::Tableau(session, denial) = &oracle.0 {
                let group = groups.entry(Arc::as_ptr(session)).or_insert_with(|| (session, Vec::new(), Vec::new()));
                group.1.push(at);
                group.2.push(denial);
            }
        }
        let mut surveys = vec![Survey::default(); oracles.len()];
        for (session, members, denials) in groups.into_values() {
            for (at, found) in members.into_iter().zip(session.survey(&denials, interrupt)?) {
                let justifications = found.sets.iter().map(|set| session.named(set)).collect();
                surveys[at] = Survey { justifications, is_complete: found.is_complete };
            }
        }
        Ok(surveys)
    }
}
