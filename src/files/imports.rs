//! Finds the file for an `owl:imports` on disk. The network is never used.

use std::path::{Path, PathBuf};

use super::text;
use crate::error::Result;
use crate::syntax::iri::{self, Base};
use crate::syntax::limits;
use crate::syntax::reading::sink::Parse;
use crate::syntax::xml::{Element, Reader};

pub(super) const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 9] = ["", ".owl", ".ttl", ".rdf", ".ofn", ".owx", ".omn", ".nt", ".xml"];

/// Whether two ontology IRIs differ at most in a final separator, as imports and headers often do.
pub(super) fn same_ontology(left: &str, right: &str) -> bool {
    left.trim_end_matches(['#', '/']) == right.trim_end_matches(['#', '/'])
}

/// The file that the catalog of a folder gives for an IRI, whether or not it exists.
pub(super) fn in_catalog(folder: &Path, import: &str) -> Result<Option<PathBuf>> {
    let path = folder.join(CATALOG);
    if !path.is_file() {
        return Ok(None);
    }
    let text = text::read_text(&path)?;
    let found = limits::on_deep_stack(|| {
        let search = || {
            let (mut reader, mut root) = Reader::open(&text)?;
            while let Some(child) = reader.child(&mut root, 1)? {
                root.children.push(child);
            }
            entry(&root, &Base::at_location(&iri::file_iri(&path)), import)
        };
        search().map_err(|fault| fault.located(&path.display().to_string(), &text))
    })?;
    // A path under the folder is shown as the user gave the folder.
    let shorten = |found: PathBuf| {
        let relative =
            folder.join(".").canonicalize().ok().and_then(|base| Some(found.strip_prefix(base).ok()?.to_owned()));
        relative.map_or(found, |relative| folder.join(relative))
    };
    Ok(found.map(shorten))
}

fn entry(element: &Element<'_>, outer: &Base, import: &str) -> Parse<Option<PathBuf>> {
    let base = element.base(outer)?.unwrap_or_else(|| outer.clone());
    let target = match element.name.local {
        "uri" => element
            .attribute("name")
            .filter(|name| same_ontology(name, import))
            .and(element.attribute("uri"))
            .map(str::to_owned),
        "rewriteURI" => (element.attribute("uriStartString").and_then(|start| import.strip_prefix(start)))
            .and_then(|rest| Some([element.attribute("rewritePrefix")?, rest].concat())),
        _ => None,
    };
    if let Some(target) = target {
        let resolved = base.resolve(&target.replace(' ', "%20").replace('\\', "/"));
        return Ok(iri::path_of_iri(&resolved.map_err(|message| element.fault(&message))?));
    }
    element.children.iter().find_map(|child| entry(child, &base, import).transpose()).transpose()
}

/// The files of a folder that are named like the last part of an IRI. They count if they declare that IRI.
pub(super) fn namesakes(folder: &Path, import: &str) -> Vec<PathBuf> {
    let last = iri::unescape(import.trim_end_matches(['#', '/']).rsplit(['/', ':']).next().unwrap_or_default());
    let name = Path::new(&last);
    let stems = [name.file_name(), name.file_stem().filter(|_| name.extension().is_some())];
    let names = stems.into_iter().flatten().flat_map(|stem| EXTENSIONS.map(|end| format!("{}{end}", stem.display())));
    names.map(|name| folder.join(name)).filter(|path| path.is_file()).collect()
}
