//! A knowledge base: opening, asking, planning, applying and saving.

use std::ops::ControlFlow;
use std::path::PathBuf;

use owlrev::{Control, Error, Format};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::raise;
use crate::options::{Opening, Request, Source, plan_options};
use crate::plan::Plan;
use crate::results::{Answer, Check, Justification};
use crate::shared::Shared;
use crate::watch::Watch;

/// In bytes.
const SMALL_REQUEST: usize = 4096;

#[pyclass(frozen, module = "owlrev._native")]
pub(crate) struct KnowledgeBase(Shared);

/// The files of one call of `save`. Without a path, those that were loaded are changed.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Targets {
    path: Option<PathBuf>,
    format: Option<String>,
    into: Option<PathBuf>,
    undo: Option<PathBuf>,
}

/// What to explain: some facts, or else `"inconsistency"` or `"unsatisfiable"`.
#[derive(FromPyObject)]
enum Question {
    Whole(String),
    Facts(Vec<String>),
}

#[pymethods]
impl KnowledgeBase {
    #[new]
    fn open(py: Python<'_>, sources: Vec<Source>, opening: Opening, watch: Watch) -> PyResult<Self> {
        watch.run(py, |control| {
            let sources = sources.into_iter().map(Source::checked).collect::<Result<Vec<_>, _>>()?;
            Ok(Self(Shared::new(owlrev::KnowledgeBase::open_with(sources, &opening.options()?, control)?)))
        })
    }

    fn size(&self, py: Python<'_>) -> usize {
        py.detach(|| self.0.read().len())
    }

    fn warnings(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.read().warnings().into())
    }

    fn plan(&self, py: Python<'_>, update: Request, settings: &Bound<'_, PyDict>, watch: Watch) -> PyResult<Plan> {
        let options = plan_options(settings)?;
        let is_small = matches!(&update, Request::Text(text) if text.len() <= SMALL_REQUEST);
        let update = py.detach(|| update.read()).map_err(raise)?;
        let plan = |control: &Control| Ok(Plan::new(&self.0, self.0.read().plan(&update, &options, control)?));
        if is_small { watch.run_small(py, plan) } else { watch.run(py, plan) }
    }

    fn repair(&self, py: Python<'_>, settings: &Bound<'_, PyDict>, watch: Watch) -> PyResult<Plan> {
        let options = plan_options(settings)?;
        watch.run(py, |control| Ok(Plan::new(&self.0, self.0.read().plan_repair(&options, control)?)))
    }

    fn apply(&self, py: Python<'_>, plan: &Plan) -> PyResult<()> {
        let applied = py.detach(|| {
            let plan = plan.lock();
            self.0.write().apply(&plan)
        });
        applied.map_err(raise)
    }

    /// Gives the files that were written, and notices.
    fn save(&self, py: Python<'_>, targets: Targets, watch: Watch) -> PyResult<(Vec<PathBuf>, Vec<String>)> {
        watch.run(py, |control| {
            let base = self.0.read();
            let mut saving = match &targets.path {
                Some(path) => base.saving(control).file(path, format(targets.format.as_deref())?)?,
                None => base.saving(control).in_place(targets.into.as_deref())?,
            };
            let mut notices = Vec::new();
            if let Some(path) = &targets.undo {
                let undo = base.undo_patch(control)?;
                notices = undo.warnings;
                saving = saving.companion(path, undo.text)?;
            }
            let (written, more) = saving.commit()?;
            Ok((written, [notices, more].concat()))
        })
    }

    fn documents(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.read().documents().map(|document| document.name.into()).collect())
    }

    /// Gives the text, and notices.
    fn serialize(&self, py: Python<'_>, name: &str, watch: Watch) -> PyResult<(Vec<u8>, Vec<String>)> {
        watch.run(py, |control| {
            let mut text = Vec::new();
            let notices = self.0.read().write(&mut text, Some(name.parse()?), control)?;
            Ok((text, notices))
        })
    }

    fn check(&self, py: Python<'_>, watch: Watch) -> PyResult<Check> {
        watch.run(py, |control| {
            let base = self.0.read();
            Ok(Check::new(base.check(control)?, &base.labeller()))
        })
    }

    /// The unsatisfiable classes, their roots, and the empty properties.
    fn coherence(&self, py: Python<'_>, watch: Watch) -> PyResult<[Vec<String>; 3]> {
        let found = watch.run(py, |control| self.0.read().coherence(control))?;
        Ok([found.unsatisfiable, found.roots, found.empty_properties])
    }

    fn entails(&self, py: Python<'_>, facts: Vec<String>, watch: Watch) -> PyResult<(bool, Vec<String>)> {
        let verdict = watch.run(py, |control| self.0.read().entails(&facts, control))?;
        Ok((verdict.entailed, verdict.warnings))
    }

    /// Gives the justifications, whether those are all, and warnings.
    fn explain(
        &self,
        py: Python<'_>,
        question: Question,
        limit: Option<usize>,
        watch: Watch,
    ) -> PyResult<(Vec<Justification>, bool, Vec<String>)> {
        watch.run(py, |control| {
            let base = self.0.read();
            let mut justifications = Vec::new();
            let note = |found: owlrev::Justification<'_>| {
                justifications.push(Justification::new(&found, &base.labeller()));
                if Some(justifications.len()) == limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let explained = match &question {
                Question::Facts(facts) => base.explain(facts, control, note)?,
                Question::Whole(what) if what == "unsatisfiable" => base.explain_unsatisfiable(control, note)?,
                Question::Whole(_) => base.explain_inconsistency(control, note)?,
            };
            Ok((justifications, explained.complete, explained.warnings))
        })
    }

    fn query(&self, py: Python<'_>, query: Request, entailment: &str, watch: Watch) -> PyResult<Answer> {
        watch.run(py, |control| Ok(self.0.read().query(query.read()?, entailment.parse()?, control)?.into()))
    }
}

fn format(name: Option<&str>) -> Result<Option<Format>, Error> {
    name.map(str::parse).transpose()
}
