//! What a change does beyond its own triples.

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Graph, Id, Triple};

impl Theory {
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
