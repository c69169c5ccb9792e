//! Where data and history are kept: in a folder, or the history alone in memory.

mod database;
mod entry;
mod folder;
mod log;
mod record;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use self::database::{Database, Fault, Row};
pub(super) use self::entry::Entry;
use self::folder::Folder;
use self::log::{Log, SLOTS};
use crate::api::{KnowledgeBase, OpenOptions};
use crate::error::{Error, Result};
use crate::server::transition::Transition;
use crate::store::Terms;
use crate::syntax::iri::file_iri;

pub(crate) struct Store {
    database: Database,
    recent: Mutex<Recent>,
    /// It comes last so that it stays locked until the database is closed.
    folder: Option<Folder>,
}

/// The changes that the database does not have yet. A store in a folder has them in its log.
#[derive(Default)]
struct Recent {
    rows: Vec<Row>,
    log: Option<Log>,
}

impl Drop for Store {
    fn drop(&mut self) {
        // If this fails, the next start finds them in the log.
        _ = self.catch_up(&mut self.recent());
    }
}

/// A store in a folder, and what it holds.
pub(crate) struct Opened {
    pub(crate) store: Store,
    pub(crate) base: KnowledgeBase,
    pub(crate) is_new: bool,
}

impl Store {
    pub(crate) fn in_memory() -> Result<Self> {
        let database = Database::in_memory().map_err(|fault| explain(None, fault))?;
        Ok(Self { database, recent: Mutex::default(), folder: None })
    }

    /// Opens a store, or creates it from the files, which `load` reads.
    pub(crate) fn open(
        path: &Path,
        files: &[PathBuf],
        options: &OpenOptions,
        load: impl FnOnce() -> Result<KnowledgeBase>,
    ) -> Result<Opened> {
        let folder = Folder::lock(path)?;
        let failed = |fault| explain(Some(&folder), fault);
        let mut sources: Vec<_> = files.iter().map(|file| file_iri(file)).collect();
        sources.sort();
        let is_new = !folder.database().try_exists().map_err(|error| Error::io(path, error))?;
        if is_new {
            folder.create(|draft| Database::create(draft, &load()?, &sources).map_err(failed))?;
        }
        // A new store is read back too, so that the first run is like every later one.
        let database = Database::open(&folder.database()).map_err(failed)?;
        if !sources.is_empty() && database.sources().map_err(failed)? != sources {
            return Err(Error::Usage(format!(
                "the store {} exists, and was not made from these files; \
                 leave them out to serve it as it is, or name a new folder to load them",
                path.display()
            )));
        }
        let (log, rows) = Log::open(&folder.log(), database.latest().map_err(failed)?).map_err(failed)?;
        folder.sync()?;
        database.append(&rows).map_err(failed)?;
        let recent = Mutex::new(Recent { rows: Vec::new(), log: Some(log) });
        let base = KnowledgeBase::from_contents(database.contents().map_err(failed)?, options);
        Ok(Opened { store: Self { database, recent, folder: Some(folder) }, base, is_new })
    }

    pub(super) fn is_durable(&self) -> bool {
        self.folder.is_some()
    }

    /// Returns once the change is durable.
    pub(super) fn append(&self, entry: &Entry, transition: &Transition, terms: &Terms) -> Result<()> {
        let (row, recent) = (Row::new(entry, transition, terms), &mut *self.recent());
        let log = recent.log.as_mut().filter(|_| recent.rows.len() < SLOTS);
        let is_logged = log.map_or(Ok(false), |log| log.write(&row)).map_err(|error| self.failed(error.into()))?;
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

fn explain(folder: Option<&Folder>, fault: Fault) -> Error {
    let message = match fault {
        Fault::Foreign => "this is not an owlrev store".into(),
        Fault::Database(redb::Error::Io(error)) if error.kind() == ErrorKind::InvalidData => {
            format!("this is not an owlrev store ({error})")
        }
        Fault::Version(version) => {
            format!("the store has format version {version}, and this owlrev reads only version 1; use a newer owlrev")
        }
        Fault::Damaged(what) => format!("the store is damaged: {what}"),
        Fault::Database(error) => error.to_string(),
    };
    Error::io(folder.map_or("the history".into(), Folder::database), io::Error::other(message))
}
