//! Routes that change the knowledge base.

use std::sync::Arc;

use axum::http::StatusCode;

use super::history::ChangeJson;
use super::planning::{Report, offer, propose_update};
use crate::api::{Plan, Status};
use crate::report::PlanJson;
use crate::server::app::Turn;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::plans::Proposal;
use crate::server::reply::{self, Failure, Reply};
use crate::server::store::Entry;

pub(super) fn update(call: &Call, snapshot: Arc<Snapshot>, turn: &Turn) -> Reply {
    let proposal = propose_update(call, &snapshot)?;
    match obstacle(&proposal.plan) {
        Some(status) => offer(call, &snapshot, status, proposal),
        None => carry_out(call, snapshot, turn, &proposal, &proposal.plan),
    }
}

pub(super) fn apply(call: &Call, snapshot: Arc<Snapshot>, turn: &Turn) -> Reply {
    let proposal = call.proposal("plan", &snapshot)?;
    let mut plan = call.settled(&proposal.plan)?;
    call.list_losses(&snapshot, &mut plan)?;
    let Some(status) = obstacle(&plan) else { return carry_out(call, snapshot, turn, &proposal, &plan) };
    let json = PlanJson::from(&plan);
    let version = snapshot.position.version;
    Ok(reply::json(status, &Report { json, plan: call.parameters.optional("plan")?, version }))
}

pub(super) fn undo(call: &Call, snapshot: Arc<Snapshot>, turn: &Turn) -> Reply {
    let conflict = |reason, message: &str| Failure::new(StatusCode::CONFLICT, reason, message);
    let latest = snapshot.position.undoable.ok_or_else(|| conflict("nothing-to-undo", "there is no change to undo"))?;
    if call.parameters.number("change")?.is_some_and(|meant: u64| meant != latest) {
        return Err(conflict("stale", &format!("the latest change that is in effect is {latest}; undo that first")));
    }
    let transition = call.app.store.transition(latest, snapshot.base.terms())?.inverse();
    let mut entry = Entry::new(snapshot.position.version + 1, "undo", &transition, None);
    entry.undoes = Some(latest);
    let report = ChangeJson::new(&entry, &transition, &snapshot.base);
    call.control.check()?;
    call.app.commit(turn, snapshot, transition, &entry)?;
    reply::ok(&report)
}

fn obstacle(plan: &Plan) -> Option<StatusCode> {
    match plan.status() {
        Status::Ready => None,
        Status::Tie | Status::Refused => Some(StatusCode::CONFLICT),
        Status::Unproven => Some(StatusCode::SERVICE_UNAVAILABLE),
    }
}

fn carry_out(call: &Call, snapshot: Arc<Snapshot>, turn: &Turn, proposal: &Proposal, plan: &Plan) -> Reply {
    let transition = snapshot.base.transition_of(plan)?;
    let mut version = snapshot.position.version;
    let mut json = PlanJson::from(plan);
    if transition.len() > 0 {
        version += 1;
        let mut entry = Entry::new(version, proposal.kind(), &transition, proposal.request.as_deref());
        entry.semantics = Some(proposal.semantics.to_string());
        call.control.check()?;
        call.app.commit(turn, snapshot, transition, &entry)?;
        json.written = true;
    }
    reply::ok(&Report { json, plan: None, version })
}
