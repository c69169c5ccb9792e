use crate::store::{Id, Prefixes, Terms};

/// Writes axioms and assertions for people. With no prefixes it writes full IRIs, as the JSON reports need.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) prefixes: &'a Prefixes,
}

impl Printer<'_> {
    pub(super) fn name(&self, id: Id) -> String {
        self.prefixes.term(self.terms, id)
    }

    pub(super) fn names(&self, ids: &[Id], separator: &str) -> String {
        joined(ids, separator, |&id| self.name(id))
    }
}

pub(super) fn joined<T>(items: &[T], separator: &str, write: impl FnMut(&T) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(separator)
}
