//! RDF/XML.

mod edit;
mod literal;
mod parse;
mod write;

pub(super) use edit::RdfXmlEditor;
pub(super) use parse::parse;
pub(super) use write::{Writer, header};
