//! The OWL reading of an RDF graph: the W3C "Mapping to RDF Graphs" in reverse.

mod axiom_parts;
mod kinds;
mod ontology;
mod orphans;
mod parts;
mod print;
mod read;
mod reifications;
mod request;
#[cfg(test)]
mod tests;
mod triple_kind;
mod unique_names;

pub(crate) use ontology::{Meaning, Ontology};
pub(crate) use orphans::take_annotations_along;
pub(crate) use print::Printer;
pub(crate) use read::Hints;
pub(crate) use request::Requested;
