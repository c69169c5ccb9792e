//! The OWL reading of an RDF graph: the W3C "Mapping to RDF Graphs" in reverse.

mod kinds;
mod ontology;
mod parts;
mod print;
mod read;
mod request;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use ontology::{Meaning, Ontology};
pub(crate) use print::Printer;
pub(crate) use read::Hints;
pub(crate) use request::Requested;
