//! The terms that variables are bound to.

use std::cell::RefCell;

use oxrdf::{Literal, Term, TermRef};
use rustc_hash::FxHashMap;

use crate::store::{Id, Terms};

/// Two bindings from one pool are equal exactly when their terms are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Known(Id),
    /// A term that the dictionary lacked. It is kept out of that, which never shrinks.
    Passing(u32),
}

/// The dictionary, and the terms that live only as long as one evaluation.
pub(super) struct TermPool<'a> {
    terms: &'a Terms,
    passing: boxcar::Vec<Term>,
    numbers: RefCell<FxHashMap<Term, u32>>,
    /// The passing terms that were given an id after all.
    interned: RefCell<FxHashMap<Id, u32>>,
}

impl<'a> TermPool<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        Self { terms, passing: boxcar::Vec::new(), numbers: RefCell::default(), interned: RefCell::default() }
    }

    pub(super) fn bind(&self, term: TermRef<'_>) -> Binding {
        let id = self.terms.find(term);
        let mut numbers = self.numbers.borrow_mut();
        if let Some(id) = id
            && numbers.is_empty()
        {
            return Binding::Known(id);
        }
        // Another request may have put a passing term in the dictionary meanwhile.
        let key = identity(term);
        match (numbers.get(&key), id) {
            (Some(&number), _) => Binding::Passing(number),
            (None, Some(id)) => Binding::Known(id),
            (None, None) => {
                let number = self.passing.push(term.into_owned()) as u32;
                numbers.insert(key, number);
                Binding::Passing(number)
            }
        }
    }

    pub(super) fn bind_id(&self, id: Id) -> Binding {
        self.interned.borrow().get(&id).map_or(Binding::Known(id), |&number| Binding::Passing(number))
    }

    pub(super) fn term(&self, binding: Binding) -> TermRef<'_> {
        match binding {
            Binding::Known(id) => self.terms.as_typed(id),
            Binding::Passing(number) => self.passing[number as usize].as_ref(),
        }
    }

    /// An id to look up. A literal that is stored nowhere may still have the value of one that is.
    pub(super) fn id(&self, binding: Binding) -> Id {
        match binding {
            Binding::Known(id) => id,
            Binding::Passing(number) => {
                let id = self.terms.intern(self.term(binding));
                self.interned.borrow_mut().insert(id, number);
                id
            }
        }
    }

    pub(super) fn intern<'t>(&self, term: impl Into<TermRef<'t>>) -> Id {
        let term = term.into();
        if self.passing.is_empty() { self.terms.intern(term) } else { self.id(self.bind(term)) }
    }

    pub(super) fn is_literal(&self, id: Id) -> bool {
        self.terms.is_literal(id)
    }
}

/// Language tags that differ only in case are one tag.
fn identity(term: TermRef<'_>) -> Term {
    if let TermRef::Literal(literal) = term
        && let Some(tag) = literal.language()
    {
        return Literal::new_language_tagged_literal_unchecked(literal.value(), tag.to_ascii_lowercase()).into();
    }
    term.into_owned()
}
