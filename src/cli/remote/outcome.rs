//! Sending an update, and reporting what became of it.

use serde::Serialize;

use crate::api::Plan;
use crate::cli::exit::Exit;
use crate::cli::monitor::Phase;
use crate::cli::session::Session;
use crate::control::Control;
use crate::error::Result;
use crate::remote::{Effect, RemoteGraph, Survey};
use crate::report::{PlanJson, Tone, counted};
use crate::store::Namebook;

/// How the run ended.
pub(super) struct Outcome {
    /// The plan of an OWL semantics.
    pub(super) plan: Option<Plan>,
    pub(super) request: Option<String>,
    pub(super) effect: Effect,
    pub(super) warnings: Vec<String>,
    pub(super) fetched: usize,
}

/// The monitor must not end the process now, as only the sender can tell what became of the update.
pub(super) fn sending(session: &Session, send: impl FnOnce(&Control) -> Result<Effect>) -> Result<Effect> {
    let control = session.control();
    control.stage("sending the update");
    session.monitor.enter(Phase::Committing);
    send(&control)
}

/// Settles by a trial whether the store infers, and fails if it does. Gives a warning.
pub(super) fn rule_out_inference(session: &Session, survey: &Survey, graph: &RemoteGraph) -> Result<Option<String>> {
    if !survey.is_in_doubt() {
        return Ok(None);
    }
    // The monitor must not end the process before the trial is taken back.
    session.monitor.enter(Phase::Committing);
    let verdict = survey.try_out(graph, &session.control());
    session.monitor.enter(Phase::Working);
    verdict
}

#[derive(Serialize)]
struct RemoteJson<'a> {
    request: Option<&'a str>,
    effect: &'static str,
    fetched: usize,
}

pub(super) fn report(session: &Session, book: Namebook<'_>, outcome: &Outcome, is_to_apply: bool) -> Result<Exit> {
    let Outcome { plan, request, effect, fetched, .. } = outcome;
    let (exit, failure) = match effect {
        Effect::Stale(message) => (Exit::No, Some(("refused", "stale", message))),
        Effect::Unknown(message) => (Exit::Unknown, Some(("error", "remote", message))),
        _ => (plan.as_ref().map_or(Exit::Done, |plan| Exit::of_status(plan.status())), None),
    };
    session.monitor.enter(Phase::Reporting(exit));
    let warnings = [&outcome.warnings[..], plan.as_ref().map_or(&[], Plan::warnings)].concat();
    let printed = if session.flags.json {
        let mut json =
            plan.as_ref().map_or(serde_json::json!({ "status": "ok" }), |it| serde_json::json!(PlanJson::from(it)));
        json["written"] = effect.is_written().into();
        json["warnings"] = warnings.clone().into();
        json["remote"] =
            serde_json::json!(RemoteJson { request: request.as_deref(), effect: effect.name(), fetched: *fetched });
        if let Some((status, reason, message)) = failure {
            json["status"] = status.into();
            json["reason"] = reason.into();
            json["message"] = message.clone().into();
        }
        session.print_json(&json)
    } else if session.flags.quiet && effect.is_written() {
        Ok(true)
    } else {
        session.print_page(|page| {
            if let Some(plan) = plan {
                page.with_legend(&session.flags.labels.labeller(book).for_plan(plan), |page| plan.show(page))?;
            }
            if let Some(request) = request
                && (plan.is_none() || page.style.full)
            {
                page.gap()?;
                page.line(0, Tone::Plain, request.trim_end())?;
            }
            // Where the output is SPARQL alone, it stays so.
            let lead = if plan.is_some() { format!("Fetched {}. ", counted(*fetched, "triple")) } else { "# ".into() };
            let verdict = match effect {
                Effect::Applied => "The store holds the change.",
                Effect::Acknowledged => "The store took the update.",
                Effect::NotSent if request.is_some() && !is_to_apply => "Nothing was sent; send it with --apply.",
                Effect::NotSent => "Nothing was sent.",
                Effect::Stale(_) | Effect::Unknown(_) => return Ok(()),
            };
            page.line(0, Tone::Aside, format_args!("{lead}{verdict}"))
        })
    };
    session.warn(&warnings);
    if let Some((_, _, message)) = failure {
        session.complain(message);
    }
    match printed {
        Err(error) if *effect != Effect::NotSent => session.warn(&[error.to_string()]),
        printed => _ = printed?,
    }
    Ok(exit)
}
