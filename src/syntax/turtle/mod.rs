//! Turtle and N-Triples.

mod edit;
mod parse;
mod write;

pub(super) use edit::TurtleEditor;
pub(super) use parse::parse;
pub(super) use write::{statement, term};
