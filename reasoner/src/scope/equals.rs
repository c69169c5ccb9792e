//! The individuals that are entailed to be the same.

use rustc_hash::FxHashSet;

use super::state::{Answer, Scope};
use crate::facts::{Id, Triple};
use crate::program::{Fact, Name};
use crate::rules::{Cone, GaveUp};
use crate::sets::sorted;
use crate::tableau::UNNUMBERED;

impl Scope<'_> {
    /// Hands over sorted groups of equal individuals, among them each that rests on more than `owl:sameAs`.
    ///
    /// Where the rule engine has a bound, this costs no more than the merges in it.
    pub fn equals(&mut self, found: impl FnMut(Vec<Id>)) -> Answer<()> {
        let Some(layer) = &self.layer else {
            return group(sorted(self.individuals()?), |individual| self.same_as(individual), found);
        };
        if !layer.has_derived_classes() {
            return Ok(());
        }
        let merged = sorted(layer.merged());
        let in_bound = |individual: Id| Ok(sorted(layer.class(&individual).iter().copied()));
        if layer.is_exact() {
            return group(merged, in_bound, found);
        }
        let pairs = merged.iter().map(|&member| (member, layer.class(&member)[0]));
        let pairs: Vec<(Id, Id)> = pairs.filter(|(member, first)| member != first).collect();
        match GaveUp::recover(self.tracer.of_equalities(layer, &pairs))? {
            Some(Cone::Exact(circuit)) if circuit.derived()[1..=pairs.len()].iter().all(|&holds| holds) => {
                group(merged, in_bound, found)
            }
            Some(Cone::Doubtful(assertions)) => self.equals_under(assertions, merged, found),
            Some(Cone::Exact(circuit)) => self.equals_under(circuit.assertions().collect(), merged, found),
            None => self.equals_under(self.abox.all().map(|(triple, _)| triple).collect(), merged, found),
        }
    }

    /// One tableau of the assertions decides for all candidates. Those that its first model keeps apart need no test.
    fn equals_under(&self, assertions: Vec<Triple>, candidates: Vec<Id>, found: impl FnMut(Vec<Id>)) -> Answer<()> {
        let focus = self.abox.program.focus_on([Name::MARKER]);
        let mut tableau = self.tableau_of(focus, assertions.into_iter(), candidates.iter().copied())?;
        tableau.solve(&[], self.interrupt)?;
        let mut doubted = candidates;
        doubted.retain(|&individual| tableau.reached(individual, None).iter().any(|&(other, _)| other != individual));
        let equals_of = |individual: Id| {
            let marking = [(UNNUMBERED, Fact::Member(individual, Name::MARKER))];
            tableau.solve(&marking, self.interrupt)?;
            let marked =
                tableau.reached(individual, None).into_iter().map(|(other, _)| (other, Name::MARKER)).collect();
            let certain = tableau.certain(&marking, marked, self.interrupt)?;
            Ok(sorted(certain.into_iter().map(|(other, _)| other).chain([individual])))
        };
        group(doubted, equals_of, found)
    }
}

fn group(
    candidates: Vec<Id>,
    mut equals_of: impl FnMut(Id) -> Answer<Vec<Id>>,
    mut found: impl FnMut(Vec<Id>),
) -> Answer<()> {
    let mut seen = FxHashSet::default();
    for individual in candidates {
        if seen.contains(&individual) {
            continue;
        }
        let equals = equals_of(individual)?;
        if equals.len() > 1 {
            seen.extend(equals.iter().copied());
            found(equals);
        }
    }
    Ok(())
}
