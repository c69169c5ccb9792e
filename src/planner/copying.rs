//! Notices an update that is meant to move or copy stored triples, and stores inferred ones as well.

use oxrdf::vocab::rdf;
use rustc_hash::FxHashSet;
use spargebra::GraphUpdateOperation as Operation;
use spargebra::term::{TermPattern, TriplePattern};

use super::matching::Matcher;
use crate::error::Result;
use crate::sparql::{Filled, for_each_block};
use crate::store::Triple;

/// Subject, predicate and object.
type Places = [TermPattern; 3];

/// `filled` is what the operation makes of the entailed facts.
pub(super) fn warn_of_copies(matcher: Matcher<'_>, filled: &Filled) -> Result<Option<String>> {
    if filled.insert.is_empty() || !copies(matcher.operation) {
        return Ok(None);
    }
    let graph = matcher.state.graph;
    let is_new = |triple: &Triple| !graph.contains(*triple);
    let from_stored: FxHashSet<Triple> = matcher.fill_from(graph)?.insert.into_iter().filter(is_new).collect();
    let from_entailed: Vec<Triple> = filled.inserted().into_iter().filter(is_new).collect();
    // Fresh blank nodes differ between the two evaluations, so they are compared by number.
    let surplus = from_entailed.len().saturating_sub(from_stored.len());
    if surplus == 0 {
        return Ok(None);
    }
    let Some(&example) = from_entailed.iter().find(|triple| !from_stored.contains(triple)) else { return Ok(None) };
    Ok(Some(format!(
        "the update copies inferred facts: {surplus} of the {} that it inserts, such as {}; \
         with --entailment none, WHERE matches only the stored triples",
        from_entailed.len(),
        matcher.request.prefixes.triple(matcher.state.terms, example)
    )))
}

/// Whether INSERT repeats a triple of WHERE under other names. A rule that concludes something else does not.
fn copies(operation: &Operation) -> bool {
    let Operation::DeleteInsert { delete, insert, pattern, .. } = operation else { return false };
    let mut matched: Vec<Places> = Vec::new();
    for_each_block(&mut pattern.clone(), &mut |triples| {
        for TriplePattern { subject, predicate, object } in triples.iter().cloned() {
            matched.push([subject, predicate.into(), object]);
        }
    });
    let deleted: Vec<Places> =
        delete.iter().cloned().map(|quad| [quad.subject.into(), quad.predicate.into(), quad.object.into()]).collect();
    insert.iter().cloned().any(|quad| {
        let copy = [quad.subject, quad.predicate.into(), quad.object];
        let mut originals = matched.iter().filter(|&original| *original != copy);
        originals
            .any(|original| is_wide_copy(original, &copy) || (deleted.contains(original) && is_rename(original, &copy)))
    })
}

/// It takes over whatever property or class is matched, as `:new ?p ?o` does from `:old ?p ?o`.
fn is_wide_copy([_, predicate, object]: &Places, copy: &Places) -> bool {
    let takes_class = is_type(predicate) && is_variable(object) && *object == copy[2];
    *predicate == copy[1] && (is_variable(predicate) || takes_class)
}

/// One name takes the place of another, as in `?s :broader :new` for `?s :broader :old`.
///
/// Moving the members of one class to another is what entailment is for, and so is no rename.
fn is_rename(original: &Places, copy: &Places) -> bool {
    let mut differences = original.iter().zip(copy).filter(|(old, new)| old != new);
    let is_one_name = matches!(
        (differences.next(), differences.next()),
        (Some((TermPattern::NamedNode(_), TermPattern::NamedNode(_))), None)
    );
    is_one_name && !is_type(&original[1]) && original.iter().any(is_variable)
}

fn is_variable(term: &TermPattern) -> bool {
    matches!(term, TermPattern::Variable(_))
}

fn is_type(term: &TermPattern) -> bool {
    matches!(term, TermPattern::NamedNode(iri) if *iri == rdf::TYPE)
}
