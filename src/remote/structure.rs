//! The triples that spell out axioms, declarations, longer assertions and axiom annotations.
//!
//! They hang together by blank nodes, so they are fetched in one reply.

use oxrdf::NamedNodeRef;

use super::graph::RemoteGraph;
use super::text::{row, values};
use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::owl::Meaning;
use crate::sparql::Request;
use crate::store::{Edit, Id, Quad, Terms, Triple, vocab};

const FACETS: [&str; 8] =
    ["length", "minLength", "maxLength", "pattern", "minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
const RULE_PREDICATES: [&str; 9] = [
    "body",
    "head",
    "classPredicate",
    "propertyPredicate",
    "dataRange",
    "builtin",
    "argument1",
    "argument2",
    "arguments",
];
const RULE_TYPES: [&str; 3] = ["Imp", "Variable", "AtomList"];

/// The nodes of these types are fetched with all that is said of them.
const STATEMENTS: [Id; 4] = [vocab::AXIOM, vocab::ANNOTATION, vocab::NEGATIVE_PROPERTY_ASSERTION, vocab::ALL_DIFFERENT];

/// The predicates and the types that make a triple part of the structure.
pub(super) struct Vocabulary {
    predicates: Vec<Id>,
    types: Vec<Id>,
}

impl Vocabulary {
    pub(super) fn new(terms: &Terms) -> Self {
        use vocab::*;
        let of_data = [
            THING,
            NOTHING,
            TOP_OBJECT_PROPERTY,
            BOTTOM_OBJECT_PROPERTY,
            TOP_DATA_PROPERTY,
            BOTTOM_DATA_PROPERTY,
            TYPE,
            SAME_AS,
            DIFFERENT_FROM,
            NAMED_INDIVIDUAL,
            RESOURCE,
            LABEL,
            COMMENT,
            SEE_ALSO,
            IS_DEFINED_BY,
            DEPRECATED,
        ];
        let is_type = |&id: &Id| {
            let local = terms.iri(id).and_then(|iri| iri.rsplit('#').next());
            local.is_some_and(|local| local.starts_with(char::is_uppercase))
        };
        let fixed = (0..).map(Id).take_while(|&id| is_fixed(id)).filter(|id| !of_data.contains(id));
        let (mut types, mut predicates): (Vec<_>, Vec<_>) = fixed.partition(is_type);
        let intern = |iri: &str| terms.intern(NamedNodeRef::new_unchecked(iri));
        let facets = FACETS.iter().map(|facet| format!("{XSD}{facet}")).chain([format!("{RDF}langRange")]);
        predicates.extend(facets.map(|facet| intern(&facet)));
        predicates.extend(RULE_PREDICATES.map(|local| intern(&format!("{SWRL}{local}"))));
        types.extend(RULE_TYPES.iter().chain(&SWRL_ATOM_TYPES).map(|local| intern(&format!("{SWRL}{local}"))));
        Self { predicates, types }
    }

    /// Whether the triple came with the structure, so that another copy would only have other blank nodes.
    pub(super) fn covers(&self, terms: &Terms, Triple { predicate, object, .. }: Triple) -> bool {
        self.predicates.contains(&predicate)
            || (predicate == vocab::TYPE && (terms.is_blank(object) || self.types.contains(&object)))
    }

    fn pattern(&self, terms: &Terms) -> Result<String> {
        let list = |variable, ids: &[Id]| -> Result<String> {
            Ok(values(variable, &ids.iter().map(|&id| row(terms, [id])).collect::<Result<Vec<_>>>()?))
        };
        let typing = list("?p", &[vocab::TYPE])?;
        let linking = list("?link", &self.predicates)?;
        let branches = [
            format!("{} ?s ?p ?o", list("?p", &self.predicates)?),
            format!("{typing} {} ?s ?p ?o", list("?o", &self.types)?),
            format!("{} ?s a ?type . ?s ?p ?o", list("?type", &STATEMENTS)?),
            format!("?s {} ?source . ?s ?p ?o", row(terms, [vocab::ANNOTATED_SOURCE])?),
            format!("{linking} ?o ?link ?part . ?s a ?o FILTER(isBlank(?o)) {typing}"),
            format!("{linking} ?whole ?link ?o . ?s a ?o FILTER(isBlank(?o)) {typing}"),
        ];
        Ok(format!("{{ {} }}", branches.join(" } UNION { ")))
    }
}

/// Adds the triples that are new, and tells how many those are.
pub(super) fn take_in(base: &mut KnowledgeBase, triples: Vec<Triple>) -> usize {
    let before = base.len();
    let new = triples.into_iter().filter(|&triple| !base.dataset().union().contains(triple));
    let add = new.map(|triple| Quad { triple, graph: None }).collect();
    base.inner.reload(&Edit { remove: Vec::new(), add });
    base.len() - before
}

/// Leaves of the loaded files what they say of classes and properties. The data is the store's.
pub(crate) fn keep_schema_only(base: &mut KnowledgeBase, control: &Control) -> Result<()> {
    let ontology = base.state().ontology(control)?;
    let is_schema = |triple: Triple| match ontology.meaning(base.terms(), triple) {
        Meaning::Declaration => triple.object != vocab::NAMED_INDIVIDUAL,
        meaning => meaning == Meaning::Schema,
    };
    let remove = base.dataset().quads().filter(|quad| !is_schema(quad.triple)).collect();
    base.inner.reload(&Edit { remove, add: Vec::new() });
    Ok(())
}

/// Adds the structure that the store holds, and gives warnings about what it lacks.
pub(crate) fn read_structure(
    remote: &mut RemoteGraph,
    base: &mut KnowledgeBase,
    request: Option<&Request>,
    control: &Control,
) -> Result<Vec<String>> {
    control.stage("fetching the schema");
    let has_files = !base.is_empty();
    let terms = base.terms();
    let pattern = Vocabulary::new(terms).pattern(terms)?;
    let triples = remote.triples(&pattern, remote.size(&pattern, control)?, control)?;
    let mut triples = remote.forms.intern(terms, triples);
    let mut warnings = Vec::new();
    if remote.forms.floating.is_some() {
        let schema = base.dataset().union().iter().chain(triples.iter().copied()).collect();
        remote.forms.learn_floating(terms, &schema, request);
        for triple in &mut triples {
            *triple = remote.forms.as_meant(terms, *triple);
        }
        warnings
            .push("the store gives doubles as decimals, so the schema and the request decide which is meant".into());
    }
    take_in(base, triples);
    if !has_files {
        warnings.extend(lacks(base));
    }
    Ok(warnings)
}

fn lacks(base: &KnowledgeBase) -> Vec<String> {
    let graph = base.dataset().union();
    let is_held = |id: Id| {
        graph.contains(Triple::new(id, vocab::TYPE, vocab::ONTOLOGY))
            || graph.subjects(vocab::VERSION_IRI, id).next().is_some()
    };
    let imports = graph.matching(None, Some(vocab::IMPORTS), None).map(|triple| triple.object);
    let missing = imports.filter(|&import| !is_held(import)).map(|import| {
        format!("the store does not hold the import {}, so its axioms are left out", base.terms().get(import))
    });
    let warnings = missing.chain(graph.is_empty().then(|| "the store holds no schema".into()));
    warnings.map(|warning| warning + "; give the schema as files").collect()
}
