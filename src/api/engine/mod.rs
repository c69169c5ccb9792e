//! Runs a request's operations in order under one semantics, and changes nothing.

mod owl;
mod plain;
mod priority;
mod protect;
mod recipe;
mod remarks;
mod sequence;
mod spelling;
mod ties;
mod workspace;

pub(super) use owl::Owl;
pub(super) use plain::plan_plain;
#[cfg(feature = "server")]
pub(super) use priority::priority_property;
pub(super) use protect::Protection;
pub(super) use recipe::Recipe;
pub(super) use sequence::{Engine, Method};
pub(super) use spelling::{misspelt_in_constraints, unknown_in_facts, unknown_in_query, unknown_in_request};
