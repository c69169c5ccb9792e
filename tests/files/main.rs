//! Reading and writing files, through the command.
#![cfg(test)]

mod archives;
mod catalogs;
mod diffs;
mod graphs;
mod imports;
mod jsonld;
mod limits;
mod literals;
mod obo;
mod oddities;
mod owl_syntaxes;
mod reading;
#[cfg(unix)]
mod safety;
mod several;
mod statements;
#[path = "../support/mod.rs"]
mod support;
mod values;

use support::{Folder, Run};

/// Runs an update that needs no reasoning.
fn plain(folder: &Folder, files: &[&str], update: &str, flags: &[&str]) -> Run {
    let update = format!("PREFIX : <http://example.org/> {update}");
    folder.run(&[&["update"], files, &["--semantics", "plain", "-e", &update], flags].concat())
}

/// The run that prints the triples of some files as N-Triples.
fn dump(folder: &Folder, files: &[&str]) -> Run {
    plain(folder, files, "INSERT DATA {}", &["-o", "-", "--format", "ntriples"])
}

/// The triples of some files, shortened.
fn triples(folder: &Folder, files: &[&str]) -> Vec<String> {
    dump(folder, files).exits(0).stdout.lines().map(|line| support::short(line.trim_end_matches(" ."))).collect()
}

/// An RDF/XML document around some descriptions.
fn rdf_xml(prolog: &str, descriptions: &str) -> String {
    let namespaces = r#"xmlns="http://example.org/" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#""#;
    format!("{prolog}<rdf:RDF {namespaces}>\n{descriptions}</rdf:RDF>\n")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
