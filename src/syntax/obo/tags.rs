//! The tags of the format: their order, and the properties and axioms that they stand for.

use super::outline::StanzaKind;

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(super) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

macro_rules! obo {
    ($local:literal) => {
        concat!("http://purl.obolibrary.org/obo/", $local)
    };
}

macro_rules! obo_in_owl {
    ($local:literal) => {
        concat!("http://www.geneontology.org/formats/oboInOwl#", $local)
    };
}

pub(super) const OBSOLESCENCE_REASON: &str = obo!("IAO_0000231");
pub(super) const TERMS_MERGED: &str = obo!("IAO_0000227");
pub(super) const REVERSIBLE_CHAIN: &str = obo!("IAO_isReversiblePropertyChain");

/// A tag, its annotation property, and the label that the mapping gives to that.
const PROPERTIES: [(&str, &str, Option<&str>); 31] = [
    ("name", "http://www.w3.org/2000/01/rdf-schema#label", None),
    ("comment", "http://www.w3.org/2000/01/rdf-schema#comment", None),
    ("is_obsolete", "http://www.w3.org/2002/07/owl#deprecated", None),
    ("def", obo!("IAO_0000115"), Some("definition")),
    ("expand_expression_to", obo!("IAO_0000424"), Some("expand expression to")),
    ("expand_assertion_to", obo!("IAO_0000425"), Some("expand assertion to")),
    ("is_anti_symmetric", obo!("IAO_0000427"), Some("antisymmetric property")),
    ("replaced_by", obo!("IAO_0100001"), Some("term replaced by")),
    ("shorthand", obo_in_owl!("shorthand"), Some("shorthand")),
    ("consider", obo_in_owl!("consider"), Some("consider")),
    ("format-version", obo_in_owl!("hasOBOFormatVersion"), Some("has_obo_format_version")),
    ("namespace", obo_in_owl!("hasOBONamespace"), Some("has_obo_namespace")),
    ("xref", obo_in_owl!("hasDbXref"), Some("database_cross_reference")),
    ("alt_id", obo_in_owl!("hasAlternativeId"), Some("has_alternative_id")),
    ("subset", obo_in_owl!("inSubset"), Some("in_subset")),
    ("scope", obo_in_owl!("hasScope"), Some("has_scope")),
    ("BROAD", obo_in_owl!("hasBroadSynonym"), Some("has_broad_synonym")),
    ("NARROW", obo_in_owl!("hasNarrowSynonym"), Some("has_narrow_synonym")),
    ("EXACT", obo_in_owl!("hasExactSynonym"), Some("has_exact_synonym")),
    ("RELATED", obo_in_owl!("hasRelatedSynonym"), Some("has_related_synonym")),
    ("has_synonym_type", obo_in_owl!("hasSynonymType"), Some("has_synonym_type")),
    ("subsetdef", obo_in_owl!("SubsetProperty"), Some("subset_property")),
    ("synonymtypedef", obo_in_owl!("SynonymTypeProperty"), Some("synonym_type_property")),
    ("namespace-id-rule", obo_in_owl!("NamespaceIdRule"), Some("namespace-id-rule")),
    self_labelled(obo_in_owl!("treat-xrefs-as-is_a")),
    self_labelled(obo_in_owl!("treat-xrefs-as-has-subclass")),
    self_labelled(obo_in_owl!("treat-xrefs-as-relationship")),
    self_labelled(obo_in_owl!("treat-xrefs-as-genus-differentia")),
    self_labelled(obo_in_owl!("treat-xrefs-as-reverse-genus-differentia")),
    self_labelled(obo_in_owl!("treat-xrefs-as-equivalent")),
    self_labelled(obo_in_owl!("logical-definition-view-relation")),
];

const fn self_labelled(iri: &'static str) -> (&'static str, &'static str, Option<&'static str>) {
    let tag = iri.split_at(OBO_IN_OWL.len()).1;
    (tag, iri, Some(tag))
}

pub(super) const SCOPES: [&str; 4] = ["EXACT", "NARROW", "BROAD", "RELATED"];

