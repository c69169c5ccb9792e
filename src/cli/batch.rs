//! Several requests on one loaded knowledge base.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::args::Update;
use super::ask::Occasion;
use super::exit::Exit;
use super::output::{Written, report};
use super::session::Session;
use super::settle::{settle, wanted_losses};
use crate::api::{KnowledgeBase, Plan, PlanOptions, Sparql, Status};
use crate::error::{Error, Result};
use crate::planner::State;
use crate::report::{PlanJson, Tone, counted, grouped};

const EXTENSIONS: [&str; 3] = [".ru", ".rq", ".sparql"];
const NUMBER_WIDTH: usize = 32;
const SHOWN_REQUESTS: usize = 20;

/// Puts in place of each folder its request files, in the order of their names.
pub(super) fn request_files(session: &Session, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(folder_requests(session, path)?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

fn folder_requests(session: &Session, folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(|error| Error::io(folder, error))?;
    let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    entries.retain(|path| !name(path).starts_with('.'));
    entries.sort_by_cached_key(|path| (with_padded_numbers(&path.to_string_lossy()), path.clone()));
    let is_request = |path: &PathBuf| EXTENSIONS.iter().any(|end| name(path).trim_end_matches(".gz").ends_with(end));
    let (requests, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(is_request);
    let kinds = EXTENSIONS.join(", ");
    if requests.is_empty() {
        return Err(Error::Usage(format!("{} holds no requests: their names end in {kinds}", folder.display())));
    }
    if let Some(first) = others.first() {
        let count = counted(others.len(), "file");
        session.warn(&[format!("skipped {count} whose name does not end in {kinds}, such as {}", first.display())]);
    }
    Ok(requests)
}

/// Makes `2.ru` sort before `10.ru`.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let padding = |run: &[u8]| if run[0].is_ascii_digit() { NUMBER_WIDTH.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', padding(run)).chain(run.iter().copied())).collect()
}

/// What became of one request.
#[derive(Serialize)]
struct Fate<'a> {
    request: &'a str,
    status: FateStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    removed: usize,
    added: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum FateStatus {
    Ok,
    Tie,
    Refused,
}

impl<'a> Fate<'a> {
    fn new(request: &'a str, plan: &Plan) -> Self {
        let reason = plan.refusal().map(|(reason, _)| reason.to_owned());
        match plan.status() {
            Status::Ready => Self {
                request,
                status: FateStatus::Ok,
                reason,
                removed: plan.removed().count(),
                added: plan.added().count(),
            },
            Status::Tie => Self { request, status: FateStatus::Tie, reason, removed: 0, added: 0 },
            _ => Self { request, status: FateStatus::Refused, reason, removed: 0, added: 0 },
        }
    }

    fn line(&self) -> String {
        match (self.status, &self.reason) {
            (FateStatus::Ok, _) => {
                format!("{}: {} removed, {} added", self.request, grouped(self.removed), grouped(self.added))
            }
            (_, Some(reason)) => format!("{}: skipped, refused ({reason})", self.request),
            (_, None) => format!("{}: skipped, ends in a tie", self.request),
        }
    }
}

#[derive(Serialize)]
struct Named<'a, T> {
    request: &'a str,
    #[serde(flatten)]
    rest: T,
}

#[derive(Serialize)]
struct Fates<'a> {
    requests: &'a [Fate<'a>],
}

