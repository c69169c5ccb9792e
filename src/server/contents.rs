//! A knowledge base as the server holds it: built from a store, copied, and read without the text of its files.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::api::{Fact, KnowledgeBase, Names, OpenOptions, Sparql};
use crate::error::Result;
use crate::files::{Documents, Loaded};
use crate::owl::Hints;
use crate::sparql::Request;
use crate::store::{Dataset, Prefixes, Quad, Terms, Triple};

/// All that a knowledge base is apart from the text of its files.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) terms: Terms,
    pub(crate) dataset: Dataset,
    pub(crate) prefixes: Prefixes,
    pub(crate) hints: Hints,
    pub(crate) imported: FxHashSet<Triple>,
    /// The facts outside the explicit set of mat1b and mat3b.
    pub(crate) implied: FxHashSet<Triple>,
    pub(crate) warnings: Vec<String>,
}

impl KnowledgeBase {
    pub(crate) fn from_contents(contents: Contents, options: &OpenOptions) -> Self {
        let Contents { terms, dataset, prefixes, hints, imported, implied, warnings } = contents;
        let documents = Documents::of_hints(hints.clone());
        let mut base = Self::from_loaded(Loaded { terms, dataset, prefixes, hints, documents, warnings }, options);
        base.inner.read_only = Arc::new(imported);
        base.set_implied(Arc::new(implied));
        base
    }

    pub(crate) fn hints(&self) -> &Hints {
        &self.inner.hints
    }

    pub(crate) fn is_imported(&self, triple: Triple) -> bool {
        self.inner.documents.is_read_only(&self.inner.dataset, triple)
    }

    /// The quad itself, even if it is the main one of a longer assertion.
    pub(crate) fn stored_fact(&self, quad: Quad) -> Fact<'_> {
        Names { complex: None, ..self.names() }.quad(quad)
    }

    pub(crate) fn parse_request(&self, update: &Sparql) -> Result<Request> {
        self.inner.namebook().request(update.text())
    }

    /// Whether the OWL conclusions are drawn already.
    pub(crate) fn has_reasoned(&self) -> bool {
        self.inner.derived.has_theory()
    }

    /// A copy that shares the dictionary, so that a transition fits both.
    pub(crate) fn fork(&self) -> Self {
        Self { inner: self.inner.fork() }
    }
}
