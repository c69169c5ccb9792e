//! One operation on a store that meets its constraints.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cascade::{Cascade, Removal};
use super::index::Index;
use super::rule::{Demand, Rule};
use super::search::{Search, StoredFacts};
use super::{validate, wording};
use crate::error::Result;
use crate::plan::{Cause, Change, RefusalKind, Revision};
use crate::store::{Graph, Triple};

/// The requested insertions, closed under the constraints that have no existential variable.
struct Insertions<'a> {
    graph: Graph,
    /// Each fact that was not requested, after the fact and the constraint that call for it.
    derived: Vec<(Triple, Triple, &'a Rule)>,
}

pub(super) fn revise(
    index: &Index,
    store: StoredFacts<'_>,
    delete: &[Triple],
    insert: &[Triple],
    is_protected: &dyn Fn(Triple) -> bool,
) -> Result<Revision> {
    let insertions = close(index, store, insert)?;
    let inserted = StoredFacts { graph: &insertions.graph, ..store };

    let mut old = Search::new(store);
    let mut new = Search::new(inserted);
    let mut missing = Vec::new();
    let mut seen = FxHashSet::default();
    for fact in insertions.graph.iter() {
        old.spend(1)?;
        for (rule, pattern) in index.needs(store.terms, fact) {
            if pattern.can_exist(store.terms) && !new.exists(pattern) && !old.exists(pattern) && seen.insert(pattern) {
                missing.push((fact, rule, pattern));
            }
        }
    }
    if !missing.is_empty() {
        return Ok(Revision::refused(
            RefusalKind::MissingValue,
            wording::missing_values(store, &missing, delete, insert),
        ));
    }

    let violations = validate::violations_within(index, inserted)?;
    if violations.count > 0 {
        let message = violations.under("the inserted facts, with those that they require, violate the constraints");
        return Ok(Revision::refused(RefusalKind::ViolatesConstraint, message));
    }

    let mut cascade = Cascade::new(index, store, &insertions.graph);
    for &fact in delete {
        cascade.remove(fact, None);
    }
    for fact in insertions.graph.iter() {
        old.spend(1)?;
        for threat in index.threats(fact) {
            for partner in old.take_partners(&threat)? {
                cascade.remove(partner, Some((fact, threat.rule)));
            }
        }
    }
    cascade.run()?;

    if let Some(conflict) = cascade.conflict {
        let heading = format!("the update would both insert and remove {}", store.show(conflict.fact));
        return Ok(Revision::refused(
            RefusalKind::SelfConflict,
            trace(store, &heading, conflict, &cascade, &insertions),
        ));
    }
    if let Some(&removal) = cascade.removals.iter().find(|removal| is_protected(removal.fact)) {
        let heading = format!(
            "the update would remove {}, which is protected or lies in an imported file",
            store.show(removal.fact)
        );
        return Ok(Revision::obstructed(&[removal.fact], trace(store, &heading, removal, &cascade, &insertions)));
    }

    let added = insertions.derived.iter().copied().filter(|&(fact, ..)| !store.graph.contains(fact));
    let removed = cascade.removals.iter().filter_map(|it| it.cause.map(|(because, rule)| (it.fact, because, rule)));
    let side_effect =
        |(fact, because, rule): (_, _, &Rule)| Cause::SideEffect { fact, because, rule: rule.text.clone() };
    let shared = Change {
        remove: cascade.removals.iter().map(|removal| removal.fact).collect(),
        add: insertions.graph.iter().filter(|&fact| !store.graph.contains(fact)).collect(),
    };
    Ok(Revision { shared, causes: added.chain(removed).map(side_effect).collect(), ..Revision::default() })
}

fn close<'a>(index: &'a Index, store: StoredFacts<'a>, requested: &[Triple]) -> Result<Insertions<'a>> {
    let mut insertions = Insertions { graph: requested.iter().copied().collect(), derived: Vec::new() };
    let mut search = Search::new(store);
    for row in 0.. {
        let Some(fact) = insertions.graph.at(row) else { break };
        search.spend(1)?;
        for (rule, pattern) in index.needs(store.terms, fact) {
            if let Some(head) = pattern.fact()
                && pattern.can_exist(store.terms)
                && insertions.graph.insert(head)
            {
                insertions.derived.push((head, fact, rule));
            }
        }
    }
    Ok(insertions)
}

/// Follows a removal back to the request.
fn trace(
    store: StoredFacts<'_>,
    heading: &str,
    last: Removal<'_>,
    cascade: &Cascade<'_>,
    insertions: &Insertions<'_>,
) -> String {
    let removals: FxHashMap<Triple, Removal<'_>> = cascade.removals.iter().map(|&it| (it.fact, it)).collect();
    let chain: Vec<_> = std::iter::successors(Some(last), |it| removals.get(&it.cause?.0).copied()).collect();
    let lines = chain.iter().map(|removal| {
        let fact = store.show(removal.fact);
        match removal.cause {
            None => format!("{fact} is deleted by the request"),
            Some((because, rule @ Rule { demand: Demand::Witness(_), .. })) => {
                format!("{fact} goes with {}, by {}", store.show(because), rule.text)
            }
            Some((because, rule)) => {
                format!("{fact} clashes with the inserted {}, by {}", store.show(because), rule.text)
            }
        }
    });
    let derivation = insertions.derived.iter().find(|&&(fact, ..)| fact == last.fact).map(|&(fact, because, rule)| {
        format!("{} is inserted for {}, by {}", store.show(fact), store.show(because), rule.text)
    });
    let count = chain.len() + usize::from(derivation.is_some());
    wording::list(heading, derivation.into_iter().chain(lines), count)
}
