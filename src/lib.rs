//! SPARQL Update that respects OWL 2 DL and RDFS entailment.

mod constraints;
mod control;
mod entail;
mod error;
mod kb;
mod owl;
mod plan;
mod rdfs;
mod revise;
mod sparql;
mod store;

pub use control::{Control, Progress};
pub use error::{Error, Location};
