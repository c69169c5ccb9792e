//! From the parser's algebra to pipelines of operators, in the order in which they run.

mod arrange;
mod formulas;
mod lower;
mod numbering;
mod path;
mod pipeline;
mod table;

pub(super) use lower::{CompiledPattern, compile};
pub(super) use path::PathOfIds;
pub(super) use pipeline::{Action, Grouping, PatternTerm, Pipeline, PipelineStep, SortRule};
pub(super) use table::{SolutionTable, TableCache};
