//! The published ontologies beside the project.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::*;
use crate::owl::{Ontology, Printer};
use crate::store::Prefixes;

/// Files with a true fault, and what the message must say.
const FAULTY: [(&str, &str); 1] = [("primer.turtle.rdf", "sample:84:")];

fn files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            files(&path, found);
        } else if [
            ".ttl",
            ".owl",
            ".rdf",
            ".ofn",
            ".nt",
            ".nq",
            ".obo",
            "undoctored.xml",
            "syntax.txt",
            "xml.xml",
            ".owl.xml",
        ]
        .iter()
        .any(|end| name.ends_with(end))
        {
            found.push(path);
        }
    }
}

/// The axioms and assertions as the reasoner gets them, with all anonymous individuals alike.
fn logic(loaded: &Loaded) -> BTreeSet<String> {
    let ontology = Ontology::read(&loaded.terms, loaded.dataset.union(), &loaded.hints).unwrap();
    let printer = Printer { terms: &loaded.terms, prefixes: &Prefixes::default() };
    let assertions = loaded.dataset.union().iter().filter_map(|triple| ontology.assertion(&loaded.terms, triple));
    let texts = ontology.axioms.iter().map(|axiom| printer.functional_axiom(axiom));
    let texts = texts.chain(assertions.map(|assertion| printer.functional_assertion(&assertion)));
    let words = |text: String| {
        let mut words: Vec<_> = text.split([' ', '(', ')']).filter(|word| !word.starts_with("_:")).collect();
        // The OWL syntaxes write a pair of different individuals or disjoint names in one way only.
        if text.starts_with("Di") {
            words.sort_unstable();
        }
        words.join(" ")
    };
    texts.map(words).collect()
}

/// `OWLREV_FUZZ=2` takes every file through every format.
fn is_exhaustive() -> bool {
    rounds(1).end > 1
}

/// Whether a file is left to others of a series that one program wrote.
fn is_passed_over(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let size = path.metadata().unwrap().len();
    let is_in = |folders: &[&str]| folders.iter().any(|folder| name.contains(folder));
    (is_in(&["/fibo/", "/idmp/"]) && !size.is_multiple_of(8))
        || (is_in(&["/University0_", "-dept", "/owl2bench/"]) && !is_in(&["_14.owl", "dept2.owl"]))
}

fn round_trip(path: &Path) -> std::result::Result<(), String> {
    let text = std::fs::read_to_string(path).unwrap();
    let fault = FAULTY.iter().find(|(name, _)| path.ends_with(name));
    let loaded = match (read(&text, None), fault) {
        (Err(error), Some((_, message))) if error.to_string().contains(message) => return Ok(()),
        (loaded, _) => loaded.map_err(|error| error.to_string())?,
    };
    let own = loaded.documents.named()[0].format();
    let wanted = digest(&loaded);
    if convert(&loaded, own) != text {
        return Err("an empty change alters it".into());
    }
    let has_xml_literal = text.contains("Literal\"") || text.contains("Literal'");
    if !has_xml_literal
        && peer(&text.replace("\r\n", "\n"), own, "file:///sample").is_some_and(|quads| peer_digest(&quads) != wanted)
    {
        return Err("Oxigraph reads it otherwise".into());
    }
    let has_graphs = loaded.dataset.graph_names().next().is_some();
    let others = Format::ALL.iter().copied().filter(|&it| it != own && (it.holds_named_graphs() || !has_graphs));
    // An unoptimised build is slow, so the files take turns at the formats, and the largest are only read.
    let count = match text.len() {
        _ if is_exhaustive() => Format::ALL.len(),
        0..20_000 => 2,
        20_000..500_000 => 1,
        _ => 0,
    };
    let formats = others.cycle().skip(text.len() % 9).take(count);
    let wanted_logic = std::cell::LazyCell::new(|| logic(&loaded));
    for format in formats {
        let (written, notices) = match write(&loaded, &Edit::default(), format) {
            Ok((written, notices, _)) => (written, notices),
            Err(error) if format == Format::Obo && error.to_string().contains("holds only axioms") => continue,
            Err(error) => return Err(format!("{format}: {error}")),
        };
        let again = read(&written, format).map_err(|error| format!("{format}: {error}"))?;
        // A restriction with two constructors is no axiom, and becomes one when the second is reported as left out.
        let may_gain = notices.iter().any(|notice| notice.contains("the output is incomplete"));
        let is_fault = |axiom: &&String| !may_gain || wanted_logic.contains(*axiom);
        if Format::ALL[..6].contains(&format) {
            (digest(&again) == wanted).then_some(()).ok_or(format!("{format}: not isomorphic"))?;
        } else if let Some(axiom) = logic(&again).symmetric_difference(&wanted_logic).find(is_fault) {
            return Err(format!("{format}: {} {axiom}", if wanted_logic.contains(axiom) { "lost" } else { "gained" }));
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs ../shared"]
fn every_published_file_round_trips() {
    let mut found = Vec::new();
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data"), &mut found);
    assert!(found.len() > 500);
    found.retain(|path| is_exhaustive() || !is_passed_over(path));
    let failed = |path: &PathBuf| round_trip(path).err().map(|why| format!("{}: {why}", path.display()));
    let failures: Vec<_> = found.iter().filter_map(failed).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
