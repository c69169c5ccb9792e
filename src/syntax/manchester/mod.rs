//! OWL Manchester syntax.

mod clauses;
mod edit;
mod expressions;
mod keywords;
mod outline;
mod parse;
mod placement;
mod portability;
mod write;

pub(super) use edit::edit;
pub(super) use parse::parse;
pub(super) use portability::portability_notice;
pub(super) use write::document;
