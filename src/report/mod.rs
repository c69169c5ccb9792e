//! Reports as text for people and as JSON for programs.

mod arguments;
mod coherence;
mod comparison;
mod json;
mod legend;
mod losses;
mod page;
mod plan_text;
mod text;
#[cfg(feature = "cli")]
mod warnings;

pub(crate) use coherence::{CoherenceJson, show_lost_subsumptions};
pub(crate) use json::{ComparisonJson, ErrorJson, JustificationJson, PlanJson, sorted};
pub(crate) use page::{Page, Style, Tone, counted, grouped, printable};
#[cfg(feature = "cli")]
pub(crate) use warnings::WarningBudget;
