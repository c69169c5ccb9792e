//! A loaded knowledge base, and the one way in which it changes.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use oxrdf::{NamedNodeRef, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::Names;
use super::input::{OpenOptions, Source};
use super::reasoning::{Derived, Sandbox, State};
use super::stack::on_large_stack;
use crate::constraints::Rules;
use crate::control::Control;
use crate::error::Result;
use crate::files::{self, Documents};
use crate::owl::Hints;
use crate::plan::{Change, cancel_out};
use crate::rdfs;
use crate::store::{Dataset, Edit, Prefixes, Quad, Terms, Triple, vocab};

/// An ontology with its data: the union of some files and of all that they import.
///
/// Questions and planning take `&self` and may run on many threads at once. Only [`apply`](Self::apply) changes it,
/// and only [`save`](Self::save) and its kin touch files.
pub struct KnowledgeBase {
    pub(crate) terms: Arc<Terms>,
    pub(crate) prefixes: Prefixes,
    pub(super) dataset: Dataset,
    pub(super) documents: Documents,
    pub(super) warnings: Vec<String>,
    /// Differs between any two states of any knowledge bases.
    pub(super) version: u64,
    pub(super) rules: Rules,
    pub(super) has_rules: bool,
    /// Unlike `derived` it cannot be rebuilt, as it knows which facts are explicit.
    pub(super) rdfs: OnceLock<rdfs::State>,
    /// The imported triples of a server's store, which has no documents to tell them by.
    pub(super) read_only: Arc<FxHashSet<Triple>>,
    pub(super) hints: Hints,
    pub(super) ignore_unsupported: bool,
    pub(super) derived: Derived,
    /// Kept from the last sequence of operations, so that the next need not copy the graph again.
    pub(super) sandbox: Mutex<Option<Sandbox>>,
    /// A log of the edits since loading, and its length when it was last reduced to its net effect.
    pub(super) history: Edit,
    pub(super) net_len: usize,
}

pub(super) fn next_version() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

fn len(edit: &Edit) -> usize {
    edit.remove.len() + edit.add.len()
}

impl KnowledgeBase {
    /// Loads files, and the local files that they import.
    pub fn open(sources: impl IntoIterator<Item = impl Into<Source>>) -> Result<Self> {
        Self::open_with(sources, &OpenOptions::new(), &Control::new())
    }

    /// As [`open`](Self::open), with options and a way to cancel.
    pub fn open_with(
        sources: impl IntoIterator<Item = impl Into<Source>>,
        options: &OpenOptions,
        control: &Control,
    ) -> Result<Self> {
        let inputs: Vec<_> = sources.into_iter().map(|source| source.into().0).collect();
        Ok(Self::from_loaded(on_large_stack(|| files::load(&inputs, &options.for_loading(), control))?, options))
    }

    pub(crate) fn from_loaded(loaded: files::Loaded, options: &OpenOptions) -> Self {
        Self {
            terms: Arc::new(loaded.terms),
            prefixes: loaded.prefixes,
            dataset: loaded.dataset,
            documents: loaded.documents,
            warnings: loaded.warnings,
            version: next_version(),
            rules: Rules::default(),
            has_rules: false,
            rdfs: OnceLock::new(),
            read_only: Arc::default(),
            hints: loaded.hints,
            ignore_unsupported: options.ignore_unsupported,
            derived: Derived::default(),
            sandbox: Mutex::default(),
            history: Edit::default(),
            net_len: 0,
        }
    }

    /// The number of distinct triples.
    pub fn len(&self) -> usize {
        self.dataset.union().len()
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What loading had to say, such as the imports that were skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The prefix names, without the colon, and their namespaces.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes.iter()
    }

    /// An `rdfs:label` of an IRI: one in no language or in English if there is one.
    pub fn label(&self, iri: &str) -> Option<&str> {
        let entity = self.terms.find(NamedNodeRef::new_unchecked(iri))?;
        let labels = self.dataset.union().objects(entity, vocab::LABEL).filter_map(|label| {
            let TermRef::Literal(label) = self.terms.get(label) else { return None };
            let is_foreign = label.language().is_some_and(|tag| tag.split('-').next() != Some("en"));
            Some((is_foreign, label.value()))
        });
        labels.min().map(|(_, text)| text)
    }

