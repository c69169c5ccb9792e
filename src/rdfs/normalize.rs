//! Materialising and reducing a whole graph.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::rules::Rules;
use super::store::Store;
use crate::error::Result;
use crate::store::vocab::TYPE;
use crate::store::{Id, IdMap, Triple};

/// The implied facts that are not stored.
pub(super) fn missing(store: &Store<'_>, rules: Rules<'_>) -> Result<Vec<Triple>> {
    let (mut missing, mut seen) = (Vec::new(), FxHashSet::default());
    // Most types are derived many times over. These catch the repeats that come close together,
    // without the cache miss of a look-up in the graph.
    let (mut last_member, mut last_property) = (IdMap::<Option<Id>>::default(), IdMap::<Option<Id>>::default());
    store.for_each(store.graph.iter(), |fact| {
        let object_is_done =
            fact.predicate != TYPE && last_property.entry(fact.object).replace(fact.predicate) == Some(fact.predicate);
        rules.effects(fact).skip(1).for_each(|effect| {
            let is_repeat = effect.predicate == TYPE
                && if effect.subject == fact.subject {
                    last_member.entry(effect.object).replace(effect.subject) == Some(effect.subject)
                } else {
                    object_is_done
                };
            if !is_repeat && !store.graph.contains(effect) && seen.insert(effect) {
                missing.push(effect);
            }
        });
    })?;
    Ok(missing)
}

/// The stored facts that others imply.
pub(super) fn redundant(store: &Store<'_>, rules: Rules<'_>) -> Result<Vec<Triple>> {
    let (graph, mut redundant) = (Draft::new(store.graph), Vec::new());
    store.for_each(store.graph.iter(), |fact| redundant.extend(rules.makes_redundant(&graph, fact).map(|_| fact)))?;
    Ok(redundant)
}
