//! The triple terms of RDF 1.2, in the basic encoding of RDF 1.2 Interoperability.
//!
//! Each occurrence of one is a blank node with three triples, so that no other code needs a fourth kind of term.
//! The node has its type only in files, where other tools need it: here it would answer every `?x a ?class`.

use owlrev_reasoner::{Graph, Id, Triple};

use super::vocab;

/// The predicates by which the node gives its subject, predicate and object.
pub(crate) const PARTS: [Id; 3] = [vocab::FORM_SUBJECT, vocab::FORM_PREDICATE, vocab::FORM_OBJECT];

/// The triples that make a node stand for a triple.
pub(crate) fn encoding(node: Id, quoted: Triple) -> [Triple; 3] {
    [
        Triple::new(node, vocab::FORM_SUBJECT, quoted.subject),
        Triple::new(node, vocab::FORM_PREDICATE, quoted.predicate),
        Triple::new(node, vocab::FORM_OBJECT, quoted.object),
    ]
}

pub(crate) fn typing(node: Id) -> Triple {
    Triple::new(node, vocab::TYPE, vocab::PROPOSITION_FORM)
}

pub(crate) fn occur_in(graph: &Graph) -> bool {
    graph.estimate(None, Some(vocab::FORM_SUBJECT), None) > 0
}

/// The triple that a node stands for, if it has the triples of the encoding and none else but its type.
pub(crate) fn quoted_by(graph: &Graph, node: Id) -> Option<Triple> {
    let [subject, predicate, object] = PARTS.map(|part| graph.objects(node, part).next());
    let quoted = Triple::new(subject?, predicate?, object?);
    let mut own = graph.matching(Some(node), None, None).filter(|&triple| triple != typing(node));
    own.nth(PARTS.len()).is_none().then_some(quoted)
}

/// Whether two triples are the same but for the nodes of the triple terms in them.
pub(crate) fn is_same_triple(graph: &Graph, mut one: Triple, mut other: Triple) -> bool {
    // The bound ends a cycle, which an update can make.
    for _ in 0..graph.estimate(None, Some(vocab::FORM_OBJECT), None) {
        if one == other || (one.subject, one.predicate) != (other.subject, other.predicate) {
            break;
        }
        let (Some(left), Some(right)) = (quoted_by(graph, one.object), quoted_by(graph, other.object)) else { break };
        one = left;
        other = right;
    }
    one == other
}

/// Each reifier, with the triple that it reifies. That need not be in the graph.
pub(crate) fn reifications(graph: &Graph) -> impl Iterator<Item = (Id, Triple)> + '_ {
    let links = graph.matching(None, Some(vocab::REIFIES), None);
    links.filter_map(|link| Some((link.subject, quoted_by(graph, link.object)?)))
}
