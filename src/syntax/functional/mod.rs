//! OWL functional syntax.

mod parse;
mod tokens;
mod write;

pub(super) use parse::{parse, parse_within};
pub(super) use tokens::Tokens;
pub(super) use write::{document, statement, term};
