//! What is entailed of the classes of individuals.
//!
//! The bound gives the candidates. Those that are derived with no choice are entailed, and the tableau decides the rest.

use super::state::{Answer, Scope};
use crate::facts::Id;
use crate::program::Fact;
use crate::rules::{self, Cone, GaveUp, Membership};
use crate::sets::sorted;
use crate::tableau::UNNUMBERED;

/// Tracing a membership costs about as much as running the rules over this many assertions.
const ASSERTIONS_PER_TRACE: usize = 50;

/// The memberships for which the flag is set, and the others.
pub(super) fn split(memberships: Vec<Membership>, flags: &[bool]) -> (Vec<Membership>, Vec<Membership>) {
    let mut flagged = Vec::new();
    let mut others = Vec::new();
    for (membership, &is_set) in memberships.into_iter().zip(flags) {
        if is_set { flagged.push(membership) } else { others.push(membership) }
    }
    (flagged, others)
}

impl Scope<'_> {
    /// The individuals of a named class.
    pub fn instances(&mut self, class: Id) -> Answer<Vec<Id>> {
        let Some(name) = self.abox.program.classes.get(class).map(|name| self.abox.program.asked(name)) else {
            return Ok(Vec::new());
        };
        let candidates = match &self.layer {
            Some(layer) => layer.members(name),
            None => self.individuals()?,
        };
        let held = self.confirm(candidates.into_iter().map(|individual| (individual, name)).collect())?;
        Ok(held.into_iter().map(|(individual, _)| individual).collect())
    }

    /// Each of the individuals with each of its named classes but `owl:Thing`.
    pub fn types(&mut self, individuals: &[Id]) -> Answer<Vec<(Id, Id)>> {
        let program = self.abox.program;
        let mut candidates = Vec::new();
        if self.layer.is_none() {
            self.model(program.class_names())?;
        }
        for &individual in individuals {
            let is_class = |&name: &_| program.is_class(name);
            let names = match &self.layer {
                Some(layer) => sorted(layer.context(individual).names().filter(is_class)),
                None => sorted(self.tableau([])?.names_of(individual).filter(is_class)),
            };
            candidates.extend(names.into_iter().map(|name| (individual, name)));
        }
        let held = self.confirm(candidates)?.into_iter();
        Ok(held.filter_map(|(individual, name)| Some((individual, program.meaning(name).class?))).collect())
    }

    /// The candidates that are entailed.
    pub(super) fn confirm(&mut self, mut candidates: Vec<Membership>) -> Answer<Vec<Membership>> {
        let Some(layer) = &self.layer else { return self.confirm_in_model(candidates) };
        candidates.retain(|&candidate| layer.has(candidate));
        if layer.is_exact() || candidates.is_empty() {
            return Ok(candidates);
        }
        let candidates = sorted(candidates);
        let is_firm = self.are_firm(&candidates)?;
        let (mut certain, doubtful) = split(candidates, &is_firm);
        match self.settle_locally(doubtful.clone(), None)? {
            Some(settled) => certain.extend(settled),
            None => certain.extend(self.confirm_in_model(doubtful)?),
        }
        Ok(certain)
    }

    /// For each of some sorted candidates, whether it is known to need no choice.
    fn are_firm(&mut self, candidates: &[Membership]) -> Answer<Vec<bool>> {
        let mut is_firm = Vec::with_capacity(candidates.len());
        let Some(layer) = &mut self.layer else { return Ok(is_firm) };
        let are_many = |traced: usize| traced * ASSERTIONS_PER_TRACE > self.abox.stored.len();
        let firm_bound = &self.reasoner.firm_bound;
        if self.is_of_stored_graph && firm_bound.get().is_none() && are_many(self.traced + candidates.len()) {
            let built = GaveUp::recover(rules::build_firm(self.reasoner.setting(), self.abox, self.interrupt))?;
            firm_bound.get_or_init(|| built);
        }
        if self.is_of_stored_graph
            && let Some(Some(bound)) = firm_bound.get()
        {
            return Ok(candidates.iter().map(|&(individual, name)| bound.has(individual, name)).collect());
        }
        for group in candidates.chunk_by(|one, other| one.0 == other.0) {
            let is_own = rules::own_label(layer, group[0].0)?;
            is_firm.extend(group.iter().map(|&(_, name)| is_own(name)));
        }
        let (_, rest) = split(candidates.to_vec(), &is_firm);
        self.traced += candidates.len();
        let derived = GaveUp::recover(self.tracer.firmly_derived(layer, &rest))?.unwrap_or_default();
        for (flag, is_derived) in is_firm.iter_mut().filter(|flag| !**flag).zip(derived) {
            *flag = is_derived;
        }
        Ok(is_firm)
    }

    /// Those of some distinct memberships of the bound that are entailed, by a tableau of just what they can rest on.
    /// `None` if that is too much.
    pub(super) fn settle_locally(
        &mut self,
        doubtful: Vec<Membership>,
        assumed: Option<Membership>,
    ) -> Answer<Option<Vec<Membership>>> {
        if doubtful.is_empty() {
            return Ok(Some(doubtful));
        }
        let assertions = match self.cone(&doubtful, assumed)? {
            Some(Cone::Exact(circuit)) => return Ok(Some(split(doubtful, &circuit.derived()[1..]).0)),
            Some(Cone::Doubtful(assertions)) => assertions,
            None => return Ok(None),
        };
        let assumed = Vec::from_iter(assumed.map(|(individual, name)| (UNNUMBERED, Fact::Member(individual, name))));
        let focus = self.abox.program.focus_on(doubtful.iter().map(|candidate| candidate.1));
        let mut tableau =
            self.tableau_of(focus, assertions.into_iter(), doubtful.iter().map(|candidate| candidate.0))?;
        tableau.solve(&assumed, self.interrupt)?;
        tableau.certain(&assumed, doubtful, self.interrupt).map(Some)
    }

    fn confirm_in_model(&mut self, candidates: Vec<Membership>) -> Answer<Vec<Membership>> {
        if candidates.is_empty() {
            return Ok(candidates);
        }
        let interrupt = self.interrupt;
        let tableau = self.model(candidates.iter().map(|candidate| candidate.1))?;
        let (known, unknown): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|candidate| tableau.names_of(candidate.0).next().is_some());
        let mut certain = tableau.certain(&[], known, interrupt)?;
        for (individual, name) in unknown {
            if self.refutes(&[Fact::Lacks(individual, name)])? {
                certain.push((individual, name));
            }
        }
        Ok(certain)
    }
}
