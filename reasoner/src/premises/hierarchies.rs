//! The class hierarchy as it would be after each of several removals.

use rustc_hash::FxHashMap;

use super::pool::PremisePool;
use crate::facts::{Id, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::sets::{has, sorted};

impl PremisePool {
    /// The named classes whose superclasses can depend on some sorted premises.
    pub fn classes_affected_by(&self, premises: &[Triple]) -> Vec<Id> {
        let positions: Vec<usize> = (0..self.mains.len()).filter(|&at| has(premises, self.mains[at])).collect();
        let everywhere = self.locality.module([], |_| true).axioms;
        let has_assertions = premises.iter().any(|&triple| self.reasoner.is_assertion(triple));
        let affects_all = everywhere.iter().any(|&position| has(&positions, position))
            || (has_assertions && !self.reasoner.program.nominals.is_empty());
        let names = self.locality.names_leading_to(positions);
        let classes =
            self.signature.classes.iter().copied().filter(|&class| class != Id::THING && class != Id::NOTHING);
        sorted(classes.filter(|class| affects_all || names.contains(class)))
    }

    /// For each sorted removal, the sorted superclasses of those of the classes that it leaves satisfiable.
    pub fn hierarchies(
        &self,
        classes: &[Id],
        removals: &[Vec<Triple>],
        interrupt: &Interrupt,
    ) -> Result<Vec<FxHashMap<Id, Vec<Id>>>, Interrupted> {
        let mut extent = self.extent(&self.islands_behind(classes), classes.to_vec(), None);
        extent.signature.classes.extend(classes);
        let mut hierarchies = Vec::new();
        for removed in removals {
            let (_, graph, reasoner) = self.compile(&extent, removed, interrupt)?;
            let mut scope = reasoner.scope(&graph, interrupt)?;
            let mut hierarchy = FxHashMap::default();
            if scope.is_consistent()? {
                for &class in classes {
                    if scope.is_satisfiable(class)? {
                        hierarchy.insert(class, sorted(scope.super_classes(class)?));
                    }
                }
            }
            hierarchies.push(hierarchy);
        }
        Ok(hierarchies)
    }
}
