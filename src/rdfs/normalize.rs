//! Materialising and reducing a whole graph.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::rules::Rules;
use super::store::UpdateTarget;
use crate::error::Result;
use crate::store::vocab::TYPE;
use crate::store::{Id, IdMap, Triple};

/// The implied facts that are not stored.
pub(super) fn missing(store: &UpdateTarget<'_>, rules: Rules<'_>) -> Result<Vec<Triple>> {
    let mut missing = Vec::new();
    let mut seen = FxHashSet::default();
    // Most types are derived many times over. These catch the repeats that come close together,
    // without the cache miss of a look-up in the graph.
    let mut last_member = IdMap::<Option<Id>>::default();
    let mut last_property = IdMap::<Option<Id>>::default();
    store.visit_each(store.graph.iter(), |fact| {
        let object_is_done =
            fact.predicate != TYPE && last_property.entry(fact.object).replace(fact.predicate) == Some(fact.predicate);
        for effect in rules.effects(fact).skip(1) {
            let is_repeat = effect.predicate == TYPE
                && if effect.subject == fact.subject {
                    last_member.entry(effect.object).replace(effect.subject) == Some(effect.subject)
                } else {
                    object_is_done
                };
            if !is_repeat && !store.graph.contains(effect) && seen.insert(effect) {
                missing.push(effect);
            }
        }
    })?;
    Ok(missing)
}

/// The stored facts that others imply.
pub(super) fn redundant(store: &UpdateTarget<'_>, rules: Rules<'_>) -> Result<Vec<Triple>> {
    let graph = Draft::new(store.graph);
    let mut redundant = Vec::new();
    store.visit_each(store.graph.iter(), |fact| {
        if rules.makes_redundant(&graph, fact).is_some() {
            redundant.push(fact);
        }
    })?;
    Ok(redundant)
}
