use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::found::Found;
use super::session::{Session, Shared};
use crate::facts::Triple;
use crate::hitting_tree::Tree;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::Fact;
use crate::rules::Circuit;
use crate::scope::goal::Denial;
use crate::sets::{Justification, has};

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

    /// The derivations of the goal, if they tell exactly when it holds.
    pub fn circuit(&self) -> Option<&Circuit> {
        if let Engine::Circuit(circuit, _) = &self.0 { Some(circuit) } else { None }
    }

    /// For each oracle, a justification that has none of the removed assertions, which must be sorted.
    pub fn justifications(
        oracles: &[&Self],
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<Vec<Option<Justification>>, Interrupted> {
        let alone = |circuit: &Circuit| circuit.justification(|triple| !has(removed, triple));
        Self::ask(oracles, alone, |session, denials| session.justifications(denials, removed, interrupt), interrupt)
    }

    /// Hands over each justification as it is found, until told to stop. Tells whether it found them all.
    pub fn enumerate<E: From<Interrupted>>(
        &self,
        interrupt: &Interrupt,
        mut found: impl FnMut(&[Triple]) -> Result<ControlFlow<()>, E>,
    ) -> Result<bool, E> {
        let mut known: Vec<Vec<Triple>> = Vec::new();
        if matches!(&self.0, Engine::Tableau(_, denial) if denial.is_empty()) {
            // One tree is slow to get through many conflicts. The first comes before the survey, for a quick answer.
            let Some(first) = Self::justifications(&[self], &[], interrupt)?.pop().flatten() else { return Ok(true) };
            if found(&first)?.is_break() {
                return Ok(false);
            }
            let Survey { justifications, is_complete } = Self::survey(&[self], interrupt)?.pop().unwrap_or_default();
            known.push(first.to_vec());
            for other in justifications.into_iter().filter(|other| *other != first) {
                if found(&other)?.is_break() {
                    return Ok(false);
                }
                known.push(other.into_vec());
            }
            if is_complete {
                return Ok(true);
            }
        }
        let find = |_: &[Vec<Triple>], removed: &[Triple]| {
            Ok(match Self::justifications(&[self], removed, interrupt)?.pop().flatten() {
                Some(new) => found(&new)?.map_continue(|()| Some(new.into_vec())),
                None => ControlFlow::Continue(None),
            })
        };
        Tree::knowing(known).explore(usize::MAX, |_| true, find, || Ok(interrupt.check()?))
    }

    /// Lists the justifications of each oracle if they are few. A circuit is made only where they are not.
    pub fn survey(oracles: &[&Self], interrupt: &Interrupt) -> Result<Vec<Survey>, Interrupted> {
        let together = |session: &Session, denials: &[&[Fact]]| {
            let surveys = session.survey(denials, interrupt)?.into_iter().map(|Found { sets, is_complete }| Survey {
                justifications: sets.iter().map(|set| session.named(set)).collect(),
                is_complete,
            });
            Ok(surveys.collect())
        };
        Self::ask(oracles, |_| Survey::default(), together, interrupt)
    }

    /// Oracles that search the same assertions are asked together, so that they share the work.
    fn ask<T: Clone + Default>(
        oracles: &[&Self],
        alone: impl Fn(&Circuit) -> T,
        together: impl Fn(&Session, &[&[Fact]]) -> Result<Vec<T>, Interrupted>,
        interrupt: &Interrupt,
    ) -> Result<Vec<T>, Interrupted> {
        let mut answers = vec![T::default(); oracles.len()];
        let mut groups = FxHashMap::<_, (&Session, Vec<usize>, Vec<&[Fact]>)>::default();
        for (at, oracle) in oracles.iter().enumerate() {
            interrupt.check()?;
            match &oracle.0 {
                Engine::Circuit(circuit, _) => answers[at] = alone(circuit),
                Engine::Tableau(session, denial) => {
                    let group = groups.entry(Arc::as_ptr(session)).or_insert_with(|| (session, Vec::new(), Vec::new()));
                    group.1.push(at);
                    group.2.push(denial);
                }
            }
        }
        for (session, members, denials) in groups.into_values() {
            for (at, answer) in members.into_iter().zip(together(session, &denials)?) {
                answers[at] = answer;
            }
        }
        Ok(answers)
    }
}
