//! The individuals that are entailed to be the same.

use rustc_hash::FxHashSet;

use super::state::{Answer, Scope};
use crate::abox::Abox;
use crate::facts::{Id, Triple};
use crate::program::{Fact, Name};
use crate::rules::{Cone, GaveUp};
use crate::sets::sorted;
use crate::tableau::UNNUMBERED;

impl Scope<'_> {
    /// Hands over sorted groups of equal individuals, among them each that rests on more than `owl:sameAs`.
    ///
    /// Where the rule engine has a bound, this costs no more than the merges in it.
    pub fn equals(&mut self, mut found: impl FnMut(Vec<Id>)) -> Answer<()> {
        let Some(layer) = &self.layer else {
            return group(sorted(self.individuals()?), |individual| self.same_as(individual), found);
        };
        if !layer.has_derived_classes() {
            return Ok(());
        }
        let firsts = sorted(layer.merged().filter(|member| layer.class(member)[0] == *member));
        let mut classes: Vec<&[Id]> = firsts.iter().map(|first| layer.class(first)).collect();
        classes.retain(|class| !is_linked(self.abox, class));
        if layer.is_exact() {
            for class in classes {
                found(sorted(class.iter().copied()));
            }
            return Ok(());
        }
        let are_firm = GaveUp::recover(self.tracer.firmly_equal(layer, &pairs(&classes)))?;
        let mut are_firm = are_firm.unwrap_or_default().into_iter();
        let mut doubted = Vec::new();
        for class in classes {
            let firm_pairs = are_firm.by_ref().take(class.len() - 1).filter(|&is_firm| is_firm).count();
            if firm_pairs == class.len() - 1 {
                found(sorted(class.iter().copied()));
            } else {
                doubted.push(class);
            }
        }
        if doubted.is_empty() {
            return Ok(());
        }
        // Under unique names, the pairs with the first member do not lead to all other pairs.
        let cone = match self.abox.program.unique_names {
            Some(_) => None,
            None => GaveUp::recover(self.tracer.of_equalities(layer, &pairs(&doubted)))?,
        };
        let assertions = match cone {
            Some(Cone::Doubtful(assertions)) => assertions,
            Some(Cone::Exact(circuit)) => circuit.assertions().collect(),
            None => self.abox.all().map(|(triple, _)| triple).collect(),
        };
        self.equals_under(assertions, sorted(doubted.concat()), found)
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

/// Each member of each class with its first one.
fn pairs(classes: &[&[Id]]) -> Vec<(Id, Id)> {
    classes.iter().flat_map(|class| class[1..].iter().map(|&member| (member, class[0]))).collect()
}

/// Whether `owl:sameAs` assertions alone join all members of a class.
fn is_linked(abox: Abox<'_>, class: &[Id]) -> bool {
    let mut reached = FxHashSet::from_iter([class[0]]);
    let mut open = vec![class[0]];
    while let Some(member) = open.pop() {
        open.extend(abox.aliases(member).map(|(_, alias)| alias).filter(|&alias| reached.insert(alias)));
    }
    class.iter().all(|member| reached.contains(member))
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
