//! RDF in memory: interned terms, and quads of them.

mod dataset;
mod labels;
mod prefixes;
mod quoting;
mod tags;
mod terms;
pub(crate) mod triple_terms;
pub(crate) mod vocab;

pub(crate) use dataset::{Dataset, Edit, Quad};
pub(crate) use labels::Namebook;
pub(crate) use owlrev_reasoner::{Graph, Id, IdMap, Triple};
pub(crate) use prefixes::Prefixes;
pub(crate) use quoting::{contained, is_layout_control, quoted, unquoted};
pub(crate) use tags::without_direction;
pub(crate) use terms::Terms;
