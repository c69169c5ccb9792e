//! What is entailed of data properties.

use super::goal::Goal;
use super::{Answer, Scope};
use crate::Id;
use crate::datatypes::Value;
use crate::program::{Fact, Link};

impl Scope<'_> {
    /// An individual's values for a property: its own literals as written, and one literal for each further value.
    pub fn values(&mut self, individual: Id, property: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let Some(link) = program.properties.get(property).data else { return Ok(Vec::new()) };
        let mut literals = self.stored_values(individual, link)?;
        if self.has_only_stored_values(link) {
            return Ok(literals);
        }
        let mut known: Vec<Value> = literals.iter().filter_map(|&literal| program.value(literal).ok()).collect();
        for (value, is_firm) in self.model([])?.values_of(individual, link) {
            if !known.contains(&value)
                && let Some(literal) = self.literal_for(&value)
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
        let mut candidates = self.individuals()?;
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

    pub(super) fn has_only_stored_values(&self, link: Link) -> bool {
        self.layer.is_some() && !self.abox.program.links.of(link).is_generated
    }

    /// The literals that are asserted of an individual or of one that is the same.
    pub(super) fn stored_values(&mut self, individual: Id, link: Link) -> Answer<Vec<Id>> {
        let owners = if self.is_plain(link) { vec![individual] } else { self.same_as(individual)? };
        let facts = owners.into_iter().flat_map(|owner| self.abox.describing(owner));
        let mut literals: Vec<Id> = facts
            .filter_map(|(_, fact)| match fact {
                Fact::Value(own, _, literal) if self.abox.program.links.implies(own, link) => Some(literal),
                _ => None,
            })
            .collect();
        literals.sort_unstable();
        literals.dedup();
        Ok(literals)
    }

    /// A literal of the knowledge base with this value. Variables bind to nothing else.
    fn literal_for(&mut self, value: &Value) -> Option<Id> {
        let (abox, program) = (self.abox, self.abox.program);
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
