//! A whole document in any format: each job here is handed to the folder of its format.

pub(crate) mod axiom_editor;
pub(crate) mod jsonld_patch;
mod mishaps;
pub(crate) mod owl_document;
pub(crate) mod parse;
pub(crate) mod patch;
mod values;
pub(crate) mod whole;
