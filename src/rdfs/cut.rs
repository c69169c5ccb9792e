//! Schema updates: cutting a hierarchy, and closing the graph under a changed schema.

use super::draft::Draft;
use super::rules::Rules;
use super::schema::Schema;
use super::semantics::Semantics;
use super::store::UpdateTarget;
use crate::error::Result;
use crate::store::{Graph, Triple, vocab};

/// The edges of a closed hierarchy that go along with a deleted one.
pub(super) fn edges(graph: &Graph, deleted: Triple, semantics: Semantics) -> Vec<Triple> {
    let Triple { subject, predicate, object } = deleted;
    if ![vocab::SUB_CLASS_OF, vocab::SUB_PROPERTY_OF].contains(&predicate) {
        return Vec::new();
    }
    let between = graph.objects(subject, predicate).filter(|&it| graph.contains(Triple::new(it, predicate, object)));
    let edge = |it| {
        if semantics == Semantics::Outcut {
            Triple { object: it, ..deleted }
        } else {
            Triple { subject: it, ..deleted }
        }
    };
    between.map(edge).collect()
}

/// Closes the hierarchies, and adds what the facts imply under the new schema but did not under `old`.
pub(super) fn close(store: &UpdateTarget<'_>, draft: &mut Draft<'_>, old: &Schema, rules: Rules<'_>) -> Result<()> {
    store.visit_each(rules.schema.hierarchy_triples(None, None, None), |edge| _ = draft.insert(edge))?;
    let old = &old.closed;
    let new = &rules.schema.closed;
    let grown_classes = new.classes.pairs().filter(|&(sub, sup)| !old.classes.contains(sub, sup));
    let mut patterns: Vec<_> = grown_classes.map(|(class, _)| (vocab::TYPE, Some(class))).collect();
    for (old, new) in [(&old.properties, &new.properties), (&old.domains, &new.domains), (&old.ranges, &new.ranges)] {
        patterns.extend(new.pairs().filter(|&(left, right)| !old.contains(left, right)).map(|(it, _)| (it, None)));
    }
    patterns.sort_unstable();
    patterns.dedup();
    let affected: Vec<Triple> =
        patterns.into_iter().flat_map(|(predicate, object)| draft.matching(None, Some(predicate), object)).collect();
    store.visit_each(affected, |fact| {
        for effect in rules.effects(fact) {
            draft.insert(effect);
        }
    })
}
