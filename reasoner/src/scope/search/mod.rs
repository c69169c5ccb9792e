//! Finding justifications by testing subsets of the assertions, for goals that the rule engine cannot list.

mod assertions;
mod clusters;
mod found;
mod goals;
mod oracle;
mod session;
mod tester;

pub use oracle::{Oracle, Survey};
pub(super) use session::{Session, Shared};
