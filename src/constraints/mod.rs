//! Updates under constraints that the stored facts must meet, after Halfeld Ferrari and Laurent.
//!
//! A positive constraint has one atom on each side, so insertions close and removals cascade one fact at a time.

mod cascade;
mod compiled;
mod dlgp;
mod implied;
mod index;
mod rule;
mod search;
mod strict;
#[cfg(test)]
mod tests;
mod update;
mod validate;
mod wording;

pub(crate) use compiled::Constraints;
pub(crate) use dlgp::Rules;
pub(crate) use search::StoredFacts;
pub(crate) use strict::strict_schema_faults;
