//! The state that an operation is planned on: the knowledge base itself at first, and then a copy that can change.

use crate::api::knowledge_base::KnowledgeBase;
use crate::api::reasoning::{Sandbox, State};
use crate::plan::Change;

pub(super) struct Workspace<'a> {
    base: &'a KnowledgeBase,
    sandbox: Option<Sandbox>,
}

/// A state to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize);

impl<'a> Workspace<'a> {
    pub(super) fn new(base: &'a KnowledgeBase) -> Self {
        Self { base, sandbox: None }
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
        let sandbox = self.sandbox.get_or_insert_with(|| {
            let State { graph, derived, .. } = base.state();
            let kept = base.sandbox().take();
            let mut sandbox = kept.unwrap_or_else(|| Sandbox {
                graph: graph.clone(),
                derived: derived.clone(),
                drift: Change::default(),
            });
            let drift = std::mem::take(&mut sandbox.drift);
            sandbox.shift(&base.terms, &drift.into_net().inverse());
            sandbox
        });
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

impl Drop for Workspace<'_> {
    fn drop(&mut self) {
        if self.sandbox.is_some() && !std::thread::panicking() {
            *self.base.sandbox() = self.sandbox.take();
        }
    }
}
