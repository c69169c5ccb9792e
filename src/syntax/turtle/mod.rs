//! Turtle, TriG, N-Triples and N-Quads, which share one parser and one editor.

mod amend;
mod document;
mod edit;
mod literal;
mod neighbours;
mod parse;
mod write;

pub(super) use document::parse;
pub(super) use edit::TurtleEditor;
pub(super) use write::{TurtleWriter, term};
