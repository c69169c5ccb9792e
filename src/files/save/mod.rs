//! Writes a changed knowledge base: to one new document, or over the files that it came from.

mod axiom_nodes;
mod render;
mod route;
mod snapshot;

pub(crate) use snapshot::Snapshot;
