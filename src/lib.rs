//! SPARQL Update that respects OWL 2 DL and RDFS entailment.
//!
#![doc = include_str!("../docs/library.md")]
#![cfg_attr(
    not(all(feature = "cli", feature = "server", feature = "remote")),
    allow(dead_code, unused_imports, reason = "some private items serve only the features that are left out")
)]

mod api;
#[cfg(any(feature = "cli", feature = "server"))]
mod choosing;
#[cfg(feature = "cli")]
mod cli;
mod constraints;
mod control;
mod entail;
mod error;
mod files;
mod owl;
mod plan;
mod planner;
mod rdfs;
#[cfg(all(feature = "cli", feature = "remote"))]
mod remote;
mod report;
mod revise;
#[cfg(feature = "server")]
mod server;
mod sparql;
mod stack;
mod store;
mod syntax;

pub use api::{
    Alternative, Answer, ArgumentStep, Axiom, Check, Choice, Coherence, Comparison, Entailment, Explained, Fact,
    Justification, KnowledgeBase, Labeller, Loaded, OpenOptions, Patch, Plan, PlanOptions, Reason, ReasonKind,
    ResultsFormat, Revise, Rewriting, Saving, Semantics, Source, Sparql, Status, Ties, Verdict, Violation, Violations,
};
/// The entry point of the `owlrev` binary. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command;
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use control::{Control, Progress};
pub use error::{Error, Location};
/// The crate of the RDF terms that the interface takes and gives.
pub use oxrdf;
pub use revise::Criterion;
pub use syntax::Format;
