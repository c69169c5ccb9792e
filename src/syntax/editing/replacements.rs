//! Pairs the values that go with those that come, so that a new value can take the place of the old one.

use std::collections::VecDeque;

use oxrdf::TermRef;
use rustc_hash::FxHashMap;

use crate::store::{Edit, Id, Quad, Terms};
use crate::syntax::writing::layout;

/// The new object of each removed quad that has one. Values of one language or datatype pair first, in sorted order.
pub(crate) fn replacements(terms: &Terms, edit: &Edit) -> FxHashMap<Quad, Id> {
    let place = |quad: &Quad| (quad.graph, quad.triple.subject, quad.triple.predicate);
    let mut values = FxHashMap::<_, (Vec<Quad>, Vec<Id>)>::default();
    for quad in edit.add.iter().filter(|quad| !terms.is_blank(quad.triple.object)) {
        values.entry(place(quad)).or_default().1.push(quad.triple.object);
    }
    for quad in &edit.remove {
        if let Some((old, _)) = values.get_mut(&place(quad))
            && !terms.is_blank(quad.triple.object)
        {
            old.push(*quad);
        }
    }
    let mut pairs = FxHashMap::default();
    for (mut old, mut new) in values.into_values().filter(|(old, _)| !old.is_empty()) {
        old.sort_by(|left, right| layout::compare(terms, left.triple.object, right.triple.object));
        new.sort_by(|&left, &right| layout::compare(terms, left, right));
        let mut alike = FxHashMap::<_, VecDeque<Id>>::default();
        for id in new {
            alike.entry(tag_or_datatype(terms, id)).or_default().push_back(id);
        }
        let mut unpaired = Vec::new();
        for quad in old {
            match alike.get_mut(&tag_or_datatype(terms, quad.triple.object)).and_then(VecDeque::pop_front) {
                Some(id) => _ = pairs.insert(quad, id),
                None => unpaired.push(quad),
            }
        }
        pairs.extend(unpaired.into_iter().zip(alike.into_values().flatten()));
    }
    pairs
}

/// The texts of two literals that differ in nothing else.
pub(crate) fn lexical_change(terms: &Terms, old: Id, new: Id) -> Option<[&str; 2]> {
    let (TermRef::Literal(before), TermRef::Literal(after)) = (terms.get(old), terms.get(new)) else { return None };
    (tag_or_datatype(terms, old) == tag_or_datatype(terms, new)).then(|| [before.value(), after.value()])
}

fn tag_or_datatype(terms: &Terms, id: Id) -> Option<&str> {
    let TermRef::Literal(literal) = terms.get(id) else { return None };
    Some(literal.language().unwrap_or(literal.datatype().as_str()))
}
