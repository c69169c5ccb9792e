//! Routes that find names by what is typed, and give the labels of names.

use oxrdf::{NamedNodeRef, TermRef};
use rustc_hash::FxHashSet;
use serde_json::{Map, json};

use super::entities::{EntityKind, describe, find, is_used, local_name};
use crate::api::KnowledgeBase;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Reply};
use crate::store::{Id, vocab};

const SHOWN_MATCHES: usize = 20;

const LABELS: [&str; 4] = [
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.w3.org/2004/02/skos/core#altLabel",
    "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym",
];

/// Better comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Whole,
    Start,
    Within,
    /// Some of the words are only in the rest of the IRI.
    Scattered,
}

/// What was typed, in lower case.
struct Needle<'a> {
    /// That of a declared prefix at the start.
    namespace: &'a str,
    phrase: String,
    /// The phrase as the end of an IRI would have it, where `GO:0008150` is `GO_0008150`.
    local: String,
    words: Vec<String>,
}

impl<'a> Needle<'a> {
    fn new(base: &'a KnowledgeBase, typed: &'a str) -> Self {
        let typed = typed.trim().trim_start_matches('<').trim_end_matches('>');
        let prefixed = typed.split_once(':').and_then(|(it, rest)| Some((base.inner.prefixes.namespace(it)?, rest)));
        let (namespace, rest) = match prefixed {
            _ if typed.contains("://") => typed.split_at(typed.rfind(['/', '#']).map_or(0, |at| at + 1)),
            Some(parts) => parts,
            None => ("", typed),
        };
        let phrase = rest.to_lowercase();
        let words = phrase.split([' ', ':']).filter(|word| !word.is_empty()).map(String::from).collect();
        Self { namespace, local: phrase.replace(':', "_").replace(' ', ""), phrase, words }
    }

    /// `text` is a label of the IRI, or its end.
    fn likeness(&self, iri: &str, text: &str) -> Option<Likeness> {
        if !iri.starts_with(self.namespace) {
            return None;
        }
        let text = text.to_lowercase();
        let found = self.words.iter().filter(|word| text.contains(word.as_str())).count();
        if found < self.words.len() {
            let is_in_iri = |word: &String| text.contains(word) || iri.to_lowercase().contains(word);
            return (found > 0 && self.words.iter().all(is_in_iri)).then_some(Likeness::Scattered);
        }
        Some(if text == self.phrase || text == self.local {
            Likeness::Whole
        } else if text.starts_with(&self.phrase) || text.starts_with(&self.local) {
            Likeness::Start
        } else {
            Likeness::Within
        })
    }
}

/// It reads all names each time, which is quick enough to need no index that a change would outdate.
pub(super) fn search(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let needle = Needle::new(base, call.parameters.required("text")?);
    let ontology = base.state().ontology(&call.control)?;
    let terms = base.terms();
    let is_schema = |name: &Id| {
        let signature = &ontology.signature;
        [&signature.classes, &signature.object_properties, &signature.data_properties]
            .iter()
            .any(|it| it.contains(name))
    };
    let mut matches = Vec::new();
    let mut consider = |name: Id, label| {
        let Some(iri) = terms.iri(name) else { return };
        let text = Option::unwrap_or_else(label, || local_name(iri));
        if let Some(likeness) = needle.likeness(iri, text) {
            matches.push((likeness, !is_schema(&name), text.len(), name, label));
        }
    };
    for number in 0..terms.len() {
        consider(Id(number as u32), None);
    }
    for property in LABELS.iter().filter_map(|iri| terms.find(NamedNodeRef::new_unchecked(iri))) {
        for triple in base.dataset().union().matching(None, Some(property), None) {
            if let TermRef::Literal(label) = terms.get(triple.object) {
                consider(triple.subject, Some(label.value()));
            }
        }
    }
    matches.sort_unstable();

    let kinds: Vec<&str> = call.parameters.all("kind").collect();
    let is_wanted =
        |name| kinds.is_empty() || kinds.iter().any(|&it| json!(EntityKind::of(base, ontology, name)) == it);
    // The vocabulary would crowd out the user's names, so it takes its prefix.
    let is_offered = |name| if vocab::is_fixed(name) { !needle.namespace.is_empty() } else { is_used(base, name) };
    let mut seen = FxHashSet::default();
    let mut listed = Vec::new();
    for (.., name, label) in matches {
        if !seen.insert(name) || !is_offered(name) || !is_wanted(name) {
            continue;
        }
        if listed.len() == SHOWN_MATCHES {
            return reply::ok(&json!({ "listed": listed, "complete": false }));
        }
        let mut entity = describe(base, labeller, ontology, name);
        entity["matched"] = label.into();
        listed.push(entity);
    }
    reply::ok(&json!({ "listed": listed, "complete": true }))
}

/// The label of each `iri` that the knowledge base uses, or null if it has none.
pub(super) fn labels(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let known = call.parameters.all("iri").filter_map(|iri| Some((iri, find(base, iri)?)));
    reply::ok(&known.map(|(iri, name)| (iri.into(), labeller.label(name).into())).collect::<Map<_, _>>())
}
