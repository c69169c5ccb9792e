//! The derivation rules, under the names that Motik, Shearer and Horrocks give them (JAIR 2009).
//!
//! Each is drawn as premises over a conclusion. `A`, `B` are names, `R`, `S` are links, and `s`, `t` are nodes.

pub(super) mod all_different;
pub(super) mod at_least;
pub(super) mod at_most;
pub(super) mod disjunctions;
pub(super) mod facts;
pub(super) mod keys;
mod merging;
mod nominals;
mod paths;
pub(super) mod propagation;
pub(super) mod safe_rules;
pub(super) mod values;
