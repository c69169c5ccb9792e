//! Opens the store in a folder, or creates it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::database::{Database, Fault};
use super::folder::Folder;
use super::log::Log;
use super::origin::{self, Kinship, SourceFile};
use crate::api::{KnowledgeBase, OpenOptions};
use crate::error::{Error, Result};
use crate::syntax::iri::path_of_iri;

/// How a store in a folder is to be opened.
pub(crate) struct Opening<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) files: &'a [PathBuf],
    pub(crate) options: &'a OpenOptions,
    pub(crate) load: &'a dyn Fn(&[PathBuf]) -> Result<KnowledgeBase>,
    pub(crate) accepts_lost_log: bool,
}

/// What a store held when it was opened.
pub(crate) struct Opened {
    pub(crate) base: KnowledgeBase,
    pub(crate) is_new: bool,
    pub(crate) warnings: Vec<String>,
}

impl Opening<'_> {
    pub(super) fn open(&self, folder: &Folder) -> Result<(Database, Log, Opened)> {
        let failed = |fault| explain(Some(folder), fault);
        let mut warnings = Vec::new();
        let is_new = !folder.database().try_exists().map_err(|error| Error::io(self.folder, error))?;
        if is_new {
            let base = (self.load)(self.files)?;
            let files = origin::describe(&base, self.folder);
            folder.create(|draft| Database::create(draft, &base, &origin::iris(self.files), &files).map_err(failed))?;
        }
        if !Log::is_whole(&folder.log()) {
            warnings.extend(self.replace_log(folder)?);
        }
        // A new store is read back too, so that the first run is like every later one.
        let database = Database::open(&folder.database()).map_err(failed)?;
        let (log, rows) = Log::open(&folder.log(), database.latest().map_err(failed)?).map_err(failed)?;
        database.append(&rows).map_err(failed)?;
        if !is_new {
            warnings.extend(self.check_files(&database, &failed)?);
        }
        let base = KnowledgeBase::from_contents(database.contents().map_err(failed)?, self.options);
        Ok((database, log, Opened { base, is_new, warnings }))
    }

    /// A database that was closed has every change. It is asked before it is opened to write, which would close it.
    fn replace_log(&self, folder: &Folder) -> Result<Option<String>> {
        let failed = |fault| explain(Some(folder), fault);
        let mut warning = None;
        if !Database::was_closed(&folder.database()).map_err(failed)? {
            let loss = format!(
                "the last server of the store {} did not stop cleanly, and {} is missing or cut short. \
                 It held the latest acknowledged updates, if there were any",
                self.folder.display(),
                folder.log().display()
            );
            if !self.accepts_lost_log {
                return Err(Error::Input(format!(
                    "{loss}.\nPut it back, or pass --accept-lost-log to go on without them."
                )));
            }
            warning = Some(format!("{loss}; see in the history what is left"));
        }
        Log::reserve(&folder.log()).map_err(|error| Error::io(folder.log(), error))?;
        folder.sync()?;
        Ok(warning)
    }

    /// Fails if the files are not those of the store. Gives a warning if they have changed.
    fn check_files(&self, database: &Database, failed: &dyn Fn(Fault) -> Error) -> Result<Option<String>> {
        let sources = database.sources().map_err(failed)?;
        let (kinship, learnt) = match database.files().map_err(failed)? {
            Some(recorded) => (origin::compare(&sources, &recorded, self.files, self.folder), None),
            None => self.compare_contents(&sources, database).map_err(failed)?,
        };
        let name = self.folder.display();
        let Kinship::Own(changed) = kinship else {
            return Err(Error::Usage(format!(
                "the store {name} exists, and was not made from these files; \
                 leave them out to serve it as it is, or name a new folder to load them"
            )));
        };
        database.upgrade(learnt.as_deref()).map_err(failed)?;
        let changed: Vec<_> = changed.iter().map(|path| path.display().to_string()).collect();
        Ok((!changed.is_empty()).then(|| {
            format!(
                "the source files have changed since the store {name} was made ({}), and it is served without \
                 those changes; name a new folder to load them",
                changed.join(", ")
            )
        }))
    }

    /// Version 1 kept no fingerprints, so the files are loaded and compared with the data that the store began with.
    ///
    /// If they are the same, it gives their description too.
    fn compare_contents(
        &self,
        sources: &[String],
        database: &Database,
    ) -> Result<(Kinship, Option<Vec<SourceFile>>), Fault> {
        let old_places: Vec<_> = sources.iter().filter_map(|iri| path_of_iri(iri)).collect();
        let files = if self.files.is_empty() { &old_places[..] } else { self.files };
        let is_in_place = self.files.is_empty() || origin::iris(files) == sources;
        if !files.iter().all(|path| path.is_file()) {
            return Ok((if is_in_place { Kinship::Own(Vec::new()) } else { Kinship::Foreign }, None));
        }
        let first = database.first_contents().map(|it| origin::digest(&it.terms, &it.dataset))?;
        if let Ok(base) = (self.load)(files)
            && origin::digest(&base.inner.terms, base.dataset()) == first
        {
            return Ok((Kinship::Own(Vec::new()), Some(origin::describe(&base, self.folder))));
        }
        let is_moved = origin::have_same_names(sources, files) && !old_places.iter().any(|path| path.exists());
        Ok((if is_in_place || is_moved { Kinship::Own(files.to_vec()) } else { Kinship::Foreign }, None))
    }
}

pub(super) fn explain(folder: Option<&Folder>, fault: Fault) -> Error {
    let message = match fault {
        Fault::Foreign => "this is not an owlrev store".into(),
        Fault::Database(redb::Error::Io(error)) if error.kind() == ErrorKind::InvalidData => {
            format!("this is not an owlrev store ({error})")
        }
        Fault::Version(version) => {
            format!("the store has format version {version}, and this owlrev reads only 1 and 2; use a newer owlrev")
        }
        Fault::Damaged(what) => format!("the store is damaged: {what}"),
        Fault::Database(error) => error.to_string(),
    };
    Error::io(folder.map_or("the history".into(), Folder::database), io::Error::other(message))
}
