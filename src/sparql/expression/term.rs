//! The terms that expressions take and give.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef, NamedNodeRef, Term, TermRef};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// A term of the data or the request, or one that was computed.
#[derive(Debug, Clone)]
pub(crate) enum TermCow<'a> {
    Borrowed(TermRef<'a>),
    Owned(Term),
}

impl TermCow<'_> {
    pub(crate) fn as_ref(&self) -> TermRef<'_> {
        match self {
            Self::Borrowed(term) => *term,
            Self::Owned(term) => term.as_ref(),
        }
    }
}

impl From<Literal> for TermCow<'_> {
    fn from(literal: Literal) -> Self {
        Self::Owned(literal.into())
    }
}

impl From<bool> for TermCow<'_> {
    fn from(truth: bool) -> Self {
        Self::Borrowed(LiteralRef::new_typed_literal(if truth { "true" } else { "false" }, xsd::BOOLEAN).into())
    }
}

pub(super) fn literal(term: TermRef<'_>) -> Option<LiteralRef<'_>> {
    if let TermRef::Literal(literal) = term { Some(literal) } else { None }
}

/// The text of an `xsd:string`.
pub(super) fn simple_text(term: TermRef<'_>) -> Option<&str> {
    literal(term).filter(|literal| literal.datatype() == xsd::STRING).map(LiteralRef::value)
}

/// What `STR` gives.
pub(super) fn spelling(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.as_str()),
        TermRef::Literal(literal) => Some(literal.value()),
        TermRef::BlankNode(_) => None,
    }
}

/// The local name of a datatype of XML Schema.
pub(super) fn xsd_name(datatype: NamedNodeRef<'_>) -> Option<&str> {
    datatype.as_str().strip_prefix(XSD)
}
