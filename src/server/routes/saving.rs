//! Routes that take the changes back into the source files, or offer those for download.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use axum::http::header::CONTENT_DISPOSITION;
use serde_json::json;
use similar::TextDiff;

use crate::api::KnowledgeBase;
use crate::error::Error;
use crate::files::{EditedFile, read_text};
use crate::server::app::Turn;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Failure, Reply};
use crate::server::sources;

/// After this long, a diff is correct but may not be the shortest.
const DIFF_TIME: Duration = Duration::from_secs(2);

pub(super) fn files(call: &Call, snapshot: &Snapshot) -> Reply {
    let mut files = Vec::new();
    for file in with_text(call, snapshot, |base| edited_files(call, base))? {
        let new = file.text(&call.control)?;
        let old = file.path.as_deref().filter(|path| path.is_file()).map(read_text).transpose()?.unwrap_or_default();
        let name = own_name(&file);
        let diff = TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(&old, &new)
            .unified_diff()
            .header(&name, &name)
            .to_string();
        files.push(json!({ "name": name, "path": file.name, "is_changed": old != new, "diff": diff }));
    }
    reply::ok(&json!({ "can_save": call.app.config.allows_save, "version": snapshot.position.version, "files": files }))
}

pub(super) fn file(call: &Call, snapshot: &Snapshot) -> Reply {
    let number = call.parameters.number("number")?.unwrap_or(0);
    let files = with_text(call, snapshot, |base| edited_files(call, base))?;
    let file =
        files.into_iter().nth(number).ok_or_else(|| Failure::not_found("there is no source file of that number"))?;
    let name = own_name(&file);
    let name: String = name.strip_suffix(".gz").unwrap_or(&name).bytes().map(|byte| format!("%{byte:02X}")).collect();
    let mut response = reply::bytes(file.format.media_type(), file.bytes);
    response.headers_mut().extend(reply::header(CONTENT_DISPOSITION, &format!("attachment; filename*=UTF-8''{name}")));
    Ok(response)
}

pub(super) fn save(call: &Call, snapshot: Arc<Snapshot>, turn: &Turn) -> Reply {
    if !call.app.config.allows_save {
        let message = "this server never changes its source files; start it with --allow-save, or download them";
        return Err(Failure::new(StatusCode::FORBIDDEN, "not-allowed", message));
    }
    let version = snapshot.position.version;
    match call.parameters.number::<u64>("version")? {
        None => return Err(Failure::usage("the parameter `version` is missing")),
        Some(seen) if seen != version => {
            let message =
                format!("the knowledge base is now at version {version}, so nothing was saved; look at it again");
            return Err(Failure::new(StatusCode::CONFLICT, Error::Stale.reason(), message));
        }
        Some(_) => {}
    }
    let (written, notices) = with_text(call, &snapshot, |base| {
        let saving = base.saving(&call.control).in_place(None)?;
        let _writer = turn.take().ok_or(Error::Cancelled)?;
        let saved = saving.commit()?;
        call.app.store.note_saved(base)?;
        Ok(saved)
    })?;
    let files: Vec<_> = written.iter().map(|path| path.display().to_string()).collect();
    reply::ok(
        &json!({ "status": "ok", "written": !files.is_empty(), "files": files, "version": version, "warnings": notices }),
    )
}

/// Runs a call on a knowledge base that holds what is served, and the text of its files too.
fn with_text<T>(
    call: &Call,
    snapshot: &Snapshot,
    run: impl FnOnce(&KnowledgeBase) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let Some(paths) = call.app.store.unchanged_files()? else { return run(&snapshot.base) };
    let mut files = KnowledgeBase::open_with(paths, &call.app.config.opening, &call.control)?;
    sources::catch_up(&mut files, &snapshot.base);
    run(&files)
}

fn edited_files(call: &Call, base: &KnowledgeBase) -> Result<Vec<EditedFile>, Failure> {
    Ok(base.with_snapshot(|snapshot| snapshot.edited_files(&call.control))?)
}

fn own_name(file: &EditedFile) -> String {
    Path::new(&file.name).file_name().map_or_else(|| file.name.clone(), |name| name.to_string_lossy().into_owned())
}
