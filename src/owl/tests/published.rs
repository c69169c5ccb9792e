use std::path::{Path, PathBuf};

use oxrdfio::RdfFormat;

use super::parse;
use crate::owl::{Hints, Meaning, Ontology};
use crate::store::{Graph, Terms, Triple, vocab};

fn files(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() { files(&path, found) } else { found.push(path) }
    }
}

/// The rule that the reasoner applies, as the documentation of `Signature` gives it.
fn reasoner_sees(ontology: &Ontology, terms: &Terms, triple: Triple) -> bool {
    let signature = &ontology.signature;
    let fits = match triple.predicate {
        vocab::TYPE => signature.classes.contains(&triple.object),
        property if terms.is_literal(triple.object) => signature.data_properties.contains(&property),
        vocab::SAME_AS | vocab::DIFFERENT_FROM => true,
        property => signature.object_properties.contains(&property),
    };
    signature.complex.contains_key(&triple) || (fits && !signature.exempt.contains(&triple))
}

#[test]
#[ignore = "needs ../shared"]
fn published_ontologies_map_whole() {
    let mut paths = Vec::new();
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data"), &mut paths);
    let mut read = 0;
    let mut faults = Vec::new();
    for path in paths {
        let name = path.to_string_lossy();
        if ["sparql11", "-dept", "University0_"].iter().any(|part| name.contains(part)) {
            continue;
        }
        // One program wrote these hundreds of files, so a part stands for all.
        if (name.contains("/fibo/") || name.contains("/idmp/")) && !path.metadata().unwrap().len().is_multiple_of(8) {
            continue;
        }
        let format = if name.ends_with(".ttl") { RdfFormat::Turtle } else { RdfFormat::RdfXml };
        let terms = Terms::default();
        let text = std::fs::read(&path).unwrap();
        let is_rdf = name.ends_with(".ttl") || String::from_utf8_lossy(&text).contains("<rdf:RDF");
        if !is_rdf {
            continue;
        }
        let Some(triples) = parse(&terms, format, &text) else { continue };
        let graph: Graph = triples.into_iter().collect();
        let ontology = Ontology::read(&terms, &graph, &Hints::default()).unwrap();
        read += 1;
        // The ontologies of the field are not all OWL 2 DL, least of all without their imports.
        if !name.contains("/data/field/") {
            faults.extend(ontology.unsupported.iter().map(|fault| format!("{name}: {fault}")));
        }
        for triple in graph.iter() {
            let meaning = ontology.meaning(&terms, triple);
            let line = || format!("{name}: {}", terms.line(triple));
            assert_eq!(meaning == Meaning::Assertion, reasoner_sees(&ontology, &terms, triple), "{}", line());
            assert_eq!(meaning == Meaning::Ignored, ontology.ignored.contains(&triple), "{}", line());
        }
    }
    assert!(read > 350, "only {read} files were read");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
