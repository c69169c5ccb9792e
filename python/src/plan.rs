//! A plan, with the knowledge base that it was made for.

use std::sync::{Mutex, MutexGuard, PoisonError};

use owlrev::{Error, Status};
use pyo3::prelude::*;

use crate::errors::raise;
use crate::results::{Choice, Fact, Justification, Reason, facts, with_labels};
use crate::shared::Shared;
use crate::terms::Quad;
use crate::watch::Watch;

#[pyclass(frozen, module = "owlrev._native")]
pub(crate) struct Plan {
    base: Shared,
    /// Locked without the GIL, and before the knowledge base.
    plan: Mutex<owlrev::Plan>,
}

impl Plan {
    pub(crate) fn new(base: &Shared, plan: owlrev::Plan) -> Self {
        Self { base: base.clone(), plan: Mutex::new(plan) }
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, owlrev::Plan> {
        self.plan.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with<T: Send>(&self, py: Python<'_>, call: impl FnOnce(&mut owlrev::Plan) -> T + Send) -> T {
        py.detach(|| call(&mut self.lock()))
    }
}

#[pymethods]
impl Plan {
    fn status(&self, py: Python<'_>) -> &'static str {
        match self.with(py, |plan| plan.status()) {
            Status::Ready => "ready",
            Status::Tie => "tie",
            Status::Refused => "refused",
            _ => "unproven",
        }
    }

    fn refusal(&self, py: Python<'_>) -> Option<(String, String)> {
        self.with(py, |plan| plan.refusal().map(|(reason, message)| (reason.into(), message.into())))
    }

    fn warnings(&self, py: Python<'_>) -> Vec<String> {
        self.with(py, |plan| plan.warnings().into())
    }

    fn removed(&self, py: Python<'_>) -> Vec<Fact> {
        self.with(py, |plan| facts(plan.removed()))
    }

    fn added(&self, py: Python<'_>) -> Vec<Fact> {
        self.with(py, |plan| facts(plan.added()))
    }

    fn still_entailed(&self, py: Python<'_>) -> Vec<Fact> {
        self.with(py, |plan| facts(plan.still_entailed()))
    }

    fn not_inserted(&self, py: Python<'_>) -> Vec<Fact> {
        self.with(py, |plan| facts(plan.not_inserted()))
    }

    fn kept(&self, py: Python<'_>) -> Vec<Fact> {
        self.with(py, |plan| facts(plan.kept()))
    }

    fn lost_subsumptions(&self, py: Python<'_>) -> Option<Vec<Fact>> {
        self.with(py, |plan| plan.lost_subsumptions().map(facts))
    }

    fn choices(&self, py: Python<'_>) -> Vec<Choice> {
        self.with(py, |plan| plan.choices().map(Choice::from).collect())
    }

    fn reasons(&self, py: Python<'_>) -> Vec<Reason> {
        self.with(py, |plan| plan.reasons().map(Reason::from).collect())
    }

    fn json(&self, py: Python<'_>) -> String {
        self.with(py, |plan| plan.to_json())
    }

    fn choose(&self, py: Python<'_>, choice: usize, option: usize) -> PyResult<()> {
        self.with(py, |plan| plan.choose(choice, option)).map_err(raise)
    }

    fn accept_best(&self, py: Python<'_>) {
        self.with(py, owlrev::Plan::accept_best);
    }

    /// Those of every outcome, or of one option of a choice, both numbered from 1.
    fn losses(&self, py: Python<'_>, option: Option<(usize, usize)>, watch: Watch) -> PyResult<Vec<Fact>> {
        // A function that weighs thousands of options asks once for each.
        if !self.with(py, |plan| plan.knows_all_losses()) {
            watch.run(py, |control| {
                let mut plan = self.lock();
                self.base.read().find_losses(&mut plan, control)
            })?;
        }
        let lost = self.with(py, |plan| {
            let Some((choice, option)) = option else { return Some(facts(plan.lost())) };
            let open = plan.choices().nth(choice.checked_sub(1)?).filter(|choice| choice.chosen().is_none())?;
            Some(facts(open.options().nth(option.checked_sub(1)?)?.lost()))
        });
        lost.ok_or_else(|| raise(Error::Usage("the choice is settled, so ask the plan for its losses".into())))
    }

    fn explain(&self, py: Python<'_>, reason: usize, watch: Watch) -> PyResult<Justification> {
        watch.run(py, |control| {
            let plan = self.lock();
            let base = self.base.read();
            let reason = plan.reasons().nth(reason).ok_or_else(|| Error::Usage("there is no such reason".into()))?;
            Ok(Justification::new(&base.explain_reason(&plan, reason, control)?, &base.labeller().for_plan(&plan)))
        })
    }

    /// As the command shows it, with the losses that are quick to find.
    fn text(&self, py: Python<'_>) -> PyResult<String> {
        Watch::default().run(py, |control| {
            let mut plan = self.lock();
            let base = self.base.read();
            if base.is_current(&plan) && !plan.knows_all_losses() {
                base.sample_losses(&mut plan, control)?;
            }
            Ok(with_labels(&base.labeller().for_plan(&plan), &*plan))
        })
    }

    fn changed_quads(&self, py: Python<'_>) -> PyResult<(Vec<Quad>, Vec<Quad>)> {
        let quads = self.with(py, |plan| {
            let base = self.base.read();
            let (removed, added) = base.quads_changed_by(plan)?;
            Ok((removed.into_iter().map(Quad::from).collect(), added.into_iter().map(Quad::from).collect()))
        });
        quads.map_err(raise)
    }
}
