//! The rule engine: an upper bound on what is entailed, kept as one label for each individual.
//!
//! Rules run forwards over the asserted edges, and a disjunction gives all of its heads. Anonymous successors
//! are never made: what they send back depends on the label alone, so it is part of the label's closure. Where no
//! disjunction fires the bound is exact. It knows no equality beyond asserted `owl:sameAs`; wherever more might
//! follow it declares itself [`Spoiled`], and the tableau takes over.

mod circuit;
mod closure;
mod gates;
mod inspection;
mod labels;
mod listing;
mod maintenance;
mod saturation;

pub use circuit::Circuit;
pub(crate) use listing::{Lister, Unlisted};
pub(crate) use saturation::Layer;

use std::collections::BTreeSet;
use std::sync::Arc;

use self::labels::{LabelId, Labels};
use crate::program::Name;
use crate::{Id, IdMap, Interrupted};

/// An individual having a name.
pub(crate) type Membership = (Id, Name);

/// Why the rule engine has no bound to offer.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Spoiled {
    /// Individuals may be equal, or otherwise interact, in ways that labels do not show.
    ByEquality,
    Interrupted(Interrupted),
}

impl Spoiled {
    /// Tells being spoiled, which has a fallback, from being interrupted.
    pub(crate) fn recover<T>(result: Result<T, Self>) -> Result<Option<T>, Interrupted> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::ByEquality) => Ok(None),
            Err(Self::Interrupted(interrupted)) => Err(interrupted),
        }
    }
}

impl From<Interrupted> for Spoiled {
    fn from(interrupted: Interrupted) -> Self {
        Self::Interrupted(interrupted)
    }
}

/// The labels of a stored graph.
#[derive(Clone, Default)]
pub(crate) struct Bound {
    labels: Arc<Labels>,
    label_of: IdMap<LabelId>,
    /// The individuals where a clash may arise.
    clashing: BTreeSet<Id>,
}
