//! Terms as SPARQL text. No term gets into a request by another way.

use oxrdf::{BlankNode, TermRef};

use crate::error::{Error, Result};
use crate::store::{Id, Terms, Triple};

/// Stores limit the size of a `VALUES` block.
pub(super) const MAX_ROWS: usize = 1000;
/// Even if all of them are escaped, a query with this many bytes of terms fits in a form.
const MAX_BATCH_BYTES: usize = 55_000;

/// The start of the names that owlrev makes in a store, and removes again.
pub(super) const SCRATCH: &str = "urn:owlrev:";

/// An IRI, without its brackets, that no store has seen.
pub(super) fn scratch_name(purpose: &str) -> String {
    format!("{SCRATCH}{purpose}:{}", BlankNode::default().as_str())
}

/// Cuts the rows of a `VALUES` block into runs that each fit in a query.
pub(super) fn batches<T>(mut rows: &[T], bytes: impl Fn(&T) -> usize) -> impl Iterator<Item = &[T]> {
    std::iter::from_fn(move || {
        let mut total = 0;
        let mut length = 0;
        for row in rows.iter().take(MAX_ROWS) {
            total += bytes(row);
            if length > 0 && total > MAX_BATCH_BYTES {
                break;
            }
            length += 1;
        }
        rows.split_off(..length).filter(|batch| !batch.is_empty())
    })
}

/// SPARQL has no escapes for these characters in an IRI.
pub(super) fn is_writable(iri: &str) -> bool {
    !iri.bytes().any(|byte| byte <= b' ' || b"<>\"{}|^`\\".contains(&byte))
}

pub(super) fn term(terms: &Terms, id: Id) -> Result<String> {
    written(terms.as_typed(id))
}

pub(super) fn written(term: TermRef<'_>) -> Result<String> {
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

pub(super) fn statements(triples: &[String]) -> String {
    triples.iter().map(|triple| format!("  {triple} .\n")).collect()
}

/// Nothing if there are no branches.
pub(super) fn union(branches: &[String]) -> String {
    if branches.is_empty() { String::new() } else { format!("  {{ {} }}\n", branches.join(" }\n  UNION { ")) }
}

/// A pattern with one solution for each of the triples that the store holds.
pub(super) fn held(triples: &[String]) -> String {
    format!("{} FILTER EXISTS {{ ?s ?p ?o }}", values("?s ?p ?o", triples))
}
