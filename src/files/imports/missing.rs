//! What is said of the imports that nothing answers.

use std::path::PathBuf;

use super::catalogs::CATALOG;
use crate::error::Error;

pub(in crate::files) struct MissingImport {
    pub(in crate::files) iri: String,
    /// The name of a document that imports it, and the folder of that.
    pub(in crate::files) importer: String,
    pub(in crate::files) folder: PathBuf,
    /// It goes on from the name of the import, as in "was not found".
    pub(in crate::files) why: String,
}

impl MissingImport {
    pub(in crate::files) fn warning(&self) -> String {
        let Self { iri, importer, why, .. } = self;
        format!("{importer}: going on without the import <{iri}>, which {why}")
    }
}

/// One error for them all, if there are any.
pub(in crate::files) fn missing_imports(missing: &[MissingImport]) -> Option<Error> {
    let first = missing.first()?;
    let catalog = first.folder.join(CATALOG);
    let catalog = catalog.display();
    let entry = format!("<uri name=\"{}\" uri=\"FILE\"/>", first.iri.replace('&', "&amp;"));
    if let [MissingImport { iri, importer, why, .. }] = missing {
        return Some(Error::Input(format!(
            "{importer}: the import <{iri}> {why}, and imports are never fetched from the network.\n\
             Give its file as one more input, name a catalog with --catalog, or map it in {catalog} with\n  {entry}\n\
             or pass --ignore-missing-imports to go on without it."
        )));
    }
    let line =
        |import: &MissingImport| format!("  <{}>, imported by {}, {}\n", import.iri, import.importer, import.why);
    Some(Error::Input(format!(
        "{} imports are missing, and imports are never fetched from the network:\n{}\
         Give their files as more inputs, name a catalog with --catalog, or map each in {catalog} with a line like\n  \
         {entry}\nor pass --ignore-missing-imports to go on without them.",
        missing.len(),
        missing.iter().map(line).collect::<String>()
    )))
}
