//! The assertions of a graph, read in place.

use std::sync::LazyLock;

use crate::facts::{Graph, Id, Triple};
use crate::program::{Fact, Link, Program};

pub(crate) static NO_TRIPLES: LazyLock<Graph> = LazyLock::new(Graph::default);

/// A stored graph as an update would leave it.
#[derive(Clone, Copy)]
pub(crate) struct Abox<'a> {
    pub(crate) program: &'a Program,
    pub(crate) stored: &'a Graph,
    pub(crate) added: &'a Graph,
    /// The stored triples that count as removed.
    pub(crate) hidden: &'a Graph,
}

impl<'a> Abox<'a> {
    pub(crate) fn new(program: &'a Program, stored: &'a Graph) -> Self {
        Self { program, stored, added: &NO_TRIPLES, hidden: &NO_TRIPLES }
    }

    #[inline]
    fn shows(self, stored: Triple) -> bool {
        self.hidden.is_empty() || !self.hidden.contains(stored)
    }

    pub(crate) fn read(self, triples: impl Iterator<Item = Triple> + 'a) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        triples.filter_map(move |triple| Some((triple, self.program.read(triple)?)))
    }

    pub(crate) fn all(self) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        self.read(self.stored.iter().filter(move |&triple| self.shows(triple)).chain(self.added.iter()))
    }

    pub(crate) fn contains(self, triple: Triple) -> bool {
        (self.stored.contains(triple) && self.shows(triple)) || self.added.contains(triple)
    }

    pub(crate) fn matching(
        self,
        subject: Option<Id>,
        predicate: Option<Id>,
        object: Option<Id>,
    ) -> impl Iterator<Item = Triple> + 'a {
        let stored = self.stored.matching(subject, predicate, object).filter(move |&triple| self.shows(triple));
        stored.chain(self.added.matching(subject, predicate, object))
    }

    /// The assertions that have the individual as their subject, and the longer ones about it.
    pub(crate) fn describing(self, individual: Id) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        self.describing_by(individual, None)
    }

    /// The same, but of the single triples only those with a predicate, if one is given.
    pub(crate) fn describing_by(
        self,
        individual: Id,
        predicate: Option<Id>,
    ) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        let complex = &self.program.complex;
        let own = self
            .matching(Some(individual), predicate, None)
            .filter(move |triple| complex.is_empty() || !complex.contains_key(triple));
        let longer = self.program.complex_about.get(&individual).into_iter().flatten().copied();
        self.read(own.chain(longer.filter(move |&triple| self.contains(triple))))
    }

    /// Every assertion about the individual. One that relates it to itself comes twice.
    pub(crate) fn about(self, individual: Id) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        self.describing(individual).chain(self.pointing_at(individual))
    }

    /// The assertions that have the individual as their object.
    pub(crate) fn pointing_at(self, individual: Id) -> impl Iterator<Item = (Triple, Fact)> + 'a {
        self.read(self.matching(None, None, Some(individual)).filter(|triple| triple.predicate != Id::TYPE))
    }

    /// The edges of an individual, each with its link as seen from there and its far end.
    pub(crate) fn edges(self, individual: Id) -> impl Iterator<Item = (Triple, Link, Id)> + 'a {
        let edge =
            |(triple, fact)| if let Fact::Edge(link, from, to) = fact { Some((triple, link, from, to)) } else { None };
        let outgoing = self.read(self.matching(Some(individual), None, None)).filter_map(edge);
        let incoming = self.read(self.matching(None, None, Some(individual))).filter_map(edge);
        let incoming = incoming.map(|(triple, link, from, _)| (triple, link.inverse(), from));
        outgoing.map(|(triple, link, _, to)| (triple, link, to)).chain(incoming)
    }

    /// The individuals that are asserted to be the same as this one.
    pub(crate) fn aliases(self, individual: Id) -> impl Iterator<Item = (Triple, Id)> + 'a {
        let own = Some(individual);
        let same = Some(Id::SAME_AS);
        self.read(self.matching(own, same, None).chain(self.matching(None, same, own))).filter_map(move |found| {
            match found {
                (triple, Fact::Same(one, other)) => Some((triple, if one == individual { other } else { one })),
                _ => None,
            }
        })
    }

    /// How many steps are worth spending to keep doubts local. It is about what one model of everything costs.
    pub(crate) fn effort_for_doubts(self) -> usize {
        20_000 + 2 * (self.stored.len() + self.added.len())
    }

    pub(crate) fn may_have_aliases(self) -> bool {
        [self.stored, self.added].iter().any(|graph| graph.estimate(None, Some(Id::SAME_AS), None) > 0)
    }
}
