//! The OWL semantics: from the facts to delete and insert to the best changes.
//!
//! [`evidence`] gathers justifications and conflicts, [`split`] cuts them into independent problems, [`solve`]
//! finds the best outcomes of each shape of problem once, and [`assemble`] turns those into a revision.

mod assemble;
mod axioms;
mod base;
mod evidence;
mod fallback;
mod hitting;
mod joint;
mod keeping;
mod operations;
mod optimiser;
mod problem;
mod pruning;
mod refusal;
mod regroup;
mod sat;
mod search;
mod searcher;
mod settings;
mod solution;
mod solve;
mod split;
mod totalizer;

pub(crate) use axioms::{repair_schema, update_schema};
pub(crate) use base::Base;
pub(crate) use keeping::{keep_implied, keep_implied_in_repair};
pub(crate) use operations::{refuse_inconsistent, repair, simple, update};
pub use settings::Criterion;
pub(crate) use settings::{Listing, Selection, Settings};
