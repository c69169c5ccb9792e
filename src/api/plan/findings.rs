//! What a plan holds of its losses.

use crate::store::Triple;

/// How far to look for losses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Thoroughness {
    Sample,
    /// All of them, and reports list them whole.
    All,
}

/// What a search for losses found.
#[derive(Clone)]
pub(crate) struct Losses {
    /// Those of every remaining outcome.
    pub(super) facts: Vec<Triple>,
    /// Those of each option, by the position of its choice. A settled choice has none.
    pub(super) of_options: Vec<Vec<Vec<Triple>>>,
    pub(super) is_complete: bool,
    pub(crate) thoroughness: Thoroughness,
    /// The knowledge base is inconsistent, so a loss is only what another option would keep.
    pub(crate) is_relative: bool,
    /// Only a part of a store was at hand.
    pub(crate) is_of_part: bool,
}
