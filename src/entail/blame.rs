//! The axioms behind many conflicts, at the cost of one search for each shape of conflict.

use std::sync::Arc;
use std::time::Duration;

use owlrev_reasoner::model::Axiom;
use rustc_hash::{FxHashMap, FxHashSet};

use super::justify::Justification;
use super::theory::Theory;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, Triple};

/// A plan is not held up for longer than this, or for more shapes, just to name axioms.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_SHAPES: usize = 300;

/// A term of a conflict: an individual that the schema does not name is known by its first place alone.
#[derive(PartialEq, Eq, Hash)]
enum Place {
    Fixed(Id),
    Individual(usize),
}

impl Theory {
    /// For each conflict, the axioms that link its assertions, unless they took too long to find.
    pub(crate) fn blame(&self, conflicts: &[&[Triple]], control: &Control) -> Result<Vec<Option<Arc<[Axiom]>>>> {
        if conflicts.is_empty() {
            return Ok(Vec::new());
        }
        let brief = control.within(PATIENCE);
        let ontology = self.ontology();
        let named: FxHashSet<Id> = ontology.axioms.iter().flat_map(Axiom::entities).collect();
        let mut known = FxHashMap::<Vec<Place>, Option<Arc<[Axiom]>>>::default();
        let mut blamed = Vec::new();
        for conflict in conflicts {
            let shape = self.shape_of(conflict, &named);
            if !known.contains_key(&shape) && known.len() < MOST_SHAPES {
                let axioms = match self.axioms_for(&Justification { fact: None, assertions: conflict.to_vec() }, &brief)
                {
                    Ok(positions) => Some(positions.into_iter().map(|at| ontology.axioms[at].clone()).collect()),
                    Err(Error::TimedOut) => None,
                    Err(error) => return Err(error),
                };
                known.insert(self.shape_of(conflict, &named), axioms);
            }
            blamed.push(known.get(&shape).cloned().flatten());
        }
        Ok(blamed)
    }

    fn shape_of(&self, conflict: &[Triple], named: &FxHashSet<Id>) -> Vec<Place> {
        let complex = &self.ontology().signature.complex;
        let has_longer = conflict.iter().any(|triple| complex.contains_key(triple));
        let class = |triple: &Triple| (triple.predicate == Id::TYPE).then_some(triple.object);
        let mut triples = conflict.to_vec();
        triples.sort_by_key(|triple| (triple.predicate, class(triple)));
        let mut seen = Vec::new();
        let mut shape = Vec::new();
        for triple in triples {
            shape.push(Place::Fixed(triple.predicate));
            for id in [triple.subject, triple.object] {
                // A longer assertion may mention any term, and literals and blank nodes are not interchangeable with names.
                if has_longer || named.contains(&id) || class(&triple) == Some(id) || self.terms.iri(id).is_none() {
                    shape.push(Place::Fixed(id));
                    continue;
                }
                seen.push(id);
                shape.push(Place::Individual(seen.iter().position(|&it| it == id).unwrap_or_default()));
            }
        }
        shape
    }
}
