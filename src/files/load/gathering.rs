//! Gathers the inputs and their imports over one dictionary.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::{Input, read};
use super::relabel::unused;
use crate::control::Control;
use crate::error::Result;
use crate::files::disk;
use crate::files::documents::Document;
use crate::files::imports::{self, Catalogs, Mapped, MissingImport};
use crate::store::{Id, Terms, vocab};
use crate::syntax::iri;

pub(super) struct Loader<'a> {
    pub(super) terms: Terms,
    pub(super) documents: Vec<Document>,
    /// The first document with each ontology IRI, without a final separator.
    by_ontology: FxHashMap<String, usize>,
    by_location: FxHashMap<String, usize>,
    named_catalogs: &'a [PathBuf],
    /// Once they have been looked for.
    of_inputs: Option<NearbyCatalogs>,
    catalogs: Catalogs,
    pub(super) warnings: Vec<String>,
    control: &'a Control,
}

#[derive(Clone, Default)]
struct NearbyCatalogs {
    beside: Vec<PathBuf>,
    above: Vec<PathBuf>,
}

/// An import for which no file was found.
pub(super) struct UnansweredImport {
    importer: usize,
    import: Id,
    why: String,
}

fn declares(terms: &Terms, ontologies: &[Id], import: &str) -> bool {
    ontologies.iter().filter_map(|&id| terms.iri(id)).any(|iri| imports::same_ontology(iri, import))
}

fn folder_of(document: &Document) -> &Path {
    document.path().and_then(Path::parent).unwrap_or(Path::new(""))
}

impl<'a> Loader<'a> {
    pub(super) fn new(named_catalogs: &'a [PathBuf], control: &'a Control) -> Result<Self> {
        let mut catalogs = Catalogs::default();
        for path in named_catalogs {
            catalogs.open(path)?;
        }
        Ok(Self {
            terms: Terms::default(),
            documents: Vec::new(),
            by_ontology: FxHashMap::default(),
            by_location: FxHashMap::default(),
            named_catalogs,
            of_inputs: None,
            catalogs,
            warnings: Vec::new(),
            control,
        })
    }

