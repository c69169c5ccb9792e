//! Writes the files that a command was asked for, all or none, and then reports its plan.

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::exit::Exit;
use super::flags::{Inputs, Outputs, is_dash};
use super::monitor::Phase;
use super::session::Session;
use crate::api::{KnowledgeBase, Plan, Saving, Status};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::{PlanJson, Tone};

/// A file that goes with the result, and its content.
pub(super) type Companion<'a> = (&'a Path, Vec<u8>);

/// What became of the files.
#[derive(Default)]
pub(super) struct Written {
    pub(super) is_result_written: bool,
    is_committed: bool,
    paths: Vec<PathBuf>,
    notices: Vec<String>,
}

impl Outputs {
    pub(super) fn writes_result(&self) -> bool {
        self.output.is_some() || self.in_place
    }

    pub(super) fn writes_anything(&self) -> bool {
        self.writes_result() || self.patch.is_some() || self.undo.is_some()
    }

    /// Refuses, before any work is done, outputs that would overwrite each other or an input.
    pub(super) fn validate(&self, session: &Session, inputs: &Inputs, read: &[PathBuf], more: &[&Path]) -> Result<()> {
        if self.in_place && inputs.files.iter().any(|path| is_dash(path)) {
            return Err(Error::Usage("--in-place cannot write to standard input; use -o".into()));
        }
        let companions = self.patch.iter().chain(&self.undo).map(PathBuf::as_path).chain(more.iter().copied());
        let mut taken: Vec<_> = read.iter().map(|path| identity(path)).collect();
        let mut claim = |path: &Path, others: &[PathBuf]| {
            if is_dash(path) {
                return session.take_output();
            }
            let file = identity(path);
            if taken.contains(&file) || others.iter().any(|other| identity(other) == file) {
                return Err(Error::Usage(format!("{} is named twice, and would be overwritten", path.display())));
            }
            taken.push(file);
            Ok(())
        };
        if let Some(path) = &self.output {
            claim(path, &[])?;
        }
        for path in companions {
            claim(path, &inputs.files)?;
        }
        Ok(())
    }

    /// The files of `--patch` and `--undo`.
    pub(super) fn patches(
        &self,
        base: &KnowledgeBase,
        control: &Control,
        notices: &mut Vec<String>,
    ) -> Result<Vec<Companion<'_>>> {
        let patches = self.patch.iter().map(|path| (path, base.patch(control)));
        let patches = patches.chain(self.undo.iter().map(|path| (path, base.undo_patch(control))));
        let companions = patches.map(|(path, patch)| {
            let patch = patch?;
            notices.extend(patch.warnings);
            Ok((path.as_path(), patch.text.into()))
        });
        companions.collect()
    }

    /// Writes the knowledge base as it now stands, and the files that go with it.
    pub(super) fn write<'a>(
        &'a self,
        session: &Session,
        base: &KnowledgeBase,
        explicit: Option<&Path>,
        mut companions: Vec<Companion<'a>>,
    ) -> Result<Written> {
        let control = session.control();
        control.stage("writing");
        let mut notices = Vec::new();
        companions.extend(self.patches(base, &control, &mut notices)?);
        let (streamed, files): (Vec<_>, Vec<_>) = companions.into_iter().partition(|(path, _)| is_dash(path));
        let file = self.output.as_deref().filter(|path| !is_dash(path));
        if self.in_place || file.or(explicit).is_some() || !files.is_empty() {
            session.monitor.enter(Phase::Staging);
        }
        let mut saving = base.saving(&control);
        if self.in_place {
            saving = saving.in_place(self.into.as_deref())?;
        }
        if let Some(path) = file {
            saving = saving.file(path, self.format)?;
        }
        saving = explicit.into_iter().try_fold(saving, Saving::explicit)?;
        saving = files.into_iter().try_fold(saving, |saving, (path, content)| saving.companion(path, content))?;

        if self.output.as_deref().is_some_and(is_dash) {
            notices.extend(stream(session, |out| base.write(out, self.format, &control))?);
        }
        for (_, content) in streamed {
            stream(session, |out| out.write_all(&content).map_err(|error| Error::io("standard output", error)))?;
        }
        session.monitor.enter(Phase::Committing);
        let (paths, more) = saving.commit()?;
        session.monitor.enter(Phase::Reporting(Exit::Done));
        notices.extend(more);
        Ok(Written { is_result_written: self.writes_result(), is_committed: true, paths, notices })
    }
}

/// Applies and writes a plan if it is ready and a write was asked for, and reports it.
pub(super) fn carry_out(
    session: &Session,
    base: &mut KnowledgeBase,
    plan: Plan,
    outputs: &Outputs,
    explicit: Option<&Path>,
) -> Result<Exit> {
    let plan = ManuallyDrop::new(plan);
    let mut written = Written::default();
    if plan.status() == Status::Ready && (outputs.writes_anything() || explicit.is_some()) {
        base.forget_conclusions();
        base.apply(&plan)?;
        written = outputs.write(session, base, explicit, Vec::new())?;
    }
    report(session, base, &plan, &written, ())
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
fn stream<T: Default>(session: &Session, write: impl FnOnce(&mut BufWriter<io::Stdout>) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    let result = session.monitor.without_progress(|| {
        let result = write(&mut out)?;
        out.flush().map(|()| result).map_err(|error| Error::io("standard output", error))
    });
    match result {
        Err(Error::Io { source, .. }) if source.kind() == io::ErrorKind::BrokenPipe => Ok(T::default()),
        result => result,
    }
}

/// The same for any two paths to one file, whether or not it exists yet.
fn identity(path: &Path) -> PathBuf {
    let in_folder = || {
        let absolute = std::path::absolute(path).ok()?;
        Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

#[derive(Serialize)]
struct Report<'a, T> {
    #[serde(flatten)]
    plan: PlanJson<'a>,
    #[serde(flatten)]
    more: T,
}

/// Prints a plan and what was written. `more` holds further fields for the JSON report.
pub(super) fn report(
    session: &Session,
    base: &KnowledgeBase,
    plan: &Plan,
    written: &Written,
    more: impl Serialize,
) -> Result<Exit> {
    let exit = Exit::of_status(plan.status());
    if !written.is_committed {
        session.answer(exit);
    }
    let labeller = session.flags.labels.labeller(base.inner.namebook()).for_plan(plan);
    let printed = if session.flags.json {
        let mut json = PlanJson::from(plan);
        json.written = written.is_result_written;
        json.warnings.extend_from_slice(&written.notices);
        session.print_json(&Report { plan: json, more })
    } else if session.flags.quiet && written.is_result_written {
        Ok(true)
    } else {
        session.print_page(|page| {
            page.reworded(&|line| labeller.reword(line), |page| plan.show(page))?;
            for path in &written.paths {
                page.line(0, Tone::Plain, format_args!("Wrote {}.", path.display()))?;
            }
            if plan.status() == Status::Ready && !plan.changes_nothing() && !written.is_result_written {
                page.line(0, Tone::Aside, "This is only the plan; carry it out with -o FILE or --in-place.")?;
            }
            page.legend(&labeller)
        })
    };
    session.warn(&labeller.annotate_all(plan.warnings()));
    session.warn(&written.notices);
    match printed {
        // The exit code must say that the files have changed.
        Err(error) if written.is_committed => session.warn(&[error.to_string()]),
        printed => _ = printed?,
    }
    Ok(exit)
}
