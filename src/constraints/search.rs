//! Searches of one graph that stay linear when many facts ask the same question.

use rustc_hash::FxHashMap;

use super::index::Threat;
use super::rule::Pattern;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Graph, Prefixes, Terms, Triple};

/// The stored facts that constraints are held against.
#[derive(Clone, Copy)]
pub(crate) struct StoredFacts<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) graph: &'a Graph,
    /// For the wording of refusals and violations.
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) control: &'a Control,
}

pub(super) struct Search<'a> {
    store: StoredFacts<'a>,
    exists: FxHashMap<Pattern, bool>,
    partners: FxHashMap<(usize, Pattern), Vec<Triple>>,
    steps: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(store: StoredFacts<'a>) -> Self {
        Self { store, exists: FxHashMap::default(), partners: FxHashMap::default(), steps: 0 }
    }

    /// Counts work, and now and then gives the caller a chance to stop it.
    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps >= 4096 {
            self.steps = 0;
            self.store.control.check()?;
        }
        Ok(())
    }

    pub(super) fn exists(&mut self, pattern: Pattern) -> bool {
        let graph = self.store.graph;
        let search = || pattern.matches(graph).next().is_some();
        if pattern.is_crowded(graph) { *self.exists.entry(pattern).or_insert_with(search) } else { search() }
    }

    /// A fact that violates the constraint together with `fact`, which may be that fact itself.
    pub(super) fn partner(&mut self, threat: &Threat<'_>, fact: Triple) -> Result<Option<Triple>> {
        let StoredFacts { terms, graph, .. } = self.store;
        let mut tried = 0;
        let violates = |partner: &Triple| {
            tried += 1;
            threat.is_violated_with(terms, *partner)
        };
        let found = match threat.partners() {
            None => Some(fact).filter(violates),
            Some(pattern) if pattern.is_crowded(graph) => {
                self.remembered(threat, pattern).iter().copied().find(violates)
            }
            Some(pattern) => pattern.matches(graph).find(violates),
        };
        self.spend(tried)?;
        Ok(found)
    }

    /// All facts that complete a violation, but perhaps not those that an earlier call gave.
    pub(super) fn take_partners(&mut self, threat: &Threat<'_>) -> Result<Vec<Triple>> {
        let StoredFacts { terms, graph, .. } = self.store;
        let Some(pattern) = threat.partners() else { return Ok(Vec::new()) };
        let violates = |partner: &Triple| threat.is_violated_with(terms, *partner);
        if !pattern.is_crowded(graph) {
            return Ok(pattern.matches(graph).filter(violates).collect());
        }
        let left = self.remembered(threat, pattern);
        let tried = left.len();
        let taken = left.extract_if(.., |partner| violates(partner)).collect();
        self.spend(tried)?;
        Ok(taken)
    }

    fn remembered(&mut self, threat: &Threat<'_>, pattern: Pattern) -> &mut Vec<Triple> {
        self.partners.entry((threat.number, pattern)).or_insert_with(|| pattern.matches(self.store.graph).collect())
    }
}
