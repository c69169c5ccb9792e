//! Loads the inputs, and makes one dataset of them and their imports.

use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::gathering::Loader;
use super::input::{Input, read};
use super::relabel::unused;
use crate::control::Control;
use crate::error::Result;
use crate::files::disk;
use crate::files::documents::Documents;
use crate::files::imports::{self, MissingImport};
use crate::owl::Hints;
use crate::store::{Dataset, Id, Prefixes, Terms};
use crate::syntax::format::Format;
use crate::syntax::iri;

#[derive(Debug, Clone, Default)]
pub(crate) struct LoadOptions {
    pub(crate) ignore_missing_imports: bool,
    /// The format of every input, whatever its name. Imports are not affected.
    pub(crate) format: Option<Format>,
    /// These are asked before the catalogs that lie near the files.
    pub(crate) catalogs: Vec<PathBuf>,
}

pub(crate) struct Loaded {
    pub(crate) terms: Terms,
    pub(crate) dataset: Dataset,
    pub(crate) prefixes: Prefixes,
    pub(crate) hints: Hints,
    pub(crate) documents: Documents,
    pub(crate) warnings: Vec<String>,
}

/// One more file, read into a dictionary that is already in use.
pub(crate) struct Extra {
    pub(crate) dataset: Dataset,
    pub(crate) hints: Hints,
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn load(inputs: &[Input], options: &LoadOptions, control: &Control) -> Result<Loaded> {
    control.stage("loading");
    let mut loader = Loader::new(&options.catalogs, control)?;
    let mut seen = FxHashSet::default();
    let mut distinct = Vec::new();
    for input in inputs {
        let identity = match input {
            Input::Path(path) => {
                loader.warnings.extend(disk::recover(path)?);
                Some(iri::file_iri(path))
            }
            Input::Stdin => Some(String::new()),
            Input::Text { .. } => None,
        };
        if identity.is_none_or(|identity| seen.insert(identity)) {
            distinct.push(input);
        }
    }
    let files: Vec<_> = match distinct[..] {
        [only] => vec![read(only, options.format, control)],
        _ => distinct.par_iter().map(|input| read(input, options.format, control)).collect(),
    };
    for file in files {
        loader.add(file?);
    }
    let mut unanswered = Vec::new();
    let mut position = 0;
    while position < loader.documents.len() {
        let on_disk = !matches!(distinct.get(position), Some(Input::Text { .. }));
        unanswered.extend(loader.follow_imports(position, on_disk)?);
        position += 1;
    }
    let missing = loader.answer_from_loaded(unanswered);
    if options.ignore_missing_imports {
        loader.warnings.extend(missing.iter().map(MissingImport::warning));
    } else if let Some(error) = imports::missing_imports(&missing) {
        return Err(error);
    }
    let (documents, dataset) = Documents::gather(loader.documents, control)?;
    let mut prefixes = Prefixes::default();
    for (name, namespace) in documents.iter().flat_map(|document| document.content.prefixes.iter()) {
        prefixes.declare(name, namespace);
    }
    prefixes.declare_standard();
    let hints = documents.hints().clone();
    Ok(Loaded { terms: loader.terms, dataset, prefixes, hints, documents, warnings: loader.warnings })
}

/// Reads one file with blank nodes of its own. Its imports are not followed.
pub(crate) fn load_beside(terms: &Terms, input: &Input, format: Option<Format>, control: &Control) -> Result<Extra> {
    let recovered = if let Input::Path(path) = input { disk::recover(path)? } else { None };
    let (own, mut document) = read(input, format, control)?;
    let warnings = recovered.into_iter().chain(document.warnings()).collect();
    let intern = |id| terms.intern(unused(terms, own.as_typed(Id(id as u32)), 1).as_ref());
    document.content.renumber(&(0..own.len()).map(intern).collect::<Vec<_>>());

    let (documents, dataset) = Documents::gather(vec![document], control)?;
    Ok(Extra { dataset, hints: documents.hints().clone(), warnings })
}
