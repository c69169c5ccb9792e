//! Output files that are complete on disk before any of them takes its place.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::write::GzEncoder;
use flate2::{Compression, CrcWriter};
use tempfile::NamedTempFile;

use super::journal::{self, Entry};
use super::version::{Fingerprint, Version};
use crate::error::{Error, Result};

/// Files to be written together. Dropping it writes none of them.
#[derive(Debug, Default)]
pub(crate) struct Staged {
    files: Vec<StagedFile>,
    /// What goes to devices and pipes, which cannot be replaced.
    streams: Vec<(PathBuf, Vec<u8>)>,
    /// Loaded files that must be unchanged at the commit, by their real paths.
    guards: Vec<(PathBuf, Version)>,
}

#[derive(Debug)]
struct StagedFile {
    given: PathBuf,
    target: PathBuf,
    temporary: NamedTempFile,
    written: Fingerprint,
}

impl Staged {
    pub(crate) fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.add_with(path, false, |out| out.write_all(bytes).map_err(|error| Error::io(path, error)))
    }

    pub(in crate::files) fn add_with(
        &mut self,
        path: &Path,
        gzip: bool,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>,
    ) -> Result<()> {
        let failed = |error| Error::io(path, error);
        let fill = |out: &mut (dyn Write + Send)| {
            if !gzip {
                return write(out);
            }
            let mut encoder = BufWriter::new(GzEncoder::new(out, Compression::default()));
            write(&mut encoder)?;
            encoder.into_inner().map_err(io::Error::from).and_then(GzEncoder::finish).map(drop).map_err(failed)
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
            let mut bytes = Vec::new();
            fill(&mut bytes)?;
            self.streams.push((path.to_owned(), bytes));
            return Ok(());
        }
        let target = real_path(path).map_err(failed)?;
        if self.files.iter().any(|file| file.target == target) {
            return Err(Error::Usage(format!("{} is named for two outputs", path.display())));
        }
        journal::recover(&target)?;
        let temporary = temporary_for(&target, existing.as_ref()).map_err(failed)?;
        let mut out = BufWriter::with_capacity(1 << 18, CrcWriter::new(temporary.as_file()));
        fill(&mut out)?;
        let written = Fingerprint::new(out.into_inner().map_err(|error| failed(error.into()))?.crc());
        self.files.push(StagedFile { given: path.to_owned(), target, temporary, written });
        Ok(())
    }

    /// Makes the commit fail if the file is no longer this version.
    pub(in crate::files) fn guard(&mut self, path: &Path, version: &Version) -> Result<()> {
        let real = real_path(path).map_err(|error| Error::io(path, error))?;
        if self.guards.iter().all(|(other, _)| *other != real) {
            self.guards.push((real, version.clone()));
        }
        Ok(())
    }

    /// Puts every file in its place, and gives their paths.
    pub(crate) fn commit(mut self) -> Result<Vec<PathBuf>> {
        let is_group = self.files.len() > 1;
        // A new file alone has nothing to lose, so it does not wait for the disk.
        let is_durable = is_group || self.files.iter().any(|file| file.target.exists());
        for file in self.files.iter().filter(|_| is_durable) {
            file.temporary.as_file().sync_all().map_err(|error| Error::io(&file.given, error))?;
        }
        let _locks = self.check_guards()?;
        for (path, bytes) in &self.streams {
            fs::write(path, bytes).map_err(|error| Error::io(path, error))?;
        }
        let entries =
            if is_group { self.files.iter().map(StagedFile::entry).collect::<Result<_>>()? } else { Vec::new() };
        let _journals = journal::begin(&entries)?;
        for position in 0..self.files.len() {
            let file = &self.files[position];
            if let Err(error) = fs::rename(file.temporary.path(), &file.target) {
                if position == 0 {
                    journal::end(&entries);
                    return Err(Error::io(&file.given, error));
                }
                let why = format!("{error}; the other files are written, and the next run will finish the change");
                return Err(Error::io(&file.given, io::Error::new(error.kind(), why)));
            }
            if let Some((_, version)) = self.guards.iter().find(|(path, _)| *path == file.target) {
                version.set(file.written);
            }
            if is_durable {
                journal::sync_folder(&file.target);
            }
            if position == 0 {
                self.files.iter_mut().for_each(|file| file.temporary.disable_cleanup(true));
            }
        }
        journal::end(&entries);
        Ok(self
            .files
            .into_iter()
            .map(|file| file.given)
            .chain(self.streams.into_iter().map(|(path, _)| path))
            .collect())
    }

    /// Locks the guarded files that will be replaced against other runs, and checks all of them.
    fn check_guards(&mut self) -> Result<Vec<File>> {
        // One order for all runs, so that two never wait for each other.
        self.guards.sort_by(|left, right| left.0.cmp(&right.0));
        let mut locks = Vec::new();
        for (path, version) in &self.guards {
            if cfg!(unix) && self.files.iter().any(|file| file.target == *path) {
                locks.extend(File::open(path).ok().filter(|file| file.lock().is_ok()));
            }
            if Fingerprint::of_file(path).map_err(|error| Error::io(path, error))? != Some(version.current()) {
                let path = path.display();
                return Err(Error::Input(format!(
                    "{path} has changed since it was read, so nothing was written; run again"
                )));
            }
        }
        Ok(locks)
    }
}

impl StagedFile {
    fn entry(&self) -> Result<Entry> {
        let before = Fingerprint::of_file(&self.target).map_err(|error| Error::io(&self.given, error))?;
        Ok(Entry {
            target: self.target.clone(),
            temporary: self.temporary.path().to_owned(),
            before,
            after: self.written,
        })
    }
}

/// The absolute path behind all symbolic links, of a file that need not exist.
fn real_path(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let absolute = std::path::absolute(path)?;
            let folder = journal::folder_of(&absolute).canonicalize()?;
            match fs::read_link(path) {
                Ok(link) => real_path(&folder.join(link)),
                Err(_) => Ok(folder.join(path.file_name().ok_or(error)?)),
            }
        }
        real => real,
    }
}

fn temporary_for(target: &Path, existing: Option<&fs::Metadata>) -> io::Result<NamedTempFile> {
    if existing.is_some() {
        // A rename would get past a file that its owner has made read-only.
        OpenOptions::new().write(true).open(target)?;
    }
    remove_abandoned(target);
    let create = |path: &Path| {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if existing.is_some() { 0o600 } else { 0o666 });
        options.write(true).create_new(true).open(path)
    };
    let prefix = journal::hidden_prefix(target);
    let temporary = tempfile::Builder::new()
        .prefix(&prefix)
        .suffix(journal::TEMPORARY)
        .make_in(journal::folder_of(target), create)?;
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

/// Removes what killed runs left for this target. A live run holds a lock on its temporary file.
fn remove_abandoned(target: &Path) {
    for path in fs::read_dir(journal::folder_of(target)).into_iter().flatten().flatten().map(|entry| entry.path()) {
        if journal::is_temporary_of(target, &path) && File::open(&path).is_ok_and(|file| file.try_lock().is_ok()) {
            let _ = fs::remove_file(path);
        }
    }
}
