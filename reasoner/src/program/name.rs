//! Names, which stand for classes, data ranges and parts of axioms.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

/// A class, a data range, or a part of an axiom.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name(pub(crate) u32);

impl Name {
    pub(crate) const THING: Self = Self(0);
    pub(crate) const NOTHING: Self = Self(1);
    pub(crate) const LITERAL: Self = Self(2);
    /// Holds of the individuals that have an id, and of no anonymous successor.
    pub(crate) const INDIVIDUAL: Self = Self(3);
    /// Occurs in no axiom. Questions about a property send it along that property and see where it arrives.
    pub(crate) const MARKER: Self = Self(4);
    /// Marks the contexts that are labels in the rule engine, which draws their edges to nominals itself.
    pub(crate) const NAMED: Self = Self(5);
    /// Marks the labels that take all heads of each disjunction, in their successors too.
    pub(crate) const WIDENED: Self = Self(6);
    /// The number of these fixed names.
    pub(crate) const FIXED: usize = 7;

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type Names = SmallVec<[Name; 4]>;

/// The names that can bear on a clash or on some goals.
#[derive(Debug, Clone, Default)]
pub(crate) struct Focus(pub(super) FixedBitSet);
