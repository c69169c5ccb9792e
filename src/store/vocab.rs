//! The RDF, RDFS and OWL terms that have fixed ids. The first ten are those that the reasoner fixes.

use owlrev_reasoner::Id;

macro_rules! namespace {
    (rdf) => {
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    };
    (rdfs) => {
        "http://www.w3.org/2000/01/rdf-schema#"
    };
    (owl) => {
        "http://www.w3.org/2002/07/owl#"
    };
}

pub(crate) const RDF: &str = namespace!(rdf);
pub(crate) const RDFS: &str = namespace!(rdfs);
pub(crate) const OWL: &str = namespace!(owl);
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// The local names of the types of the atoms of a rule.
pub(crate) const SWRL_ATOM_TYPES: [&str; 7] = [
    "ClassAtom",
    "DataRangeAtom",
    "IndividualPropertyAtom",
    "DatavaluedPropertyAtom",
    "SameIndividualAtom",
    "DifferentIndividualsAtom",
    "BuiltinAtom",
];

macro_rules! vocabulary {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "it only numbers the constants")]
        enum Position { $($name),* }
        $(pub(crate) const $name: Id = Id(Position::$name as u32);)*
        pub(super) const IRIS: &[&str] = &[$(concat!(namespace!($namespace), $local)),*];
    };
}

vocabulary! {
    THING = owl "Thing",
    NOTHING = owl "Nothing",
    TOP_OBJECT_PROPERTY = owl "topObjectProperty",
    BOTTOM_OBJECT_PROPERTY = owl "bottomObjectProperty",
    TOP_DATA_PROPERTY = owl "topDataProperty",
    BOTTOM_DATA_PROPERTY = owl "bottomDataProperty",
    LITERAL = rdfs "Literal",
    TYPE = rdf "type",
    SAME_AS = owl "sameAs",
    DIFFERENT_FROM = owl "differentFrom",
    FIRST = rdf "first",
    REST = rdf "rest",
    NIL = rdf "nil",
    LIST = rdf "List",
    RDF_PROPERTY = rdf "Property",
    RDFS_CLASS = rdfs "Class",
    SUB_CLASS_OF = rdfs "subClassOf",
    SUB_PROPERTY_OF = rdfs "subPropertyOf",
    DOMAIN = rdfs "domain",
    RANGE = rdfs "range",
    DATATYPE = rdfs "Datatype",
    RESOURCE = rdfs "Resource",
    LABEL = rdfs "label",
    COMMENT = rdfs "comment",
    SEE_ALSO = rdfs "seeAlso",
    IS_DEFINED_BY = rdfs "isDefinedBy",
    CLASS = owl "Class",
    OBJECT_PROPERTY = owl "ObjectProperty",
    DATATYPE_PROPERTY = owl "DatatypeProperty",
    ANNOTATION_PROPERTY = owl "AnnotationProperty",
    ONTOLOGY_PROPERTY = owl "OntologyProperty",
    NAMED_INDIVIDUAL = owl "NamedIndividual",
    ONTOLOGY = owl "Ontology",
    RESTRICTION = owl "Restriction",
    DATA_RANGE = owl "DataRange",
    AXIOM = owl "Axiom",
    ANNOTATION = owl "Annotation",
    ALL_DIFFERENT = owl "AllDifferent",
    ALL_DISJOINT_CLASSES = owl "AllDisjointClasses",
    ALL_DISJOINT_PROPERTIES = owl "AllDisjointProperties",
    NEGATIVE_PROPERTY_ASSERTION = owl "NegativePropertyAssertion",
    FUNCTIONAL_PROPERTY = owl "FunctionalProperty",
    INVERSE_FUNCTIONAL_PROPERTY = owl "InverseFunctionalProperty",
    REFLEXIVE_PROPERTY = owl "ReflexiveProperty",
    IRREFLEXIVE_PROPERTY = owl "IrreflexiveProperty",
    SYMMETRIC_PROPERTY = owl "SymmetricProperty",
    ASYMMETRIC_PROPERTY = owl "AsymmetricProperty",
    TRANSITIVE_PROPERTY = owl "TransitiveProperty",
    DEPRECATED_CLASS = owl "DeprecatedClass",
    DEPRECATED_PROPERTY = owl "DeprecatedProperty",
    IMPORTS = owl "imports",
    VERSION_IRI = owl "versionIRI",
    VERSION_INFO = owl "versionInfo",
    PRIOR_VERSION = owl "priorVersion",
    BACKWARD_COMPATIBLE_WITH = owl "backwardCompatibleWith",
    INCOMPATIBLE_WITH = owl "incompatibleWith",
    DEPRECATED = owl "deprecated",
    EQUIVALENT_CLASS = owl "equivalentClass",
    DISJOINT_WITH = owl "disjointWith",
    DISJOINT_UNION_OF = owl "disjointUnionOf",
    EQUIVALENT_PROPERTY = owl "equivalentProperty",
    PROPERTY_DISJOINT_WITH = owl "propertyDisjointWith",
    INVERSE_OF = owl "inverseOf",
    PROPERTY_CHAIN_AXIOM = owl "propertyChainAxiom",
    HAS_KEY = owl "hasKey",
    INTERSECTION_OF = owl "intersectionOf",
    UNION_OF = owl "unionOf",
    COMPLEMENT_OF = owl "complementOf",
    ONE_OF = owl "oneOf",
    DATATYPE_COMPLEMENT_OF = owl "datatypeComplementOf",
    ON_DATATYPE = owl "onDatatype",
    WITH_RESTRICTIONS = owl "withRestrictions",
    ON_PROPERTY = owl "onProperty",
    ON_PROPERTIES = owl "onProperties",
    ON_CLASS = owl "onClass",
    ON_DATA_RANGE = owl "onDataRange",
    SOME_VALUES_FROM = owl "someValuesFrom",
    ALL_VALUES_FROM = owl "allValuesFrom",
    HAS_VALUE = owl "hasValue",
    HAS_SELF = owl "hasSelf",
    MIN_CARDINALITY = owl "minCardinality",
    MAX_CARDINALITY = owl "maxCardinality",
    CARDINALITY = owl "cardinality",
    MIN_QUALIFIED_CARDINALITY = owl "minQualifiedCardinality",
    MAX_QUALIFIED_CARDINALITY = owl "maxQualifiedCardinality",
    QUALIFIED_CARDINALITY = owl "qualifiedCardinality",
    MEMBERS = owl "members",
    DISTINCT_MEMBERS = owl "distinctMembers",
    SOURCE_INDIVIDUAL = owl "sourceIndividual",
    ASSERTION_PROPERTY = owl "assertionProperty",
    TARGET_INDIVIDUAL = owl "targetIndividual",
    TARGET_VALUE = owl "targetValue",
    ANNOTATED_SOURCE = owl "annotatedSource",
    ANNOTATED_PROPERTY = owl "annotatedProperty",
    ANNOTATED_TARGET = owl "annotatedTarget",
    REIFIES = rdf "reifies",
    PROPOSITION_FORM = rdf "PropositionForm",
    FORM_SUBJECT = rdf "propositionFormSubject",
    FORM_PREDICATE = rdf "propositionFormPredicate",
    FORM_OBJECT = rdf "propositionFormObject",
}

/// Whether the id is one of the terms above.
pub(crate) fn is_fixed(id: Id) -> bool {
    id.index() < IRIS.len()
}
