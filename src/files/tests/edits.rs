//! Random changes to every sample, checked by reading the result again.

use super::*;
use crate::store::{Id, Quad, Triple, vocab};

/// Removes some triples, and adds some that are made of the terms in use.
pub(super) fn random_edit(loaded: &Loaded, random: &mut fastrand::Rng) -> Edit {
    let quads: Vec<_> = loaded.dataset.quads().collect();
    let mut edit = Edit::default();
    for _ in 0..random.usize(0..=4).min(quads.len()) {
        let start = random.usize(..quads.len());
        edit.remove.extend(quads[start..].iter().take(random.usize(1..=3)));
    }
    for _ in 0..random.usize(0..=3).min(quads.len()) {
        let [first, second, third] = [(); 3].map(|()| quads[random.usize(..quads.len())].triple);
        let about = match edit.remove.first() {
            Some(quad) if random.bool() => quad.triple,
            _ => first,
        };
        let fresh = |label: &str| loaded.terms.intern(oxrdf::BlankNodeRef::new_unchecked(label));
        let subject = if random.u8(..8) == 0 { fresh("new") } else { about.subject };
        let object = if random.u8(..8) == 0 { fresh("new") } else { third.object };
        let graph = match random.u8(..8) {
            _ if !loaded.documents.named()[0].format().holds_named_graphs() => None,
            0 => Some(loaded.terms.intern(oxrdf::NamedNodeRef::new_unchecked("http://example.org/new"))),
            1..=3 => quads[random.usize(..quads.len())].graph,
            _ => loaded.dataset.quads_of(about).next().unwrap().graph,
        };
        edit.add.push(Quad {
            triple: Triple::new(subject, if random.bool() { about } else { second }.predicate, object),
            graph,
        });
    }
    edit.add.retain(|&quad| !loaded.dataset.contains(quad));
    for side in [&mut edit.remove, &mut edit.add] {
        side.sort();
        side.dedup();
    }
    edit
}

#[test]
fn any_change_to_an_rdf_text_is_made_in_place() {
    for (format, text) in samples()
        .into_iter()
        .filter(|(format, _)| ["ttl", "nt", "rdf", "trig", "nq", "jsonld"].contains(&format.extension()))
    {
        for seed in rounds(40) {
            let text = if seed % 2 == 0 { text.clone() } else { text.replace('\n', "\r\n") };
            let loaded = read(&text, format).unwrap();
            let edit = random_edit(&loaded, &mut fastrand::Rng::with_seed(seed));
            let (written, notices, dataset) = write(&loaded, &edit, format).unwrap();
            let shown = |quads: &[Quad]| quads.iter().map(|quad| loaded.terms.line(quad.triple)).collect::<Vec<_>>();
            assert!(
                notices.iter().all(|notice| notice.contains("a comment inside")),
                "{format} {seed}: {notices:?}\n-{:#?}\n+{:#?}",
                shown(&edit.remove),
                shown(&edit.add)
            );
            assert_eq!(
                digest(&read(&written, format).unwrap()),
                Digest::of(&loaded.terms, dataset.quads()),
                "{seed}\n{written}"
            );
            if format != Format::RdfXml && peer(&text, format, "file:///sample").is_some() {
                let quads = peer(&written, format, "file:///sample").expect(&written);
                assert_eq!(peer_digest(&quads), Digest::of(&loaded.terms, dataset.quads()), "{seed}\n{written}");
            }
            if format == Format::JsonLd {
                let context = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap()["@context"].clone();
                assert_eq!(context(&written), context(&text), "{seed}");
            }
            assert!(seed % 2 == 0 || !written.replace("\r\n", "").contains('\n'), "{format} {seed}: a bare line feed");
        }
    }
}