    pub(super) fn add(&mut self, (own, mut document): (Terms, Document)) -> usize {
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

    pub(super) fn follow_imports(&mut self, importer: usize, on_disk: bool) -> Result<Vec<UnansweredImport>> {
        let triples = self.documents[importer].content.triples.iter();
        let wanted: Vec<_> =
            triples.filter(|triple| triple.predicate == vocab::IMPORTS).map(|triple| triple.object).collect();
        let folder = folder_of(&self.documents[importer]).to_owned();
        let mut unanswered = Vec::new();
        for id in wanted {
            self.control.check()?;
            let Some(import) = self.terms.iri(id).map(str::to_owned) else { continue };
            let found = match self.by_ontology.get(imports::without_separator(&import)).copied() {
                Some(position) => Ok(position),
                None if on_disk => self.find_on_disk(&folder, &import)?,
                None => Err("is not among the files given".to_owned()),
            };
            match found {
                Ok(position) => self.documents[importer].imports.push((id, position)),
                Err(why) => unanswered.push(UnansweredImport { importer, import: id, why }),
            }
        }
        Ok(unanswered)
    }

    /// Answers imports by what was loaded after them, or by an input with no header. Gives each that is left, once.
    pub(super) fn answer_from_loaded(&mut self, unanswered: Vec<UnansweredImport>) -> Vec<MissingImport> {
        if unanswered.is_empty() {
            return Vec::new();
        }
        let mut describers = FxHashMap::<&str, Vec<usize>>::default();
        let mut joined_in = FxHashSet::default();
        let mut found_by_others = FxHashMap::default();
        for (position, document) in self.documents.iter().enumerate() {
            found_by_others.extend(document.imports.iter().copied());
            let triples = &document.content.triples;
            if !document.is_import && document.ontologies.is_empty() {
                let defining = imports::defining_ontologies(&self.terms, triples);
                for &name in imports::described_namespaces(&self.terms, triples).union(&defining) {
                    describers.entry(name).or_default().push(position);
                }
            } else if imports::is_joined(&document.ontologies, triples) {
                joined_in
                    .extend(imports::defining_ontologies(&self.terms, triples).into_iter().map(|it| (position, it)));
            }
        }
        let mut missing = Vec::new();
        let mut reported = FxHashSet::default();
        for UnansweredImport { importer, import, why } in unanswered {
            let iri = self.terms.iri(import).unwrap_or_default();
            let name = imports::without_separator(iri);
            let describer = describers.get(name).and_then(|all| all.iter().find(|&&position| position != importer));
            let document = &mut self.documents[importer];
            if let Some(&position) = self.by_ontology.get(name).or(found_by_others.get(&import)).or(describer) {
                document.imports.push((import, position));
            } else if joined_in.contains(&(importer, name)) {
                document.imports.push((import, importer));
                self.warnings.push(format!(
                    "{}: the import <{iri}> is taken to be a part of this file, which joins several ontologies and \
                     has terms defined by that one",
                    document.name
                ));
            } else if reported.insert(name) {
                let folder = folder_of(document).to_owned();
                missing.push(MissingImport { iri: iri.to_owned(), importer: document.name.clone(), folder, why });
            }
        }
        missing
    }

    /// The position of the imported document, or why there is none.
    fn find_on_disk(&mut self, folder: &Path, import: &str) -> Result<Result<usize, String>> {
        let of_inputs = self.catalogs_of_inputs();
        let near = [self.named_catalogs, &[folder.join(imports::CATALOG)], &of_inputs.beside].concat();
        let mapped = self.in_catalogs(&near, import)?;
        let file = if let Some(Mapped::File(path)) = &mapped { Some(path.clone()) } else { iri::path_of_iri(import) };
        if let Some(path) = file.filter(|path| path.is_file()) {
            return self.import(path).map(Ok);
        }
        if let Some(position) = self.import_namesake(folder, import)? {
            return Ok(Ok(position));
        }
        let far = [self.catalogs.above(folder), of_inputs.above].concat();
        let mapped_above = self.in_catalogs(&far, import)?;
        if let Some(path) = mapped_above.as_ref().and_then(Mapped::file) {
            return self.import(path.to_owned()).map(Ok);
        }
        Ok(Err(match mapped.or(mapped_above) {
            Some(Mapped::File(path)) => format!("is mapped to the missing file {}", path.display()),
            Some(Mapped::Elsewhere(uri)) => format!("is mapped to <{uri}>, which is no file"),
            None => "was not found".into(),
        }))
    }

    fn import(&mut self, path: PathBuf) -> Result<usize> {
        if let Some(&position) = self.by_location.get(&iri::file_iri(&path)) {
            return Ok(position);
        }
        self.warnings.extend(disk::recover(&path)?);
        let (own, document) = read(&Input::Path(path), None, self.control)?;
        Ok(self.add((own, Document { is_import: true, ..document })))
    }

    fn import_namesake(&mut self, folder: &Path, import: &str) -> Result<Option<usize>> {
        for path in imports::namesakes(folder, import) {
            if let Some(&position) = self.by_location.get(&iri::file_iri(&path)) {
                return Ok(Some(position));
            }
            self.warnings.extend(disk::recover(&path)?);
            if let Ok((own, document)) = read(&Input::Path(path), None, self.control)
                && declares(&own, &document.content.ontologies(), import)
            {
                return Ok(Some(self.add((own, Document { is_import: true, ..document }))));
            }
            self.control.check()?;
        }
        Ok(None)
    }

    fn in_catalogs(&mut self, catalogs: &[PathBuf], import: &str) -> Result<Option<Mapped>> {
        let mapped = self.catalogs.resolve(catalogs, import)?;
        self.warnings.append(&mut self.catalogs.warnings);
        Ok(mapped)
    }

    /// Protégé and ROBOT keep one catalog beside the main file, for the imports of imports too.
    fn catalogs_of_inputs(&mut self) -> NearbyCatalogs {
        if let Some(known) = &self.of_inputs {
            return known.clone();
        }
        let mut nearby = NearbyCatalogs::default();
        let mut seen = FxHashSet::default();
        let named = self.documents.iter().filter(|document| !document.is_import);
        for folder in named.filter_map(|document| document.path()?.parent()) {
            if !seen.insert(folder) {
                continue;
            }
            nearby.beside.extend(Some(folder.join(imports::CATALOG)).filter(|path| path.is_file()));
            for catalog in self.catalogs.above(folder) {
                if !nearby.above.contains(&catalog) {
                    nearby.above.push(catalog);
                }
            }
        }
        self.of_inputs.insert(nearby).clone()
    }
}
