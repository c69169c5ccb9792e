//! Output files that are complete on disk before any of them takes its place.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::write::GzEncoder;
use flate2::{Compression, CrcWriter};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tempfile::NamedTempFile;

use super::journal::{self, Entry};
use super::temporary::{Leftovers, folder_of, sync_folders, temporary_for};
use super::version::{Fingerprint, Version};
use crate::error::{Error, Result};
use crate::syntax::archives;
use crate::syntax::format::is_gzip_name;

/// What is left to the rest of the process. It is the lowest limit that systems start with.
const OTHER_OPEN_FILES: u64 = 256;

/// Files to be written together. Dropping it writes none of them.
#[derive(Debug, Default)]
pub(crate) struct Staged {
    files: Vec<StagedFile>,
    targets: FxHashSet<PathBuf>,
    leftovers: Leftovers,
    /// What goes to devices and pipes, which cannot be replaced.
    streams: Vec<(PathBuf, Vec<u8>)>,
    /// Loaded files that must be unchanged at the commit, by their real paths. They are locked in this order in all
    /// runs, so that two never wait for each other.
    guards: BTreeMap<PathBuf, Version>,
}

#[derive(Debug)]
struct StagedFile {
    given: PathBuf,
    target: PathBuf,
    temporary: NamedTempFile,
    written: Fingerprint,
}

impl Staged {
    /// Stages a text, which is compressed if the name says so.
    pub(crate) fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        archives::check_output(path)?;
        self.add_with(path, is_gzip_name(path), |out| out.write_all(bytes).map_err(|error| Error::io(path, error)))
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
        if self.targets.contains(&target) {
            return Err(Error::Usage(format!("{} is named for two outputs", path.display())));
        }
        journal::recover(&target)?;
        // Each file has its temporary and its lock open until the commit, and perhaps a copy of the journal.
        let _ = rlimit::increase_nofile_limit(3 * self.files.len() as u64 + OTHER_OPEN_FILES);
        self.leftovers.remove_abandoned(&target);
        let temporary = temporary_for(&target, existing.as_ref()).map_err(failed)?;
        let mut out = BufWriter::with_capacity(1 << 18, CrcWriter::new(temporary.as_file()));
        fill(&mut out)?;
        let written = Fingerprint::new(out.into_inner().map_err(|error| failed(error.into()))?.crc());
        self.targets.insert(target.clone());
        self.files.push(StagedFile { given: path.to_owned(), target, temporary, written });
        Ok(())
    }

    /// Makes the commit fail if the file is no longer this version.
    pub(in crate::files) fn guard(&mut self, path: &Path, version: &Version) -> Result<()> {
        let real = real_path(path).map_err(|error| Error::io(path, error))?;
        self.guards.entry(real).or_insert_with(|| version.clone());
        Ok(())
    }

    /// Puts every file in its place, and gives their paths.
    pub(crate) fn commit(mut self) -> Result<Vec<PathBuf>> {
        let is_group = self.files.len() > 1;
        // A new file alone has nothing to lose, so it does not wait for the disk.
        let is_durable = is_group || self.files.iter().any(|file| file.target.exists());
        if is_group {
            // Side by side, so that the system can serve several with one write to the disk.
            self.files.par_iter().try_for_each(StagedFile::sync)?;
        } else if is_durable {
            self.files[0].sync()?;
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
            if let Some(version) = self.guards.get(&file.target) {
                version.set(file.written);
            }
            if position == 0 {
                for file in &mut self.files {
                    file.temporary.disable_cleanup(true);
                }
            }
        }
        if is_durable {
            sync_folders(self.files.iter().map(|file| &*file.target));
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
    fn check_guards(&self) -> Result<Vec<File>> {
        let mut locks = Vec::new();
        for (path, version) in &self.guards {
            if cfg!(unix) && self.targets.contains(path) {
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
    fn sync(&self) -> Result<()> {
        self.temporary.as_file().sync_all().map_err(|error| Error::io(&self.given, error))
    }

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
            let folder = folder_of(&absolute).canonicalize()?;
            match fs::read_link(path) {
                Ok(link) => real_path(&folder.join(link)),
                Err(_) => Ok(folder.join(path.file_name().ok_or(error)?)),
            }
        }
        real => real,
    }
}
