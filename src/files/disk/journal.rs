//! The record that lets the next run finish or undo a change to several files.
//!
//! The new contents are complete in temporary files before the record is put beside each target. The
//! first rename decides: before it the change is undone, and after it the change is finished.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::temporary::{TEMPORARY, folder_of, hidden_prefix, is_temporary_of, sync_folders};
use super::version::Fingerprint;
use crate::error::{Error, Result};

const JOURNAL: &str = "owlrev-journal";
/// A message names so many files of a change.
const NAMED_FILES: usize = 10;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) target: PathBuf,
    pub(super) temporary: PathBuf,
    pub(super) before: Option<Fingerprint>,
    pub(super) after: Fingerprint,
}

fn journal_of(target: &Path) -> PathBuf {
    target.with_file_name(hidden_prefix(target) + JOURNAL)
}

/// Puts the record beside each target. The files returned hold locks that tell other runs to wait.
pub(super) fn begin(entries: &[Entry]) -> Result<Vec<File>> {
    let mut locks = Vec::new();
    let mut last_copy = None;
    for Entry { target, .. } in entries {
        let journal = journal_of(target);
        // A hard link shares the bytes and the lock of a copy. It fails from one file system to another.
        if last_copy.as_ref().is_some_and(|copy| fs::hard_link(copy, &journal).is_ok()) {
            continue;
        }
        match write_copy(entries, target) {
            Ok(lock) => locks.push(lock),
            Err(error) => {
                end(entries);
                return Err(Error::io(target, error));
            }
        }
        last_copy = Some(journal);
    }
    // The count of links belongs to the file, and not to its folders.
    for lock in &locks {
        let _ = lock.sync_all();
    }
    sync_folders(entries.iter().map(|entry| &*entry.target));
    Ok(locks)
}

fn write_copy(entries: &[Entry], target: &Path) -> io::Result<File> {
    let prefix = hidden_prefix(target);
    let mut file = tempfile::Builder::new().prefix(&prefix).suffix(TEMPORARY).tempfile_in(folder_of(target))?;
    let _ = file.as_file().lock();
    file.write_all(&serde_json::to_vec(entries)?)?;
    file.as_file().sync_all()?;
    Ok(file.persist(journal_of(target))?)
}

pub(super) fn end(entries: &[Entry]) {
    for entry in entries {
        let _ = fs::remove_file(journal_of(&entry.target));
    }
}

/// Finishes or undoes a change that was cut short and involves this file, and says which.
pub(in crate::files) fn recover(path: &Path) -> Result<Option<String>> {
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
    if is_begun {
        for &(entry, found) in &pending {
            if found != entry.before {
                return Err(stuck(format!("{} has been edited since", entry.target.display())));
            }
            if on_disk(&entry.temporary)? != Some(entry.after) {
                return Err(stuck(format!("the new content of {} is lost", entry.target.display())));
            }
        }
        for (entry, _) in pending {
            fs::rename(&entry.temporary, &entry.target).map_err(|error| Error::io(&entry.target, error))?;
        }
        sync_folders(entries.iter().map(|entry| &*entry.target));
    } else {
        for (entry, _) in pending {
            let _ = fs::remove_file(&entry.temporary);
        }
    }
    end(&entries);
    let mut files: Vec<_> = entries.iter().take(NAMED_FILES).map(|entry| entry.target.display().to_string()).collect();
    if entries.len() > NAMED_FILES {
        files.push(format!("and {} more", entries.len() - NAMED_FILES));
    }
    let outcome = if is_begun { "finished" } else { "undone" };
    Ok(Some(format!("an earlier change to {} was cut short, and has now been {outcome}", files.join(", "))))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three files as a run leaves them that is killed after so many records and renames.
    fn cut_short(records: usize, renames: usize) -> (tempfile::TempDir, Vec<Entry>) {
        let folder = tempfile::tempdir().unwrap();
        let entry = |name: &str| {
            let target = folder.path().canonicalize().unwrap().join(name);
            let temporary = target.with_file_name(format!(".{name}.random{TEMPORARY}"));
            fs::write(&target, "old").unwrap();
            fs::write(&temporary, "new").unwrap();
            let before = Fingerprint::of_file(&target).unwrap();
            let after = Fingerprint::of_file(&temporary).unwrap().unwrap();
            Entry { target, temporary, before, after }
        };
        let entries = Vec::from(["a.ttl", "b.ttl", "c.ttl"].map(entry));
        drop(begin(&entries).unwrap());
        end(&entries[records..]);
        for entry in &entries[..renames] {
            fs::rename(&entry.temporary, &entry.target).unwrap();
        }
        (folder, entries)
    }

    fn contents(entries: &[Entry]) -> Vec<String> {
        entries.iter().map(|entry| fs::read_to_string(&entry.target).unwrap()).collect()
    }

    #[test]
    fn a_kill_at_any_step_ends_all_old_or_all_new() {
        for (records, renames) in [(1, 0), (2, 0), (3, 0), (3, 1), (3, 2), (3, 3)] {
            for loaded in 0..records {
                let (folder, entries) = cut_short(records, renames);
                let said = recover(&entries[loaded].target).unwrap().unwrap();
                let (content, outcome) = if renames == 0 { ("old", "undone") } else { ("new", "finished") };
                assert_eq!(contents(&entries), [content; 3]);
                assert!(said.ends_with(outcome), "{said}");
                assert_eq!(folder.path().read_dir().unwrap().count(), 3);
            }
        }
    }

    #[cfg(unix)]
    #[test]
    fn the_record_is_written_once_and_its_lock_is_seen_from_every_file() {
        use std::os::unix::fs::MetadataExt;
        let (_folder, entries) = cut_short(0, 0);
        let _locks = begin(&entries).unwrap();
        for entry in &entries {
            let record = File::open(journal_of(&entry.target)).unwrap();
            assert_eq!(record.metadata().unwrap().nlink(), 3);
            assert!(record.try_lock().is_err());
        }
    }

    #[test]
    fn a_file_edited_since_is_not_overwritten() {
        let (_folder, entries) = cut_short(3, 1);
        fs::write(&entries[2].target, "by hand").unwrap();
        assert!(recover(&entries[0].target).unwrap_err().to_string().contains("c.ttl has been edited since"));
        assert_eq!(contents(&entries), ["new", "old", "by hand"]);
    }

    #[test]
    fn a_record_cannot_move_other_files() {
        let (folder, mut entries) = cut_short(3, 1);
        entries[1].temporary = folder.path().join("notes.txt");
        fs::write(&entries[1].temporary, "new").unwrap();
        end(&entries);
        drop(begin(&entries).unwrap());
        assert!(recover(&entries[0].target).is_err());
        assert_eq!(contents(&entries), ["new", "old", "old"]);
    }
}
