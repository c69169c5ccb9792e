//! The rule engine: a bound on what is entailed of the individuals, kept as one label for each.
//!
//! Rules run forwards over the edges. Anonymous successors are never made, as a label is a context of the
//! [saturation](crate::saturation) and holds what they send back. Forced equality merges individuals into classes.
//! Each disjunction is settled by a choice, so a bound with no clash is a model, and what it lacks is not entailed.
//! DL-safe rules fire on what they sight in the labels and edges, and their conclusions count as assertions do.
//!
//! Tracing a fact backwards gives its derivations. If none needs a choice, they are its justifications. Otherwise the
//! trace widens the bound where the choice was made, and ends with the few assertions that the tableau has to see.

mod atoms;
mod bound;
mod circuit;
mod cone;
mod crowds;
mod disturbance;
mod equalities;
mod erasure;
mod firing;
mod gates;
mod inspection;
mod keys;
mod labels;
mod layer;
mod listing;
mod maintenance;
mod names;
mod overlay;
mod paths;
mod premises;
mod propagation;
mod retraction;
mod returns;
mod sightings;
mod values;

pub(crate) use atoms::{GaveUp, Membership};
pub(crate) use bound::Bound;
pub use circuit::Circuit;
pub(crate) use cone::{Cone, Tracer};
pub(crate) use disturbance::{Disturbance, PathSteps, count_implied};
pub(crate) use labels::locked;
pub(crate) use layer::Layer;
pub(crate) use listing::Lister;
pub(crate) use maintenance::{Setting, above, build, build_firm, update};
pub(crate) use propagation::{assume, own_label, walk};
