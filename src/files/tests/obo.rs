//! OBO keeps every axiom, through conversions, edits and mutations.

use super::fuzz::{examine, mutate};
use super::*;
use crate::store::{Quad, Triple, vocab};

/// Whether a line of N-Triples is one that a stanza or a tag implies.
fn is_implied(line: &str) -> bool {
    let is_declaration = ["#Class> .", "Property> ."].iter().any(|end| format!("{line} .").ends_with(end));
    let is_of_tag = line.contains("oboInOwl#") || line.contains("/IAO_");
    line.starts_with('<') && (is_declaration || is_of_tag || line.contains("/EX_9> "))
}

fn stated(terms: &Terms, dataset: &Dataset) -> Digest {
    Digest::of(terms, dataset.quads().filter(|quad| !is_implied(&terms.line(quad.triple))))
}

#[test]
fn every_constructor_survives() {
    let original = read(EVERYTHING, None).unwrap();
    let again = read(convert(&original, Format::Obo), None).unwrap();
    assert_eq!(stated(&again.terms, &again.dataset), stated(&original.terms, &original.dataset));
}

#[test]
fn every_tag_comes_back_from_owl() {
    let original = read(OBO, None).unwrap();
    let text = convert(&read(convert(&original, Format::Functional), None).unwrap(), Format::Obo);
    assert_eq!(digest(&read(&text, None).unwrap()), digest(&original), "{text}");
    let tags = |text: &str| {
        let mut tags: Vec<_> = text.lines().filter_map(|line| Some(line.split_once(':')?.0.to_owned())).collect();
        tags.sort();
        tags
    };
    assert_eq!(tags(&text), tags(OBO), "{text}");
}

#[test]
fn any_change_of_whole_axioms_is_made_in_place() {
    for seed in rounds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let source = OBO.replace('\n', ["\n", "\r\n"][seed as usize % 2]);
        let loaded = read(&source, None).unwrap();
        let content = &loaded.documents.named()[0].content;
        let mut edit = Edit::default();
        for block in 1..content.blocks.len() {
            let text = &source[content.blocks[block].span.clone()];
            let settles_other_lines =
                ["default-", "xref: BFO", "is_class", "is_meta"].iter().any(|it| text.starts_with(it));
            if !text.is_empty() && !settles_other_lines && random.u8(..6) == 0 {
                edit.remove.extend(content.quads_of(block));
            }
        }
        let name = |local: usize| {
            loaded
                .terms
                .intern(oxrdf::NamedNodeRef::new_unchecked(&format!("http://purl.obolibrary.org/obo/EX_{local}")))
        };
        let awkward: String =
            (0..4).map(|_| random.choice("a !{}\"\\\n\r\t[]é".chars().collect::<Vec<_>>()).unwrap()).collect();
        let text = loaded.terms.intern(oxrdf::LiteralRef::new_simple_literal(&awkward));
        for (predicate, object) in [(vocab::LABEL, text), (vocab::COMMENT, text), (vocab::SUB_CLASS_OF, name(20))] {
            edit.add.push(Quad { triple: Triple::new(name(random.usize(1..7)), predicate, object), graph: None });
        }
        let (written, _, dataset) =
            write(&loaded, &edit, Format::Obo).unwrap_or_else(|error| panic!("{seed}: {error}"));
        let again = read(&written, None).unwrap();
        assert!(written.contains("! The parts"), "{seed}");
        assert_eq!(stated(&again.terms, &again.dataset), stated(&loaded.terms, &dataset), "{seed}\n{written}");
        assert!(seed % 2 == 0 || !written.replace("\r\n", "").contains('\n'), "{seed}: a bare line feed");
    }
}

#[test]
fn mutated_texts_are_refused_or_handled() {
    for seed in rounds(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = mutate(OBO, &mut random);
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| examine(&text, Format::Obo, &mut random)));
        assert!(outcome.is_ok(), "seed {seed}:\n{text}");
    }
}
