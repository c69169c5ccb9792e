//! What is entailed of classes and object properties.

use rustc_hash::FxHashSet;

use super::goal::{Goal, probe};
use super::{Answer, Scope};
use crate::model::Role;
use crate::program::{Fact, Link, Name, is_fresh};
use crate::rules::{Circuit, Membership};
use crate::tableau::UNNUMBERED;
use crate::{Id, Triple};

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
                Goal::Value(link, subject, literal) if self.has_only_stored_values(link) => self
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
            Some(layer) => Ok(layer.members(Name::THING).collect()),
            None => Ok(self.model([])?.individuals().filter(|&individual| !is_fresh(individual)).collect()),
        }
    }

    /// Whether the individual is declared or mentioned.
    pub fn is_individual(&self, id: Id) -> bool {
        self.abox.about(id).next().is_some()
            || self.reasoner.declared.contains(&id)
            || self.abox.program.nominals.contains_key(&id)
    }

    /// The individuals of a named class.
    pub fn instances(&mut self, class: Id) -> Answer<Vec<Id>> {
        let Some(name) = self.abox.program.classes.get(class).map(|name| self.abox.program.asked(name)) else {
            return Ok(Vec::new());
        };
        let candidates = match &self.layer {
            Some(layer) => layer.members(name).collect(),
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
            let names = match &mut self.layer {
                Some(layer) => layer.names(individual),
                None => self.tableau([])?.names_of(individual).collect(),
            };
            candidates.extend(
                names.into_iter().filter(|&name| program.meaning(name).class.is_some()).map(|name| (individual, name)),
            );
        }
        let held = self.confirm(candidates)?.into_iter();
        Ok(held.filter_map(|(individual, name)| Some((individual, program.meaning(name).class?))).collect())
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
        if property == Id::TOP_OBJECT_PROPERTY || !links.iter().all(|&link| self.is_plain(link)) {
            return self.individuals();
        }
        let mut subjects = Vec::new();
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

    /// Whether a link joins just what its sub-properties are asserted to join.
    pub(super) fn is_plain(&self, link: Link) -> bool {
        let info = self.abox.program.links.of(link);
        self.layer.is_some() && !info.is_composite && !info.is_generated && !self.abox.may_have_aliases()
    }

    pub(super) fn reached(&mut self, from: Id, link: Option<Link>) -> Answer<Vec<Id>> {
        let (program, interrupt) = (self.abox.program, self.interrupt);
        let source = (from, probe(program, link));
        let mut reached = if let Some(link) = link.filter(|&link| self.is_plain(link)) {
            self.abox.edges(from).filter(|edge| program.links.implies(edge.1, link)).map(|(.., to)| to).collect()
        } else if let Some(reached) = self.reached_in_bound(source)? {
            reached
        } else if link.is_some_and(|link| program.links.of(link).is_composite) {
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
        let walked = self.walk(source, |layer, grown| {
            let marked: Vec<Membership> =
                grown.iter().map(|&to| (to, Name::MARKER)).filter(|&marked| layer.has(marked)).collect();
            let circuit = (!layer.is_exact()).then(|| Circuit::trace(layer, &marked, Some(source)));
            (marked, circuit)
        })?;
        let Some((marked, circuit)) = walked else { return Ok(None) };
        let certain = self.settle(marked, circuit.transpose()?, &[(UNNUMBERED, Fact::Member(source.0, source.1))])?;
        Ok(Some(certain.into_iter().map(|(to, _)| to).collect()))
    }

    /// The candidates that are entailed.
    fn confirm(&mut self, mut candidates: Vec<Membership>) -> Answer<Vec<Membership>> {
        let interrupt = self.interrupt;
        if candidates.is_empty() {
            return Ok(candidates);
        }
        if let Some(layer) = &mut self.layer {
            candidates.retain(|&candidate| layer.has(candidate));
            let circuit = (!layer.is_exact()).then(|| Circuit::trace(layer, &candidates, None)).transpose()?;
            return self.settle(candidates, circuit, &[]);
        }
        let tableau = self.model(candidates.iter().map(|candidate| candidate.1))?;
        let (known, unknown): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|candidate| tableau.names_of(candidate.0).next().is_some());
        let mut certain = tableau.certain(&[], known, interrupt)?;
        for (individual, name) in unknown {
            certain.extend(self.refutes(&[Fact::Lacks(individual, name)])?.then_some((individual, name)));
        }
        Ok(certain)
    }

    /// Memberships of the bound are entailed, unless a disjunction feeds them. Then the relevant part decides.
    fn settle(
        &mut self,
        candidates: Vec<Membership>,
        circuit: Option<Circuit>,
        assumed: &[(u32, Fact)],
    ) -> Answer<Vec<Membership>> {
        let Some(circuit) = circuit.filter(|circuit| circuit.is_loose) else { return Ok(candidates) };
        let relevant = self.relevant_to(&circuit)?;
        let focus = self.abox.program.focus_on(candidates.iter().map(|candidate| candidate.1));
        let mut tableau =
            self.tableau_of(focus, relevant.into_iter(), candidates.iter().map(|candidate| candidate.0))?;
        tableau.solve(assumed, self.interrupt)?;
        tableau.certain(assumed, candidates, self.interrupt)
    }
}
