//! Justifications among axioms as well as assertions. Each test compiles a small module and asks it one question.

mod argument;
mod coherence;
mod hierarchies;
mod inquiry;
mod islands;
mod pool;
mod prover;
mod thesis;
mod weakening;

pub use coherence::{empty_properties, root_groups};
pub use inquiry::{Inquiry, Proof};
pub use pool::PremisePool;
pub use prover::Prover;
pub use thesis::Thesis;
