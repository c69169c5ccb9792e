//! The compiled schema: clauses over names, shared by the rule engine and the tableau.
//!
//! Every class expression becomes a [`Name`]. A name holds at a node only if something forces it, so clauses fire
//! on positive evidence alone, and most of them are Horn.

mod compiled;
mod fact;
mod focus;
mod links;
mod name;
mod reading;

pub(crate) use compiled::{Key, Meaning, Program, Rule};
pub(crate) use fact::{Fact, fresh_id, is_fresh};
pub(crate) use links::{Count, Link, Links};
pub(crate) use name::{Focus, Name, Names};
