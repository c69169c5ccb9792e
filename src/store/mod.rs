//! RDF in memory: interned terms, and quads of them.

mod dataset;
mod prefixes;
mod tags;
mod terms;
pub(crate) mod triple_terms;
pub(crate) mod vocab;

pub(crate) use dataset::{Dataset, Edit, Quad};
pub(crate) use owlrev_reasoner::{Graph, Id, IdMap, Triple};
pub(crate) use prefixes::Prefixes;
pub(crate) use tags::without_direction;
pub(crate) use terms::Terms;
