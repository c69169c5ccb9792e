//! What kind of entity each name of a knowledge base is, which the OWL syntaxes have to spell out.

use rustc_hash::FxHashSet;

use super::constructors::Sort;
use crate::error::Result;
use crate::owl::{Hints, Ontology};
use crate::store::{Graph, Id, Terms, Triple, vocab};

pub(crate) struct Kinds<'a> {
    pub(crate) terms: &'a Terms,
    /// All triples, those of imports included.
    pub(crate) graph: &'a Graph,
    hints: FxHashSet<Triple>,
    pub(crate) ontology: Ontology,
}

pub(crate) fn is_builtin_datatype(terms: &Terms, id: Id) -> bool {
    let iri = terms.iri(id).unwrap_or_default();
    id == vocab::LITERAL
        || iri.starts_with(vocab::XSD)
        || matches!(iri.strip_prefix(vocab::OWL), Some("real" | "rational"))
        || matches!(iri.strip_prefix(vocab::RDF), Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON"))
}

impl<'a> Kinds<'a> {
    pub(crate) fn new(terms: &'a Terms, graph: &'a Graph, hints: &Hints) -> Result<Self> {
        let ontology = Ontology::read(terms, graph, hints)?;
        Ok(Self { terms, graph, hints: hints.declarations.iter().copied().collect(), ontology })
    }

    fn is_declared(&self, id: Id, kind: Id) -> bool {
        let declaration = Triple::new(id, vocab::TYPE, kind);
        self.graph.contains(declaration) || self.hints.contains(&declaration)
    }

    fn is_reserved(&self, id: Id) -> bool {
        let iri = self.terms.iri(id).unwrap_or_default();
        [vocab::RDF, vocab::RDFS, vocab::OWL, vocab::SWRL].iter().any(|namespace| iri.starts_with(namespace))
    }

    /// Whether the name is known to be of a sort.
    pub(crate) fn is(&self, id: Id, sort: Sort) -> bool {
        match sort {
            Sort::Class => self.ontology.signature.classes.contains(&id),
            Sort::Object => {
                self.ontology.signature.object_properties.contains(&id) || self.is_declared(id, vocab::OBJECT_PROPERTY)
            }
            Sort::Data => {
                self.ontology.signature.data_properties.contains(&id) || self.is_declared(id, vocab::DATATYPE_PROPERTY)
            }
            Sort::Datatype => {
                let is_datatype = |id| is_builtin_datatype(self.terms, id) || self.is_declared(id, vocab::DATATYPE);
                is_datatype(id) || self.graph.objects(id, vocab::EQUIVALENT_CLASS).any(is_datatype)
            }
            _ => sort.declared_by().is_some_and(|kind| self.is_declared(id, kind)),
        }
    }

    /// Whether a property of an ontology or an axiom is an annotation of it, as all but those of the mapping are.
    pub(super) fn annotates(&self, property: Id) -> bool {
        !self.is_reserved(property) || self.allows(property, Sort::AnnotationProperty)
    }

    /// Whether the triple is an annotation only because of what its subject is, such as a second ontology header.
    pub(super) fn annotates_syntax(&self, triple: Triple) -> bool {
        self.ontology.signature.exempt.contains(&triple)
            && !self.ontology.annotates_vocabulary(triple)
            && (self.is(triple.predicate, Sort::Object) || self.is(triple.predicate, Sort::Data))
    }

    /// Whether a term may be written at a place of this sort.
    pub(super) fn allows(&self, id: Id, sort: Sort) -> bool {
        sort.admits_term(self.terms, id)
            && match sort {
                Sort::Class => self.is(id, sort) || !(self.is(id, Sort::Datatype) || self.is_reserved(id)),
                Sort::Range => self.is(id, Sort::Datatype) || !self.is(id, Sort::Class),
                Sort::Object | Sort::Data | Sort::Datatype => self.is(id, sort),
                Sort::AnnotationProperty if vocab::is_fixed(id) => {
                    (vocab::LABEL.0..=vocab::IS_DEFINED_BY.0).contains(&id.0)
                        || (vocab::VERSION_INFO.0..=vocab::DEPRECATED.0).contains(&id.0)
                }
                Sort::AnnotationProperty => {
                    self.is(id, sort) || !(self.is(id, Sort::Object) || self.is(id, Sort::Data) || self.is_reserved(id))
                }
                _ => true,
            }
    }
}
