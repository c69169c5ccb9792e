//! The public interface: a knowledge base, and what can be asked of it and done to it.

mod answer;
mod axiom;
mod check;
mod choice;
mod coherence;
mod compare;
mod constraints;
mod explain;
mod fact;
mod input;
mod knowledge_base;
mod labels;
mod patch;
mod plan;
mod planning;
mod rdfs;
mod save;
mod verdict;

pub(crate) use answer::PreparedQuery;
pub use answer::{Answer, Entailment, ResultsFormat};
pub use axiom::Axiom;
pub use check::{Check, Loaded};
pub use choice::{Alternative, Choice, Reason, ReasonKind};
pub use coherence::Coherence;
pub use compare::Comparison;
pub use constraints::{Violation, Violations};
pub use explain::{ArgumentStep, Explained, Justification};
pub use fact::Fact;
#[cfg(feature = "server")]
pub(crate) use fact::Names;
pub use input::{OpenOptions, Source, Sparql};
pub use knowledge_base::KnowledgeBase;
pub(crate) use labels::LabelExtent;
pub use labels::Labeller;
#[cfg(all(feature = "cli", feature = "remote"))]
pub(crate) use patch::Destination;
pub use patch::Patch;
pub(crate) use plan::Thoroughness;
pub use plan::{Plan, Status};
pub use rdfs::Rewriting;
pub use save::Saving;
pub use verdict::Verdict;

pub use crate::planner::{PlanOptions, Revise, Semantics, Ties};
