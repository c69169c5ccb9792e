//! Data values, and sets of them: the OWL 2 datatype map, with dates and durations added.
//!
//! The values fall into disjoint spaces. An ordered space is a `Scale`, whose subsets are
//! unions of intervals; a space of sequences has regular subsets. A [`ValueSet`] holds one subset
//! of each space, and lists of single values to add and to leave out.

mod alphabet;
mod automaton;
mod binary;
mod builtins;
mod canonical;
mod datatype;
mod duration;
mod facets;
mod float;
mod line;
mod moment;
mod number;
mod pattern;
mod regions;
mod scale;
mod set;
mod strings;
mod tagged;
#[cfg(test)]
mod tests;
mod value;
mod words;
mod xml;

pub(crate) use builtins::BuiltIn;
pub use datatype::{NoValue, integer_bounds};
pub use facets::BadRestriction;
pub use set::ValueSet;
pub use value::Value;
