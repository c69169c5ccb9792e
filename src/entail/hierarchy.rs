//! The entailed hierarchy of classes or of properties, worked out only as far as a pattern needs it.

use std::collections::hash_map::Entry;

use owlrev_reasoner::Scope;
use rustc_hash::FxHashMap;

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Graph, Id, vocab};

pub(super) struct Hierarchy<'a> {
    theory: &'a Theory,
    graph: &'a Graph,
    scope: Scope<'a>,
    is_of_classes: bool,
    /// Sorted.
    entities: Vec<Id>,
    /// Each list is sorted.
    above: FxHashMap<Id, Vec<Id>>,
    below: Option<FxHashMap<Id, Vec<Id>>>,
}

/// What a predicate of the schema asks.
#[derive(Clone, Copy)]
pub(super) struct Relation {
    pub(super) is_of_classes: bool,
    is_equivalence: bool,
}

impl Relation {
    pub(super) fn of(predicate: Id) -> Option<Self> {
        let is_of_classes = matches!(predicate, vocab::SUB_CLASS_OF | vocab::EQUIVALENT_CLASS);
        let is_of_properties = matches!(predicate, vocab::SUB_PROPERTY_OF | vocab::EQUIVALENT_PROPERTY);
        let is_equivalence = matches!(predicate, vocab::EQUIVALENT_CLASS | vocab::EQUIVALENT_PROPERTY);
        (is_of_classes || is_of_properties).then_some(Self { is_of_classes, is_equivalence })
    }
}

impl<'a> Hierarchy<'a> {
    pub(super) fn new(theory: &'a Theory, graph: &'a Graph, is_of_classes: bool, control: &'a Control) -> Self {
        let signature = &theory.ontology().signature;
        let mut entities: Vec<Id> = if is_of_classes {
            signature.classes.iter().copied().collect()
        } else {
            signature.object_properties.union(&signature.data_properties).copied().collect()
        };
        entities.sort_unstable();
        let scope = theory.reasoner.schema_scope(graph, control.interrupt());
        Self { theory, graph, scope, is_of_classes, entities, above: FxHashMap::default(), below: None }
    }

    pub(super) fn entities(&self) -> &[Id] {
        &self.entities
    }

    /// What an entity lies below or, for an equivalence, also above.
    pub(super) fn objects(&mut self, subject: Id, relation: Relation) -> Result<Vec<Id>> {
        let above = self.above(subject)?.to_vec();
        if !relation.is_equivalence {
            return Ok(above);
        }
        let mut equivalent = Vec::new();
        for other in above {
            if self.above(other)?.binary_search(&subject).is_ok() {
                equivalent.push(other);
            }
        }
        Ok(equivalent)
    }

    /// The converse, which for subsumption takes the whole hierarchy.
    pub(super) fn subjects(&mut self, object: Id, relation: Relation) -> Result<Vec<Id>> {
        if relation.is_equivalence {
            return self.objects(object, relation);
        }
        if self.below.is_none() {
            let mut below = FxHashMap::<Id, Vec<Id>>::default();
            for entity in self.entities.clone() {
                for &above in self.above(entity)? {
                    below.entry(above).or_default().push(entity);
                }
            }
            self.below = Some(below);
        }
        Ok(self.below.as_ref().and_then(|below| below.get(&object)).cloned().unwrap_or_default())
    }

    fn above(&mut self, entity: Id) -> Result<&[Id]> {
        let slot = match self.above.entry(entity) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(slot) => slot,
        };
        self.theory.admit_names(self.graph, &[entity])?;
        let mut above = match self.entities.binary_search(&entity) {
            Ok(_) if self.is_of_classes => self.scope.super_classes(entity)?,
            Ok(_) => self.scope.super_properties(entity)?,
            Err(_) => Vec::new(),
        };
        above.sort_unstable();
        above.dedup();
        Ok(slot.insert(above))
    }
}