#[test]
fn any_change_of_whole_axioms_is_made_in_place() {
    for (format, text) in samples().into_iter().filter(|(format, _)| ["ofn", "owx"].contains(&format.extension())) {
        let loaded = read(&text, format).unwrap();
        let content = &loaded.documents.named()[0].content;
        for seed in rounds(40) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut edit = Edit::default();
            let axiom = content.triples_of(random.usize(1..content.blocks.len()));
            let is_own = |triple: &Triple| content.triples.iter().filter(|&other| other == triple).count() == 1;
            let is_declaration =
                |triple: &Triple| triple.predicate == Id::TYPE && !loaded.terms.is_blank(triple.subject);
            if axiom.iter().all(is_own) && !axiom.iter().any(is_declaration) {
                edit.remove.extend(axiom.iter().map(|&triple| Quad { triple, graph: None }));
            }
            let name = |local: &str| {
                loaded.terms.intern(oxrdf::NamedNodeRef::new_unchecked(&format!("http://example.org/{local}")))
            };
            let subject = name(["a", "b", "new"][random.usize(..3)]);
            edit.add.push(Quad { triple: Triple::new(subject, name("r"), name("other")), graph: None });
            let (written, notices, dataset) = write(&loaded, &edit, format).unwrap();
            assert!(notices.is_empty(), "{format} {seed}: {notices:?}");
            assert_eq!(
                lines(&loaded.terms, &dataset),
                read(&written, format).map(|new| lines(&new.terms, &new.dataset)).unwrap()
            );
        }
    }
}

#[test]
fn a_large_text_is_verified_by_its_changed_parts() {
    let filler: String =
        (0..2_000).map(|number| format!(":s{number} :p \"{}\" ;\n  :q :o .\n", "x".repeat(300))).collect();
    let turtle = format!("@prefix : <urn:a:> .\n{filler}@prefix : <urn:b:> .\n{filler}");
    let trig = format!("@prefix : <urn:a:> .\n:g {{\n{filler}}}\n:a :p :b .\n:h {{\n{filler}}}\n");
    let texts = [(Format::Turtle, read(turtle, None).unwrap()), (Format::TriG, read(trig, None).unwrap())];
    for seed in rounds(4) {
        let (format, loaded) = &texts[seed as usize % 2];
        let mut edit = random_edit(loaded, &mut fastrand::Rng::with_seed(seed));
        edit.add
            .retain(|quad| !loaded.terms.is_blank(quad.triple.subject) && !loaded.terms.is_blank(quad.triple.object));
        let (written, notices, dataset) = write(loaded, &edit, *format).unwrap();
        assert_eq!(notices, [""; 0]);
        assert_eq!(digest(&read(&written, None).unwrap()), Digest::of(&loaded.terms, dataset.quads()));
    }
}

#[test]
fn any_change_of_whole_axioms_is_made_within_manchester_frames() {
    let is_declaration = |triple: &Triple| {
        triple.predicate == Id::TYPE
            && (triple.object == vocab::DATATYPE || (vocab::CLASS..=vocab::NAMED_INDIVIDUAL).contains(&triple.object))
    };
    for (format, text) in samples().into_iter().filter(|(format, _)| *format == Format::Manchester) {
        let loaded = read(text + "# Mine", format).unwrap();
        let content = &loaded.documents.named()[0].content;
        let name = |local: &str| {
            loaded.terms.intern(oxrdf::NamedNodeRef::new_unchecked(&format!("http://example.org/{local}")))
        };
        let is_own = |triple: &Triple| content.triples.iter().filter(|&other| other == triple).count() == 1;
        for seed in rounds(60) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut edit = Edit::default();
            let share = random.u8(..4);
            for axiom in (1..content.blocks.len()).map(|block| content.triples_of(block)) {
                if random.u8(..4) < share && axiom.iter().all(is_own) {
                    edit.remove.extend(axiom.iter().map(|&triple| Quad { triple, graph: None }));
                }
            }
            for predicate in [name("p"), Id::TYPE, vocab::SEE_ALSO] {
                let subject = name(["a", "b", "new"][random.usize(..3)]);
                let object = name(if predicate == Id::TYPE { "New" } else { "other" });
                edit.add.push(Quad { triple: Triple::new(subject, predicate, object), graph: None });
            }
            let (written, _, dataset) = write(&loaded, &edit, format).unwrap();
            assert!(written.contains("# Mine"), "{seed}: written afresh");
            let again = read(&written, format).unwrap();
            let axioms = |terms, dataset: &Dataset| {
                Digest::of(terms, dataset.quads().filter(|quad| !is_declaration(&quad.triple)))
            };
            assert_eq!(axioms(&again.terms, &again.dataset), axioms(&loaded.terms, &dataset), "{seed}\n{written}");
        }
    }
}
