//! The OBO flat file format, by the OBO 1.4 mapping to OWL.

mod draft;
mod identifiers;
mod layout;
mod meaning;
mod outline;
mod parse;
mod proof;
mod restrictions;
mod spell;
mod tags;
mod translator;
mod values;
mod write;

pub(crate) use outline::has_comment_lines;
pub(super) use parse::parse;
pub(crate) use write::{document, edit};
