//! Routes that show what was changed.

use serde::Serialize;
use serde_json::json;

use crate::api::KnowledgeBase;
use crate::report::sorted;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::options::number;
use crate::server::reply::{self, Failure, Reply};
use crate::server::store::Entry;
use crate::server::transition::Transition;
use crate::store::Quad;

const DEFAULT_ENTRIES: usize = 100;
const MAX_ENTRIES: usize = 1000;

#[derive(Serialize)]
pub(super) struct ChangeJson<'a> {
    #[serde(flatten)]
    entry: &'a Entry,
    remove: Vec<String>,
    add: Vec<String>,
}

impl<'a> ChangeJson<'a> {
    pub(super) fn new(entry: &'a Entry, transition: &Transition, base: &KnowledgeBase) -> Self {
        let lines = |quads: &[Quad]| sorted(quads.iter().map(|&quad| base.stored_fact(quad)));
        Self { entry, remove: lines(&transition.edit.remove), add: lines(&transition.edit.add) }
    }
}

pub(super) fn history(call: &Call, snapshot: &Snapshot) -> Reply {
    // A change is in the store a moment before it is visible.
    let before = call.parameters.number("before")?.unwrap_or(u64::MAX).min(snapshot.position.version + 1);
    let limit = call.parameters.number("limit")?.unwrap_or(DEFAULT_ENTRIES).min(MAX_ENTRIES);
    reply::ok(&json!({ "changes": call.app.store.entries(before, limit)?, "undoable": snapshot.position.undoable }))
}

pub(super) fn change(call: &Call, snapshot: &Snapshot) -> Reply {
    let wanted: u64 = number("number", call.parameters.required("number")?)?;
    let entry = if wanted <= snapshot.position.version { call.app.store.entries(wanted + 1, 1)?.pop() } else { None };
    let entry = entry.ok_or_else(|| Failure::not_found(format!("there is no change {wanted}")))?;
    reply::ok(&ChangeJson::new(&entry, &call.app.store.transition(wanted, snapshot.base.terms())?, &snapshot.base))
}
