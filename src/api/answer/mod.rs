//! SPARQL queries, and their answers.

mod asking;
mod options;
mod whole;
mod writing;

pub(crate) use asking::PreparedQuery;
pub use options::{Entailment, ResultsFormat};
pub use whole::Answer;
