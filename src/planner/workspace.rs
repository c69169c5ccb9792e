//! The state that an operation is planned on: the knowledge base itself at first, and then a copy that can change.

use super::derived::{Sandbox, State};
use super::knowledge::Knowledge;
use crate::plan::Change;

pub(super) struct Workspace<'a> {
    base: &'a Knowledge,
    uses_owl: bool,
    sandbox: Option<Sandbox>,
}

/// A state to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize);

impl<'a> Workspace<'a> {
    pub(super) fn new(base: &'a Knowledge, uses_owl: bool) -> Self {
        Self { base, uses_owl, sandbox: None }
    }

    pub(super) fn state(&self) -> State<'_> {
        let base = self.base.state();
        self.sandbox.as_ref().map_or(base, |copy| State { graph: &copy.graph, derived: &copy.derived, ..base })
    }

    pub(super) fn apply(&mut self, change: &Change) {
        if change.is_empty() {
            return;
        }
        let base = self.base;
        let uses_owl = self.uses_owl;
        let sandbox = self.sandbox.get_or_insert_with(|| sandbox_of(base, uses_owl));
        sandbox.shift(&base.terms, change);
        sandbox.drift.append(change);
    }

    pub(super) fn mark(&self) -> Mark {
        self.sandbox.as_ref().map_or(Mark(0, 0), |copy| Mark(copy.drift.remove.len(), copy.drift.add.len()))
    }

    pub(super) fn roll_back(&mut self, Mark(removed, added): Mark) {
        if let Some(sandbox) = &mut self.sandbox {
            let since =
                Change { remove: sandbox.drift.remove.split_off(removed), add: sandbox.drift.add.split_off(added) };
            sandbox.shift(&self.base.terms, &since.into_net().inverse());
        }
    }
}

/// The sandbox of an earlier request, brought back to the state of the knowledge base, or else a new one.
fn sandbox_of(base: &Knowledge, uses_owl: bool) -> Sandbox {
    let State { graph, derived, .. } = base.state();
    let kept = base.sandbox().take().filter(|kept| kept.derived.has_theory() == uses_owl);
    let mut sandbox = kept.unwrap_or_else(|| {
        let derived = if uses_owl { derived.clone() } else { derived.without_owl() };
        Sandbox { graph: graph.clone(), derived, drift: Change::default() }
    });
    let drift = std::mem::take(&mut sandbox.drift);
    sandbox.shift(&base.terms, &drift.into_net().inverse());
    sandbox
}

impl Drop for Workspace<'_> {
    fn drop(&mut self) {
        if self.sandbox.is_some() && !std::thread::panicking() {
            *self.base.sandbox() = self.sandbox.take();
        }
    }
}
