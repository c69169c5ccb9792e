//! SPARQL over stored or entailed facts.

mod facts;

pub(crate) use facts::Facts;
