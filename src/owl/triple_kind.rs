//! What can be told of a triple without looking at any other.

use owlrev_reasoner::model::Characteristic;

use super::kinds::{KindTable, Kinds, Name};
use crate::store::{Id, Terms, Triple, vocab};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TripleKind {
    /// An assertion that uses this name as this kind of entity.
    Assertion(Id, Kinds),
    /// `owl:sameAs` or `owl:differentFrom`.
    Equality,
    Declaration,
    Annotation,
    /// The vocabulary of axioms, expressions and lists.
    Structure,
    Meaningless,
}

impl TripleKind {
    pub(super) fn of(terms: &Terms, table: &KindTable, triple: Triple) -> Self {
        let Triple { subject, predicate, object } = triple;
        match predicate {
            _ if terms.is_literal(subject) => Self::Meaningless,
            vocab::TYPE => Self::of_type(terms, table, object),
            vocab::SAME_AS | vocab::DIFFERENT_FROM if terms.is_literal(object) => Self::Meaningless,
            vocab::SAME_AS | vocab::DIFFERENT_FROM => Self::Equality,
            vocab::IMPORTS | vocab::VERSION_IRI => Self::Annotation,
            _ => Self::of_property(terms, table, predicate, Kinds::taking(terms, object)),
        }
    }

    pub(super) fn of_type(terms: &Terms, table: &KindTable, class: Id) -> Self {
        match class {
            _ if table.of(class).has(Kinds::CLASS) => Self::Assertion(class, Kinds::CLASS),
            _ if Kinds::declared_by(class).is_some() => Self::Declaration,
            vocab::ONTOLOGY | vocab::DEPRECATED_CLASS | vocab::DEPRECATED_PROPERTY => Self::Annotation,
            _ if table.of(class).has(Kinds::DATATYPE) || class == vocab::RESOURCE => Self::Meaningless,
            _ if vocab::is_fixed(class) => Self::Structure,
            _ => match Name::of(terms, class) {
                Name::Free => Self::Assertion(class, Kinds::CLASS),
                _ => Self::Meaningless,
            },
        }
    }

    /// The kind of a triple whose value suits the kind of property `wanted`.
    pub(super) fn of_property(terms: &Terms, table: &KindTable, property: Id, wanted: Kinds) -> Self {
        match table.of(property) {
            kinds if kinds.has(wanted) => Self::Assertion(property, wanted),
            kinds if kinds.has(Kinds::ANNOTATION) => Self::Annotation,
            kinds if kinds.has(Kinds::DECLARED) => Self::Meaningless,
            _ if vocab::is_fixed(property) => Self::Structure,
            _ => match Name::of(terms, property) {
                Name::Free => Self::Assertion(property, wanted),
                Name::Datatype => Self::Structure,
                Name::Reserved | Name::Literal => Self::Meaningless,
            },
        }
    }
}

/// The predicates that each make a class expression or data range out of their subject.
pub(super) const CONSTRUCTORS: [Id; 8] = [
    vocab::INTERSECTION_OF,
    vocab::UNION_OF,
    vocab::COMPLEMENT_OF,
    vocab::ONE_OF,
    vocab::ON_PROPERTY,
    vocab::ON_PROPERTIES,
    vocab::DATATYPE_COMPLEMENT_OF,
    vocab::ON_DATATYPE,
];

/// The predicates that say what a restriction demands.
pub(super) const DEMANDS: [Id; 10] = [
    vocab::SOME_VALUES_FROM,
    vocab::ALL_VALUES_FROM,
    vocab::HAS_VALUE,
    vocab::HAS_SELF,
    vocab::MIN_CARDINALITY,
    vocab::MAX_CARDINALITY,
    vocab::CARDINALITY,
    vocab::MIN_QUALIFIED_CARDINALITY,
    vocab::MAX_QUALIFIED_CARDINALITY,
    vocab::QUALIFIED_CARDINALITY,
];

/// What `rdf:type` with this object says of a property.
pub(super) fn characteristic(class: Id) -> Option<Characteristic> {
    Some(match class {
        vocab::FUNCTIONAL_PROPERTY => Characteristic::Functional,
        vocab::INVERSE_FUNCTIONAL_PROPERTY => Characteristic::InverseFunctional,
        vocab::REFLEXIVE_PROPERTY => Characteristic::Reflexive,
        vocab::IRREFLEXIVE_PROPERTY => Characteristic::Irreflexive,
        vocab::SYMMETRIC_PROPERTY => Characteristic::Symmetric,
        vocab::ASYMMETRIC_PROPERTY => Characteristic::Asymmetric,
        vocab::TRANSITIVE_PROPERTY => Characteristic::Transitive,
        _ => return None,
    })
}
