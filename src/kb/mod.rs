//! Files: loading a knowledge base from them, and writing it back.

mod axiom_editor;
mod axioms;
mod digest;
mod disk;
mod documents;
mod editor;
mod format;
mod functional;
mod imports;
mod iri;
mod layout;
mod limits;
mod load;
mod manchester;
mod mishaps;
mod names;
mod owl_document;
mod owlxml;
mod parse;
mod patch;
mod quads;
mod rdfxml;
mod render;
mod route;
mod save;
mod scan;
mod sink;
mod splice;
#[cfg(test)]
mod tests;
mod text;
mod turtle;
mod whole;
mod xml;

pub(crate) use disk::Staged;
pub(crate) use documents::Documents;
pub use format::Format;
pub(crate) use iri::{file_iri, path_of_iri};
pub(crate) use load::{Input, LoadOptions, Loaded, load, load_beside};
pub(crate) use save::Snapshot;
pub(crate) use text::read_text;
