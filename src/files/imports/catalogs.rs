//! Follows the catalog of a folder to those that it names, reading each once.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Lookup};
use crate::error::Result;
use crate::syntax::iri;

pub(in crate::files) const CATALOG: &str = "catalog-v001.xml";

#[derive(Default)]
pub(in crate::files) struct Catalogs {
    /// By their real paths.
    read: FxHashMap<PathBuf, Catalog>,
    skipped: FxHashSet<String>,
    pub(in crate::files) warnings: Vec<String>,
}

/// Where a catalog sends an import.
pub(in crate::files) enum Mapped {
    /// It need not exist.
    File(PathBuf),
    Elsewhere(String),
}

impl Catalogs {
    pub(in crate::files) fn resolve(&mut self, folder: &Path, import: &str) -> Result<Option<Mapped>> {
        let first = folder.join(CATALOG);
        if !first.is_file() {
            return Ok(None);
        }
        let mut waiting = vec![iri::file_iri(&first)];
        let mut asked = FxHashSet::default();
        while let Some(uri) = waiting.pop() {
            let path = iri::path_of_iri(&uri).and_then(|path| path.canonicalize().ok());
            let Some(path) = path.filter(|path| path.is_file()) else {
                self.skip(&first, uri);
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

/// A path under the folder is shown as the user gave the folder.
fn as_given(folder: &Path, path: &Path) -> PathBuf {
    let relative = folder.join(".").canonicalize().ok().and_then(|real| path.strip_prefix(real).ok());
    relative.map_or_else(|| path.to_owned(), |relative| folder.join(relative))
}
