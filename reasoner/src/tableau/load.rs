//! Facts into the graph.

use std::sync::Arc;

use super::assignment::{Atom, Var};
use super::node::{Group, Origin};
use super::{Clash, Step, Tableau};
use crate::datatypes::NoValue;
use crate::program::{Fact, fresh_id};
use crate::{Id, Interrupt, Interrupted};

/// Loading goes on past a clash to find others in the same pass, up to this many.
const MAX_REFUTATIONS: usize = 10_000;

impl Tableau {
    pub(super) fn load(
        &mut self,
        facts: impl IntoIterator<Item = (u32, Fact)>,
        individuals: impl IntoIterator<Item = Id>,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let program = Arc::clone(&self.program);
        // The domain is never empty.
        for individual in program.schema_individuals.iter().copied().chain([fresh_id(0)]).chain(individuals) {
            self.individual(individual).map(drop).unwrap_or_else(|clash| self.resolve(clash));
        }
        for (count, (number, fact)) in facts.into_iter().enumerate() {
            if count % 1024 == 0 {
                self.check_limits(interrupt)?;
            }
            let given = self.atoms.permanent(Atom::Given(number), Vec::new());
            self.assert(fact, given).unwrap_or_else(|clash| self.resolve(clash));
        }
        while !self.is_propagated() && self.refutations.len() < MAX_REFUTATIONS {
            self.check_limits(interrupt)?;
            self.propagate().unwrap_or_else(|clash| self.resolve(clash));
        }
        Ok(())
    }

    /// Makes no choice and no successor at an individual until [`Fact::Resume`] is assumed. A choice in the model
    /// beneath a test is dear to take back, so those that tests are likely to need otherwise are left to them.
    pub(crate) fn put_off(&mut self, individual: Id) {
        let node = self.node(Origin::Individual(individual));
        self.nodes[node].waits_for = Some(self.atoms.intern(Atom::Resumed(node)));
    }

    pub(super) fn switch(&mut self, numbered: (u32, Fact)) -> Var {
        *self.switch_of.entry(numbered).or_insert_with(|| {
            self.switches.push(numbered);
            self.atoms.fresh(Atom::Switch(self.switches.len() as u32 - 1))
        })
    }

    pub(super) fn assert(&mut self, fact: Fact, because: Var) -> Step {
        let premises = &[because];
        match fact {
            Fact::Member(individual, name) => {
                let node = self.individual(individual)?;
                self.derive_member(node, name, premises)
            }
            Fact::Lacks(individual, name) => {
                let node = self.individual(individual)?;
                let mark = self.atoms.intern(Atom::Lacks(node, name));
                self.derive(mark, premises)
            }
            Fact::Resume(individual) => {
                let node = self.individual(individual)?;
                self.nodes[node].waits_for.map_or(Ok(()), |resumed| self.derive(resumed, premises))
            }
            Fact::Edge(link, subject, object) => {
                let (from, to) = (self.individual(subject)?, self.individual(object)?);
                self.derive_edge(link, from, to, premises)
            }
            Fact::Value(link, subject, literal) => {
                let to = match self.program.value(literal) {
                    Ok(value) => self.constant(value),
                    Err(NoValue::UnknownDatatype) => self.node(Origin::Opaque(literal)),
                    Err(NoValue::IllFormed) => return Err(Clash(vec![because])),
                };
                self.activate(to)?;
                let from = self.individual(subject)?;
                self.derive_edge(link, from, to, premises)
            }
            Fact::Same(one, other) => {
                let (one, other) = (self.individual(one)?, self.individual(other)?);
                self.derive_equal(one, other, premises)
            }
            Fact::Different(one, other) => self.separate(Group::Pair(one, other), &[one, other], because),
            Fact::AllDifferent(group) => {
                let program = Arc::clone(&self.program);
                self.separate(Group::Asserted(group), &program.distinct_groups[group as usize], because)
            }
        }
    }

    fn separate(&mut self, group: Group, individuals: &[Id], because: Var) -> Step {
        let group = self.group(group);
        for (place, &individual) in (0..).zip(individuals) {
            let node = self.individual(individual)?;
            let mark = self.atoms.intern(Atom::Place(node, group, place));
            self.derive(mark, &[because])?;
        }
        Ok(())
    }
}
