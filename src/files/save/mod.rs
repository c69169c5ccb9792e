//! Writes a changed knowledge base: to one new document, or over the files that it came from.

mod axiom_nodes;
#[cfg(feature = "server")]
mod preview;
mod render;
mod route;
mod snapshot;

#[cfg(feature = "server")]
pub(crate) use preview::EditedFile;
pub(crate) use snapshot::Snapshot;
