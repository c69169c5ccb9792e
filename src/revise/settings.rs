use crate::store::Triple;

/// A way to choose among candidate deletions or repairs. Criteria in a list apply one after the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// Keeps every candidate.
    Any,
    /// Keeps those that remove the fewest assertions.
    Maxichoice,
    /// Keeps those that remove the fewest at each priority level, from the highest down.
    Priority,
    /// Keeps the repairs that drop the fewest inserted assertions.
    Brave,
    /// Keeps the repairs that drop the fewest old assertions.
    Cautious,
    /// Last in a list: removes the union of the candidates left.
    Meet,
    /// Alone, for repairs: drops the whole insertion on any conflict.
    Fainthearted,
    /// Keeps those that remove the fewest assertions that mention no individual of the request.
    Near,
}

/// How implementations are compared. The lists have been validated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) delete: Vec<Criterion>,
    pub(crate) insert: Vec<Criterion>,
    /// The weights of successful deletions and insertions, when the semantics is query-driven.
    pub(crate) weights: Option<(u64, u64)>,
}

impl Selection {
    pub(crate) fn uses(&self, criterion: Criterion) -> bool {
        self.delete.contains(&criterion) || self.insert.contains(&criterion)
    }
}

/// What to report of the best outcomes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listing {
    /// One of them, the same for the same input.
    First,
    /// The assertions common to all of them.
    Meet,
    /// Each choice, with at most this many options.
    Options(usize),
}

pub(crate) struct Settings<'a> {
    pub(crate) selection: Selection,
    pub(crate) listing: Listing,
    pub(crate) is_protected: &'a (dyn Fn(Triple) -> bool + Sync),
    /// Whether an assertion mentions none of the individuals in the request.
    pub(crate) is_far: &'a (dyn Fn(Triple) -> bool + Sync),
    /// The level of an assertion, and whether the request inserts it. Higher is kept longer; only the order counts.
    pub(crate) priority: &'a (dyn Fn(Triple, bool) -> i64 + Sync),
}
