//! Writes a whole ontology as Manchester frames.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::clauses::{AxiomText, FrameHead, Speller, usable};
use super::keywords::{FRAMES, frame_keyword};
use crate::syntax::axioms::{Kinds, Reading};
use crate::syntax::writing::names::Names;

#[derive(Default)]
struct FrameText {
    /// The annotations of each declaration that has some.
    declarations: Vec<String>,
    sections: String,
}

pub(crate) fn document(names: Names<'_>, kinds: &Kinds<'_>, reading: &Reading) -> String {
    let prefixes = usable(names.prefixes);
    let speller = Speller { names: Names { prefixes: &prefixes, ..names }, kinds, framed: FxHashMap::default() };
    let mut out: String = prefixes.iter().map(|(name, iri)| format!("Prefix: {name}: <{iri}>\n")).collect();
    out.push_str("\nOntology:");
    out.extend(reading.header.iri.iter().chain(&reading.header.version).map(|&id| format!(" {}", names.terms.get(id))));
    out.push('\n');
    let mut frames = BTreeMap::<FrameHead, FrameText>::new();
    let mut groups = String::new();
    let mut needed = Vec::new();
    for statement in &reading.statements {
        speller.frames_needed(statement, &mut needed);
        for head in needed.drain(..) {
            frames.entry(head).or_default();
        }
        match speller.clause(statement) {
            AxiomText::Declaration(head, annotations) => {
                frames.entry(head).or_default().declarations.extend(Some(annotations).filter(|text| !text.is_empty()));
            }
            AxiomText::Entry(Some(head), keyword, entry) => {
                frames.entry(head).or_default().sections.extend(["    ", keyword, ": ", &entry, "\n"]);
            }
            AxiomText::Entry(None, keyword, entry) => out.extend([keyword, ": ", &entry, "\n"]),
            AxiomText::Alone(text) => groups.extend(["\n", &text, "\n"]),
        }
    }
    // After a frame, the OWL API would count its subject among the disjoint classes or different individuals.
    out.push_str(&groups);
    for (FrameHead { kind, subject, .. }, frame) in &frames {
        let keyword = frame_keyword(FRAMES[*kind]);
        out.extend(frame.declarations.iter().map(|annotations| format!("\n{keyword}: {annotations}{subject}\n")));
        out.extend(["\n", keyword, ": ", subject, "\n", &frame.sections]);
    }
    out
}
