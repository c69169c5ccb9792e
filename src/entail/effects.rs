//! What a change does beyond its own triples.

use rustc_hash::FxHashSet;

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::Facts;
use crate::store::{Graph, Id, Triple};

impl Theory {
    /// The further facts that stop being entailed once some assertions are gone, about the individuals in those.
    pub(crate) fn lost_with(&self, graph: &Graph, removed: &[Triple], control: &Control) -> Result<Vec<Triple>> {
        let assertions = removed.iter().filter_map(|&triple| self.ontology().assertion(&self.terms, triple));
        let entities: FxHashSet<Id> = assertions.flat_map(|assertion| assertion.entities()).collect();
        let (rest, theory) = self.changed(graph, removed, &[]);
        let before = self.about(graph, &entities, control)?;
        let after = theory.about(&rest, &entities, control)?;
        let mut lost = Vec::from_iter(before.difference(&after).copied().filter(|&fact| !graph.contains(fact)));
        // A value may stay in another spelling, and an individual that is no longer mentioned matches no pattern.
        let is_doubtful = |fact: &mut Triple| {
            self.terms.is_literal(fact.object) || fact.predicate == Id::TYPE || fact.subject == fact.object
        };
        let doubtful: Vec<Triple> = lost.extract_if(.., is_doubtful).collect();
        let is_kept = theory.entails(&rest, &doubtful, control)?;
        lost.extend(doubtful.into_iter().zip(is_kept).filter(|(_, is_kept)| !is_kept).map(|(fact, _)| fact));
        lost.sort_unstable();
        Ok(lost)
    }

    fn about(&self, graph: &Graph, entities: &FxHashSet<Id>, control: &Control) -> Result<FxHashSet<Triple>> {
        let view = self.view(graph, control);
        let mut facts = FxHashSet::default();
        for &entity in entities {
            facts.extend(view.matching(Some(entity), None, None)?);
        }
        Ok(facts)
    }

    /// The pairs of named individuals that a change makes equal without asserting it.
    pub(crate) fn newly_equal(
        &self,
        graph: &Graph,
        removed: &[Triple],
        added: &[Triple],
        control: &Control,
    ) -> Result<Vec<(Id, Id)>> {
        let (after, theory) = self.changed(graph, removed, added);
        let mut scope = theory.scope(&after, control)?;
        let mut before = self.scope(graph, control)?;
        let is_named = |id: &Id| self.terms.iri(*id).is_some();
        let mut pairs = Vec::new();
        for one in scope.individuals()?.into_iter().filter(is_named) {
            // Each group of equals is told from its first member.
            let equals: Vec<Id> = scope.same_as(one)?.into_iter().filter(is_named).collect();
            if equals.len() > 1 && equals[0] == one {
                let known = before.same_as(one)?;
                let is_asserted = |other: Id| {
                    [(one, other), (other, one)].iter().any(|&(s, o)| after.contains(Triple::new(s, Id::SAME_AS, o)))
                };
                pairs.extend(
                    equals
                        .into_iter()
                        .filter(|other| !known.contains(other) && !is_asserted(*other))
                        .map(|other| (one, other)),
                );
            }
        }
        Ok(pairs)
    }
}
