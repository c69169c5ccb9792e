//! The files that are named like an import.

use std::path::{Path, PathBuf};

use crate::syntax::iri;

const EXTENSIONS: [&str; 10] = ["", ".owl", ".ttl", ".rdf", ".ofn", ".owx", ".omn", ".obo", ".nt", ".xml"];

/// The files of a folder that are named like the last part of an IRI. They count if they declare that IRI.
pub(in crate::files) fn namesakes(folder: &Path, import: &str) -> Vec<PathBuf> {
    let last = iri::unescape(import.trim_end_matches(['#', '/']).rsplit(['/', ':']).next().unwrap_or_default());
    let name = Path::new(&last);
    let mut stems = vec![name.file_name()];
    if name.extension().is_some() {
        stems.push(name.file_stem());
    }
    let names = stems.into_iter().flatten().flat_map(|stem| EXTENSIONS.map(|end| format!("{}{end}", stem.display())));
    names.map(|name| folder.join(name)).filter(|path| path.is_file()).collect()
}
