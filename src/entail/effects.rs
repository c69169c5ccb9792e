//! What a change does beyond its own triples.

use rustc_hash::FxHashSet;

use super::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::Facts;
use crate::store::{Graph, Id, Triple};

impl Theory {
    /// The further facts that stop being entailed once some assertions are gone, about the individuals in those.
    pub(crate) fn lost_with(&self, graph: &Graph, removed: &[Triple], control: &Control) -> Result<Vec<Triple>> {
        let assertions = removed.iter().filter_map(|&triple| self.ontology().assertion(&self.terms, triple));
        let entities: FxHashSet<Id> = assertions.flat_map(|assertion| assertion.entities()).collect();
        let view = self.view(graph, control);
        let mut facts = Vec::new();
        for entity in entities {
            facts.extend(view.matching(Some(entity), None, None)?.into_iter().filter(|&fact| !graph.contains(fact)));
        }
        facts.sort_unstable();
        let (graph, theory) = self.changed(graph, removed, &[]);
        let is_kept = theory.entails(&graph, &facts, control)?;
        Ok(facts.into_iter().zip(is_kept).filter(|(_, is_kept)| !is_kept).map(|(fact, _)| fact).collect())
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
        let (mut scope, mut before) = (theory.scope(&after, control)?, self.scope(graph, control)?);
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
