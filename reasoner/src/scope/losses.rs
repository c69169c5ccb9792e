//! The facts that one set of assertions entails and another does not.

use rustc_hash::FxHashSet;

use super::inquiries::{self, Inquiry, named_links};
use super::state::{Answer, Scope};
use crate::facts::{Id, Triple};
use crate::model::Role;
use crate::program::Link;
use crate::rules;

/// The classes of this many individuals are at most decided together. Batches start small, for a quick first answer.
const LARGEST_BATCH: usize = 4096;

/// Compares two consistent scopes: memberships in named classes, property assertions and equalities.
pub struct LossSearch<'s, 'a> {
    before: &'s mut Scope<'a>,
    after: &'s mut Scope<'a>,
    properties: Vec<(Link, Role)>,
    asked: FxHashSet<Inquiry>,
}

impl<'s, 'a> LossSearch<'s, 'a> {
    /// The scopes may be of different schemas, over the same ids.
    pub fn new(before: &'s mut Scope<'a>, after: &'s mut Scope<'a>) -> Self {
        let properties = named_links(before.abox.program);
        Self { before, after, properties, asked: FxHashSet::default() }
    }

    /// Adds each lost fact to `lost`, maybe twice. What was found before an interruption stays there.
    pub fn run(mut self, lost: &mut Vec<Triple>) -> Answer<()> {
        let inquiries = self.inquiries()?;
        let mut rest = &inquiries[..];
        let mut size = 1;
        while !rest.is_empty() {
            let (batch, later) = rest.split_at(size.min(rest.len()));
            self.compare_types(batch, lost)?;
            for &inquiry in batch {
                self.compare_relations(inquiry, lost)?;
            }
            rest = later;
            size = LARGEST_BATCH.min(4 * size);
        }
        Ok(())
    }

    /// An exact bound shows what a removal disturbed. With doubts, a fact may rest on anything that is connected.
    fn inquiries(&mut self) -> Answer<Vec<Inquiry>> {
        let before = self.before.abox;
        let after = self.after.abox;
        let is_layered = self.before.is_of_stored_graph
            && std::ptr::eq(self.before.reasoner, self.after.reasoner)
            && std::ptr::eq(before.stored, after.stored);
        if is_layered
            && let (Some(old), Some(new)) = (&self.before.layer, &self.after.layer)
            && new.is_exact()
        {
            return Ok(inquiries::of_exact(old, new, after));
        }
        let mut individuals = inquiries::connected_to_hidden(before, after);
        if !is_layered || !before.program.is_local() {
            let nearer: FxHashSet<Id> = individuals.iter().copied().collect();
            individuals.extend(self.before.individuals()?.into_iter().filter(|other| !nearer.contains(other)));
        }
        Ok(individuals.into_iter().map(Inquiry::Everything).collect())
    }

    fn compare_types(&mut self, batch: &[Inquiry], lost: &mut Vec<Triple>) -> Answer<()> {
        let mut individuals = Vec::new();
        for &inquiry in batch {
            if let Inquiry::Types(individual) | Inquiry::Everything(individual) = inquiry {
                individuals.push(individual);
            }
        }
        if individuals.is_empty() {
            return Ok(());
        }
        let types = self.before.types(&individuals)?;
        self.add_unless_entailed(types.into_iter().map(|(member, class)| Triple::new(member, Id::TYPE, class)), lost)
    }

    fn compare_relations(&mut self, inquiry: Inquiry, lost: &mut Vec<Triple>) -> Answer<()> {
        self.before.interrupt.check()?;
        match inquiry {
            Inquiry::Types(_) => Ok(()),
            Inquiry::Edge(from, role, to) => self.compare_edge(from, role, to, lost),
            Inquiry::Reach(..) | Inquiry::Values(..) if !self.asked.insert(inquiry) => Ok(()),
            Inquiry::Reach(from, role) => self.compare_reach(from, role, lost),
            Inquiry::Values(subject, property) => self.compare_values(subject, property, lost),
            Inquiry::Everything(subject) => {
                for (link, role) in self.properties.clone() {
                    if self.before.abox.program.links.of(link).is_data {
                        self.compare_values(subject, role.property, lost)?;
                    } else {
                        self.compare_reach(subject, Some(role), lost)?;
                    }
                }
                self.compare_reach(subject, None, lost)
            }
        }
    }

    /// Spares a look at all other edges of a well-connected individual.
    fn compare_edge(&mut self, from: Id, role: Role, to: Id, lost: &mut Vec<Triple>) -> Answer<()> {
        let Some(link) = self.link_after(role) else { return Ok(()) };
        if !self.after.is_as_asserted(from, link) || !self.after.stands_alone(to) {
            return self.compare_relations(Inquiry::Reach(from, Some(role)), lost);
        }
        if self.after.edges_between(from, link, to).is_empty() {
            lost.push(relation(from, Some(role), to));
        }
        Ok(())
    }

    fn compare_reach(&mut self, from: Id, role: Option<Role>, lost: &mut Vec<Triple>) -> Answer<()> {
        let reach = |scope: &mut Scope<'_>| match role {
            Some(role) => scope.related(from, role),
            None => scope.same_as(from),
        };
        let mut ends = reach(self.before)?;
        match role.map(|role| self.link_after(role)) {
            Some(Some(link)) => ends.retain(|&to| self.after.edges_between(from, link, to).is_empty()),
            Some(None) => {}
            None => ends.retain(|&other| other != from),
        }
        if ends.is_empty() {
            return Ok(());
        }
        // A model has no node for an individual that is no longer mentioned.
        if self.after.layer.is_none() && !self.after.is_individual(from) {
            return self.add_unless_entailed(ends.into_iter().map(|to| relation(from, role, to)), lost);
        }
        let left = reach(self.after)?;
        ends.retain(|to| left.binary_search(to).is_err());
        lost.extend(ends.into_iter().map(|to| relation(from, role, to)));
        Ok(())
    }

    fn compare_values(&mut self, subject: Id, property: Id, lost: &mut Vec<Triple>) -> Answer<()> {
        let values = self.before.values(subject, property)?;
        self.add_unless_entailed(values.into_iter().map(|value| Triple::new(subject, property, value)), lost)
    }

    fn add_unless_entailed(&mut self, facts: impl Iterator<Item = Triple>, lost: &mut Vec<Triple>) -> Answer<()> {
        let facts: Vec<Triple> = facts.filter(|&fact| !self.after.abox.contains(fact)).collect();
        if facts.is_empty() {
            return Ok(());
        }
        for (&fact, is_entailed) in facts.iter().zip(self.after.entails(&facts)?) {
            if !is_entailed {
                lost.push(fact);
            }
        }
        Ok(())
    }

    fn link_after(&self, role: Role) -> Option<Link> {
        let link = self.after.abox.program.properties.get(role.property).object?;
        Some(if role.inverse { link.inverse() } else { link })
    }
}

fn relation(from: Id, role: Option<Role>, to: Id) -> Triple {
    match role {
        None => Triple::new(from, Id::SAME_AS, to),
        Some(Role { property, inverse: false }) => Triple::new(from, property, to),
        Some(Role { property, inverse: true }) => Triple::new(to, property, from),
    }
}

impl Scope<'_> {
    /// Roughly how much a membership in the class says. It is 0 where that takes a search to tell.
    pub fn strength(&mut self, class: Id) -> Answer<usize> {
        match (&mut self.layer, self.abox.program.classes.get(class)) {
            (Some(layer), Some(name)) => rules::count_implied(layer, name),
            _ => Ok(0),
        }
    }
}
