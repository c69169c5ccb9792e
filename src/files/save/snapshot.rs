//! The ways to write a knowledge base, and what each does about imports.

use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::render::Renderer;
use super::route;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::files::disk::Staged;
use crate::files::documents::{Document, Documents};
use crate::files::imports::{self, Catalogs, Mapped};
use crate::store::{Dataset, Edit, Id, Prefixes, Quad, Terms, Triple, vocab};
use crate::syntax::archives;
use crate::syntax::document::whole::Output;
use crate::syntax::format::{Format, is_gzip_name};
use crate::syntax::iri;

/// A knowledge base as it is now, and how it got there. Each way of writing it gives notices for the user.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) dataset: &'a Dataset,
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) documents: &'a Documents,
    /// The net change since the documents were loaded.
    pub(crate) edit: &'a Edit,
}

impl Snapshot<'_> {
    /// Stages one file with all that the named documents hold.
    pub(crate) fn export(
        &self,
        staged: &mut Staged,
        path: &Path,
        format: Option<Format>,
        control: &Control,
    ) -> Result<Vec<String>> {
        archives::check_output(path)?;
        let named = self.documents.named();
        let location = iri::file_iri(path);
        let format = format
            .unwrap_or_else(|| Format::for_output(path, self.usual_format(), named.first().and_then(Document::path)));
        let replaced = self.documents.iter().find(|document| document.location == location && path.is_file());
        if let Some(document) = replaced {
            if document.is_import {
                return Err(Error::Usage(format!(
                    "{} is imported by the input, so it cannot be the output",
                    path.display()
                )));
            }
            staged.guard(path, &document.version)?;
        }
        let mut notices = self.lost_imports(path);
        let edited = if let [only] = named { Some(only).filter(|only| only.format == format) } else { None };
        if replaced.is_none()
            && let Some(moved) = edited.filter(|only| only.content.uses_location)
        {
            notices.push(format!(
                "{} has relative IRIs and no base, so in {} they are relative to that file",
                moved.name,
                path.display()
            ));
        }
        let gzip = is_gzip_name(path) || replaced.is_some_and(|document| document.gzip.is_some());
        match edited.and_then(|only| only.gzip.as_ref()) {
            Some(packed) if gzip && self.edit.is_empty() => {
                staged.add_with(path, false, |out| out.write_all(packed).map_err(|error| Error::io(path, error)))?
            }
            _ => staged.add_with(path, gzip, |writer| {
                notices.extend(self.write_all(
                    format,
                    replaced.is_some(),
                    &mut Output { name: path, writer, control },
                )?);
                Ok(())
            })?,
        }
        Ok(notices)
    }

    /// Writes all that the named documents hold to a stream, which gets nothing if that fails.
    pub(crate) fn write(&self, out: &mut dyn Write, format: Option<Format>, control: &Control) -> Result<Vec<String>> {
        let name = Path::new("the output");
        let mut bytes = Vec::new();
        let notices = self.write_all(
            format.unwrap_or(self.usual_format()),
            false,
            &mut Output { name, writer: &mut bytes, control },
        )?;
        out.write_all(&bytes).and_then(|()| out.flush()).map_err(|error| Error::io(name, error))?;
        Ok(notices)
    }

    /// Stages each named file that the change touches. Insertions go to `into`, or to the file about their subject.
    pub(crate) fn save_in_place(
        &self,
        staged: &mut Staged,
        into: Option<&Path>,
        control: &Control,
    ) -> Result<Vec<String>> {
        control.stage("writing");
        let named = self.documents.named();
        let unsaveable = |name: &str| Error::Usage(format!("{name} is not a file, so it cannot be changed in place"));
        if named.is_empty() {
            return Err(unsaveable("the knowledge base"));
        }
        let position_of = |path: &Path| {
            let location = iri::file_iri(path);
            let position = named.iter().position(|document| document.location == location);
            position.ok_or_else(|| {
                Error::Usage(format!("insertions cannot go to {}, which is not one of the inputs", path.display()))
            })
        };
        route::refuse_read_only(self.terms, self.dataset, self.documents, self.edit)?;
        let edits =
            route::split(self.terms, self.dataset, self.documents, self.edit, into.map(position_of).transpose()?)?;
        let mut notices = Vec::new();
        let kinds = OnceLock::new();
        for (document, edit) in named.iter().zip(&edits) {
            let path = document.path().filter(|path| path.is_file() || !path.exists());
            // The plan rests on every file, not only on those that change.
            if let Some(path) = path {
                staged.guard(path, &document.version)?;
            }
            if !edit.is_empty() || document.version.was_rewritten() {
                let path = path.ok_or_else(|| unsaveable(&document.name))?;
                let renderer = Renderer::new(self.terms, &document.content.prefixes, document.format, true);
                let mut renderer = renderer.with_kinds(&kinds, self.dataset, self.documents)?;
                staged.add_with(path, document.gzip.is_some(), |writer| {
                    renderer.document(document, edit, &mut Output { name: path, writer, control })
                })?;
                notices.extend(renderer.notices);
            }
        }
        Ok(notices)
    }

    fn usual_format(&self) -> Format {
        let format = self.documents.named().first().map_or(Format::Turtle, Document::format);
        if format.holds_named_graphs() || self.dataset.graph_names().next().is_none() { format } else { Format::TriG }
    }

    fn write_all(&self, format: Format, replaces_input: bool, out: &mut Output<'_>) -> Result<Vec<String>> {
        out.control.stage("writing");
        if self.documents.has_imports() {
            route::refuse_read_only(self.terms, self.dataset, self.documents, self.edit)?;
            // This refuses to write about the blank nodes of an import.
            route::split(self.terms, self.dataset, self.documents, self.edit, Some(0))?;
        }
        let kinds = OnceLock::new();
        let mut renderer = Renderer::new(self.terms, self.prefixes, format, replaces_input).with_kinds(
            &kinds,
            self.dataset,
            self.documents,
        )?;
        match self.documents.named() {
            [] => renderer.quads(self.dataset.quads(), out)?,
            [only] => renderer.document(only, self.edit, out)?,
            several => {
                let merged = self.merged_imports();
                let left_out = |&import| {
                    format!(
                        "the import of {} is left out, since that file is part of the output",
                        self.terms.get(import)
                    )
                };
                renderer.notices.extend(merged.iter().map(left_out));
                let is_kept =
                    |quad: &Quad| quad.triple.predicate != vocab::IMPORTS || !merged.contains(&quad.triple.object);
                renderer.documents(several, self.edit, &is_kept, out)?;
            }
        }
        Ok(renderer.notices)
    }

    /// The imports of named documents that the merged output would not answer by an ontology IRI of its own.
    fn merged_imports(&self) -> Vec<Id> {
        let named = self.documents.named();
        let is_described = |target: &Document, import: Id| {
            let describes = |triple: &Triple| match triple.predicate {
                vocab::VERSION_IRI => triple.subject == import || triple.object == import,
                predicate => triple.subject == import && predicate != vocab::TYPE,
            };
            target.ontologies.contains(&import) && target.content.triples.iter().any(describes)
        };
        let is_merged = |&&(import, position): &&(Id, usize)| {
            named.get(position).is_some_and(|target| !is_described(target, import))
        };
        let mut merged: Vec<_> =
            named.iter().flat_map(|document| &document.imports).filter(is_merged).map(|&(import, _)| import).collect();
        merged.sort_unstable();
        merged.dedup();
        merged
    }

    /// A warning for each import that would not be found from the folder of the output.
    fn lost_imports(&self, output: &Path) -> Vec<String> {
        let named = self.documents.named();
        let folder = output.parent().unwrap_or(Path::new(""));
        let mut catalogs = Catalogs::default();
        let in_reach = [vec![folder.join(imports::CATALOG)], catalogs.above(folder)].concat();
        let mut seen = FxHashSet::default();
        let outside = named
            .iter()
            .flat_map(|document| &document.imports)
            .filter(|&&(import, position)| position >= named.len() && seen.insert(import));
        let warning = |&(import, position): &(Id, usize)| {
            let import = self.terms.iri(import)?;
            let mapped = match catalogs.resolve(&in_reach, import) {
                Ok(Some(Mapped::File(path))) => Some(path),
                _ => iri::path_of_iri(import),
            };
            if mapped.is_some_and(|path| path.is_file()) || !imports::namesakes(folder, import).is_empty() {
                return None;
            }
            Some(format!(
                "{} imports <{import}>, which will not be found from its folder; load it together with {}, or map it in {}",
                output.display(),
                self.documents.iter().nth(position)?.name,
                folder.join(imports::CATALOG).display()
            ))
        };
        outside.filter_map(warning).collect()
    }
}
