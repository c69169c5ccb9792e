//! Whether the stored facts meet the constraints.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::index::Index;
use super::rule::Pattern;
use super::search::{Search, StoredFacts};
use super::wording;
use crate::error::Result;
use crate::store::Triple;

/// A fact that lacks a witness, or the one or two facts that a negative constraint forbids.
#[derive(Debug, Clone)]
pub(crate) struct Violation {
    pub(crate) constraint: Arc<str>,
    pub(crate) facts: Vec<Triple>,
    /// One line for people, which names the facts and the constraint.
    pub(crate) message: String,
}

/// A fact that clashes with many others is reported with one of them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Violations {
    pub(crate) count: usize,
    /// The first of them, in the order of the facts.
    pub(crate) listed: Vec<Violation>,
}

impl Violations {
    fn add(&mut self, limit: usize, violation: impl FnOnce() -> Violation) {
        self.count += 1;
        if self.listed.len() < limit {
            self.listed.push(violation());
        }
    }

    /// The heading, followed by a line for each violation.
    pub(super) fn under(&self, heading: &str) -> String {
        wording::list(heading, self.listed.iter().map(|violation| violation.message.clone()), self.count)
    }
}

/// The violations that these stored facts take part in.
pub(super) fn violations(
    index: &Index,
    store: StoredFacts<'_>,
    facts: impl Iterator<Item = Triple>,
    limit: usize,
) -> Result<Violations> {
    find(index, store, facts, limit, |search, pattern| search.exists(pattern))
}

/// The violations within a closed set of insertions, whose open witnesses have been found elsewhere.
pub(super) fn violations_within(index: &Index, insertions: StoredFacts<'_>) -> Result<Violations> {
    find(index, insertions, insertions.graph.iter(), wording::LISTED, |_, pattern| pattern.can_exist(insertions.terms))
}

fn find(
    index: &Index,
    store: StoredFacts<'_>,
    facts: impl Iterator<Item = Triple>,
    limit: usize,
    is_met: impl Fn(&mut Search<'_>, Pattern) -> bool,
) -> Result<Violations> {
    let mut search = Search::new(store);
    let mut found = Violations::default();
    let mut reported = FxHashSet::default();
    for fact in facts {
        search.spend(1)?;
        for (rule, pattern) in index.needs(store.terms, fact) {
            if !is_met(&mut search, pattern) {
                found.add(limit, || Violation {
                    constraint: rule.text.clone(),
                    facts: vec![fact],
                    message: wording::need(store, fact, rule, pattern, &mut 0),
                });
            }
        }
        for threat in index.threats(fact) {
            let Some(partner) = search.partner(&threat, fact)? else { continue };
            // The text is shared by the two ways into a constraint.
            if reported.insert((threat.rule.text.as_ptr(), fact.min(partner), fact.max(partner))) {
                found.add(limit, || {
                    let facts = if partner == fact { vec![fact] } else { vec![fact, partner] };
                    let message = wording::clash(store, &facts, threat.rule);
                    Violation { constraint: threat.rule.text.clone(), facts, message }
                });
            }
        }
    }
    Ok(found)
}

/// Whether a store that met the constraints still does after these facts came or went.
pub(super) fn is_still_valid(index: &Index, store: StoredFacts<'_>, changed: &[Triple]) -> Result<bool> {
    let mut search = Search::new(store);
    let mut seen = FxHashSet::default();
    for &gone in changed.iter().filter(|&&fact| !store.graph.contains(fact)) {
        search.spend(1)?;
        for support in index.supports(gone) {
            let dependents = support.dependents();
            if (!dependents.is_crowded(store.graph) || seen.insert((support.number, dependents)))
                && !search.exists(support.witnesses)
                && dependents.matches(store.graph).any(|fact| support.is_needed_by(store.terms, fact))
            {
                return Ok(false);
            }
        }
    }
    let present = changed.iter().copied().filter(|&fact| store.graph.contains(fact));
    Ok(violations(index, store, present, 0)?.count == 0)
}