pub(super) fn run(
    session: &Session,
    base: &mut KnowledgeBase,
    requests: &[Sparql],
    options: &PlanOptions,
    arguments: &Update,
) -> Result<Exit> {
    let Update { planning, outputs, keep_going, .. } = arguments;
    if requests.len() > 1 && !planning.choose.is_empty() {
        return Err(Error::Usage(
            "--choose settles the ties of one request; for a batch use --ties first or meet".into(),
        ));
    }
    let mut net = base.empty_plan();
    let wanted = wanted_losses(session, planning, outputs.writes_result());
    // The graph and the conclusions that the net change starts from.
    let mut start = None;
    let mut fates = Vec::new();
    let mut lines = Vec::new();
    for (position, request) in requests.iter().enumerate() {
        let name = request.name();
        let occasion = Occasion {
            is_in_batch: requests.len() > 1,
            ..Occasion::new(base, outputs.writes_anything() && !keep_going)
        };
        let mut plan =
            settle(session, occasion, planning, options, |options| base.plan(request, options, &session.control()))
                .map_err(|error| in_request(name, error))?;
        let status = plan.status();
        if status == Status::Unproven || (status != Status::Ready && !keep_going) {
            return stop_at(session, base, name, &plan, requests.len() == 1);
        }
        if plan.unproven().is_some() && position + 1 < requests.len() {
            return Err(Error::TimedOut);
        }
        if arguments.report.is_some() {
            let mut rest = PlanJson::from(&plan);
            rest.written = status == Status::Ready && outputs.writes_result();
            serde_json::to_writer(&mut lines, &Named { request: name, rest })
                .map_err(|it| Error::Input(it.to_string()))?;
            lines.push(b'\n');
        }
        fates.push(Fate::new(name, &plan));
        if status == Status::Ready {
            if wanted.is_some() && start.is_none() && plan.recipe.ontology.is_some() {
                start = Some((base.dataset().union().clone(), base.inner.derived.clone()));
            }
            if position + 1 == requests.len() {
                base.forget_conclusions();
            }
            base.apply(&plan)?;
            plan.attribute_warnings(name);
            net.absorb(plan);
        }
    }
    let mut net = ManuallyDrop::new(net.into_net());
    if let (Some(thoroughness), Some((graph, derived))) = (wanted, &start) {
        base.add_losses_in(State { graph, derived, ..base.state() }, &mut net, thoroughness, &session.control())?;
    }
    let companions = arguments.report.as_deref().map(|path| (path, lines));
    let written = outputs.write(session, base, arguments.explicit_out.as_deref(), companions.into_iter().collect())?;
    let is_silent = session.flags.json || (session.flags.quiet && written.is_result_written);
    if !is_silent {
        // A failure to print is reported with the plan.
        _ = show_fates(session, &fates);
    }
    let exit = report(session, base, &net, &written, Fates { requests: &fates })?;
    let skipped = fates.iter().filter(|fate| fate.status != FateStatus::Ok).count();
    if skipped > 0 {
        session.warn(&[format!("skipped {} of {}", grouped(skipped), counted(fates.len(), "request"))]);
    }
    Ok(exit)
}

fn stop_at(session: &Session, base: &KnowledgeBase, request: &str, plan: &Plan, is_alone: bool) -> Result<Exit> {
    if session.flags.json || is_alone {
        return report(session, base, plan, &Written::default(), Named { request, rest: () });
    }
    let exit = session.answer(Exit::of_status(plan.status()));
    session.print_page(|page| {
        let heading =
            format!("The batch stops at {request}, and nothing is written; --keep-going skips such requests.");
        page.line(0, Tone::Heading, heading)?;
        page.gap()?;
        let labeller = session.flags.labels.labeller(base.inner.namebook()).for_plan(plan);
        page.with_legend(&labeller, |page| plan.show_in_batch(page))
    })?;
    session.warn(plan.warnings());
    Ok(exit)
}

/// Skipped requests are always listed.
fn show_fates(session: &Session, fates: &[Fate<'_>]) -> Result<bool> {
    session.print_page(|page| {
        let (first, rest) = fates.split_at(page.shown(fates.len(), SHOWN_REQUESTS));
        let (applied, skipped): (Vec<_>, Vec<_>) = rest.iter().partition(|fate| fate.status == FateStatus::Ok);
        for fate in first.iter().chain(skipped) {
            page.line(0, if fate.status == FateStatus::Ok { Tone::Plain } else { Tone::Notice }, fate.line())?;
        }
        page.left_out(0, applied.len())?;
        page.gap()
    })
}

/// Syntax errors name their file already.
fn in_request(name: &str, error: Error) -> Error {
    match error {
        Error::Usage(message) => Error::Usage(format!("{name}: {message}")),
        Error::Input(message) => Error::Input(format!("{name}: {message}")),
        Error::Limit(message) => Error::Limit(format!("{name}: {message}")),
        other => other,
    }
}
