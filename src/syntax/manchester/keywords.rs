//! The keywords of the Manchester syntax, and the constructors that they stand for.

use crate::syntax::axioms::Sort::{self, AnnotationProperty, Class, Data, Datatype, Individual, Object};

/// The sort of the subject of each frame. Its keyword is that of [`frame_keyword`].
pub(super) const FRAMES: [Sort; 6] = [AnnotationProperty, Datatype, Object, Data, Class, Individual];

pub(super) fn frame_keyword(sort: Sort) -> &'static str {
    if sort == Individual { "Individual" } else { sort.entity().unwrap_or_default() }
}

/// The position in [`FRAMES`] of the frame for names of this sort.
pub(super) fn frame_of(sort: Sort) -> usize {
    FRAMES.iter().position(|frame| frame.declared_by() == sort.declared_by()).unwrap_or_default()
}

/// The names that the OWL API knows without a frame, by prefix.
const PREDECLARED: [(&str, &str); 4] = [
    ("owl", "Thing Nothing real rational versionInfo priorVersion backwardCompatibleWith incompatibleWith deprecated"),
    ("rdf", "PlainLiteral XMLLiteral langString"),
    ("rdfs", "Literal label comment seeAlso isDefinedBy"),
    (
        "xsd",
        "string normalizedString token language Name NCName NMTOKEN boolean decimal integer long int short byte float \
         double nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger unsignedLong unsignedInt \
         unsignedShort unsignedByte hexBinary base64Binary anyURI dateTime dateTimeStamp date time duration gYear",
    ),
];

pub(super) fn is_predeclared(name: &str) -> bool {
    let Some((prefix, local)) = name.split_once(':') else { return false };
    PREDECLARED.iter().any(|&(own, locals)| own == prefix && locals.split(' ').any(|known| known == local))
}

/// Sections whose entries each give an axiom with the subject of the frame: frame, keyword, constructor.
pub(super) const SECTIONS: [(Sort, &str, &str); 21] = [
    (Class, "SubClassOf", "SubClassOf"),
    (Class, "EquivalentTo", "EquivalentClasses"),
    (Class, "DisjointWith", "DisjointClasses"),
    (Datatype, "EquivalentTo", "DatatypeDefinition"),
    (Object, "Domain", "ObjectPropertyDomain"),
    (Object, "Range", "ObjectPropertyRange"),
    (Object, "SubPropertyOf", "SubObjectPropertyOf"),
    (Object, "EquivalentTo", "EquivalentObjectProperties"),
    (Object, "DisjointWith", "DisjointObjectProperties"),
    (Object, "InverseOf", "InverseObjectProperties"),
    (Data, "Domain", "DataPropertyDomain"),
    (Data, "Range", "DataPropertyRange"),
    (Data, "SubPropertyOf", "SubDataPropertyOf"),
    (Data, "EquivalentTo", "EquivalentDataProperties"),
    (Data, "DisjointWith", "DisjointDataProperties"),
    (AnnotationProperty, "Domain", "AnnotationPropertyDomain"),
    (AnnotationProperty, "Range", "AnnotationPropertyRange"),
    (AnnotationProperty, "SubPropertyOf", "SubAnnotationPropertyOf"),
    (Individual, "SameAs", "SameIndividual"),
    (Individual, "DifferentFrom", "DifferentIndividuals"),
    (Individual, "Types", "ClassAssertion"),
];

/// Axioms that stand outside frames: keyword, sort of the members, constructor.
pub(super) const GROUPS: [(&str, Sort, &str); 8] = [
    ("EquivalentClasses", Class, "EquivalentClasses"),
    ("DisjointClasses", Class, "DisjointClasses"),
    ("EquivalentProperties", Object, "EquivalentObjectProperties"),
    ("EquivalentProperties", Data, "EquivalentDataProperties"),
    ("DisjointProperties", Object, "DisjointObjectProperties"),
    ("DisjointProperties", Data, "DisjointDataProperties"),
    ("SameIndividual", Individual, "SameIndividual"),
    ("DifferentIndividuals", Individual, "DifferentIndividuals"),
];

/// The word of each restriction, and its constructor without `Object` or `Data`.
pub(super) const RESTRICTIONS: [(&str, &str); 7] = [
    ("some", "SomeValuesFrom"),
    ("only", "AllValuesFrom"),
    ("value", "HasValue"),
    ("Self", "HasSelf"),
    ("min", "MinCardinality"),
    ("max", "MaxCardinality"),
    ("exactly", "ExactCardinality"),
];

/// The facets that are written as signs, longest first.
pub(super) const FACETS: [(&str, &str); 4] =
    [("<=", "maxInclusive"), (">=", "minInclusive"), ("<", "maxExclusive"), (">", "minExclusive")];

/// Whether a word followed by a colon is a keyword, and not a prefix.
pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "Prefix" | "Ontology" | "Import" | "Annotations" | "Rule" | "Facts" | "Characteristics")
        || matches!(word, "HasKey" | "DisjointUnionOf" | "SubPropertyChain" | "SuperClassOf")
        || FRAMES.iter().any(|&sort| frame_keyword(sort) == word)
        || SECTIONS.iter().any(|section| section.1 == word)
        || GROUPS.iter().any(|group| group.0 == word)
}
