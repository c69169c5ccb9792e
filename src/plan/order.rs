//! The order in which choices and their options are numbered.

use std::cmp::Ordering;

use super::revision::{Change, Choice};
use crate::store::{Terms, Triple};

/// Orders by the text of the facts, so that the numbers do not depend on threads or on the order of the input.
pub(crate) fn put_in_order(terms: &Terms, choices: &mut [Choice], limit: usize) {
    let by_term = |a, b| match (terms.iri(a), terms.iri(b)) {
        _ if a == b => Ordering::Equal,
        (Some(a), Some(b)) => a.cmp(b),
        _ => terms.get(a).to_string().cmp(&terms.get(b).to_string()),
    };
    let by_triple = |a: &Triple, b: &Triple| {
        let by_predicate = || by_term(a.predicate, b.predicate).then_with(|| by_term(a.object, b.object));
        by_term(a.subject, b.subject).then_with(by_predicate)
    };
    let by_list = |a: &[Triple], b: &[Triple]| {
        let first_difference = a.iter().zip(b).map(|(a, b)| by_triple(a, b)).find(|order| order.is_ne());
        first_difference.unwrap_or(a.len().cmp(&b.len()))
    };
    let by_change = |a: &Change, b: &Change| by_list(&a.remove, &b.remove).then_with(|| by_list(&a.add, &b.add));
    for choice in &mut *choices {
        for option in &mut choice.options {
            option.change.remove.sort_unstable_by(by_triple);
            option.change.add.sort_unstable_by(by_triple);
        }
        choice.options.sort_by(|a, b| {
            a.change.remove.len().cmp(&b.change.remove.len()).then_with(|| by_change(&a.change, &b.change))
        });
        choice.complete &= choice.options.len() <= limit;
        choice.options.truncate(limit);
    }
    choices.sort_by(|a, b| {
        let pairs = a.options.iter().zip(&b.options);
        pairs.map(|(a, b)| by_change(&a.change, &b.change)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
}
