//! The OWL semantics: fetch a part, plan on it, and send the change.

use super::outcome::{Outcome, rule_out_inference, sending};
use super::undo::UndoFile;
use crate::api::{Entailment, KnowledgeBase, PlanOptions, Sparql, Status};
use crate::cli::args::Update;
use crate::cli::ask::Occasion;
use crate::cli::flags::{Outputs, is_dash};
use crate::cli::monitor::Phase;
use crate::cli::session::Session;
use crate::cli::settle::settle;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::remote::{Client, Effect, Fetcher, Guarded, RemoteGraph, Survey, keep_schema_only, read_structure};
use crate::sparql::Request;

const MAY_INFER: &str = "the store shows what follows from its triples, and if it infers that, this plan is wrong; \
    --apply tests it first";

pub(super) fn plan_and_send(
    session: &Session,
    Update { remote, planning, outputs, .. }: &Update,
    client: Client,
    base: &mut KnowledgeBase,
    sparql: &Sparql,
    options: &PlanOptions,
) -> Result<Outcome> {
    let control = session.control();
    options.selection(options.semantics.unwrap_or_default())?;
    if outputs.patch.iter().chain(&outputs.undo).any(|path| is_dash(path)) {
        return Err(Error::Usage("with --endpoint, --patch and --undo take a file, not standard output".into()));
    }
    if options.entailment.is_some_and(|entailment| entailment != Entailment::Owl) {
        return Err(Error::Usage(
            "with --endpoint, the OWL semantics take only --entailment owl; --semantics plain matches the stored triples"
                .into(),
        ));
    }
    let request = Request::parse(sparql.text(), &base.inner.prefixes)?;
    let mut graph = RemoteGraph::new(client, remote.graph.clone(), &control)?;
    keep_schema_only(base, &control)?;
    let schema = base.dataset().union().clone();
    let mut warnings = read_structure(&mut graph, base, Some(&request), &control)?;
    let survey = Survey::new(&graph, base, &control)?;
    if remote.apply {
        warnings.extend(rule_out_inference(session, &survey, &graph)?);
    } else if survey.is_in_doubt() {
        warnings.push(MAY_INFER.into());
    }
    let mut fetcher = Fetcher { graph: &mut graph, base, may_fetch_all: remote.fetch_all, control: &control };
    // What the store infers or lacks may be the cause of an error.
    let grounds = fetcher.fetch(&request, &schema).inspect_err(|_| session.warn(&warnings))?;
    let fetched = base.len() - schema.len();

    let occasion = Occasion { is_partial: true, ..Occasion::new(base, remote.apply || outputs.writes_anything()) };
    let plan = settle(session, occasion, planning, options, |options| base.plan(sparql, options, &session.control()))?;
    if plan.status() != Status::Ready {
        return Ok(Outcome { plan: Some(plan), request: None, effect: Effect::NotSent, warnings, fetched });
    }
    let guarded = Guarded::new(&graph, base, &plan, &grounds)?;
    base.forget_conclusions();
    base.apply(&plan)?;
    let to_send = if remote.apply { guarded.as_ref() } else { None };
    let effect = write_and_send(session, outputs, base, &graph, to_send, &mut warnings)?;
    Ok(Outcome { plan: Some(plan), request: guarded.map(|guarded| guarded.text), effect, warnings, fetched })
}

/// `base` has the change applied.
fn write_and_send(
    session: &Session,
    outputs: &Outputs,
    base: &KnowledgeBase,
    graph: &RemoteGraph,
    guarded: Option<&Guarded>,
    warnings: &mut Vec<String>,
) -> Result<Effect> {
    let control = session.control();
    session.monitor.enter(Phase::Staging);
    let mut saving = base.saving(&Control::new());
    if let Some(path) = &outputs.patch {
        let patch = base.patch_for(graph.destination(), &control)?;
        warnings.extend(patch.warnings);
        saving = saving.companion(path, patch.text)?;
    }
    let mut undo_file = None;
    if let Some(path) = &outputs.undo {
        let undo = base.undo_patch_for(graph.destination(), &control)?;
        warnings.extend(undo.warnings);
        if guarded.is_some() {
            session.monitor.enter(Phase::Committing);
            undo_file = Some(UndoFile::write(base, path, &undo.text, &control)?);
        } else {
            saving = saving.companion(path, undo.text)?;
        }
    }
    let Some(guarded) = guarded else {
        control.check()?;
        session.monitor.enter(Phase::Committing);
        return saving.commit().map(|_| Effect::NotSent);
    };
    // From here on the exit code says what became of the store, so a file that fails is a warning.
    let mut effect = sending(session, |control| guarded.send(graph, warnings, control));
    let written = match (&mut effect, undo_file) {
        (Ok(effect), _) if effect.is_written() => saving.commit().map(drop),
        (Ok(Effect::Unknown(message)), Some(file)) => {
            *message += &format!("\nIf it was applied, {} takes it back.", file.path.display());
            Ok(())
        }
        (_, Some(file)) => file.take_back(base),
        (_, None) => Ok(()),
    };
    warnings.extend(written.err().map(|error| error.to_string()));
    effect.inspect_err(|_| session.warn(warnings))
}
