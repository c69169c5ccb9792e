//! The vocabularies that a file holds with no ontology header for them, as those written for RDFS often do.

use rustc_hash::FxHashSet;

use super::catalog::without_separator;
use crate::store::{Id, Terms, Triple, vocab};

const KINDS_OF_TERM: [Id; 7] = [
    vocab::RDFS_CLASS,
    vocab::CLASS,
    vocab::DATATYPE,
    vocab::RDF_PROPERTY,
    vocab::OBJECT_PROPERTY,
    vocab::DATATYPE_PROPERTY,
    vocab::ANNOTATION_PROPERTY,
];

const DEFINING: [Id; 9] = [
    vocab::SUB_CLASS_OF,
    vocab::EQUIVALENT_CLASS,
    vocab::DISJOINT_WITH,
    vocab::SUB_PROPERTY_OF,
    vocab::EQUIVALENT_PROPERTY,
    vocab::INVERSE_OF,
    vocab::DOMAIN,
    vocab::RANGE,
    vocab::IS_DEFINED_BY,
];

/// The namespaces, without their final separator, in which the triples define a term.
///
/// Mere data in a namespace does not count, unless the namespace itself is described too, as a scheme of concepts is.
pub(in crate::files) fn described_namespaces<'a>(terms: &'a Terms, triples: &[Triple]) -> FxHashSet<&'a str> {
    let mut described = FxHashSet::default();
    let mut used = FxHashSet::default();
    let mut subjects = FxHashSet::default();
    for triple in triples {
        let Some(subject) = terms.iri(triple.subject).map(without_separator) else { continue };
        subjects.insert(subject);
        let Some((namespace, _)) = subject.rsplit_once(['#', '/']) else { continue };
        let declares = triple.predicate == vocab::TYPE && KINDS_OF_TERM.contains(&triple.object);
        if declares || DEFINING.contains(&triple.predicate) {
            described.insert(namespace);
        } else {
            used.insert(namespace);
        }
    }
    described.extend(used.intersection(&subjects));
    described
}

/// What the terms of a file name as defining them, without a final separator.
pub(in crate::files) fn defining_ontologies<'a>(terms: &'a Terms, triples: &[Triple]) -> FxHashSet<&'a str> {
    let sources = triples.iter().filter(|triple| triple.predicate == vocab::IS_DEFINED_BY);
    sources.filter_map(|triple| terms.iri(triple.object)).map(without_separator).collect()
}

/// Whether a file has the headers of several ontologies, as one has that was joined from them.
pub(in crate::files) fn is_joined(ontologies: &[Id], triples: &[Triple]) -> bool {
    let is_header = |it: &&Triple| it.predicate == vocab::TYPE && it.object == vocab::ONTOLOGY;
    let headers: FxHashSet<Id> = triples.iter().filter(is_header).map(|triple| triple.subject).collect();
    headers.iter().filter(|header| ontologies.contains(header)).count() > 1
}
