//! Loads files, and the files that they import, into one dataset.

mod gathering;
mod input;
mod loader;
mod relabel;

pub(crate) use input::Input;
pub(crate) use loader::{LoadOptions, Loaded, load, load_beside};
