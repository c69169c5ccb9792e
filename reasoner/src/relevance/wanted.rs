//! What a store has to be asked for.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::abox::Abox;
use crate::facts::{Id, Triple};
use crate::program::Link;

/// The subject, predicate and object of a triple, each of which may be left open.
pub type Lookup = [Option<Id>; 3];

/// What a store has to be asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Relevant {
    /// The triples that match these patterns. They may lead to more, so ask again once they are known.
    Matching(BTreeSet<Lookup>),
    /// No part short of the whole is known to be enough.
    Everything(Unbounded),
}

/// Why everything may matter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unbounded {
    /// Nominals can join any individual to a given one.
    Nominals,
    /// Keys can make individuals equal that no edge joins.
    Keys,
    /// A DL-safe rule can relate individuals that no edge joins, or can depend on anything about an open pattern.
    Rules,
    /// An upper bound on this property can merge anonymous individuals.
    Merging(Option<Id>),
    /// A pattern ranges over all individuals, or may hold of one of which nothing is asserted.
    AllIndividuals,
    /// This assertion matters, and has a blank node, by which a store cannot be asked for more.
    Blank(Triple),
}

/// The lookups that a walk has come upon so far.
pub(super) struct WantedTriples<'a> {
    abox: Abox<'a>,
    lookups: BTreeSet<Lookup>,
    unbounded: Option<Unbounded>,
}

impl<'a> WantedTriples<'a> {
    pub(super) fn new(abox: Abox<'a>) -> Self {
        Self { abox, lookups: BTreeSet::new(), unbounded: None }
    }

    pub(super) fn is_bounded(&self) -> bool {
        self.unbounded.is_none()
    }

    pub(super) fn finish(self) -> Relevant {
        self.unbounded.map_or(Relevant::Matching(self.lookups), Relevant::Everything)
    }

    pub(super) fn give_up(&mut self, reason: Unbounded) {
        self.unbounded.get_or_insert(reason);
    }

    /// Of an individual, all triples that have it as their subject are asked for at once.
    pub(super) fn want(&mut self, lookup @ [subject, predicate, object]: Lookup) {
        let is_new = self.lookups.insert(if subject.is_some() { [subject, None, None] } else { lookup });
        if is_new && subject.is_none() {
            for triple in self.abox.stored.matching(None, predicate, object) {
                self.use_triple(triple);
            }
        }
    }

    pub(super) fn use_triple(&mut self, triple: Triple) {
        let program = self.abox.program;
        let is_blank = |id: Id| !program.lexicon.is_literal(id) && program.lexicon.iri(id).is_none();
        let is_simple = || !program.complex.contains_key(&triple) && program.read(triple).is_some();
        if (is_blank(triple.subject) || is_blank(triple.object)) && is_simple() && self.abox.stored.contains(triple) {
            self.give_up(Unbounded::Blank(triple));
        }
    }

    pub(super) fn want_edges(&mut self, place: Option<Id>, along: Link) {
        let links = &self.abox.program.links;
        for link in links.all().filter(|&link| links.implies(link, along)) {
            if let property @ Some(_) = links.of(link).property {
                self.want(if link.is_inverse() { [None, property, place] } else { [place, property, None] });
            }
        }
    }

    /// The far ends of the edges that imply the link.
    pub(super) fn neighbours(&mut self, individual: Id, along: Link) -> FxHashSet<Id> {
        let abox = self.abox;
        let links = &self.abox.program.links;
        let edges = abox.edges(individual).filter(|edge| links.implies(edge.1, along));
        let mut ends = FxHashSet::default();
        for (triple, _, to) in edges {
            self.use_triple(triple);
            ends.insert(to);
        }
        ends
    }
}
