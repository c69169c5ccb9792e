//! The RDFS semantics: materialisation, reduction, cuts, disjointness and rewriting.
//!
//! Each of the four rules has one assertion among its premises. So once the schema is closed, all
//! that a fact implies is a table lookup, and nothing here iterates to a fixpoint over the data.

mod cut;
mod disjoint;
mod draft;
mod entailed;
mod normalize;
mod operation;
mod relation;
mod rewrite;
mod rules;
mod schema;
mod semantics;
mod state;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use rewrite::Rewriter;
pub(crate) use schema::Schema;
pub(crate) use semantics::Semantics;
pub(crate) use state::{Advance, PlannedChange, State};
pub(crate) use store::UpdateTarget;
