//! SPARQL over stored or entailed facts.

mod diagnose;
mod evaluate;
mod facts;
mod limits;
mod overlay;
mod parse;
mod pattern;
mod source;
mod tags;
mod template;
mod tokens;
mod walk;

pub(crate) use evaluate::{Evaluator, Results};
pub(crate) use facts::Facts;
pub(crate) use overlay::Overlay;
#[cfg(feature = "server")]
pub(crate) use parse::find_keyword;
pub(crate) use parse::{Query, Request, Text, is_query};
pub(crate) use pattern::Pattern;
pub(crate) use source::Scope;
pub(crate) use template::Filled;
pub(crate) use walk::{Shape, for_each_block, for_each_name, for_each_pattern_name};
