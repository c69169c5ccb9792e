//! A justification as it is read: in order, and with the part of each axiom that matters.

use super::prover::Prover;
use super::thesis::Thesis;
use super::weakening::weakenings;
use crate::conclusion::Undecided;
use crate::facts::{Id, Triple};
use crate::locality::Locality;
use crate::model::{Axiom, Class};

impl Prover<'_> {
    /// The axioms of a justification in the order of its argument, each with a weaker one if that does as well.
    pub fn argument(
        self,
        positions: &[usize],
        assertions: &[Triple],
        thesis: &Thesis,
    ) -> Result<Vec<(usize, Option<Axiom>)>, Undecided> {
        let trial = self.trial(assertions, thesis);
        let mut parts = self.axioms(positions);
        for at in 0..parts.len() {
            let mut candidates = weakenings(&parts[at]);
            while let Some(weaker) = candidates.pop() {
                let stronger = std::mem::replace(&mut parts[at], weaker);
                if trial.succeeds(&parts)? {
                    candidates = weakenings(&parts[at]);
                } else {
                    parts[at] = stronger;
                }
            }
        }
        let steps = reading_order(&parts, trial.names).into_iter().map(|at| {
            let is_whole = parts[at] == self.schema.axioms[positions[at]];
            (positions[at], (!is_whole).then(|| parts[at].clone()))
        });
        Ok(steps.collect())
    }
}

/// Each axiom comes once what it starts from has been reached, and follows up the latest name that it can.
fn reading_order(axioms: &[Axiom], mut reached: Vec<Id>) -> Vec<usize> {
    let alone: Vec<Locality> = axioms.iter().map(|axiom| Locality::new([axiom])).collect();
    let mut left: Vec<usize> = (0..axioms.len()).collect();
    let mut order = Vec::new();
    while !left.is_empty() {
        let rank = |at: usize| {
            let axiom = &axioms[at];
            let applies = !alone[at].module(reached.iter().copied(), |_| true).axioms.is_empty();
            let is_ending =
                matches!(axiom, Axiom::DisjointClasses(_) | Axiom::SubClassOf(_, Class::Named(Id::NOTHING)));
            let start = match axiom {
                Axiom::SubClassOf(Class::Named(sub), _) => vec![*sub],
                _ => axiom.entities(),
            };
            let is_step_up = matches!(axiom, Axiom::SubClassOf(Class::Named(_), _));
            let latest = reached.iter().rposition(|name| start.contains(name));
            (applies, !is_ending, is_step_up, latest, std::cmp::Reverse(at))
        };
        let next = left.remove((0..left.len()).max_by_key(|&place| rank(left[place])).unwrap_or(0));
        for name in axioms[next].entities() {
            if !reached.contains(&name) {
                reached.push(name);
            }
        }
        order.push(next);
    }
    order
}
