//! OWL/XML.

mod parse;
mod write;

pub(super) use parse::parse;
pub(super) use write::{Writer, document};
