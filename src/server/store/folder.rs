//! The folder of a store: its lock, and the step that makes a new database count.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

const DATABASE: &str = "owlrev.redb";
const DRAFT: &str = "owlrev.redb.new";
const LOG: &str = "owlrev.log";
const LOCK: &str = "owlrev.lock";

pub(super) struct Folder {
    path: PathBuf,
    /// The system releases the lock however the process ends.
    _lock: File,
}

impl Folder {
    /// Creates the folder if need be, and removes what an interrupted start left in it.
    pub(super) fn lock(path: &Path) -> Result<Self> {
        let failed = |error| Error::io(path, error);
        let name = path.display();
        fs::create_dir_all(path).map_err(failed)?;
        let names = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let names: Vec<_> = names.map_err(failed)?;
        let is_foreign = |name| [DRAFT, LOCK, "lost+found"].iter().all(|known| name != known);
        if !names.iter().any(|name| name == DATABASE) && names.iter().any(is_foreign) {
            return Err(Error::Input(format!("{name} is not an owlrev store, and is not empty; name a new folder")));
        }
        let lock = File::options().create(true).append(true).open(path.join(LOCK)).map_err(failed)?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::Input(format!("the store {name} is in use by another server")),
            TryLockError::Error(error) => failed(error),
        })?;
        match fs::remove_file(path.join(DRAFT)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failed(error)),
            _ => Ok(Self { path: path.into(), _lock: lock }),
        }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn database(&self) -> PathBuf {
        self.path.join(DATABASE)
    }

    pub(super) fn log(&self) -> PathBuf {
        self.path.join(LOG)
    }

    /// Makes the names in it durable.
    pub(super) fn sync(&self) -> Result<()> {
        sync(&self.path).map_err(|error| Error::io(&self.path, error))
    }

    /// Puts a database in place once `write` has finished it.
    pub(super) fn create(&self, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let draft = self.path.join(DRAFT);
        write(&draft).inspect_err(|_| _ = fs::remove_file(&draft))?;
        // The folder itself may be new. One who may not read its parent did not just create it there.
        _ = sync(&self.path.join(".."));
        fs::rename(&draft, self.database()).map_err(|error| Error::io(&self.path, error))?;
        self.sync()
    }
}

fn sync(folder: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}
