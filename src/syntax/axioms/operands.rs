//! RDF lets a list have fewer operands than the grammar of the OWL syntaxes asks for. This says the same without them.

use super::tree::{Node, Part};
use crate::store::vocab;

/// An equivalent axiom that every parser takes, or nothing if the axiom says nothing.
pub(super) fn well_formed(mut axiom: Node) -> Option<Node> {
    axiom.parts = axiom.parts.into_iter().map(expression).collect();
    let (name, parts) = match (axiom.name(), &axiom.parts[..]) {
        ("DisjointClasses" | "DisjointObjectProperties" | "DisjointDataProperties", [] | [_]) => return None,
        ("DifferentIndividuals", [] | [_]) => return None,
        ("DisjointUnion", [class]) => ("EquivalentClasses", vec![class.clone(), Part::Term(vocab::NOTHING)]),
        ("DisjointUnion", [_, _]) => ("EquivalentClasses", axiom.parts),
        ("SubObjectPropertyOf", [Part::Node(chain), property])
            if chain.name() == "ObjectPropertyChain" && chain.parts.len() == 1 =>
        {
            ("SubObjectPropertyOf", vec![chain.parts[0].clone(), property.clone()])
        }
        _ => return Some(axiom),
    };
    Node::new(name, axiom.annotations, parts, axiom.offset).ok()
}

fn expression(part: Part) -> Part {
    let Part::Node(mut node) = part else { return part };
    node.parts = node.parts.into_iter().map(expression).collect();
    match (node.name(), node.parts.len()) {
        ("ObjectIntersectionOf" | "ObjectUnionOf" | "DataIntersectionOf" | "DataUnionOf", 1) => node.parts.remove(0),
        ("DatatypeRestriction", 1) => node.parts.remove(0),
        ("ObjectIntersectionOf", 0) => Part::Term(vocab::THING),
        ("ObjectUnionOf" | "ObjectOneOf", 0) => Part::Term(vocab::NOTHING),
        ("DataIntersectionOf", 0) => Part::Term(vocab::LITERAL),
        ("DataUnionOf" | "DataOneOf", 0) => {
            let empty = Node::new("DataComplementOf", Vec::new(), vec![Part::Term(vocab::LITERAL)], node.offset);
            Part::Node(empty.unwrap_or(node))
        }
        _ => Part::Node(node),
    }
}
