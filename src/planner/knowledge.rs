//! What a knowledge base holds, and the one way in which that changes.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{Derived, Sandbox, State};
use crate::constraints::Rules;
use crate::files::{self, Documents};
use crate::owl::Hints;
use crate::plan::{Change, cancel_out};
use crate::rdfs::{self, Advance};
use crate::store::{Dataset, Edit, Namebook, Prefixes, Quad, Terms, Triple};

/// The state behind the public knowledge base: its triples, where they came from, and what is derived from them.
pub(crate) struct Knowledge {
    pub(crate) terms: Arc<Terms>,
    pub(crate) prefixes: Prefixes,
    pub(crate) dataset: Dataset,
    pub(crate) documents: Documents,
    pub(crate) warnings: Vec<String>,
    /// Differs between any two states of any knowledge bases.
    pub(crate) version: u64,
    pub(crate) rules: Rules,
    pub(crate) has_rules: bool,
    /// Unlike `derived` it cannot be rebuilt, as it knows which facts are explicit.
    pub(crate) rdfs: OnceLock<rdfs::State>,
    /// The imported triples of a server's store, which has no documents to tell them by.
    pub(crate) read_only: Arc<FxHashSet<Triple>>,
    pub(crate) hints: Hints,
    pub(crate) ignore_unsupported: bool,
    pub(crate) derived: Derived,
    /// Kept from the last sequence of operations, so that the next need not copy the graph again.
    sandbox: Mutex<Option<Sandbox>>,
    /// A log of the edits since loading, and its length when it was last reduced to its net effect.
    history: Edit,
    net_len: usize,
}

pub(crate) fn next_version() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

fn len(edit: &Edit) -> usize {
    edit.remove.len() + edit.add.len()
}

impl Knowledge {
    pub(crate) fn new(loaded: files::Loaded, ignore_unsupported: bool) -> Self {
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
            ignore_unsupported,
            derived: Derived::default(),
            sandbox: Mutex::default(),
            history: Edit::default(),
            net_len: 0,
        }
    }

    /// A copy that shares the dictionary.
    #[cfg(feature = "server")]
    pub(crate) fn fork(&self) -> Self {
        Self {
            terms: Arc::clone(&self.terms),
            prefixes: self.prefixes.clone(),
            dataset: self.dataset.clone(),
            documents: self.documents.clone(),
            warnings: self.warnings.clone(),
            rules: self.rules.clone(),
            rdfs: self.rdfs.clone(),
            hints: self.hints.clone(),
            read_only: Arc::clone(&self.read_only),
            derived: self.derived.clone(),
            sandbox: Mutex::default(),
            history: self.history.clone(),
            ..*self
        }
    }

    pub(crate) fn forget_conclusions(&mut self) {
        self.derived = Derived::default();
        *self.sandbox() = None;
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

    pub(crate) fn namebook(&self) -> Namebook<'_> {
        Namebook { terms: &self.terms, graph: self.dataset.union(), prefixes: &self.prefixes }
    }

    pub(crate) fn rdfs(&self) -> &rdfs::State {
        self.rdfs.get_or_init(|| rdfs::State::new(&self.terms, self.dataset.union()))
    }

    pub(super) fn sandbox(&self) -> MutexGuard<'_, Option<Sandbox>> {
        self.sandbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Applies an exact edit, and makes every plan so far stale.
    fn apply_edit(&mut self, edit: Edit) {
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

    pub(crate) fn apply_advancing(&mut self, edit: Edit, advances: &[Advance]) {
        // The steps of an RDFS plan know better than the edit does what becomes of the explicit set.
        let rdfs = (!advances.is_empty()).then(|| self.rdfs.take()).flatten();
        self.apply_edit(edit);
        if let Some(mut state) = rdfs {
            for advance in advances {
                state.advance(advance.clone());
            }
            (self.rdfs, self.version) = (state.into(), next_version());
        }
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
    pub(crate) fn net_edit(&self) -> std::borrow::Cow<'_, Edit> {
        let mut edit = std::borrow::Cow::Borrowed(&self.history);
        if len(&edit) != self.net_len {
            let Edit { remove, add } = edit.to_mut();
            cancel_out(remove, add);
        }
        edit
    }
}
