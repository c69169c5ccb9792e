//! rdflib calls the default graph by a name of its own, and sends that as if it were a named graph.

use spargebra::GraphUpdateOperation;
use spargebra::algebra::{GraphPattern, GraphTarget};
use spargebra::term::{GraphName, GraphNamePattern, NamedNodePattern};

pub(super) const DEFAULT_GRAPH: &str = "urn:x-rdflib:default";

/// Makes an operation mean the default graph where it has rdflib's name for that.
pub(super) fn unname_default_graph(operation: &mut GraphUpdateOperation) {
    match operation {
        GraphUpdateOperation::InsertData { data } => unname(data.iter_mut().map(|quad| &mut quad.graph_name)),
        GraphUpdateOperation::DeleteData { data } => unname(data.iter_mut().map(|quad| &mut quad.graph_name)),
        GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
            let deleted = delete.iter_mut().map(|quad| &mut quad.graph_name);
            for name in deleted.chain(insert.iter_mut().map(|quad| &mut quad.graph_name)) {
                if matches!(name, GraphNamePattern::NamedNode(iri) if iri.as_str() == DEFAULT_GRAPH) {
                    *name = GraphNamePattern::DefaultGraph;
                }
            }
            using.take_if(|dataset| matches!(&dataset.default[..], [only] if only.as_str() == DEFAULT_GRAPH));
            unwrap(pattern);
        }
        GraphUpdateOperation::Clear { graph, .. } | GraphUpdateOperation::Drop { graph, .. } => {
            if matches!(graph, GraphTarget::NamedNode(iri) if iri.as_str() == DEFAULT_GRAPH) {
                *graph = GraphTarget::DefaultGraph;
            }
        }
        GraphUpdateOperation::Load { .. } | GraphUpdateOperation::Create { .. } => {}
    }
}

fn unname<'a>(names: impl Iterator<Item = &'a mut GraphName>) {
    for name in names {
        if matches!(name, GraphName::NamedNode(iri) if iri.as_str() == DEFAULT_GRAPH) {
            *name = GraphName::DefaultGraph;
        }
    }
}

/// rdflib wraps a whole WHERE, and the parser makes a join of `DELETE WHERE`.
fn unwrap(pattern: &mut GraphPattern) {
    match pattern {
        GraphPattern::Graph { name: NamedNodePattern::NamedNode(iri), inner } if iri.as_str() == DEFAULT_GRAPH => {
            *pattern = std::mem::take(inner);
        }
        GraphPattern::Join { left, right } => {
            unwrap(left);
            unwrap(right);
        }
        _ => {}
    }
}
