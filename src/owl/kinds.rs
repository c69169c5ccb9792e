//! What each name stands for: a class, a datatype, a property, or several of these.

use std::ops::BitOr;

use rustc_hash::FxHashMap;

use crate::store::{Id, Terms, vocab};

/// A set of kinds of entity, with what is known of where they came from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u16);

impl Kinds {
    pub(super) const NONE: Self = Self(0);
    pub(super) const CLASS: Self = Self(1);
    pub(super) const DATATYPE: Self = Self(2);
    pub(super) const OBJECT: Self = Self(4);
    pub(super) const DATA: Self = Self(8);
    pub(super) const ANNOTATION: Self = Self(16);
    /// A property whose kinds are declared, so that use adds none.
    pub(super) const DECLARED: Self = Self(32);
    /// An object property only for want of any evidence.
    pub(super) const GUESSED: Self = Self(64);
    /// An undeclared property whose kinds decide how some axiom or class expression is read.
    pub(super) const IN_SCHEMA: Self = Self(128);
    /// It has the type `rdf:Property`, which leaves its kind open.
    pub(super) const PROPERTY: Self = Self(256);
    pub(super) const LOGICAL: Self = Self(Self::OBJECT.0 | Self::DATA.0);

    /// Whether the sets overlap.
    pub(super) fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn only(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(super) fn is_annotation_only(self) -> bool {
        self.has(Self::ANNOTATION) && !self.has(Self::LOGICAL)
    }

    /// Whether the name is a class, a datatype or a property.
    pub(super) fn is_vocabulary(self) -> bool {
        self.has(Self::CLASS | Self::DATATYPE | Self::LOGICAL | Self::ANNOTATION | Self::PROPERTY)
    }

    /// The kind of property that takes this value.
    pub(super) fn taking(terms: &Terms, value: Id) -> Self {
        if terms.is_literal(value) { Self::DATA } else { Self::OBJECT }
    }

    /// What `rdf:type` with this object declares, if it is a declaration.
    pub(super) fn declared_by(class: Id) -> Option<Self> {
        Some(match class {
            vocab::CLASS | vocab::RDFS_CLASS => Self::CLASS,
            vocab::DATATYPE | vocab::DATA_RANGE => Self::DATATYPE,
            vocab::OBJECT_PROPERTY => Self::OBJECT | Self::DECLARED,
            vocab::DATATYPE_PROPERTY => Self::DATA | Self::DECLARED,
            vocab::ANNOTATION_PROPERTY | vocab::ONTOLOGY_PROPERTY => Self::ANNOTATION | Self::DECLARED,
            vocab::RDF_PROPERTY => Self::PROPERTY,
            vocab::NAMED_INDIVIDUAL => Self::NONE,
            _ => return None,
        })
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The kinds of every entity met so far.
#[derive(Debug, Clone)]
pub(super) struct KindTable(FxHashMap<Id, Kinds>);

impl Default for KindTable {
    fn default() -> Self {
        use vocab::*;
        let annotations = [LABEL, COMMENT, SEE_ALSO, IS_DEFINED_BY, DEPRECATED];
        let versions = [VERSION_INFO, PRIOR_VERSION, BACKWARD_COMPATIBLE_WITH, INCOMPATIBLE_WITH];
        let built_in: [(&[Id], Kinds); 6] = [
            (&[THING, NOTHING], Kinds::CLASS),
            (&[LITERAL], Kinds::DATATYPE),
            (&[TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY], Kinds::OBJECT | Kinds::DECLARED),
            (&[TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY], Kinds::DATA | Kinds::DECLARED),
            (&annotations, Kinds::ANNOTATION | Kinds::DECLARED),
            (&versions, Kinds::ANNOTATION | Kinds::DECLARED),
        ];
        Self(built_in.iter().flat_map(|&(ids, kinds)| ids.iter().map(move |&id| (id, kinds))).collect())
    }
}

impl KindTable {
    pub(super) fn of(&self, id: Id) -> Kinds {
        self.0.get(&id).copied().unwrap_or_default()
    }

    pub(super) fn add(&mut self, id: Id, kinds: Kinds) {
        let known = self.0.entry(id).or_default();
        *known = *known | kinds;
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Id, Kinds)> + '_ {
        self.0.iter().map(|(&id, &kinds)| (id, kinds))
    }

    /// The table that another reading starts from.
    pub(super) fn without_guesses(&self) -> Self {
        let withdrawn = Kinds(!(Kinds::GUESSED | Kinds::OBJECT).0);
        let sure = |kinds: Kinds| if kinds.has(Kinds::GUESSED) { kinds.only(withdrawn) } else { kinds };
        Self(self.iter().map(|(id, kinds)| (id, sure(kinds))).collect())
    }

    pub(super) fn is_datatype(&self, terms: &Terms, id: Id) -> bool {
        self.of(id).has(Kinds::DATATYPE) || Name::of(terms, id) == Name::Datatype
    }
}

/// Who gives a term its meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    /// The user: any other IRI, or a blank node.
    Free,
    /// A built-in datatype or facet.
    Datatype,
    /// The rest of RDF, RDFS and OWL, misspellings included.
    Reserved,
    Literal,
}

impl Name {
    pub(super) fn of(terms: &Terms, id: Id) -> Self {
        let Some(iri) = terms.iri(id) else { return if terms.is_blank(id) { Self::Free } else { Self::Literal } };
        if iri.starts_with(vocab::XSD) {
            Self::Datatype
        } else if let Some(local) = iri.strip_prefix(vocab::RDF) {
            match local {
                "PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON" | "langRange" => Self::Datatype,
                // RDF attaches no logic to containers and reification, so they can serve as ordinary names.
                "value" | "subject" | "predicate" | "object" | "Statement" | "Bag" | "Seq" | "Alt" => Self::Free,
                _ if local.starts_with('_') => Self::Free,
                _ => Self::Reserved,
            }
        } else if let Some(local) = iri.strip_prefix(vocab::RDFS) {
            match local {
                "Literal" => Self::Datatype,
                "member" | "Container" => Self::Free,
                _ => Self::Reserved,
            }
        } else {
            match iri.strip_prefix(vocab::OWL) {
                Some("real" | "rational") => Self::Datatype,
                Some(_) => Self::Reserved,
                None => Self::Free,
            }
        }
    }
}
