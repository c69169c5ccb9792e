//! Whether an assertion is about the individuals that an operation names.

use std::sync::OnceLock;

use owlrev_reasoner::model::{Assertion, Class};
use rustc_hash::FxHashSet;

use crate::entail::Theory;
use crate::plan::Revision;
use crate::store::{Id, Prefixes, Triple};

/// The individuals in the facts to delete and insert.
pub(super) struct Vicinity<'a> {
    theory: &'a Theory,
    requested: &'a [&'a [Triple]],
    /// Most large requests remove nothing, and never ask.
    named: OnceLock<FxHashSet<Id>>,
}

impl<'a> Vicinity<'a> {
    pub(super) fn new(theory: &'a Theory, requested: &'a [&'a [Triple]]) -> Self {
        Self { theory, requested, named: OnceLock::new() }
    }

    /// Whether it mentions none of those individuals.
    pub(super) fn is_far(&self, triple: Triple) -> bool {
        let named = self.named.get_or_init(|| {
            let facts = self.requested.iter().copied().flatten();
            facts.flat_map(|&fact| self.individuals(fact)).collect()
        });
        !self.individuals(triple).iter().any(|individual| named.contains(individual))
    }

    /// Points to `near` if the revision removes an assertion about other individuals.
    pub(super) fn warning(&self, revision: &Revision, prefixes: &Prefixes) -> Option<String> {
        if self.requested.iter().all(|facts| facts.is_empty()) {
            return None;
        }
        let mut far: Vec<Triple> = revision.changes().flat_map(|change| &change.remove).copied().collect();
        far.retain(|&triple| self.is_far(triple) && !self.individuals(triple).is_empty());
        let first = *far.first()?;
        far.sort_unstable();
        far.dedup();
        let verb = if revision.shared.remove.contains(&first) { "the plan removes" } else { "an option removes" };
        let others = match far.len() - 1 {
            0 => String::new(),
            more => format!(" (and {more} more like it)"),
        };
        Some(format!(
            "{verb} {}{others}, which mentions no individual that the update names; \
             --semantics near stays with those individuals where it can",
            self.theory.show(prefixes, first)
        ))
    }

    fn individuals(&self, triple: Triple) -> Vec<Id> {
        let ontology = self.theory.ontology();
        let terms = self.theory.terms();
        match ontology.assertion(terms, triple) {
            None => Vec::new(),
            Some(
                Assertion::Class(Class::Named(_), one) | Assertion::Data(_, one, _) | Assertion::NotData(_, one, _),
            ) => {
                vec![one]
            }
            Some(
                Assertion::Object(_, one, other) | Assertion::NotObject(_, one, other) | Assertion::Same(one, other),
            ) => {
                vec![one, other]
            }
            Some(Assertion::Different(individuals)) => individuals,
            Some(ref assertion @ Assertion::Class(_, member)) => {
                let signature = &ontology.signature;
                let kinds = [&signature.classes, &signature.object_properties, &signature.data_properties];
                let is_individual = |id: &Id| !terms.is_literal(*id) && !kinds.iter().any(|kind| kind.contains(id));
                assertion.entities().into_iter().filter(is_individual).chain([member]).collect()
            }
        }
    }
}
