//! Gathers the inputs and their imports over one dictionary.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::input::{Input, read};
use super::relabel::unused;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::files::disk;
use crate::files::documents::{Document, Documents};
use crate::files::imports::{self, Catalogs, Mapped};
use crate::owl::Hints;
use crate::store::{Dataset, Id, Prefixes, Terms, vocab};
use crate::syntax::format::Format;
use crate::syntax::iri;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct LoadOptions {
    pub(crate) ignore_missing_imports: bool,
    /// The format of every input, whatever its name. Imports are not affected.
    pub(crate) format: Option<Format>,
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
    let mut loader = Loader::new(control);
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
    let mut position = 0;
    while position < loader.documents.len() {
        let on_disk = !matches!(distinct.get(position), Some(Input::Text { .. }));
        loader.follow_imports(position, on_disk, options.ignore_missing_imports)?;
        position += 1;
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

fn declares(terms: &Terms, ontologies: &[Id], import: &str) -> bool {
    ontologies.iter().filter_map(|&id| terms.iri(id)).any(|iri| imports::same_ontology(iri, import))
}

struct Loader<'a> {
    terms: Terms,
    documents: Vec<Document>,
    /// The first document with each ontology IRI, without a final separator.
    by_ontology: FxHashMap<String, usize>,
    by_location: FxHashMap<String, usize>,
    /// The folders of the inputs that have a catalog, once they have been looked for.
    catalog_folders: Option<Vec<PathBuf>>,
    catalogs: Catalogs,
    warnings: Vec<String>,
    control: &'a Control,
}

impl<'a> Loader<'a> {
    fn new(control: &'a Control) -> Self {
        Self {
            terms: Terms::default(),
            documents: Vec::new(),
            by_ontology: FxHashMap::default(),
            by_location: FxHashMap::default(),
            catalog_folders: None,
            catalogs: Catalogs::default(),
            warnings: Vec::new(),
            control,
        }
    }

    fn add(&mut self, (own, mut document): (Terms, Document)) -> usize {
        let position = self.documents.len();
        if position == 0 {
            self.terms = own;
        } else {
            let intern = |id| {
                let term = unused(&self.terms, own.as_typed(Id(id as u32)), position);
                self.terms.load(term.as_ref())
            };
            document.content.renumber(&(0..own.len()).map(intern).collect::<Vec<_>>());
        }
        document.ontologies = document.content.ontologies();
        for ontology in document.ontologies.iter().filter_map(|&id| self.terms.iri(id)) {
            self.by_ontology.entry(imports::without_separator(ontology).to_owned()).or_insert(position);
        }
        self.by_location.entry(document.location.clone()).or_insert(position);
        self.warnings.extend(document.warnings());
        self.documents.push(document);
        position
    }

    fn follow_imports(&mut self, importer: usize, on_disk: bool, ignore_missing: bool) -> Result<()> {
        let triples = self.documents[importer].content.triples.iter();
        let wanted: Vec<_> =
            triples.filter(|triple| triple.predicate == vocab::IMPORTS).map(|triple| triple.object).collect();
        for id in wanted {
            self.control.check()?;
            let Some(import) = self.terms.iri(id).map(str::to_owned) else { continue };
            let document = &self.documents[importer];
            let name = document.name.clone();
            let folder = document.path().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
            let found = match self.by_ontology.get(imports::without_separator(&import)).copied() {
                Some(position) => Ok(position),
                None if on_disk => self.find_on_disk(&folder, &import)?,
                None => Err("is not among the files given".to_owned()),
            };
            match found {
                Ok(position) => self.documents[importer].imports.push((id, position)),
                Err(why) if ignore_missing => {
                    self.warnings.push(format!("{name}: going on without the import <{import}>, which {why}"))
                }
                Err(why) => {
                    return Err(Error::Input(format!(
                        "{name}: the import <{import}> {why}, and imports are never fetched from the network.\n\
                         Give its file as one more input, or map it in {} with\n  <uri name=\"{}\" uri=\"FILE\"/>\n\
                         or pass --ignore-missing-imports to go on without it.",
                        folder.join(imports::CATALOG).display(),
                        import.replace('&', "&amp;")
                    )));
                }
            }
        }
        Ok(())
    }

    /// The position of the imported document, or why there is none.
    fn find_on_disk(&mut self, folder: &Path, import: &str) -> Result<Result<usize, String>> {
        let mapped = self.in_catalogs(folder, import)?;
        let file = if let Some(Mapped::File(path)) = &mapped { Some(path.clone()) } else { iri::path_of_iri(import) };
        let certain = file.filter(|path| path.is_file());
        let is_certain = certain.is_some();
        for path in certain.map_or_else(|| imports::namesakes(folder, import), |path| vec![path]) {
            let location = iri::file_iri(&path);
            if let Some(&position) = self.by_location.get(&location) {
                return Ok(Ok(position));
            }
            self.warnings.extend(disk::recover(&path)?);
            match read(&Input::Path(path), None, self.control) {
                Ok((own, document)) if is_certain || declares(&own, &document.content.ontologies(), import) => {
                    return Ok(Ok(self.add((own, Document { is_import: true, ..document }))));
                }
                Err(error) if is_certain => return Err(error),
                _ => self.control.check()?,
            }
        }
        Ok(Err(match mapped {
            Some(Mapped::File(path)) => format!("is mapped to the missing file {}", path.display()),
            Some(Mapped::Elsewhere(uri)) => format!("is mapped to <{uri}>, which is no file"),
            None => "was not found".into(),
        }))
    }

    /// Protégé and ROBOT keep one catalog beside the main file, for the imports of imports too.
    fn in_catalogs(&mut self, folder: &Path, import: &str) -> Result<Option<Mapped>> {
        let of_inputs = self.catalog_folders.get_or_insert_with(|| {
            let named = self.documents.iter().filter(|document| !document.is_import);
            let mut folders: Vec<_> = named.filter_map(|document| document.path()?.parent()).collect();
            let mut seen = FxHashSet::default();
            folders.retain(|folder| seen.insert(*folder) && folder.join(imports::CATALOG).is_file());
            folders.into_iter().map(Path::to_owned).collect()
        });
        let mut elsewhere = None;
        for folder in std::iter::once(folder).chain(of_inputs.iter().map(PathBuf::as_path)) {
            let mapped = self.catalogs.resolve(folder, import)?;
            self.warnings.append(&mut self.catalogs.warnings);
            if let Some(Mapped::File(_)) = mapped {
                return Ok(mapped);
            }
            elsewhere = elsewhere.or(mapped);
        }
        Ok(elsewhere)
    }
}
