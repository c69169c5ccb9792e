//! Properties in either direction, and what the schema says of each.

use smallvec::SmallVec;

use super::name::Name;
use crate::facts::Id;

/// An object or data property in one direction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Link(pub(crate) u32);

impl Link {
    pub(crate) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }
}

/// A bound on the number of neighbours along a link that have the filler.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub(crate) number: u32,
    pub(crate) link: Link,
    pub(crate) filler: Name,
}

/// Edges are stored with the link they were made with; the hierarchy is applied when they are read.
#[derive(Debug, Clone, Default)]
pub(crate) struct LinkInfo {
    pub(crate) property: Option<Id>,
    pub(crate) is_data: bool,
    /// The links that this one implies, itself included, sorted.
    pub(crate) supers: SmallVec<[Link; 4]>,
    /// Whether a chain or transitivity feeds it.
    pub(crate) is_composite: bool,
    /// Whether a restriction can make a loop along it, or a value for it.
    pub(crate) is_generated: bool,
    /// Links that may not join the same two nodes.
    pub(crate) excluded: Vec<Link>,
    /// Whether an axiom, and not just the link's denial, put something in `excluded`.
    pub(crate) has_disjoints: bool,
    /// Names that the far end of every edge has.
    pub(crate) ranges: Vec<Name>,
    /// The upper bounds that hold of everything and count its edges.
    pub(crate) limits: Vec<Count>,
    /// Names of a node with an edge to itself.
    pub(crate) on_loop: Vec<Name>,
    /// For a data link: a value outside the first name's range gives its owner the second name.
    pub(crate) value_tests: Vec<(Name, Name)>,
    /// For a data link: the link that says that a value is not held.
    pub(crate) denial: Option<Link>,
    /// For an object link: the name that sends [`Name::MARKER`] to everything it reaches.
    pub(crate) probe: Option<Name>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Links(Vec<LinkInfo>);

impl Links {
    /// Adds a link and its inverse.
    pub(crate) fn add(&mut self, property: Option<Id>, is_data: bool) -> Link {
        let link = Link(self.0.len() as u32);
        for own in [link, link.inverse()] {
            self.0.push(LinkInfo { property, is_data, supers: smallvec::smallvec![own], ..LinkInfo::default() });
        }
        link
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Link> + use<> {
        (0..self.0.len() as u32).map(Link)
    }

    pub(crate) fn of(&self, link: Link) -> &LinkInfo {
        &self.0[link.0 as usize]
    }

    pub(crate) fn of_mut(&mut self, link: Link) -> &mut LinkInfo {
        &mut self.0[link.0 as usize]
    }

    #[inline]
    pub(crate) fn implies(&self, sub: Link, sup: Link) -> bool {
        self.of(sub).supers.contains(&sup)
    }

    /// Whether edges with these links may not join the same two nodes.
    pub(crate) fn excludes(&self, one: Link, other: Link) -> bool {
        self.of(one).excluded.iter().any(|&excluded| self.implies(other, excluded))
    }
}
