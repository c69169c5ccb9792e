//! What a bounded search has listed of a goal, and the bounds.

use super::assertions::Positions;

/// Knowing all justifications lets a problem split and be solved in one piece, so listing them is worth a try.
/// Past these limits they are left to be found as the optimiser needs them.
pub(super) const LISTING_EFFORT: usize = 1000;
const MOST_BRANCHING: usize = 60;

/// Whether there are too many justifications to go on listing. Those of one assertion do not widen the tree.
pub(super) fn are_too_many<T>(known: &[Vec<T>]) -> bool {
    known.iter().filter(|set| set.len() > 1).count() >= MOST_BRANCHING
}

/// The justifications of a goal that have been found.
#[derive(Debug, Clone, Default)]
pub(super) struct Found {
    pub(super) sets: Vec<Positions>,
    pub(super) is_complete: bool,
}
