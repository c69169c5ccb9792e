//! Turtle, TriG, N-Triples and N-Quads, which share one parser and one editor.

mod amend;
mod document;
mod edit;
mod folding;
mod literal;
mod neighbours;
mod parse;
mod quoting;
mod site;
mod terms;
mod write;

pub(super) use document::parse;
pub(super) use edit::TurtleEditor;
pub(super) use folding::{Folded, drop_encoding_types};
pub(super) use write::{TurtleWriter, term};
