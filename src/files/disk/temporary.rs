//! The hidden files beside a target: their names, making one, and removing those that killed runs left.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use tempfile::NamedTempFile;

pub(super) const TEMPORARY: &str = ".owlrev-new";

/// The start of the names of the hidden files that belong to a target.
pub(super) fn hidden_prefix(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    // File names are limited to 255 bytes.
    format!(".{}.", &name[..name.floor_char_boundary(200)])
}

pub(super) fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(Path::new("."))
}

/// The [`hidden_prefix`] of the target, if the path is that of a temporary file.
fn prefix_in(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy();
    let (prefix, _random) = name.strip_suffix(TEMPORARY)?.rsplit_once('.')?;
    Some(format!("{prefix}."))
}

pub(super) fn is_temporary_of(target: &Path, path: &Path) -> bool {
    path.parent() == target.parent() && prefix_in(path) == Some(hidden_prefix(target))
}

/// Makes the new names in the folders of some files durable, where the system can.
pub(super) fn sync_folders<'a>(targets: impl Iterator<Item = &'a Path>) {
    for folder in targets.map(folder_of).collect::<FxHashSet<_>>() {
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
    }
}

/// The temporary files that were in each folder when it was first written to, by their prefix.
#[derive(Debug, Default)]
pub(super) struct Leftovers(FxHashMap<PathBuf, FxHashMap<String, Vec<PathBuf>>>);

impl Leftovers {
    /// Removes what killed runs left for this target. A live run holds a lock on its temporary file.
    pub(super) fn remove_abandoned(&mut self, target: &Path) {
        let found = self.0.entry(folder_of(target).to_owned()).or_insert_with_key(|folder| {
            let mut found = FxHashMap::<_, Vec<_>>::default();
            for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
                if let Some(prefix) = prefix_in(&path) {
                    found.entry(prefix).or_default().push(path);
                }
            }
            found
        });
        for path in found.remove(&hidden_prefix(target)).unwrap_or_default() {
            if File::open(&path).is_ok_and(|file| file.try_lock().is_ok()) {
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// A locked file that can take the place of the target, with its permissions.
pub(super) fn temporary_for(target: &Path, existing: Option<&fs::Metadata>) -> io::Result<NamedTempFile> {
    if existing.is_some() {
        // A rename would get past a file that its owner has made read-only.
        OpenOptions::new().write(true).open(target)?;
    }
    let create = |path: &Path| {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if existing.is_some() { 0o600 } else { 0o666 });
        options.write(true).create_new(true).open(path)
    };
    let prefix = hidden_prefix(target);
    let temporary = tempfile::Builder::new().prefix(&prefix).suffix(TEMPORARY).make_in(folder_of(target), create)?;
    let _ = temporary.as_file().lock();
    if let Some(metadata) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only some users may give a file away, or to a group.
            let _ = fchown(temporary.as_file(), None, Some(metadata.gid()));
            let _ = fchown(temporary.as_file(), Some(metadata.uid()), None);
        }
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(temporary)
}
