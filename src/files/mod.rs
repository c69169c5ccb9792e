//! Files: loading a knowledge base from them, and writing it back.

mod disk;
mod documents;
mod imports;
mod load;
mod save;
#[cfg(test)]
mod tests;
mod text;

#[cfg(feature = "server")]
pub(crate) use disk::Fingerprint;
pub(crate) use disk::Staged;
pub(crate) use documents::Documents;
pub(crate) use load::{Input, LoadOptions, Loaded, load, load_beside};
#[cfg(feature = "server")]
pub(crate) use save::EditedFile;
pub(crate) use save::Snapshot;
pub(crate) use text::read_text;
