//! Ids, triples of ids, and their index.

mod graph;
mod id;
mod id_map;

pub use graph::Graph;
pub use id::{Id, Lexicon, Literal, Triple};
pub use id_map::IdMap;
