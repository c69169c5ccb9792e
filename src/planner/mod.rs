//! Holds what is known, and runs a request's operations on it in order under one semantics. Planning changes nothing.

mod axiom_request;
mod axioms;
mod copying;
mod cuts;
mod derived;
mod expressions;
mod knowledge;
mod losses;
mod matching;
mod mend;
mod nearness;
mod options;
mod owl;
mod plain;
mod priority;
mod protect;
mod recipe;
mod remarks;
mod revisable;
mod schema_notes;
mod selection;
mod semantics;
mod sequence;
mod spelling;
mod subsumptions;
mod ties;
mod workspace;

pub(crate) use derived::{State, warnings_of};
pub(crate) use expressions::with_entailed;
pub(crate) use knowledge::{Knowledge, next_version};
pub(crate) use losses::LossFinder;
pub use matching::Entailment;
#[cfg(feature = "server")]
pub(crate) use options::Protected;
pub use options::{PlanOptions, Revise, Ties};
pub(crate) use owl::Owl;
pub(crate) use plain::plan_plain;
#[cfg(feature = "server")]
pub(crate) use priority::priority_property;
pub(crate) use protect::Protection;
pub(crate) use recipe::Recipe;
pub(crate) use schema_notes::SchemaNotes;
pub use semantics::Semantics;
pub(crate) use semantics::named;
pub(crate) use sequence::{Engine, Method};
pub(crate) use spelling::{misspelt_in_constraints, unknown_in_facts, unknown_in_query, unknown_in_request};
