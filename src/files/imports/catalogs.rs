//! Asks catalogs and those that they name, reading each once.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Lookup};
use crate::error::{Error, Result};
use crate::syntax::iri;

pub(in crate::files) const CATALOG: &str = "catalog-v001.xml";

#[derive(Default)]
pub(in crate::files) struct Catalogs {
    /// By their real paths.
    read: FxHashMap<PathBuf, Catalog>,
    skipped: FxHashSet<String>,
    /// The catalogs in the folders above each folder, nearest first.
    above: FxHashMap<PathBuf, Vec<PathBuf>>,
    pub(in crate::files) warnings: Vec<String>,
}

/// Where a catalog sends an import.
pub(in crate::files) enum Mapped {
    /// It need not exist.
    File(PathBuf),
    Elsewhere(String),
}

impl Mapped {
    /// The file, if it is there.
    pub(in crate::files) fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) if path.is_file() => Some(path),
            _ => None,
        }
    }
}

impl Catalogs {
    /// Reads a catalog that the user named, so that a fault in it shows even if no import needs it.
    pub(in crate::files) fn open(&mut self, path: &Path) -> Result<()> {
        let real = path.canonicalize().map_err(|error| Error::io(path, error))?;
        self.read.insert(real, Catalog::read(path)?);
        Ok(())
    }

    /// The first file that is there among those that the catalogs give in turn, or else the first answer of any.
    pub(in crate::files) fn resolve(&mut self, catalogs: &[PathBuf], import: &str) -> Result<Option<Mapped>> {
        let mut in_vain = None;
        for catalog in catalogs {
            let mapped = self.follow(catalog, import)?;
            if mapped.as_ref().and_then(Mapped::file).is_some() {
                return Ok(mapped);
            }
            in_vain = in_vain.or(mapped);
        }
        Ok(in_vain)
    }

    /// The catalogs above a folder, nearest first. They may belong to another project, so a broken one stops nothing.
    pub(in crate::files) fn above(&mut self, folder: &Path) -> Vec<PathBuf> {
        if let Some(known) = self.above.get(folder) {
            return known.clone();
        }
        let mut catalogs = Vec::new();
        for path in folders_above(folder).iter().map(|folder| folder.join(CATALOG)) {
            let Some(real) = path.canonicalize().ok().filter(|real| real.is_file()) else { continue };
            let opened = if self.read.contains_key(&real) { Ok(()) } else { self.open(&path) };
            match opened {
                Ok(()) => catalogs.push(path),
                Err(error) if self.skipped.insert(iri::file_iri(&real)) => {
                    self.warnings.push(format!("going on without a catalog in a folder above: {error}"));
                }
                Err(_) => {}
            }
        }
        self.above.insert(folder.to_owned(), catalogs.clone());
        catalogs
    }

    fn follow(&mut self, first: &Path, import: &str) -> Result<Option<Mapped>> {
        if !first.is_file() {
            return Ok(None);
        }
        let folder = first.parent().unwrap_or(Path::new(""));
        let mut waiting = vec![iri::file_iri(first)];
        let mut asked = FxHashSet::default();
        while let Some(uri) = waiting.pop() {
            let path = iri::path_of_iri(&uri).and_then(|path| path.canonicalize().ok());
            let Some(path) = path.filter(|path| path.is_file()) else {
                self.skip(first, uri);
                continue;
            };
            if !asked.insert(path.clone()) {
                continue;
            }
            let catalog = match self.read.entry(path) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let catalog = Catalog::read(&as_given(folder, new.key()))?;
                    new.insert(catalog)
                }
            };
            match catalog.look_up(import) {
                Lookup::Found(uri) => {
                    let file = iri::path_of_iri(&uri).map(|path| Mapped::File(as_given(folder, &path)));
                    return Ok(Some(file.unwrap_or(Mapped::Elsewhere(uri))));
                }
                Lookup::Delegated(catalogs) => waiting = catalogs.into_iter().rev().collect(),
                Lookup::Passed(catalogs) => waiting.extend(catalogs.into_iter().rev()),
            }
        }
        Ok(None)
    }

    /// The standard has a catalog that cannot be fetched passed over.
    fn skip(&mut self, first: &Path, uri: String) {
        if !self.skipped.contains(&uri) {
            let first = first.display();
            self.warnings.push(format!("{first}: going on without the catalog <{uri}>, which is no file here"));
            self.skipped.insert(uri);
        }
    }
}

/// Nearest first, and each spelled by way of the folder as it was given.
fn folders_above(folder: &Path) -> Vec<PathBuf> {
    let real = |folder: &Path| folder.join(".").canonicalize().ok();
    let mut folders = Vec::new();
    let mut current = folder.to_owned();
    loop {
        let next = match current.parent() {
            Some(parent) if current.file_name().is_some() => parent.to_owned(),
            _ => current.join(".."),
        };
        if real(&next).is_none() || real(&next) == real(&current) {
            return folders;
        }
        folders.push(next.clone());
        current = next;
    }
}

/// A path under the folder is shown as the user gave the folder.
fn as_given(folder: &Path, path: &Path) -> PathBuf {
    let relative = folder.join(".").canonicalize().ok().and_then(|real| path.strip_prefix(real).ok());
    relative.map_or_else(|| path.to_owned(), |relative| folder.join(relative))
}
