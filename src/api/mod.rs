//! The public interface: a knowledge base, and what can be asked of it and done to it.

mod answer;
mod check;
mod choice;
mod compare;
mod constraints;
mod engine;
mod explain;
mod expressions;
mod fact;
pub(crate) mod guide;
mod input;
mod knowledge_base;
mod options;
mod patch;
#[cfg(any(feature = "cli", feature = "server"))]
pub(crate) mod picks;
mod plan;
mod planning;
mod rdfs;
mod reasoning;
pub(crate) mod report;
mod save;
mod semantics;
#[cfg(feature = "server")]
mod served;
mod stack;
mod verdict;

pub use answer::{Answer, Entailment, ResultsFormat};
pub use check::{Check, Loaded};
pub use choice::{Alternative, Choice, Reason, ReasonKind};
pub use compare::Comparison;
pub use constraints::{Violation, Violations};
pub use explain::{Axiom, Explained, Justification};
pub use fact::Fact;
pub use input::{OpenOptions, Source, Sparql};
pub use knowledge_base::KnowledgeBase;
pub use options::{PlanOptions, Ties};
pub use patch::Patch;
pub use plan::{Plan, Status};
pub use rdfs::Rewriting;
pub use save::Saving;
pub use semantics::Semantics;
#[cfg(feature = "server")]
pub(crate) use served::{Contents, Step, number};
#[cfg(any(feature = "cli", feature = "server"))]
pub(crate) use stack::STACK_SIZE;
#[cfg(feature = "server")]
pub(crate) use stack::mark_stack_large;
#[cfg(feature = "cli")]
pub(crate) use stack::on_large_stack;
pub use verdict::Verdict;
