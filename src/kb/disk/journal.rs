//! The record that lets the next run finish or undo a change to several files.
//!
//! The new contents are complete in temporary files before a copy of the record is put beside each target. The
//! first rename decides: before it the change is undone, and after it the change is finished.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::version::Fingerprint;
use crate::error::{Error, Result};

pub(super) const TEMPORARY: &str = ".owlrev-new";
const JOURNAL: &str = ".owlrev-journal";

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) target: PathBuf,
    pub(super) temporary: PathBuf,
    pub(super) before: Option<Fingerprint>,
    pub(super) after: Fingerprint,
}

/// The start of the names of the hidden files that belong to a target.
pub(super) fn hidden_prefix(target: &Path) -> OsString {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    // File names are limited to 255 bytes.
    format!(".{}.", &name[..name.floor_char_boundary(200)]).into()
}

pub(super) fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(Path::new("."))
}

pub(super) fn is_temporary_of(target: &Path, path: &Path) -> bool {
    let (name, prefix) = (path.file_name().unwrap_or_default().to_string_lossy(), hidden_prefix(target));
    let random = name.strip_prefix(&*prefix.to_string_lossy()).and_then(|rest| rest.strip_suffix(TEMPORARY));
    path.parent() == target.parent() && random.is_some_and(|random| !random.contains('.'))
}

fn journal_of(target: &Path) -> PathBuf {
    let mut name = hidden_prefix(target);
    name.push(&JOURNAL[1..]);
    target.with_file_name(name)
}

/// Makes renames in the folder of a file durable, where the system can.
pub(super) fn sync_folder(target: &Path) {
    let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
}

/// Puts the record beside each target. The files returned hold locks that tell other runs to wait.
pub(super) fn begin(entries: &[Entry]) -> Result<Vec<File>> {
    let write = |target: &Path| -> io::Result<File> {
        let prefix = hidden_prefix(target);
        let mut file = tempfile::Builder::new().prefix(&prefix).suffix(TEMPORARY).tempfile_in(folder_of(target))?;
        let _ = file.as_file().lock();
        file.write_all(&serde_json::to_vec(entries)?)?;
        file.as_file().sync_all()?;
        let file = file.persist(journal_of(target))?;
        sync_folder(target);
        Ok(file)
    };
    let locks = entries.iter().map(|entry| write(&entry.target).map_err(|error| Error::io(&entry.target, error)));
    locks.collect::<Result<_>>().inspect_err(|_| end(entries))
}

pub(super) fn end(entries: &[Entry]) {
    for entry in entries {
        let _ = fs::remove_file(journal_of(&entry.target));
    }
}

/// Finishes or undoes a change that was cut short and involves this file, and says which.
pub(in crate::kb) fn recover(path: &Path) -> Result<Option<String>> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let journal = journal_of(&target);
    let Ok(lock) = File::open(&journal) else { return Ok(None) };
    let _ = lock.lock();
    let record = match fs::read(&journal) {
        // Its writer was alive, and has finished.
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        record => record.map_err(|error| Error::io(&journal, error))?,
    };
    let stuck = |why: String| {
        Error::Input(format!(
            "{}: an earlier change to several files was cut short, and {why}. The new contents that were not yet in \
             place are in the hidden *{TEMPORARY} files; put the files right, then delete {}",
            path.display(),
            journal.display()
        ))
    };
    let entries: Vec<Entry> = serde_json::from_slice(&record).map_err(|_| stuck("its record is damaged".into()))?;
    let is_sound = entries.iter().all(|entry| is_temporary_of(&entry.target, &entry.temporary));
    if !is_sound || !entries.iter().any(|entry| entry.target == target) {
        return Err(stuck("the files have been moved since".into()));
    }
    let on_disk = |path: &Path| Fingerprint::of_file(path).map_err(|error| Error::io(path, error));
    let mut pending = Vec::new();
    for entry in &entries {
        let found = on_disk(&entry.target)?;
        if entry.temporary.exists() || (found == entry.before && found != Some(entry.after)) {
            pending.push((entry, found));
        }
    }
    let is_begun = pending.len() < entries.len();
    for &(entry, found) in pending.iter().filter(|_| is_begun) {
        if found != entry.before {
            return Err(stuck(format!("{} has been edited since", entry.target.display())));
        }
        if on_disk(&entry.temporary)? != Some(entry.after) {
            return Err(stuck(format!("the new content of {} is lost", entry.target.display())));
        }
    }
    for (entry, _) in pending {
        if is_begun {
            fs::rename(&entry.temporary, &entry.target).map_err(|error| Error::io(&entry.target, error))?;
            sync_folder(&entry.target);
        } else {
            let _ = fs::remove_file(&entry.temporary);
        }
    }
    end(&entries);
    let files: Vec<_> = entries.iter().map(|entry| entry.target.display().to_string()).collect();
    let outcome = if is_begun { "finished" } else { "undone" };
    Ok(Some(format!("an earlier change to {} was cut short, and has now been {outcome}", files.join(", "))))
}
