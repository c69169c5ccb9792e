//! What the rule engine derives, and one step of a derivation.

use smallvec::SmallVec;

use super::sightings::Sighting;
use crate::facts::{Id, Triple};
use crate::interrupt::Interrupted;
use crate::program::{Fact, Link, Name};

/// An individual having a name.
pub(crate) type Membership = (Id, Name);

/// Why the rule engine has no answer.
#[derive(Debug, Clone, Copy)]
pub(crate) enum GaveUp {
    /// Its rules are not complete here, or the doubt is too wide. The tableau takes over.
    Incomplete,
    /// A nominal has names that its anonymous neighbours were not told of.
    NominalsGrew,
    Interrupted(Interrupted),
}

impl GaveUp {
    /// Tells giving up, which has a fallback, from being interrupted.
    pub(crate) fn recover<T>(result: Result<T, Self>) -> Result<Option<T>, Interrupted> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::Incomplete | Self::NominalsGrew) => Ok(None),
            Err(Self::Interrupted(interrupted)) => Err(interrupted),
        }
    }
}

impl From<Interrupted> for GaveUp {
    fn from(interrupted: Interrupted) -> Self {
        Self::Interrupted(interrupted)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Member(Id, Name),
    /// An edge that a restriction of the first individual forces.
    Edge(Id, Link, Id),
    Same(Id, Id),
    /// The two have a common value, or a common named neighbour, along the link.
    Share(Id, Id, Link),
    /// A DL-safe rule has it as its head.
    Concluded(Fact),
    /// A path or a value that the body of such a rule can match.
    Sighted(Sighting),
    Different(Id, Id),
}

/// What an edge or a value rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ground {
    Asserted(Triple),
    Derived(Atom),
}

/// The choice that a step depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Doubt {
    /// Of a head of this rule, at this individual.
    Disjunction(Id, u32),
    /// Among the anonymous successors of the individual, or of which of its neighbours are the same.
    Successors(Id),
    /// Among the anonymous elements, anywhere, that are this nominal.
    Proxies(Id),
    /// Of whether two individuals differ, as the body of a rule needs them to.
    Difference,
}

/// Atoms and assertions that together give an atom or, with a doubt, make it possible.
#[derive(Debug, Clone, Default)]
pub(super) struct Gate {
    pub(super) premises: SmallVec<[Atom; 2]>,
    pub(super) assertions: SmallVec<[Triple; 1]>,
    pub(super) doubt: Option<Doubt>,
}

impl Gate {
    pub(super) fn doubting(doubt: Doubt) -> Self {
        Self { doubt: Some(doubt), ..Self::default() }
    }

    pub(super) fn member(mut self, individual: Id, name: Name) -> Self {
        if !matches!(name, Name::THING | Name::INDIVIDUAL | Name::LITERAL) {
            self.premises.push(Atom::Member(individual, name));
        }
        self
    }

    pub(super) fn members(self, individual: Id, names: impl IntoIterator<Item = Name>) -> Self {
        names.into_iter().fold(self, |gate, name| gate.member(individual, name))
    }

    pub(super) fn same(mut self, one: Id, other: Id) -> Self {
        if one != other {
            self.premises.push(Atom::Same(one, other));
        }
        self
    }

    pub(super) fn asserted(self, triple: Triple) -> Self {
        self.given(Ground::Asserted(triple))
    }

    pub(super) fn concluded(self, fact: Fact) -> Self {
        self.given(Ground::Derived(Atom::Concluded(fact)))
    }

    pub(super) fn given(mut self, ground: Ground) -> Self {
        match ground {
            Ground::Asserted(triple) if self.assertions.contains(&triple) => {}
            Ground::Asserted(triple) => self.assertions.push(triple),
            Ground::Derived(atom) => self.premises.push(atom),
        }
        self
    }
}
