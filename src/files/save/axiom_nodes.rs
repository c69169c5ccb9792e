//! Statements about statements, for the syntaxes that have no triple terms.

use crate::store::{Graph, Id, Triple, triple_terms, vocab};

/// Makes an `owl:Axiom` node of each reifier of one asserted triple. Tells whether any triple term is left.
///
/// The others stay in their encoding, since OWL tools take an `owl:Axiom` node to assert its triple.
pub(super) fn reify_as_owl(triples: &mut Vec<Triple>) -> bool {
    if !triples.iter().any(|triple| triple.predicate == vocab::FORM_SUBJECT) {
        return false;
    }
    let old: Graph = triples.iter().copied().collect();
    let mut new = old.clone();
    for link in old.matching(None, Some(vocab::REIFIES), None) {
        let Some(quoted) = annotated_by(&old, link.subject) else { continue };
        let node = link.subject;
        let is_nested = annotated_by(&old, quoted.subject).is_some();
        new.remove(link);
        new.extend([
            Triple::new(node, vocab::TYPE, if is_nested { vocab::ANNOTATION } else { vocab::AXIOM }),
            Triple::new(node, vocab::ANNOTATED_SOURCE, quoted.subject),
            Triple::new(node, vocab::ANNOTATED_PROPERTY, quoted.predicate),
            Triple::new(node, vocab::ANNOTATED_TARGET, quoted.object),
        ]);
        if new.matching(None, None, Some(link.object)).next().is_none() {
            for triple in old.matching(Some(link.object), None, None) {
                new.remove(triple);
            }
        }
    }
    let left: Vec<Id> = new.matching(None, Some(vocab::FORM_SUBJECT), None).map(|triple| triple.subject).collect();
    new.extend(left.iter().map(|&node| triple_terms::typing(node)));
    *triples = new.iter().collect();
    !left.is_empty()
}

/// The one triple that a node reifies, if it is asserted.
fn annotated_by(graph: &Graph, reifier: Id) -> Option<Triple> {
    let mut terms = graph.objects(reifier, vocab::REIFIES);
    let quoted = triple_terms::quoted_by(graph, terms.next()?)?;
    (terms.next().is_none() && graph.contains(quoted)).then_some(quoted)
}
