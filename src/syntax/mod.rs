//! The formats: parsing a text into triples, writing triples as a text, and editing a text in place.

pub(crate) mod archives;
pub(crate) mod axioms;
pub(crate) mod digest;
pub(crate) mod document;
pub(crate) mod editing;
pub(crate) mod format;
mod functional;
pub(crate) mod iri;
mod jsonld;
pub(crate) mod limits;
mod manchester;
pub(crate) mod obo;
mod owlxml;
mod rdfxml;
pub(crate) mod reading;
mod turtle;
mod writing;
pub(crate) mod xml;

pub use format::Format;
