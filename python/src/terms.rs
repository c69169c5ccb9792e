//! RDF terms and quads as plain tuples, in both directions.

use owlrev::Error;
use owlrev::oxrdf::{self, BlankNode, GraphName, GraphNameRef, Literal, NamedNode, NamedOrBlankNode, QuadRef, TermRef};
use pyo3::prelude::*;

use crate::errors::raise;

/// Its kind, its IRI, label or lexical form, and for a literal its datatype and language.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) struct Term(String, String, Option<String>, Option<String>);

/// The subject, predicate, object and graph.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) struct Quad(pub(crate) Term, pub(crate) Term, pub(crate) Term, pub(crate) Option<Term>);

impl From<TermRef<'_>> for Term {
    fn from(term: TermRef<'_>) -> Self {
        match term {
            TermRef::NamedNode(iri) => Self("iri".into(), iri.as_str().into(), None, None),
            TermRef::BlankNode(node) => Self("blank".into(), node.as_str().into(), None, None),
            TermRef::Literal(literal) => Self(
                "literal".into(),
                literal.value().into(),
                Some(literal.datatype().as_str().into()),
                literal.language().map(Into::into),
            ),
        }
    }
}

impl From<QuadRef<'_>> for Quad {
    fn from(quad: QuadRef<'_>) -> Self {
        let graph = match quad.graph_name {
            GraphNameRef::NamedNode(iri) => Some(TermRef::from(iri).into()),
            GraphNameRef::BlankNode(node) => Some(TermRef::from(node).into()),
            GraphNameRef::DefaultGraph => None,
        };
        Self(TermRef::from(quad.subject).into(), TermRef::from(quad.predicate).into(), quad.object.into(), graph)
    }
}

impl Term {
    /// rdflib takes any text for an IRI, a label or a language.
    fn checked(self) -> Result<oxrdf::Term, Error> {
        let Self(kind, value, datatype, language) = self;
        Ok(match (kind.as_str(), datatype, language) {
            ("iri", ..) => iri(&value)?.into(),
            ("blank", ..) => {
                BlankNode::new(&value).map_err(|fault| invalid(&value, "blank node label", &fault))?.into()
            }
            (_, _, Some(tag)) => Literal::new_language_tagged_literal(value, &tag)
                .map_err(|fault| invalid(&tag, "language tag", &fault))?
                .into(),
            (_, Some(datatype), None) => Literal::new_typed_literal(value, iri(&datatype)?).into(),
            (_, None, None) => Literal::new_simple_literal(value).into(),
        })
    }

    fn node(self, role: &str) -> Result<NamedOrBlankNode, Error> {
        match self.checked()? {
            oxrdf::Term::NamedNode(iri) => Ok(iri.into()),
            oxrdf::Term::BlankNode(node) => Ok(node.into()),
            other => Err(Error::Input(format!("{other} cannot be {role}"))),
        }
    }
}

impl Quad {
    pub(crate) fn checked(self) -> Result<oxrdf::Quad, Error> {
        let Self(subject, predicate, object, graph) = self;
        let predicate = match predicate.checked()? {
            oxrdf::Term::NamedNode(iri) => iri,
            other => return Err(Error::Input(format!("{other} cannot be a predicate"))),
        };
        let graph = match graph {
            Some(name) => name.node("the name of a graph")?.into(),
            None => GraphName::DefaultGraph,
        };
        Ok(oxrdf::Quad::new(subject.node("a subject")?, predicate, object.checked()?, graph))
    }
}

fn iri(text: &str) -> Result<NamedNode, Error> {
    NamedNode::new(text).map_err(|fault| invalid(text, "IRI", &fault))
}

fn invalid(text: &str, what: &str, fault: &dyn std::error::Error) -> Error {
    Error::Input(format!("{text:?} is no valid {what}: {fault}"))
}

/// The term in N-Triples syntax, which SPARQL reads too.
#[pyfunction]
pub(crate) fn term_text(term: Term) -> PyResult<String> {
    Ok(term.checked().map_err(raise)?.to_string())
}
