//! Where data and history are kept: in a folder, or the history alone in memory.

mod database;
mod entry;
mod folder;
mod record;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use self::database::{Database, Fault};
pub(super) use self::entry::Entry;
use self::folder::Folder;
use crate::api::{KnowledgeBase, OpenOptions, Step};
use crate::error::{Error, Result};
use crate::kb::file_iri;
use crate::store::Terms;

pub(crate) struct Store {
    database: Database,
    /// It comes second so that it stays locked until the database is closed.
    folder: Option<Folder>,
}

/// A store in a folder, and what it holds.
pub(crate) struct Opened {
    pub(crate) store: Store,
    pub(crate) base: KnowledgeBase,
    pub(crate) is_new: bool,
}

impl Store {
    pub(crate) fn in_memory() -> Result<Self> {
        Ok(Self { database: Database::in_memory().map_err(|fault| explain(None, fault))?, folder: None })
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
        let base = KnowledgeBase::from_contents(database.contents().map_err(failed)?, options);
        Ok(Opened { store: Self { database, folder: Some(folder) }, base, is_new })
    }

    pub(super) fn is_durable(&self) -> bool {
        self.folder.is_some()
    }

    /// Returns once the change is durable.
    pub(super) fn append(&self, entry: &Entry, step: &Step, terms: &Terms) -> Result<()> {
        self.database.append(entry, step, terms).map_err(|fault| explain(self.folder.as_ref(), fault))
    }

    /// The entries with lower numbers than `before`, newest first.
    pub(super) fn entries(&self, before: u64, limit: usize) -> Result<Vec<Entry>> {
        self.database.entries(0..before, limit).map_err(|fault| explain(self.folder.as_ref(), fault))
    }

    pub(super) fn step(&self, number: u64, terms: &Terms) -> Result<Step> {
        self.database.step(number, terms).map_err(|fault| explain(self.folder.as_ref(), fault))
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
