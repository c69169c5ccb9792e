//! OWL Manchester syntax.

mod expressions;
mod keywords;
mod parse;
mod write;

pub(super) use parse::parse;
pub(super) use write::document;
