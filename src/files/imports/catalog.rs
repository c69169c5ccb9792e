//! One file of the OASIS XML Catalogs standard, as far as it bears on URIs.

use std::cmp::Reverse;
use std::fmt::Write;
use std::path::Path;

use crate::error::Result;
use crate::files::text;
use crate::syntax::iri::{self, Base};
use crate::syntax::limits;
use crate::syntax::reading::sink::Parse;
use crate::syntax::xml::{Element, Reader};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// What an entry matches, and the absolute URI that it gives.
struct Mapping {
    pattern: String,
    target: String,
}

/// The entries of each kind, in the order of the file.
#[derive(Default)]
pub(super) struct Catalog {
    exact: Vec<Mapping>,
    rewrites: Vec<Mapping>,
    suffixes: Vec<Mapping>,
    delegates: Vec<Mapping>,
    next: Vec<Mapping>,
}

/// What one catalog says of a URI. Catalogs are given by their URIs, in the order in which to ask them.
pub(super) enum Lookup {
    Found(String),
    /// These catalogs are asked in place of all others.
    Delegated(Vec<String>),
    /// These are asked before those that were waiting.
    Passed(Vec<String>),
}

/// Whether two ontology IRIs differ at most in a final separator, as imports and headers often do.
pub(in crate::files) fn same_ontology(left: &str, right: &str) -> bool {
    without_separator(left) == without_separator(right)
}

pub(in crate::files) fn without_separator(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

impl Catalog {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let text = text::read_text(path)?;
        let parse = || {
            let (mut reader, mut root) = Reader::open(&text)?;
            while let Some(child) = reader.child(&mut root, 1)? {
                root.children.push(child);
            }
            let mut catalog = Self::default();
            catalog.gather(&root, &Base::at_location(&iri::file_iri(path)))?;
            Parse::Ok(catalog)
        };
        limits::on_deep_stack(|| parse().map_err(|fault| fault.located(&path.display().to_string(), &text)))
    }

    /// The kind of an entry decides, then the length of its match, and only then its place.
    pub(super) fn look_up(&self, uri: &str) -> Lookup {
        let uri = &normalised(uri);
        let exact = self.exact.iter().find(|entry| entry.pattern == *uri);
        if let Some(entry) = exact.or_else(|| self.exact.iter().find(|entry| same_ontology(&entry.pattern, uri))) {
            return Lookup::Found(entry.target.clone());
        }
        if let Some(entry) = longest_first(&self.rewrites, |start| uri.starts_with(start)).first() {
            return Lookup::Found([&entry.target, &uri[entry.pattern.len()..]].concat());
        }
        if let Some(entry) = longest_first(&self.suffixes, |end| uri.ends_with(end)).first() {
            return Lookup::Found(entry.target.clone());
        }
        let delegates = longest_first(&self.delegates, |start| uri.starts_with(start));
        if !delegates.is_empty() {
            return Lookup::Delegated(delegates.iter().map(|entry| entry.target.clone()).collect());
        }
        Lookup::Passed(self.next.iter().map(|entry| entry.target.clone()).collect())
    }

    fn gather(&mut self, element: &Element<'_>, outer: &Base) -> Parse<()> {
        if element.name.namespace.as_deref().is_some_and(|namespace| !["", NAMESPACE].contains(&namespace)) {
            return Ok(());
        }
        let base = element.base(outer)?.unwrap_or_else(|| outer.clone());
        let (entries, pattern, target) = match element.name.local {
            "uri" => (&mut self.exact, element.attribute("name"), "uri"),
            "rewriteURI" => (&mut self.rewrites, element.attribute("uriStartString"), "rewritePrefix"),
            "uriSuffix" => (&mut self.suffixes, element.attribute("uriSuffix"), "uri"),
            "delegateURI" => (&mut self.delegates, element.attribute("uriStartString"), "catalog"),
            "nextCatalog" => (&mut self.next, Some(""), "catalog"),
            _ => {
                for child in &element.children {
                    self.gather(child, &base)?;
                }
                return Ok(());
            }
        };
        if let (Some(pattern), Some(target)) = (pattern, element.attribute(target)) {
            let reference = if target.is_empty() { "./".into() } else { normalised(&target.replace('\\', "/")) };
            // A faulty entry matters only to the import that it matches, which then has no file.
            let target = base.resolve(&reference).unwrap_or(reference);
            entries.push(Mapping { pattern: normalised(pattern), target });
        }
        Ok(())
    }
}

fn longest_first(entries: &[Mapping], matches: impl Fn(&str) -> bool) -> Vec<&Mapping> {
    let mut matching: Vec<_> = entries.iter().filter(|entry| matches(&entry.pattern)).collect();
    matching.sort_by_key(|entry| Reverse(entry.pattern.len()));
    matching
}

/// The standard compares URIs with these characters percent-encoded.
fn normalised(uri: &str) -> String {
    let mut out = String::with_capacity(uri.len());
    for byte in uri.bytes() {
        if byte.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&byte) {
            out.push(byte.into());
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
    out
}
