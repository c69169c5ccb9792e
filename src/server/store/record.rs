//! Quads and triples as the store holds them: JSON with its own list of terms. See docs/server.md.

use oxrdf::vocab::xsd;
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::plan::Change;
use crate::server::transition::Transition;
use crate::store::{Edit, Id, Quad, Terms, Triple};

/// A change, or a part of the data that a store began with.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) transition: Transition,
    pub(super) imported: Vec<Triple>,
    pub(super) hints: Vec<Triple>,
}

/// Each list holds positions in `terms`, from 1: four for a quad, with 0 for the default graph, and three for a triple.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Stored {
    terms: Vec<String>,
    remove: Vec<u32>,
    add: Vec<u32>,
    implied_remove: Vec<u32>,
    implied_add: Vec<u32>,
    imported: Vec<u32>,
    hints: Vec<u32>,
}

pub(super) fn encode(terms: &Terms, transition: &Transition, imported: &[Triple], hints: &[Triple]) -> String {
    let mut positions = FxHashMap::default();
    let mut texts = Vec::new();
    let mut position = |id: Id| {
        *positions.entry(id).or_insert_with(|| {
            texts.push(spell(terms.as_typed(id)));
            texts.len() as u32
        })
    };
    let ids = |triple: &Triple| [triple.subject, triple.predicate, triple.object];
    let [remove, add] = [&transition.edit.remove, &transition.edit.add].map(|quads| {
        let places = quads.iter().flat_map(|quad| ids(&quad.triple).map(Some).into_iter().chain([quad.graph]));
        places.map(|id| id.map_or(0, &mut position)).collect()
    });
    let [implied_remove, implied_add, imported, hints] =
        [&transition.implied.remove, &transition.implied.add, imported, hints]
            .map(|triples| triples.iter().flat_map(ids).map(&mut position).collect());
    let stored = Stored { terms: texts, remove, add, implied_remove, implied_add, imported, hints };
    // Only a map with keys that are no strings can fail to serialise.
    serde_json::to_string(&stored).unwrap_or_default()
}

pub(super) fn decode(text: &str, mut intern: impl FnMut(TermRef<'_>) -> Id) -> Option<Record> {
    let stored: Stored = serde_json::from_str(text).ok()?;
    let ids: Vec<_> = stored.terms.iter().map(|text| read(text).map(&mut intern)).collect::<Option<_>>()?;
    let id = |position: &u32| ids.get(position.checked_sub(1)? as usize).copied();
    let triple = |places: &[u32]| Some(Triple::new(id(places.first()?)?, id(places.get(1)?)?, id(places.get(2)?)?));
    let quad = |places: &[u32]| {
        let graph = if *places.get(3)? == 0 { None } else { Some(id(&places[3])?) };
        Some(Quad { triple: triple(places)?, graph })
    };
    let quads = |list: &[u32]| list.chunks(4).map(quad).collect::<Option<Vec<_>>>();
    let triples = |list: &[u32]| list.chunks(3).map(triple).collect::<Option<Vec<_>>>();
    let edit = Edit { remove: quads(&stored.remove)?, add: quads(&stored.add)? };
    let implied = Change { remove: triples(&stored.implied_remove)?, add: triples(&stored.implied_add)? };
    Some(Record {
        transition: Transition::new(edit, implied),
        imported: triples(&stored.imported)?,
        hints: triples(&stored.hints)?,
    })
}

/// Unlike N-Triples this has no escapes and rejects nothing, so whatever was loaded comes back as it was.
fn spell(term: TermRef<'_>) -> String {
    match term {
        TermRef::NamedNode(iri) => format!("<{}", iri.as_str()),
        TermRef::BlankNode(blank) => format!("_{}", blank.as_str()),
        TermRef::Literal(literal) => match literal.language() {
            Some(language) => format!("@{language} {}", literal.value()),
            None if literal.datatype() == xsd::STRING => format!("'{}", literal.value()),
            None => format!("^{} {}", literal.datatype().as_str(), literal.value()),
        },
    }
}

fn read(text: &str) -> Option<TermRef<'_>> {
    let (kind, rest) = text.split_at_checked(1)?;
    Some(match (kind, rest.split_once(' ')) {
        ("<", _) => NamedNodeRef::new_unchecked(rest).into(),
        ("_", _) => BlankNodeRef::new_unchecked(rest).into(),
        ("'", _) => LiteralRef::new_simple_literal(rest).into(),
        ("@", Some((language, value))) => LiteralRef::new_language_tagged_literal_unchecked(value, language).into(),
        ("^", Some((iri, value))) => LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(iri)).into(),
        _ => return None,
    })
}
