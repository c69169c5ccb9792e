//! SPARQL over stored or entailed facts.

mod algebra;
mod aliases;
mod diagnose;
mod evaluate;
mod execute;
mod expression;
mod facts;
mod filled;
mod graphs;
mod limits;
mod overlay;
mod parse;
mod pattern;
mod pool;
mod results;
mod tags;
mod template;
mod tokens;
mod walk;

pub(crate) use aliases::labels_in;
pub(crate) use evaluate::Evaluator;
pub(crate) use facts::{Facts, TripleStream};
pub(crate) use filled::Filled;
pub(crate) use graphs::Scope;
pub(crate) use overlay::Overlay;
#[cfg(feature = "server")]
pub(crate) use parse::find_keyword;
pub(crate) use parse::{Query, Request, Text, is_query};
pub(crate) use pattern::Pattern;
pub(crate) use results::{Form, Results, RowSink, TRIPLE_VARIABLES};
pub(crate) use walk::{PatternFeatures, for_each_block, for_each_name, for_each_pattern_name};
