//! What is entailed of data properties.

use super::goal::Goal;
use super::state::{Answer, Scope};
use crate::datatypes::Value;
use crate::facts::Id;
use crate::program::{Fact, Link};
use crate::saturation::Context;

/// A witness with more values than this to choose from can avoid any given one.
const FEW_VALUES: usize = 1000;

impl Scope<'_> {
    /// An individual's values for a property: its own literals as written, and one literal for each further value.
    pub fn values(&mut self, individual: Id, property: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let Some(link) = program.properties.get(property).data else { return Ok(Vec::new()) };
        let mut literals = self.stored_values(individual, link)?;
        if self.has_only_stored_values(individual, link)? {
            return Ok(literals);
        }
        let mut known: Vec<Value> = literals.iter().filter_map(|&literal| program.value(literal).ok()).collect();
        let is_computed = program.safe_rules.writes(&program.links, link);
        for (value, is_firm) in self.model([])?.values_of(individual, link) {
            if !known.contains(&value)
                && let Some(literal) =
                    self.literal_for(&value).or_else(|| is_computed.then(|| program.literal_of(&value))?)
                && (is_firm || self.refutes(&Goal::Value(link, individual, literal).denial(program))?)
            {
                literals.push(literal);
                known.push(value);
            }
        }
        Ok(literals)
    }

    /// The individuals that have a value which [`values`](Self::values) leaves out, as no literal of the knowledge
    /// base denotes it.
    pub fn owners_of_unwritten(&mut self, property: Id, literal: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let Some(link) = program.properties.get(property).data else { return Ok(Vec::new()) };
        let Ok(value) = program.value(literal) else { return Ok(Vec::new()) };
        if !program.links.of(link).is_generated || self.literal_for(&value).is_some() {
            return Ok(Vec::new());
        }
        let mut candidates = Vec::new();
        for individual in self.individuals()? {
            if !self.has_only_stored_values(individual, link)? {
                candidates.push(individual);
            }
        }
        if candidates.is_empty() {
            return Ok(candidates);
        }
        let model = self.model([])?;
        candidates.retain(|&individual| model.values_of(individual, link).iter().any(|(held, _)| *held == value));
        let mut owners = Vec::new();
        for individual in candidates {
            if self.refutes(&Goal::Value(link, individual, literal).denial(program))? {
                owners.push(individual);
            }
        }
        Ok(owners)
    }

    /// Whether the individual is known to have no value but its [`stored_values`](Self::stored_values).
    pub(super) fn has_only_stored_values(&mut self, individual: Id, link: Link) -> Answer<bool> {
        let Some(layer) = &self.layer else { return Ok(false) };
        let class = layer.class(&individual).len();
        // With a choice of equals, it may have a value that each of them has.
        Ok(!self.may_be_forced_a_value(individual, link) && (class == 1 || self.same_as(individual)?.len() == class))
    }

    /// Whether a restriction may leave the individual no choice but some value along the link.
    pub(super) fn may_be_forced_a_value(&self, individual: Id, link: Link) -> bool {
        let program = self.abox.program;
        let Some(layer) = &self.layer else { return true };
        let is_forced = |(links, values): (&[Link], &Context)| {
            links.iter().any(|&own| program.links.implies(own, link))
                && values.values(program).members(FEW_VALUES).is_some()
        };
        // Where values may be merged, the bound notes a doubtful clash.
        (layer.is_clashing(individual) && !layer.is_exact())
            || (program.links.of(link).is_generated && layer.value_witnesses(individual).any(is_forced))
    }

    /// The literals that are asserted of an individual or of one that is the same, or that rules conclude.
    pub(super) fn stored_values(&mut self, individual: Id, link: Link) -> Answer<Vec<Id>> {
        let owners = self.same_as(individual)?;
        let facts = owners.into_iter().flat_map(|owner| self.abox.describing(owner));
        let mut literals: Vec<Id> = facts
            .filter_map(|(_, fact)| match fact {
                Fact::Value(own, _, literal) if self.abox.program.links.implies(own, link) => Some(literal),
                _ => None,
            })
            .collect();
        literals.sort_unstable();
        literals.dedup();
        self.add_concluded_values(individual, link, &mut literals)?;
        Ok(literals)
    }

    /// Adds a literal for each further value that DL-safe rules give the individual.
    fn add_concluded_values(&mut self, individual: Id, link: Link, literals: &mut Vec<Id>) -> Answer<()> {
        let program = self.abox.program;
        let candidates = self.layer.as_ref().map(|layer| layer.concluded_values(individual, link));
        for literal in candidates.into_iter().flatten() {
            if literals.iter().any(|&known| program.same_value(known, literal)) {
                continue;
            }
            let is_firm = self.layer.as_ref().is_some_and(|layer| {
                layer.is_exact()
                    || self.lister.list_value(layer, individual, link, literal).is_ok_and(|it| !it.is_empty())
            });
            if is_firm || self.refutes(&Goal::Value(link, individual, literal).denial(program))? {
                literals.push(literal);
            }
        }
        Ok(())
    }

    /// A literal of the knowledge base with this value. Variables bind to nothing else.
    fn literal_for(&mut self, value: &Value) -> Option<Id> {
        let abox = self.abox;
        let program = abox.program;
        let literals = self.literals.get_or_insert_with(|| {
            let asserted = abox
                .all()
                .filter_map(|(_, fact)| if let Fact::Value(.., literal) = fact { Some(literal) } else { None });
            asserted
                .chain(program.literals.iter().copied())
                .filter_map(|literal| Some((program.value(literal).ok()?, literal)))
                .collect()
        });
        literals.get(value).copied()
    }
}
