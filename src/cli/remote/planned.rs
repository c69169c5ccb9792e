//! The OWL semantics: fetch a part, plan on it, and send the change.

use super::outcome::{Outcome, sending};
use crate::api::{KnowledgeBase, PlanOptions, Sparql, Status};
use crate::cli::args::Update;
use crate::cli::ask::Occasion;
use crate::cli::flags::is_dash;
use crate::cli::session::Session;
use crate::cli::settle::settle;
use crate::error::{Error, Result};
use crate::remote::{Client, Effect, Fetcher, Guarded, Store, keep_schema_only, read_structure};
use crate::sparql::Request;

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
    let request = Request::parse(sparql.text(), &base.inner.prefixes)?;
    let store = Store::new(client, remote.graph.clone(), &control)?;
    keep_schema_only(base, &control)?;
    let schema = base.dataset().union().clone();
    let mut warnings = read_structure(&store, base, &control)?;
    let mut fetcher = Fetcher { store: &store, base, may_fetch_all: remote.fetch_all, control: &control };
    let support = fetcher.fetch(&request, &schema)?;
    let fetched = base.len() - schema.len();

    let occasion = Occasion { is_partial: true, ..Occasion::new(base, remote.apply || outputs.writes_anything()) };
    let plan = settle(session, occasion, planning, options, |options| base.plan(sparql, options, &session.control()))?;
    let (mut request, mut effect) = (None, Effect::NotSent);
    if plan.status() == Status::Ready {
        let guarded = Guarded::new(&store, base, &plan, &support)?;
        let control = session.control();
        base.forget_conclusions();
        base.apply(&plan)?;
        // The files are written aside first, so that no update is sent whose undo file cannot be written.
        let mut patches = outputs.patches(base, &control, &mut warnings)?.into_iter();
        let saving = patches.try_fold(base.saving(&control), |saving, (path, text)| saving.companion(path, text))?;
        if let Some(guarded) = guarded.as_ref().filter(|_| remote.apply) {
            effect = sending(session, |control| guarded.send(&store, control))?;
        }
        match effect {
            Effect::NotSent => _ = saving.commit()?,
            // The exit code must say that the store has changed.
            _ if effect.is_written() => warnings.extend(saving.commit().err().map(|error| error.to_string())),
            _ => {}
        }
        request = guarded.map(|guarded| guarded.text);
    }
    Ok(Outcome { plan: Some(plan), request, effect, warnings, fetched })
}
