//! What the routes that browse the knowledge base share: names, their kinds, and reasoning that may be unavailable.

use oxrdf::NamedNodeRef;
use serde::Serialize;
use serde_json::{Value, json};

use crate::api::{KnowledgeBase, Labeller};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::Ontology;
use crate::store::{Id, vocab};

/// In the order in which a search lists equally good matches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum EntityKind {
    Class,
    ObjectProperty,
    DataProperty,
    Individual,
    AnnotationProperty,
    Datatype,
    Ontology,
}

impl EntityKind {
    /// A name that is used in several ways gets the first kind.
    pub(super) fn of(base: &KnowledgeBase, ontology: &Ontology, name: Id) -> Self {
        let graph = base.dataset().union();
        let is_declared = |kind| graph.objects(name, vocab::TYPE).any(|its_kind| its_kind == kind);
        if ontology.signature.classes.contains(&name) {
            Self::Class
        } else if ontology.signature.object_properties.contains(&name) {
            Self::ObjectProperty
        } else if ontology.signature.data_properties.contains(&name) {
            Self::DataProperty
        } else if is_declared(vocab::ANNOTATION_PROPERTY) || graph.estimate(None, Some(name), None) > 0 {
            Self::AnnotationProperty
        } else if is_declared(vocab::DATATYPE) || base.terms().iri(name).is_some_and(|it| it.starts_with(vocab::XSD)) {
            Self::Datatype
        } else if is_declared(vocab::ONTOLOGY) {
            Self::Ontology
        } else {
            Self::Individual
        }
    }
}

pub(super) fn describe(base: &KnowledgeBase, labeller: &Labeller<'_>, ontology: &Ontology, name: Id) -> Value {
    let iri = base.terms().iri(name);
    json!({ "iri": iri, "label": labeller.label(name), "kind": EntityKind::of(base, ontology, name) })
}

/// The dictionary also holds what was deleted, and what requests brought.
pub(super) fn is_used(base: &KnowledgeBase, name: Id) -> bool {
    let graph = base.dataset().union();
    let places = [(Some(name), None, None), (None, Some(name), None), (None, None, Some(name))];
    places.into_iter().any(|(subject, predicate, object)| graph.matching(subject, predicate, object).next().is_some())
}

pub(super) fn find(base: &KnowledgeBase, iri: &str) -> Option<Id> {
    let name = base.terms().find(NamedNodeRef::new_unchecked(iri))?;
    (vocab::is_fixed(name) || is_used(base, name)).then_some(name)
}

/// Runs `work` on a consistent knowledge base. Otherwise it tells why not, and the caller shows what is asserted.
pub(super) fn infer<T>(
    base: &KnowledgeBase,
    control: &Control,
    work: impl FnOnce() -> Result<T>,
) -> Result<Result<T, String>> {
    let attempt = || {
        let is_consistent = base.state().theory(control)?.is_consistent(base.dataset().union(), control)?;
        is_consistent.then(work).transpose()
    };
    match attempt() {
        Ok(Some(found)) => Ok(Ok(found)),
        Ok(None) => Ok(Err("the knowledge base is inconsistent".into())),
        Err(error @ (Error::Unsupported(_) | Error::Limit(_))) => Ok(Err(error.to_string())),
        Err(error) => Err(error),
    }
}

/// The end of an IRI.
pub(super) fn local_name(iri: &str) -> &str {
    iri.trim_end_matches(['/', '#']).rsplit(['/', '#', ':']).next().unwrap_or(iri)
}

/// What lists of names are sorted by.
pub(super) fn caption(labeller: &Labeller<'_>, name: Id) -> String {
    let iri = labeller.book.terms.iri(name).unwrap_or_default();
    labeller.label(name).unwrap_or_else(|| local_name(iri)).to_lowercase()
}
