//! OWL 2 DL reasoning over integer ids. It knows nothing of files, SPARQL or updates.

pub mod datatypes;
mod facts;
mod interrupt;
pub mod model;

pub use facts::{Graph, Id, IdMap, Lexicon, Literal, Triple};
pub use interrupt::{Interrupt, Interrupted};
