//! Ids and the IRIs that they stand for, which depends on the header and on the Typedef stanzas.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Stanza, StanzaKind, TagLine};
use super::tags::{OBO, OBO_IN_OWL};
use crate::store::{Prefixes, vocab};
use crate::syntax::iri;

#[derive(Default)]
pub(super) struct Identifiers {
    /// The value of the `ontology` tag.
    pub(super) ontology: Option<String>,
    pub(super) default_namespace: Option<String>,
    pub(super) spaces: Prefixes,
    /// The IRI of each relation that takes it from a cross-reference.
    aliases: FxHashMap<String, String>,
    /// The id that is written for an IRI, where a stanza has settled that.
    spellings: FxHashMap<String, String>,
    /// The IRIs of the relations that are annotation properties.
    pub(super) metadata: FxHashSet<String>,
    /// The IRIs of the relations that hold between classes as individuals.
    pub(super) class_level: FxHashSet<String>,
    /// Whether the text already has what the OWL API 5.1 misreads, so that new lines may have it too.
    pub(super) is_recent: bool,
}

pub(super) fn is_relation_ontology_id(id: &str) -> bool {
    id.starts_with("RO:") || id.starts_with("BFO:")
}

fn is_iri(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:"].iter().any(|scheme| id.starts_with(scheme))
}

fn is_recent(line: &TagLine<'_>) -> bool {
    line.tag == "idspace"
        || line.value.qualifiers.iter().any(|(key, _)| key.contains(':'))
        || line.value.references.iter().any(|reference| reference.description.is_some())
}

impl Identifiers {
    pub(super) fn new(stanzas: &[Stanza<'_>]) -> Self {
        let header = &stanzas[0];
        let mut ids = Self {
            ontology: header.first_value("ontology").map(str::to_owned),
            default_namespace: header.first_value("default-namespace").map(str::to_owned),
            is_recent: stanzas.iter().flat_map(|stanza| &stanza.lines).any(is_recent),
            ..Self::default()
        };
        for line in header.tagged("idspace") {
            if let [name, namespace, ..] = &line.value.words[..] {
                ids.spaces.declare(name, namespace);
            }
        }
        for stanza in stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef) {
            let references = || stanza.tagged("xref").map(TagLine::first);
            let mut target = references().find(|id| is_relation_ontology_id(id));
            if !stanza.id.contains(':') {
                target = target.or(references().find(|id| *id != stanza.id));
            }
            if let Some(target) = target {
                ids.alias(&stanza.id, ids.iri(target));
            }
            if stanza.first_value("is_metadata_tag") == Some("true") {
                ids.metadata.insert(ids.iri(&stanza.id));
            }
            if stanza.first_value("is_class_level") == Some("true") {
                ids.class_level.insert(ids.iri(&stanza.id));
            }
        }
        ids
    }

    pub(super) fn alias(&mut self, id: &str, iri: String) {
        self.spellings.entry(iri.clone()).or_insert_with(|| id.to_owned());
        self.aliases.insert(id.to_owned(), iri);
    }

    pub(super) fn is_shorthand(&self, id: &str) -> bool {
        !id.contains(':') && self.aliases.contains_key(id)
    }

    pub(super) fn ontology_iri(&self) -> Option<String> {
        let id = self.ontology.as_ref()?;
        Some(if id.contains(':') { id.clone() } else { format!("{OBO}{id}.owl") })
    }

    /// What stands before and after the `data-version` in the version IRI.
    pub(super) fn around_version(&self) -> Option<(String, String)> {
        let id = self.ontology.as_ref()?;
        Some((format!("{OBO}{id}/"), format!("/{id}.owl")))
    }

    /// The namespace of the ids that have no prefix.
    fn own_namespace(&self) -> String {
        match self.ontology.as_deref().unwrap_or("TEMP") {
            id if id.contains(':') => format!("{}#", id.trim_end_matches('#')),
            id => format!("{OBO}{id}#"),
        }
    }

    pub(super) fn iri(&self, id: &str) -> String {
        if let Some(iri) = self.aliases.get(id) {
            return iri.clone();
        }
        let Some((prefix, local)) = id.split_once(':') else { return self.own_namespace() + &encoded(id) };
        if is_iri(id) || (iri::has_scheme(id) && local.starts_with("//")) {
            return id.to_owned();
        }
        let namespace = match (self.spaces.namespace(prefix), prefix) {
            (Some(declared), _) => declared,
            (None, "owl") => vocab::OWL,
            (None, "rdf") => vocab::RDF,
            (None, "rdfs") => vocab::RDFS,
            (None, "xsd") => vocab::XSD,
            (None, "oboInOwl") => OBO_IN_OWL,
            _ if local.contains('_') => return format!("{OBO}{prefix}#_{}", encoded(local)),
            _ => return format!("{OBO}{prefix}_{}", encoded(local)),
        };
        [namespace, local].concat()
    }

    /// The shortest id that needs no escapes, if there is one.
    pub(super) fn id(&self, iri: &str) -> Option<String> {
        let mut ids = Vec::from_iter(self.spellings.get(iri).cloned());
        for (name, namespace) in self.spaces.iter() {
            ids.extend(iri.strip_prefix(namespace).map(|local| format!("{name}:{local}")));
        }
        if let Some(local) = iri.strip_prefix(OBO) {
            ids.extend(iri.strip_prefix(&self.own_namespace()).map(str::to_owned));
            let parts = local.split_once("#_").or(local.rsplit_once('_'));
            let parts = parts.filter(|(prefix, _)| prefix.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'));
            ids.extend(parts.map(|(prefix, local)| format!("{prefix}:{local}")));
        }
        ids.extend(is_iri(iri).then(|| iri.to_owned()));
        let is_plain = |id: &str| !id.is_empty() && !id.contains(|c: char| c.is_whitespace() || "!{}\"\\".contains(c));
        ids.into_iter().find(|id| is_plain(id) && self.iri(id) == iri)
    }
}

fn encoded(local: &str) -> String {
    let mut out = String::with_capacity(local.len());
    for byte in local.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._*".contains(&byte) {
            out.push(byte.into());
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
    out
}