    /// Frees the conclusions that are kept between calls. They are drawn again when next needed.
    ///
    /// Before a last [`apply`](Self::apply), this saves the work of keeping them up to date.
    pub fn forget_conclusions(&mut self) {
        self.derived = Derived::default();
        *self.sandbox() = None;
    }

    pub(crate) fn dataset(&self) -> &Dataset {
        &self.dataset
    }

    pub(crate) fn state(&self) -> State<'_> {
        State {
            terms: &self.terms,
            graph: self.dataset.union(),
            derived: &self.derived,
            hints: &self.hints,
            rules: &self.rules,
            prefixes: &self.prefixes,
            ignore_unsupported: self.ignore_unsupported,
        }
    }

    pub(crate) fn rdfs(&self) -> &rdfs::State {
        self.rdfs.get_or_init(|| rdfs::State::new(&self.terms, self.dataset.union()))
    }

    pub(super) fn names(&self) -> Names<'_> {
        let complex = self.derived.ontology.get().map(|ontology| &ontology.signature.complex);
        Names { terms: &self.terms, prefixes: &self.prefixes, complex }
    }

    pub(super) fn sandbox(&self) -> MutexGuard<'_, Option<Sandbox>> {
        self.sandbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Applies an exact edit, and makes every plan so far stale.
    pub(crate) fn apply_edit(&mut self, edit: Edit) {
        if edit.is_empty() {
            return;
        }
        if self.derived.is_empty() && self.rdfs.get().is_none() && self.sandbox().is_none() {
            self.dataset.apply(&edit);
        } else {
            let change = self.change_to_union(&edit);
            self.derived.prepare(&self.terms, self.dataset.union(), &change);
            self.dataset.apply(&edit);
            self.derived.update(self.dataset.union(), &change);
            if let Some(state) = self.rdfs.get_mut() {
                state.update(&self.terms, self.dataset.union(), &change.remove, &change.add);
            }
            let mut sandbox = self.sandbox();
            // One that has fallen far behind costs more to bring up to date than to copy anew.
            sandbox.take_if(|sandbox| {
                sandbox.drift.append(&change.inverse());
                sandbox.drift.triples().size_hint().0 > 1000 + sandbox.graph.len() / 2
            });
        }
        self.version = next_version();
        self.log(edit);
    }

    /// Changes what counts as loaded, for a knowledge base that arrives in parts.
    #[cfg(all(feature = "cli", feature = "remote"))]
    pub(crate) fn reload(&mut self, edit: &Edit) {
        if !edit.is_empty() {
            self.forget_conclusions();
            self.rdfs.take();
            self.dataset.apply(edit);
            self.version = next_version();
        }
    }

    /// A triple leaves the union when its last quad goes, and joins it when its first comes.
    fn change_to_union(&self, edit: &Edit) -> Change {
        let mut copies = FxHashMap::<Triple, usize>::default();
        let mut change = Change::default();
        for (quads, is_removal) in [(&edit.remove, true), (&edit.add, false)] {
            for &Quad { triple, .. } in quads {
                let count = copies.entry(triple).or_insert_with(|| self.dataset.quads_of(triple).count());
                *count = if is_removal { count.saturating_sub(1) } else { *count + 1 };
                match (is_removal, *count) {
                    (true, 0) => change.remove.push(triple),
                    (false, 1) => change.add.push(triple),
                    _ => {}
                }
            }
        }
        change.into_net()
    }

    fn log(&mut self, edit: Edit) {
        if self.history.is_empty() {
            self.history = edit;
        } else {
            self.history.remove.extend(edit.remove);
            self.history.add.extend(edit.add);
            if len(&self.history) < 2 * self.net_len {
                return;
            }
            cancel_out::<Quad>(&mut self.history.remove, &mut self.history.add);
        }
        self.net_len = len(&self.history);
    }

    /// The net edit since loading.
    pub(super) fn net_edit(&self) -> std::borrow::Cow<'_, Edit> {
        let mut edit = std::borrow::Cow::Borrowed(&self.history);
        if len(&edit) != self.net_len {
            let Edit { remove, add } = edit.to_mut();
            cancel_out(remove, add);
        }
        edit
    }
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KnowledgeBase").field("triples", &self.len()).finish_non_exhaustive()
    }
}
