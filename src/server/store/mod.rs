//! Where data and history are kept: in a folder, or the history alone in memory.

mod database;
mod entry;
mod folder;
mod log;
mod opening;
mod origin;
mod record;

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use self::database::{Database, Fault, Row};
pub(super) use self::entry::Entry;
use self::folder::Folder;
use self::log::{Log, SLOTS};
pub(crate) use self::opening::Opening;
use self::opening::{Opened, explain};
use crate::api::KnowledgeBase;
use crate::error::{Error, Result};
use crate::server::transition::Transition;
use crate::store::Terms;

/// The data and history of a server.
pub(crate) struct Archive {
    database: Database,
    recent: Mutex<Recent>,
    /// It comes after the database so that it stays locked until the database is closed.
    folder: Option<Folder>,
    /// The source files as they were named at the start, if they were.
    given: Vec<PathBuf>,
}

/// The changes that the database does not have yet. A store in a folder has them in its log.
#[derive(Default)]
struct Recent {
    rows: Vec<Row>,
    log: Option<Log>,
}

impl Drop for Archive {
    fn drop(&mut self) {
        // If this fails, the next start finds them in the log.
        _ = self.catch_up(&mut self.recent());
    }
}

impl Archive {
    pub(crate) fn in_memory() -> Result<Self> {
        let database = Database::in_memory().map_err(|fault| explain(None, fault))?;
        Ok(Self { database, recent: Mutex::default(), folder: None, given: Vec::new() })
    }

    pub(crate) fn open(opening: &Opening<'_>) -> Result<(Self, Opened)> {
        let folder = Folder::lock(opening.folder)?;
        let (database, log, opened) = opening.open(&folder)?;
        let recent = Mutex::new(Recent { rows: Vec::new(), log: Some(log) });
        Ok((Self { database, recent, folder: Some(folder), given: opening.files.to_vec() }, opened))
    }

    pub(super) fn is_durable(&self) -> bool {
        self.folder.is_some()
    }

    /// The source files of a store in a folder. It fails unless they are as they were loaded, or last saved.
    pub(super) fn unchanged_files(&self) -> Result<Option<Vec<PathBuf>>> {
        let Some(folder) = &self.folder else { return Ok(None) };
        let recorded = self.database.files().map_err(|fault| self.failed(fault))?;
        origin::unchanged(recorded.as_deref(), &self.given, folder.path()).map(Some)
    }

    /// Records that the files of this knowledge base, as they are now, say what the store holds.
    pub(super) fn note_saved(&self, files: &KnowledgeBase) -> Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        self.database.upgrade(Some(&origin::describe(files, folder.path()))).map_err(|fault| self.failed(fault))
    }

    /// Returns once the change is durable.
    pub(super) fn append(&self, entry: &Entry, transition: &Transition, terms: &Terms) -> Result<()> {
        let row = Row::new(entry, transition, terms);
        let recent = &mut *self.recent();
        let is_logged = match &mut recent.log {
            Some(log) if recent.rows.len() < SLOTS => log.write(&row).map_err(|error| self.failed(error.into()))?,
            _ => false,
        };
        recent.rows.push(row);
        if is_logged { Ok(()) } else { self.catch_up(recent).inspect_err(|_| _ = recent.rows.pop()) }
    }

    /// The entries with lower numbers than `before`, newest first.
    pub(super) fn entries(&self, before: u64, limit: usize) -> Result<Vec<Entry>> {
        self.catch_up(&mut self.recent())?;
        self.database.entries(0..before, limit).map_err(|fault| self.failed(fault))
    }

    pub(super) fn transition(&self, number: u64, terms: &Terms) -> Result<Transition> {
        self.catch_up(&mut self.recent())?;
        self.database.transition(number, terms).map_err(|fault| self.failed(fault))
    }

    fn recent(&self) -> MutexGuard<'_, Recent> {
        self.recent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn catch_up(&self, recent: &mut Recent) -> Result<()> {
        self.database.append(&recent.rows).map(|()| recent.rows.clear()).map_err(|fault| self.failed(fault))
    }

    fn failed(&self, fault: Fault) -> Error {
        explain(self.folder.as_ref(), fault)
    }
}
