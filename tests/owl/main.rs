//! The OWL semantics and the reasoner behind them, against the paper, the definitions and fresh loads.
#![cfg(test)]

mod axioms;
mod brute_force;
mod cliffs;
mod data;
mod definitions;
mod engines;
mod logic;
mod losses;
mod models;
mod paper;
mod published;
mod random;
#[path = "../support/mod.rs"]
mod support;
mod walk;

use std::collections::BTreeSet;

use owlrev::{Format, KnowledgeBase, Plan, Source};

type Facts = BTreeSet<String>;

/// A document in functional syntax with these axioms.
fn document(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/>)\nOntology(\n{axioms}\n)\n")
}

fn open(axioms: &str) -> KnowledgeBase {
    KnowledgeBase::open([Source::bytes("kb.ofn", document(axioms), Format::Functional)]).unwrap()
}

/// A folder whose `kb.ofn` holds these axioms.
fn folder(axioms: &str) -> support::Folder {
    let folder = support::Folder::new();
    folder.write("kb.ofn", document(axioms));
    folder
}

fn texts<'a>(facts: impl Iterator<Item = owlrev::Fact<'a>>) -> Facts {
    facts.map(|fact| fact.to_string()).collect()
}

/// What each outcome of a plan removes and adds, once for each combination of options.
fn outcomes(plan: &Plan) -> Vec<(Facts, Facts)> {
    let mut outcomes = vec![(texts(plan.removed()), texts(plan.added()))];
    for choice in plan.choices() {
        assert!(choice.is_complete());
        let extend = |(removed, added): &(Facts, Facts)| {
            let with =
                |option: owlrev::Alternative<'_>| (removed | &texts(option.removed()), added | &texts(option.added()));
            choice.options().map(with).collect::<Vec<_>>()
        };
        outcomes = outcomes.iter().flat_map(extend).collect();
    }
    outcomes.sort();
    outcomes
}
