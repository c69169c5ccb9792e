//! Finds the file for an `owl:imports` on disk. The network is never used.

mod catalog;
mod catalogs;
mod headerless;
mod missing;
mod namesakes;

pub(super) use catalog::{same_ontology, without_separator};
pub(super) use catalogs::{CATALOG, Catalogs, Mapped};
pub(super) use headerless::{defining_ontologies, described_namespaces, is_joined};
pub(super) use missing::{MissingImport, missing_imports};
pub(super) use namesakes::namesakes;
