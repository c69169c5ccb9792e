//! The operators, functions and aggregates of SPARQL 1.1.
//!
//! They take terms as they are stored and give terms. A value is read from a literal only where one is needed, so a
//! term that merely passes through keeps its datatype and its spelling.

mod aggregate;
mod calculator;
mod cast;
mod formula;
mod functions;
mod numeric;
mod operators;
mod ordering;
mod regexes;
mod strings;
mod temporal;
mod term;
mod value;

pub(super) use aggregate::Accumulator;
pub(super) use calculator::{Calculator, Surroundings};
pub(super) use cast::is_cast;
pub(super) use formula::Formula;
pub(super) use operators::{Arithmetic, Inequality};
pub(super) use ordering::SortKey;
pub(super) use term::TermCow;
