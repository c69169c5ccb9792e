//! What the rule engine knows of a stored graph.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::labels::{LabelId, Labels, Proxy};
use super::overlay::Lists;
use super::sightings::StoredSightings;
use crate::facts::{Id, IdMap};
use crate::program::{Link, Name};

/// An edge that a restriction forces, as seen from one of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct DerivedEdge {
    pub(super) link: Link,
    pub(super) to: Id,
    /// Whether the restriction is at this end.
    pub(super) is_own: bool,
    /// Whether an upper bound made the far end the witness of a lower one. Otherwise the restriction names it.
    pub(super) is_by_merging: bool,
}

#[derive(Clone)]
pub(crate) struct Bound {
    pub(super) labels: Arc<Labels>,
    /// The label of an individual of which nothing is known.
    pub(super) plain: LabelId,
    pub(super) label_of: IdMap<LabelId>,
    pub(super) edges: Lists<Id, DerivedEdge>,
    /// For an individual that is the same as another, the one that stands for their class.
    pub(super) representative: Lists<Id, Id>,
    /// The class of each such representative.
    pub(super) members: Lists<Id, Id>,
    /// Individuals by the hash of the values that they have, or once had, for a key.
    pub(super) keyed: Lists<u64, Id>,
    /// For a nominal, the anonymous elements that it is or once was.
    pub(super) proxies: Lists<Id, Proxy>,
    pub(super) sightings: StoredSightings,
    /// The individuals where a clash may arise.
    pub(super) clashing: BTreeSet<Id>,
    /// Whether a choice has ever been met.
    pub(super) has_doubts: bool,
    /// Whether a rule has ever merged two individuals.
    pub(super) has_merged: bool,
}

impl Bound {
    pub(super) fn empty(labels: Labels, plain: LabelId) -> Self {
        Self {
            labels: Arc::new(labels),
            plain,
            label_of: IdMap::default(),
            edges: Lists::default(),
            representative: Lists::default(),
            members: Lists::default(),
            keyed: Lists::default(),
            proxies: Lists::default(),
            sightings: StoredSightings::default(),
            clashing: BTreeSet::new(),
            has_doubts: false,
            has_merged: false,
        }
    }

    pub(crate) fn has(&self, individual: Id, name: Name) -> bool {
        self.labels.get(self.label_of.get(individual)).context().has(name)
    }
}
