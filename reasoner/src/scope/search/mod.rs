//! Finding justifications by testing subsets of the assertions, for goals that the rule engine cannot list.

mod assertions;
mod clusters;
mod goals;
mod oracle;
mod session;
mod tester;
mod tree;

pub use oracle::{Oracle, Survey};
pub(super) use session::{Session, Shared};

/// Sorted positions among the assertions of a session.
type Set = Vec<u32>;

/// The justifications of a goal that have been found.
#[derive(Debug, Clone, Default)]
struct Found {
    sets: Vec<Set>,
    is_complete: bool,
}
