//! The RDFS part of a graph's schema.

mod read;
mod relations;

pub(super) use read::LIST_PREDICATES;
pub(crate) use relations::Schema;
pub(super) use relations::{AXIOM_PREDICATES, Closed, is_reserved};
