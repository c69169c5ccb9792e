//! The files that a store was made from: whether these are they, and whether they have changed since.

use std::hash::BuildHasher;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::api::KnowledgeBase;
use crate::error::{Error, Result};
use crate::files::Fingerprint;
use crate::store::{Dataset, Terms};
use crate::syntax::iri::{file_iri, path_of_iri};

/// One file as it was when the store was made, or last saved.
#[derive(Serialize, Deserialize)]
pub(super) struct SourceFile {
    iri: String,
    /// The way to it from the folder of the store, which holds when both are moved.
    relative: String,
    is_import: bool,
    fingerprint: Fingerprint,
}

impl SourceFile {
    fn place(&self, folder: &Path) -> Option<PathBuf> {
        let places = [folder.join(&self.relative).canonicalize().ok(), path_of_iri(&self.iri)];
        places.into_iter().flatten().find(|path| path.is_file())
    }
}

/// What the files are to a store.
pub(super) enum Kinship {
    /// They are its files, and these have changed.
    Own(Vec<PathBuf>),
    Foreign,
}

pub(super) fn iris(files: &[PathBuf]) -> Vec<String> {
    sorted(files.iter().map(|file| file_iri(file)))
}

/// The files of a knowledge base that has just been loaded, imports included.
pub(super) fn describe(base: &KnowledgeBase, folder: &Path) -> Vec<SourceFile> {
    let described = base.inner.documents.iter().filter_map(|document| {
        let path = document.path()?;
        Some(SourceFile {
            iri: file_iri(path),
            relative: relative(folder, path)?,
            is_import: document.is_import(),
            fingerprint: fingerprint(path)?,
        })
    });
    described.collect()
}

/// The given files are the store's own if they are where those were, as seen from the root or from the store, or if
/// they hold what those held.
pub(super) fn compare(sources: &[String], recorded: &[SourceFile], given: &[PathBuf], folder: &Path) -> Kinship {
    let named = || recorded.iter().filter(|file| !file.is_import);
    let mut changed = given.to_vec();
    changed.retain(|path| fingerprint(path).is_some_and(|now| named().all(|file| file.fingerprint != now)));
    let is_in_place = iris(given) == sources;
    let is_moved_along = sorted(given.iter().map(|path| relative(folder, path)))
        == sorted(named().map(|file| Some(file.relative.clone())));
    let is_copy = sorted(given.iter().map(|path| fingerprint(path))) == sorted(named().map(|it| Some(it.fingerprint)));
    if !(given.is_empty() || is_in_place || is_moved_along || is_copy) {
        return Kinship::Foreign;
    }
    for file in recorded.iter().filter(|file| file.is_import || given.is_empty()) {
        if let Some(path) = file.place(folder)
            && fingerprint(&path) != Some(file.fingerprint)
        {
            changed.push(path);
        }
    }
    Kinship::Own(changed)
}

/// The files that were named, which are the given ones if there are any. It fails if any file has changed or is gone.
pub(super) fn unchanged(recorded: Option<&[SourceFile]>, given: &[PathBuf], folder: &Path) -> Result<Vec<PathBuf>> {
    let refusal = |what: &str| {
        Error::Input(format!(
            "{what} has changed since the store read it, so the changes cannot go into it; use the export"
        ))
    };
    let mut named = Vec::new();
    for file in recorded.ok_or_else(|| refusal("a source file"))? {
        let mut places = if file.is_import { Vec::new() } else { given.to_vec() };
        if places.is_empty() {
            places.extend(file.place(folder));
        }
        let path = places.into_iter().find(|path| !named.contains(path) && fingerprint(path) == Some(file.fingerprint));
        match path {
            None => return Err(refusal(file.relative.rsplit('/').next().unwrap_or_default())),
            Some(path) if !file.is_import => named.push(path),
            Some(_) => {}
        }
    }
    if named.len() < given.len() { Err(refusal("a source that is no file")) } else { Ok(named) }
}

/// Whether the files have the names of the sources, in whatever folders.
pub(super) fn have_same_names(sources: &[String], files: &[PathBuf]) -> bool {
    let names = |iris: &[String]| sorted(iris.iter().map(|iri| iri.rsplit('/').next().map(str::to_owned)));
    names(sources) == names(&iris(files))
}

/// A hash of the quads that depends neither on their order nor on the labels of blank nodes.
pub(super) fn digest(terms: &Terms, dataset: &Dataset) -> u64 {
    let hashes = dataset.quads().map(|quad| {
        let ids = [Some(quad.triple.subject), Some(quad.triple.predicate), Some(quad.triple.object), quad.graph];
        let hash = FxBuildHasher.hash_one(ids.map(|id| id.filter(|&id| !terms.is_blank(id)).map(|id| terms.get(id))));
        // The hash is linear in its last input, so two quads could swap their objects unseen.
        hash.wrapping_mul(hash | 1)
    });
    hashes.fold(0, u64::wrapping_add)
}

/// Nothing for a pipe, which cannot be read twice.
fn fingerprint(path: &Path) -> Option<Fingerprint> {
    if path.is_file() { Fingerprint::of_file(path).ok().flatten() } else { None }
}

fn relative(folder: &Path, file: &Path) -> Option<String> {
    let folder = folder.canonicalize().ok()?;
    let file = file.canonicalize().ok()?;
    let shared = folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    let up = std::iter::repeat_n(Component::ParentDir, folder.components().count() - shared);
    let steps: Vec<_> = up.chain(file.components().skip(shared)).map(|it| it.as_os_str().to_string_lossy()).collect();
    Some(steps.join("/"))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}
