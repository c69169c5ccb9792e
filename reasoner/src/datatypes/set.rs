//! Sets of data values.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashSet;

use super::datatype::Datatype;
use super::facets::{self, BadRestriction};
use super::line::{AND, OR, Operation};
use super::regions::Regions;
use super::value::Value;
use crate::facts::Literal;

static NOTHING: LazyLock<ValueSet> = LazyLock::new(|| ValueSet::of_regions(Regions::default()));
static EVERYTHING: LazyLock<ValueSet> = LazyLock::new(|| ValueSet::of_regions(NOTHING.regions.complement()));

/// A set of data values, closed under the Boolean operations. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct ValueSet {
    regions: Arc<Regions>,
    /// Members outside the regions.
    added: Arc<FxHashSet<Value>>,
    /// Values inside the regions that are not members.
    removed: Arc<FxHashSet<Value>>,
}

impl ValueSet {
    fn of_regions(regions: Regions) -> Self {
        Self { regions: Arc::new(regions), added: Arc::default(), removed: Arc::default() }
    }

    /// All data values, among them infinitely many of no supported datatype.
    pub fn everything() -> Self {
        EVERYTHING.clone()
    }

    /// The empty set.
    pub fn nothing() -> Self {
        NOTHING.clone()
    }

    /// `None` if the datatype is not supported.
    pub fn datatype(iri: &str) -> Option<Self> {
        Datatype::from_iri(iri).map(Regions::of_datatype).map(Self::of_regions)
    }

    /// The values of a supported datatype that meet every pair of facet IRI and literal.
    pub fn restriction(datatype: &str, facets: &[(&str, Literal<'_>)]) -> Result<Self, BadRestriction> {
        facets::restrict(datatype, facets).map(Self::of_regions)
    }

    /// Exactly these values.
    pub fn one_of(values: impl IntoIterator<Item = Value>) -> Self {
        Self { added: Arc::new(values.into_iter().collect()), ..Self::nothing() }
    }

    /// The rest of [`ValueSet::everything`].
    pub fn complement(&self) -> Self {
        Self { regions: Arc::new(self.regions.complement()), added: self.removed.clone(), removed: self.added.clone() }
    }

    /// The values in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let lists = [(self, other), (other, self)].into_iter().filter(|(set, _)| set.is_list());
        match lists.min_by_key(|(list, _)| list.added.len()) {
            Some((list, rest)) => Self::one_of(list.added.iter().filter(|value| rest.contains(value)).cloned()),
            None => self.combine(other, AND),
        }
    }

    /// The values in either set.
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, OR)
    }

    /// Whether the set is known to be no more than its added values.
    fn is_list(&self) -> bool {
        Arc::ptr_eq(&self.regions, &NOTHING.regions)
    }

    fn combine(&self, other: &Self, operation: Operation) -> Self {
        let regions = if Arc::ptr_eq(&self.regions, &other.regions) {
            self.regions.clone()
        } else {
            Arc::new(self.regions.combine(&other.regions, operation))
        };
        let mut added = FxHashSet::default();
        let mut removed = FxHashSet::default();
        for value in [&self.added, &self.removed, &other.added, &other.removed].into_iter().flat_map(|it| it.iter()) {
            match (operation(self.contains(value), other.contains(value)), regions.contains(value)) {
                (true, false) => added.insert(value.clone()),
                (false, true) => removed.insert(value.clone()),
                _ => continue,
            };
        }
        Self { regions, added: Arc::new(added), removed: Arc::new(removed) }
    }

    /// Whether the value is a member.
    pub fn contains(&self, value: &Value) -> bool {
        if self.regions.contains(value) { !self.removed.contains(value) } else { self.added.contains(value) }
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && (self.is_list() || self.regions.has_at_most(self.removed.len() as u64))
    }

    /// Every member if there are at most `limit`, otherwise `None`.
    pub fn members(&self, limit: usize) -> Option<Vec<Value>> {
        let room = limit.checked_sub(self.added.len())?.saturating_add(self.removed.len());
        let mut members = self.regions.members(room as u64)?;
        members.retain(|value| !self.removed.contains(value));
        members.extend(self.added.iter().cloned());
        Some(members)
    }
}
