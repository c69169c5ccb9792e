//! Consequence-based saturation of the schema (Kazakov, IJCAI 2009; Kazakov, Krötzsch and Simančík, JAR 2014).
//!
//! A *context* stands for every element that has the names of its *core*, and holds all that follows for them. A
//! successor is a pointer to another context, so cyclic definitions stay small, and a context is split only where a
//! universal sends it something that it lacks.
//!
//! A *firm* context holds what Horn-SHIQ rules derive, and so is a lower bound. A *completion* of it also settles each
//! disjunction and each crowded count. One with no clash describes a model, and so is an upper bound.

mod choices;
mod context;
mod counting;
mod engine;
mod index;
mod links;
mod table;

pub(crate) use context::{Context, ContextId, Limit, Mode, Policy, Successor};
pub(crate) use engine::Saturation;
