//! Loads files, and the files that they import, into one dataset.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use oxrdf::{BlankNodeRef, TermRef};
use rayon::prelude::*;

use super::disk::{self, Version};
use super::documents::{Document, Documents};
use super::imports;
use super::text;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::Hints;
use crate::store::{Dataset, Id, Prefixes, Terms, vocab};
use crate::syntax::document::parse::NamedText;
use crate::syntax::format::Format;
use crate::syntax::iri;

/// Something to load.
#[derive(Debug, Clone)]
pub(crate) enum Input {
    Path(PathBuf),
    Stdin,
    /// Bytes that may come from anyone, so their imports are never looked for on disk.
    Text {
        name: String,
        bytes: Vec<u8>,
        format: Option<Format>,
    },
}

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
    let mut loader = Loader { terms: Terms::default(), documents: Vec::new(), warnings: Vec::new(), control };
    let mut seen = rustc_hash::FxHashSet::default();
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
    let (terms, hints, warnings) = (loader.terms, documents.hints().clone(), loader.warnings);
    Ok(Loaded { terms, dataset, prefixes, hints, documents, warnings })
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

/// A document over a dictionary of its own.
fn read(input: &Input, format: Option<Format>, control: &Control) -> Result<(Terms, Document)> {
    let (name, path, location, bytes, format) = match input {
        Input::Path(path) => {
            let (name, bytes) = (path.display().to_string(), text::read_file(path, control)?);
            (name, Some(path.clone()), iri::file_iri(path), bytes, format.or(Format::from_path(path)))
        }
        Input::Stdin => {
            (text::STDIN.into(), None, iri::file_iri(Path::new("stdin")), text::read_stdin(control)?, format)
        }
        Input::Text { name, bytes, format: own } => {
            let format = own.or(format).or(Format::from_path(Path::new(name)));
            (name.clone(), None, iri::escaped_file_iri(name), bytes.clone(), format)
        }
    };
    let version = Version::of(&bytes);
    let text::Decoded { text, encoding, gzip } = text::decode(&name, bytes, control)?;
    let parsed = NamedText { name: &name, text: &text, location: &location }.parse(format, control)?;
    let (format, content, (ontologies, imports, len, is_import)) = (parsed.format, parsed.content, Default::default());
    let document = Document {
        name,
        path,
        location,
        format,
        is_import,
        text,
        encoding,
        gzip,
        version,
        content,
        ontologies,
        imports,
        len,
    };
    Ok((parsed.terms, document))
}

enum Unused<'a> {
    Same(TermRef<'a>),
    Relabelled(String),
}

impl Unused<'_> {
    fn as_ref(&self) -> TermRef<'_> {
        match self {
            Self::Same(term) => *term,
            Self::Relabelled(label) => BlankNodeRef::new_unchecked(label).into(),
        }
    }
}

/// The term itself, or for a blank node whose label is in use, one with a number added.
fn unused<'a>(terms: &Terms, term: TermRef<'a>, position: usize) -> Unused<'a> {
    let TermRef::BlankNode(blank) = term else { return Unused::Same(term) };
    let (mut label, mut number) = (Cow::Borrowed(blank.as_str()), position + 1);
    while terms.find(BlankNodeRef::new_unchecked(&label)).is_some() {
        label = format!("{}_{number}", blank.as_str()).into();
        number = terms.len().max(number + 1);
    }
    Unused::Relabelled(label.into_owned())
}

fn declares(terms: &Terms, ontologies: &[Id], import: &str) -> bool {
    ontologies.iter().filter_map(|&id| terms.iri(id)).any(|iri| imports::same_ontology(iri, import))
}

struct Loader<'a> {
    terms: Terms,
    documents: Vec<Document>,
    warnings: Vec<String>,
    control: &'a Control,
}

impl Loader<'_> {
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
            let found = match self.documents.iter().position(|other| declares(&self.terms, &other.ontologies, &import))
            {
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
        // Protégé and ROBOT keep one catalog beside the main file, for the imports of imports too.
        let named = self
            .documents
            .iter()
            .filter(|document| !document.is_import)
            .filter_map(|document| document.path()?.parent());
        let mut folders: Vec<_> = [folder].into_iter().chain(named).collect();
        folders.dedup();
        let mapped =
            folders.into_iter().find_map(|folder| imports::in_catalog(folder, import).transpose()).transpose()?;
        let certain = mapped.clone().or_else(|| iri::path_of_iri(import)).filter(|path| path.is_file());
        let is_certain = certain.is_some();
        for path in certain.map_or_else(|| imports::namesakes(folder, import), |path| vec![path]) {
            let location = iri::file_iri(&path);
            if let Some(position) = self.documents.iter().position(|document| document.location == location) {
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
        Ok(Err(
            mapped.map_or("was not found".into(), |path| format!("is mapped to the missing file {}", path.display()))
        ))
    }
}
