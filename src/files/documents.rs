//! The files that a knowledge base came from, and which of them holds each triple.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::disk::Version;
use super::text::Encoding;
use crate::control::Control;
use crate::error::{Location, Result};
use crate::owl::Hints;
use crate::store::{Dataset, Id, Triple};
use crate::syntax::editing::editor::Original;
use crate::syntax::format::Format;
use crate::syntax::reading::content::Content;

/// One loaded file or text.
#[derive(Debug)]
pub(crate) struct Document {
    pub(super) name: String,
    pub(super) path: Option<PathBuf>,
    /// The IRI of the file, which is also its identity.
    pub(super) location: String,
    pub(super) format: Format,
    pub(super) is_import: bool,
    pub(super) text: String,
    pub(super) encoding: Encoding,
    pub(super) gzip: Option<Vec<u8>>,
    pub(super) version: Version,
    pub(super) content: Content,
    /// Its ontology IRIs and version IRIs.
    pub(super) ontologies: Vec<Id>,
    /// Each IRI that it imports, with the position of the document that was found for it.
    pub(super) imports: Vec<(Id, usize)>,
    pub(super) len: usize,
}

impl Document {
    /// The path as given, or a description of the text.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The number of distinct triples that it had when loaded.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether it was found through an import only, and so is never written.
    pub(crate) fn is_import(&self) -> bool {
        self.is_import
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let located = |(offset, message): &(usize, String)| {
            format!("{}: {message}", Location::at_offset(&self.name, &self.text, *offset))
        };
        self.content.warnings.iter().map(located)
    }

    pub(super) fn original(&self) -> Original<'_> {
        Original {
            name: &self.name,
            text: &self.text,
            location: &self.location,
            format: self.format,
            content: &self.content,
            needs_ascii: matches!(self.encoding, Encoding::Declared(_)),
        }
    }
}

/// The named documents in the order given, then their imports.
#[derive(Debug, Clone, Default)]
pub(crate) struct Documents(Arc<Inner>);

#[derive(Debug, Default)]
struct Inner {
    documents: Vec<Document>,
    /// For each row of the union graph as loaded, a position in `sets`.
    rows: Vec<u32>,
    sets: Vec<Holders>,
    hints: Hints,
}

/// A set of documents, as its last member and the set of the others.
#[derive(Debug, Clone, Copy)]
struct Holders {
    last: usize,
    others: Option<u32>,
}

impl Documents {
    /// Gathers the quads of all documents.
    pub(super) fn gather(mut documents: Vec<Document>, control: &Control) -> Result<(Self, Dataset)> {
        let total = documents.iter().map(|document| document.content.triples.len()).sum();
        let mut dataset = Dataset::default();
        let mut inner = Inner::default();
        dataset.reserve(total);
        inner.rows.reserve(total);
        for (position, document) in documents.iter_mut().enumerate() {
            let alone = inner.sets.len() as u32;
            inner.sets.push(Holders { last: position, others: None });
            let mut extended = FxHashMap::default();
            for (count, quad) in document.content.quads().enumerate() {
                if count.is_multiple_of(1 << 16) {
                    control.check()?;
                }
                dataset.insert(quad);
                if dataset.union().len() > inner.rows.len() {
                    inner.rows.push(alone);
                    document.len += 1;
                } else if let Some(set) = dataset.union().row(quad.triple).map(|row| &mut inner.rows[row])
                    && *set < alone
                {
                    *set = *extended.entry(*set).or_insert_with_key(|&others| {
                        inner.sets.push(Holders { last: position, others: Some(others) });
                        inner.sets.len() as u32 - 1
                    });
                    document.len += 1;
                }
            }
            inner.hints.declarations.append(&mut document.content.hints);
        }
        inner.documents = documents;
        Ok((Self(Arc::new(inner)), dataset))
    }

    /// No documents, for a store that keeps only the kinds that its sources made plain.
    pub(crate) fn of_hints(hints: Hints) -> Self {
        Self(Arc::new(Inner { hints, ..Inner::default() }))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Document> {
        self.0.documents.iter()
    }

    pub(crate) fn has_imports(&self) -> bool {
        self.0.documents.last().is_some_and(Document::is_import)
    }

    /// The documents that held a triple when they were loaded, last first. `dataset` descends from the loaded one.
    pub(crate) fn holding(&self, dataset: &Dataset, triple: Triple) -> impl Iterator<Item = &Document> {
        self.positions_holding(dataset, triple).map(|position| &self.0.documents[position])
    }

    /// Whether an import holds the triple, so that no write can take it away.
    pub(crate) fn is_read_only(&self, dataset: &Dataset, triple: Triple) -> bool {
        self.has_imports() && self.holding(dataset, triple).next().is_some_and(Document::is_import)
    }

    pub(super) fn positions_holding(&self, dataset: &Dataset, triple: Triple) -> impl Iterator<Item = usize> {
        let set = dataset.union().row(triple).and_then(|row| self.0.rows.get(row).copied());
        let holders = |set: u32| self.0.sets[set as usize];
        std::iter::successors(set.map(holders), move |set| set.others.map(holders)).map(|set| set.last)
    }

    /// The documents that were given, which are the ones that can be written.
    pub(super) fn named(&self) -> &[Document] {
        &self.0.documents[..self.0.documents.partition_point(|document| !document.is_import)]
    }

    pub(super) fn hints(&self) -> &Hints {
        &self.0.hints
    }
}
