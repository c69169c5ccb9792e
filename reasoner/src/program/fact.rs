//! Assertions in the terms of the compiled schema.

use super::links::Link;
use super::name::Name;
use crate::facts::Id;

/// A compiled assertion.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Member(Id, Name),
    Edge(Link, Id, Id),
    Value(Link, Id, Id),
    Same(Id, Id),
    Different(Id, Id),
    /// A position in `distinct_groups`.
    AllDifferent(u32),
    /// The individual does not have the name. Only denied goals take this form.
    Lacks(Id, Name),
    /// No assertion: it lets a tableau work on an individual that it has put off.
    Resume(Id),
}

impl Fact {
    /// The name that the fact denies, which a tableau must have in focus.
    pub(crate) fn goal(self) -> Option<Name> {
        if let Self::Lacks(_, name) = self { Some(name) } else { None }
    }
}

/// The links of a property; an undeclared one may have both.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Property {
    pub(crate) object: Option<Link>,
    pub(crate) data: Option<Link>,
}

const FIRST_FRESH: u32 = u32::MAX - (1 << 16);

/// An id outside every dictionary, for an arbitrary individual or value. Odd numbers count as named individuals.
pub(crate) const fn fresh_id(number: u32) -> Id {
    Id(FIRST_FRESH + 1 + number)
}

pub(crate) fn is_fresh(id: Id) -> bool {
    id.0 > FIRST_FRESH
}
