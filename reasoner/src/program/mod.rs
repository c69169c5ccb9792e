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
mod safe_rules;

pub(crate) use compiled::{Key, Meaning, Program, Rule};
pub(crate) use fact::{Fact, fresh_id, is_fresh};
pub(crate) use links::{Count, Link, Links};
pub(crate) use name::{Focus, Name, Names};
pub(crate) use safe_rules::{
    BodyAtom, BuiltInAtom, FEW_CANDIDATES, HeadAtom, MOST_COMPUTED_VALUES, PathState, Predicate, SafeRule, SafeRules,
};
