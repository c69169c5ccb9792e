//! What is entailed of triples in general, and of object properties.

use rustc_hash::FxHashSet;

use super::goal::{Goal, probe};
use super::memberships::split;
use super::state::{Answer, Scope};
use crate::facts::{Id, Triple};
use crate::model::Role;
use crate::program::{Fact, Link, Name, is_fresh};
use crate::rules::{GaveUp, Membership};
use crate::tableau::UNNUMBERED;

impl Scope<'_> {
    /// For each triple, whether it is stored or entailed.
    pub fn entails(&mut self, triples: &[Triple]) -> Answer<Vec<bool>> {
        let goals: Vec<Goal> = triples.iter().map(|&triple| Goal::of(self.abox.program, triple)).collect();
        let memberships =
            goals.iter().filter_map(|goal| if let Goal::Member(membership) = *goal { Some(membership) } else { None });
        let held: FxHashSet<Membership> = self.confirm(memberships.collect())?.into_iter().collect();
        let mut answers = Vec::with_capacity(triples.len());
        for (&triple, goal) in triples.iter().zip(goals) {
            answers.push(match goal {
                _ if self.abox.contains(triple) => true,
                Goal::Always => true,
                Goal::AsStored => false,
                Goal::Member(membership) => held.contains(&membership),
                Goal::Reach(from, link, to) if self.layer.is_some() => self.reached(from, link)?.contains(&to),
                Goal::Value(link, subject, literal) if self.has_only_stored_values(subject, link)? => self
                    .stored_values(subject, link)?
                    .into_iter()
                    .any(|held| self.abox.program.same_value(held, literal)),
                _ => self.refutes(&goal.denial(self.abox.program))?,
            });
        }
        Ok(answers)
    }

    /// The individuals that are declared or mentioned.
    pub fn individuals(&mut self) -> Answer<Vec<Id>> {
        match &self.layer {
            Some(layer) => Ok(layer.members(Name::THING)),
            None => Ok(self.model([])?.individuals().filter(|&individual| !is_fresh(individual)).collect()),
        }
    }

    /// Whether the individual is declared or mentioned.
    pub fn is_individual(&self, id: Id) -> bool {
        self.abox.about(id).next().is_some()
            || self.reasoner.declared.contains(&id)
            || self.abox.program.nominals.contains_key(&id)
    }

    /// The individuals that one is related to.
    pub fn related(&mut self, individual: Id, role: Role) -> Answer<Vec<Id>> {
        match self.abox.program.properties.get(role.property).object {
            _ if role.property == Id::TOP_OBJECT_PROPERTY => self.individuals(),
            Some(link) => self.reached(individual, Some(if role.inverse { link.inverse() } else { link })),
            None => Ok(Vec::new()),
        }
    }

    /// The individuals that may be related to something. It is at most all of them, and often far fewer.
    pub fn possible_subjects(&mut self, property: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let own = program.properties.get(property);
        let links: Vec<Link> = own.object.into_iter().chain(own.data).collect();
        let is_of_edges = |&link: &Link| !program.links.of(link).is_composite && !program.links.of(link).is_generated;
        let Some(layer) = &self.layer else { return self.individuals() };
        if property == Id::TOP_OBJECT_PROPERTY || !links.iter().all(is_of_edges) {
            return self.individuals();
        }
        let is_unasserted = |&individual: &Id| !links.iter().all(|&link| layer.is_as_asserted(individual, link));
        let mut subjects: Vec<Id> = layer.merged().chain(layer.with_derived_edges()).filter(is_unasserted).collect();
        if let Some(link) = own.data {
            subjects.extend(layer.with_conclusions().filter(|&it| !layer.concluded_values(it, link).is_empty()));
        }
        for sub in program.links.all().filter(|&sub| links.iter().any(|&link| program.links.implies(sub, link))) {
            let triples =
                program.links.of(sub).property.into_iter().flat_map(|id| self.abox.matching(None, Some(id), None));
            subjects.extend(triples.map(|triple| if sub.is_inverse() { triple.object } else { triple.subject }));
        }
        subjects.sort_unstable();
        subjects.dedup();
        Ok(subjects)
    }

    /// The individuals that are the same as this one, itself included.
    pub fn same_as(&mut self, individual: Id) -> Answer<Vec<Id>> {
        self.reached(individual, None)
    }

    /// Whether a link joins an individual to just what its sub-properties are asserted to join it to, or to equals of those.
    pub(super) fn is_as_asserted(&self, individual: Id, link: Link) -> bool {
        let info = self.abox.program.links.of(link);
        !info.is_composite
            && !info.is_generated
            && self.layer.as_ref().is_some_and(|layer| layer.is_as_asserted(individual, link))
    }

    /// Whether the bound shows that no other individual is the same.
    pub(super) fn stands_alone(&self, individual: Id) -> bool {
        self.layer.as_ref().is_some_and(|layer| !layer.is_merged(individual))
    }

    /// Those that are reached, if the assertions of the individual itself tell.
    fn reached_as_asserted(&self, from: Id, link: Option<Link>) -> Option<Vec<Id>> {
        let Some(link) = link else { return self.stands_alone(from).then(|| vec![from]) };
        if !self.is_as_asserted(from, link) {
            return None;
        }
        let edges = self.abox.edges(from).filter(|edge| self.abox.program.links.implies(edge.1, link));
        edges.map(|(.., to)| self.stands_alone(to).then_some(to)).collect()
    }

    pub(super) fn reached(&mut self, from: Id, link: Option<Link>) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let interrupt = self.interrupt;
        let source = (from, probe(program, link));
        let mut reached = if let Some(reached) = self.reached_as_asserted(from, link) {
            reached
        } else if let Some(reached) = self.reached_in_bound(source)? {
            reached
        } else if link.is_some_and(|link| program.links.of(link).is_composite) || !self.is_individual(from) {
            // A model has no edges for paths, and no node for a name that nothing mentions.
            self.refutes(&[Fact::Member(from, source.1)])?;
            let tableau = self.tableau([])?;
            let marked = tableau.marked().into_iter().map(|to| (to, Name::MARKER)).collect();
            let certain = tableau.certain(&[(UNNUMBERED, Fact::Member(from, source.1))], marked, interrupt)?;
            certain.into_iter().map(|(to, _)| to).collect()
        } else {
            let mut reached = Vec::from_iter(link.is_none().then_some(from));
            for (to, is_firm) in self.model([])?.reached(from, link) {
                if is_firm || self.refutes(&Goal::Reach(from, link, to).denial(program))? {
                    reached.push(to);
                }
            }
            reached
        };
        reached.retain(|&individual| !is_fresh(individual));
        reached.sort_unstable();
        reached.dedup();
        Ok(reached)
    }

    fn reached_in_bound(&mut self, source: Membership) -> Answer<Option<Vec<Id>>> {
        let tracer = self.tracer.clone();
        let walked = self.walk(source, |layer, grown| {
            let marked: Vec<Membership> =
                grown.iter().map(|&to| (to, Name::MARKER)).filter(|&marked| layer.has(marked)).collect();
            let is_firm =
                if layer.is_exact() { Ok(vec![true; marked.len()]) } else { tracer.firmly_derived(layer, &marked) };
            (marked, is_firm)
        })?;
        let Some((marked, is_firm)) = walked else { return Ok(None) };
        let Some(is_firm) = GaveUp::recover(is_firm)? else { return Ok(None) };
        let (mut certain, doubtful) = split(marked, &is_firm);
        let Some(settled) = self.settle_locally(doubtful, Some(source))? else { return Ok(None) };
        certain.extend(settled);
        Ok(Some(certain.into_iter().map(|(to, _)| to).collect()))
    }
}
