//! JSON-LD.

mod parse;

pub(super) use parse::{JSON_LD, parse};