/// The tags that are an axiom when their value is true.
pub(super) const CHARACTERISTICS: [(&str, &str); 6] = [
    ("is_transitive", "TransitiveObjectProperty"),
    ("is_reflexive", "ReflexiveObjectProperty"),
    ("is_symmetric", "SymmetricObjectProperty"),
    ("is_asymmetric", "AsymmetricObjectProperty"),
    ("is_functional", "FunctionalObjectProperty"),
    ("is_inverse_functional", "InverseFunctionalObjectProperty"),
];

/// The tags that are an axiom from the id of their stanza to one other.
pub(super) const LINKS: [(StanzaKind, &str, &str); 9] = [
    (StanzaKind::Term, "is_a", "SubClassOf"),
    (StanzaKind::Term, "equivalent_to", "EquivalentClasses"),
    (StanzaKind::Term, "disjoint_from", "DisjointClasses"),
    (StanzaKind::Typedef, "is_a", "SubObjectPropertyOf"),
    (StanzaKind::Typedef, "equivalent_to", "EquivalentObjectProperties"),
    (StanzaKind::Typedef, "disjoint_from", "DisjointObjectProperties"),
    (StanzaKind::Typedef, "inverse_of", "InverseObjectProperties"),
    (StanzaKind::Typedef, "domain", "ObjectPropertyDomain"),
    (StanzaKind::Typedef, "range", "ObjectPropertyRange"),
];

/// The tags whose lines in a term make one definition together.
pub(super) const DEFINITIONS: [(&str, &str); 2] =
    [("intersection_of", "ObjectIntersectionOf"), ("union_of", "ObjectUnionOf")];

/// The qualifiers that shape an axiom. All others annotate it.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

const HEADER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia \
    treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-relationship treat-xrefs-as-is_a \
    treat-xrefs-as-has-subclass remark import ontology property_value owl-axioms";
const TERM: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin is_a intersection_of \
    union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by consider created_by \
    creation_date";
const TYPEDEF: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value domain \
    range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric is_transitive \
    is_functional is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of \
    transitive_over equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by \
    creation_date expand_assertion_to expand_expression_to is_metadata_tag is_class_level";
const INSTANCE: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref instance_of \
    property_value relationship created_by creation_date is_obsolete replaced_by consider";

/// The place of a tag in the usual order, if the stanza has such a tag.
pub(super) fn rank(kind: StanzaKind, tag: &str) -> Option<usize> {
    let order = match kind {
        StanzaKind::Header => HEADER,
        StanzaKind::Term => TERM,
        StanzaKind::Typedef => TYPEDEF,
        StanzaKind::Instance => INSTANCE,
    };
    order.split(' ').position(|known| known == tag)
}

pub(super) fn is_truth_value(tag: &str) -> bool {
    tag == "builtin" || (tag.starts_with("is_") && tag != "is_a" && rank(StanzaKind::Typedef, tag).is_some())
}

pub(super) fn is_definition(tag: &str) -> bool {
    DEFINITIONS.iter().any(|&(known, _)| known == tag)
}

/// Whether a stanza may say this only once. One definition takes several lines.
pub(super) fn is_single(tag: &str) -> bool {
    let tags = "format-version data-version date saved-by auto-generated-by default-namespace name namespace def \
        comment created_by creation_date domain range inverse_of";
    is_truth_value(tag) || is_definition(tag) || tags.split(' ').any(|single| single == tag)
}

/// The annotation property of a tag, and its label if the mapping gives it one.
pub(super) fn property(tag: &str) -> (String, Option<&'static str>) {
    match PROPERTIES.iter().find(|entry| entry.0 == tag) {
        Some(&(_, iri, label)) => (iri.to_owned(), label),
        None => ([OBO_IN_OWL, tag].concat(), None),
    }
}

pub(super) fn tag_of(property: &str) -> Option<&str> {
    PROPERTIES.iter().find(|entry| entry.1 == property).map(|entry| entry.0).or(property.strip_prefix(OBO_IN_OWL))
}
