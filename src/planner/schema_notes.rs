//! What a plan knows of the axioms that it mentions.

use std::sync::Arc;

use owlrev_reasoner::model::{Axiom, Class};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::Control;
use crate::entail::Theory;
use crate::error::Result;
use crate::owl::{Ontology, Printer};
use crate::plan::{Cause, Revision};
use crate::store::{Graph, Id, Prefixes, Terms, Triple};

/// An axiom behind fewer conflicts than this is nothing to remark on.
const MANY_CONFLICTS: usize = 3;
const SHOWN_CULPRITS: usize = 5;

#[derive(Clone, Default)]
pub(crate) struct SchemaNotes {
    /// The axioms that the plan removes, adds or reasons from, by their main triples.
    pub(crate) axioms: FxHashMap<Triple, Axiom>,
    /// The axioms behind each conflict among assertions, where they were found in time.
    pub(crate) behind: FxHashMap<Vec<Triple>, Arc<[Axiom]>>,
    /// The subsumptions that are lost with the option that lacks these premises, or with a plan that has no choice.
    pub(crate) lost: FxHashMap<Option<Vec<Triple>>, Vec<Triple>>,
    /// The other main triples that state an axiom.
    pub(super) copies: FxHashMap<Triple, Vec<Triple>>,
    /// Stored expressions that an inserted triple uses.
    pub(super) reused: FxHashSet<Id>,
    /// Set if axioms may go.
    pub(super) terms: Option<Arc<Terms>>,
}

impl std::fmt::Debug for SchemaNotes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SchemaNotes").field("axioms", &self.axioms).finish_non_exhaustive()
    }
}

impl SchemaNotes {
    /// Takes in what a later request mentions. What each lost on its own is no count for them both.
    #[cfg(feature = "cli")]
    pub(super) fn absorb(&mut self, later: Self) {
        self.axioms.extend(later.axioms);
        self.behind.extend(later.behind);
        self.lost.clear();
    }

    /// The other triples that go with the axioms among these.
    pub(super) fn dependents(&self, ontology: &Ontology, graph: &Graph, removed: &[Triple]) -> Vec<Triple> {
        let Some(terms) = &self.terms else { return Vec::new() };
        let mut mains: Vec<Triple> = removed.iter().copied().filter(|it| self.axioms.contains_key(it)).collect();
        let copies = mains.iter().filter_map(|main| self.copies.get(main)).flatten();
        let mut going: Vec<Triple> = copies.copied().filter(|&copy| graph.contains(copy)).collect();
        mains.extend(&going);
        going.extend(ontology.remains_of_axioms(terms, graph, &mains, &self.reused));
        going
    }

    /// The axioms behind the conflicts, each with the number of them that it is behind, the largest first.
    pub(crate) fn culprits<'a>(&'a self, causes: &[Cause]) -> Vec<(&'a Axiom, usize)> {
        let mut counts = FxHashMap::<&Axiom, usize>::default();
        for conflict in conflicts(causes) {
            for axiom in self.behind.get(conflict).into_iter().flat_map(|axioms| axioms.iter()) {
                *counts.entry(axiom).or_default() += 1;
            }
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable_by_key(|&(axiom, count)| (std::cmp::Reverse(count), axiom));
        counts
    }

    /// Notes the axioms behind the conflicts of a revision, and warns in it of those that are behind many.
    pub(super) fn blame(
        &mut self,
        theory: &Theory,
        prefixes: &Prefixes,
        revision: &mut Revision,
        control: &Control,
    ) -> Result<()> {
        let conflicts = conflicts(&revision.causes);
        let blamed = theory.blame(&conflicts, control)?;
        let at_least = if blamed.contains(&None) { "at least " } else { "" };
        for (conflict, axioms) in conflicts.iter().zip(blamed) {
            self.behind.extend(axioms.map(|axioms| (conflict.to_vec(), axioms)));
        }
        let printer = Printer { terms: theory.terms(), prefixes };
        let mut lines = String::new();
        let mut culprits = self.culprits(&revision.causes);
        culprits.retain(|&(_, count)| count >= MANY_CONFLICTS);
        // Every conflict climbs the hierarchies, whose links would crowd out the axioms that are more often wrong.
        culprits.sort_by_key(|&(axiom, _)| is_link(axiom));
        for (axiom, count) in culprits.into_iter().take(SHOWN_CULPRITS) {
            lines += &format!("{at_least}{count} rest on {}, ", printer.manchester_axiom(axiom));
        }
        if !lines.is_empty() {
            let total = conflicts.len();
            revision.warnings.push(format!(
                "of the {total} conflicts, {lines}so the schema may be what is wrong; --revise all lets axioms go instead"
            ));
        }
        Ok(())
    }
}

fn conflicts(causes: &[Cause]) -> Vec<&[Triple]> {
    causes.iter().filter(|cause| matches!(cause, Cause::Conflict { .. })).map(Cause::assertions).collect()
}

fn is_link(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::SubObjectPropertyOf(chain, _) => chain.len() == 1,
        _ => matches!(axiom, Axiom::SubClassOf(Class::Named(_), Class::Named(_)) | Axiom::SubDataPropertyOf(..)),
    }
}
