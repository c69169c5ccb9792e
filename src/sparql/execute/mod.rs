//! Runs pipelines depth first, and hands each solution to a callback as soon as it is found.
//!
//! The callback can end the run, so LIMIT, ASK and EXISTS make only the lookups that their solutions need.

mod caching;
mod executor;
mod groups;
mod modifiers;
mod paths;
mod solution;

pub(super) use executor::Executor;
pub(super) use solution::{Flow, Halt, completes};
