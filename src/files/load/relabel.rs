//! Keeps the blank nodes of different files apart.

use std::borrow::Cow;

use oxrdf::{BlankNodeRef, TermRef};

use crate::store::Terms;

pub(super) enum Unused<'a> {
    Same(TermRef<'a>),
    Relabelled(String),
}

impl Unused<'_> {
    pub(super) fn as_ref(&self) -> TermRef<'_> {
        match self {
            Self::Same(term) => *term,
            Self::Relabelled(label) => BlankNodeRef::new_unchecked(label).into(),
        }
    }
}

/// The term itself, or for a blank node whose label is in use, one with a number added.
pub(super) fn unused<'a>(terms: &Terms, term: TermRef<'a>, position: usize) -> Unused<'a> {
    let TermRef::BlankNode(blank) = term else { return Unused::Same(term) };
    let mut label = Cow::Borrowed(blank.as_str());
    let mut number = position + 1;
    while terms.find(BlankNodeRef::new_unchecked(&label)).is_some() {
        label = format!("{}_{number}", blank.as_str()).into();
        number = terms.len().max(number + 1);
    }
    Unused::Relabelled(label.into_owned())
}
