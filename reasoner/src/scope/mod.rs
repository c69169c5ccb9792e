//! Questions about a set of assertions, each put to the cheapest engine that answers it exactly.

mod equals;
mod goal;
mod inquiries;
mod losses;
mod memberships;
mod parts;
mod queries;
mod search;
mod state;
mod support;
mod taxonomy;
mod values;

pub use losses::LossSearch;
pub use search::{Oracle, Survey};
pub use state::Scope;
pub use support::Support;
