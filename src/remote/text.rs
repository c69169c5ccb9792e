//! Terms as SPARQL text. No term gets into a request by another way.

use oxrdf::TermRef;

use crate::error::{Error, Result};
use crate::store::{Id, Terms, Triple};

/// Stores limit the size of a `VALUES` block.
pub(super) const MAX_ROWS: usize = 1000;

/// SPARQL has no escapes for these characters in an IRI.
pub(super) fn is_writable(iri: &str) -> bool {
    !iri.bytes().any(|byte| byte <= b' ' || b"<>\"{}|^`\\".contains(&byte))
}

pub(super) fn term(terms: &Terms, id: Id) -> Result<String> {
    let term = terms.get(id);
    match term {
        TermRef::NamedNode(iri) if is_writable(iri.as_str()) => Ok(term.to_string()),
        TermRef::Literal(literal) if is_writable(literal.datatype().as_str()) => Ok(term.to_string()),
        _ => Err(Error::Input(format!("{term} cannot be named in SPARQL"))),
    }
}

pub(super) fn row(terms: &Terms, ids: impl IntoIterator<Item = Id>) -> Result<String> {
    Ok(ids.into_iter().map(|id| term(terms, id)).collect::<Result<Vec<_>>>()?.join(" "))
}

pub(super) fn ids(triple: Triple) -> [Id; 3] {
    [triple.subject, triple.predicate, triple.object]
}

pub(super) fn has_blank(terms: &Terms, triple: Triple) -> bool {
    terms.is_blank(triple.subject) || terms.is_blank(triple.object)
}

pub(super) fn values(variables: &str, rows: &[String]) -> String {
    let rows: String = rows.iter().map(|row| format!("    ({row})\n")).collect();
    format!("VALUES ({variables}) {{\n{rows}  }}")
}

/// A pattern with one solution for each of the triples that the store holds.
pub(super) fn held(triples: &[String]) -> String {
    format!("{} FILTER EXISTS {{ ?s ?p ?o }}", values("?s ?p ?o", triples))
}
