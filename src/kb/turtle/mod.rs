//! Turtle and N-Triples.

mod parse;
mod scan;
mod write;

pub(super) use parse::parse;
pub(super) use scan::{Scanner, is_letter, is_name_char};
pub(super) use write::{statement, term};
