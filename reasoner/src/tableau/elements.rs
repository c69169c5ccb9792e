//! The completion graph as DL-safe rules see it: the nodes behind which an individual stands, and the values.

use super::atom::{Node, Var};
use super::graph::CompletionGraph;
use super::nodes::Origin;
use crate::datatypes::Value;
use crate::facts::Id;
use crate::matching::Interpretation;
use crate::program::{Predicate, SafeRule, is_fresh};

/// The equalities by which an individual that passes a test stands behind an active node, if one does.
pub(super) fn naming(graph: &CompletionGraph, node: Node, counts: impl Fn(Id) -> bool) -> Option<Vec<Var>> {
    let mut open = vec![node];
    while let Some(behind) = open.pop() {
        if matches!(graph.nodes[behind].origin, Origin::Individual(id) if counts(id)) {
            let mut equalities = Vec::new();
            graph.nodes.canonical(behind, &mut equalities);
            return Some(equalities);
        }
        open.extend(&graph.nodes[behind].absorbed);
    }
    None
}

/// Why a variable can be bound to a node, if it can. Blank nodes count, and the arbitrary elements of a question do not.
pub(super) fn binding(graph: &CompletionGraph, node: Node) -> Option<Vec<Var>> {
    let data = &graph.nodes[node];
    if !data.is_root() || !data.is_active() {
        return None;
    }
    if data.is_data() {
        Some(Vec::new())
    } else {
        naming(graph, node, |id| !is_fresh(id) || graph.program.is_named(id))
    }
}

/// The atoms by which the class and property atoms of a body hold of some nodes, if they do.
pub(super) fn premises(graph: &mut CompletionGraph, rule: &SafeRule, nodes: &[Node]) -> Option<Vec<Var>> {
    let mut premises = Vec::new();
    for (variable, &node) in nodes.iter().enumerate() {
        if let Some(constant) = rule.constants[variable] {
            let own = own_node(graph, constant);
            if graph.nodes.canonical(own, &mut premises) != node {
                return None;
            }
        } else if rule.individuals.contains(&variable) {
            premises.extend(binding(graph, node)?);
        } else if graph.nodes.canonical(node, &mut Vec::new()) != node {
            return None;
        }
    }
    for (predicate, subject, object) in rule.premises() {
        premises.push(holding(graph, predicate, nodes[subject], nodes[object])?);
    }
    premises.sort_unstable();
    premises.dedup();
    Some(premises)
}

fn holding(graph: &CompletionGraph, predicate: Predicate, subject: Node, object: Node) -> Option<Var> {
    let program = &graph.program;
    match predicate {
        Predicate::Member(name) => graph.holding(subject, name),
        Predicate::Edge(link) | Predicate::Value(link) => {
            let link = program.safe_rules.routes.drawn(link);
            let mut edges = graph.nodes.edges_between(subject, object);
            edges.find(|edge| program.links.implies(edge.link, link)).map(|edge| edge.var)
        }
        Predicate::State(_) => None,
    }
}

/// The node of an individual or a literal, whatever its state.
fn own_node(graph: &mut CompletionGraph, id: Id) -> Node {
    match graph.program.value(id) {
        Ok(value) => graph.nodes.constant(value),
        Err(_) if graph.program.lexicon.is_literal(id) => graph.nodes.of(Origin::Opaque(id)),
        Err(_) => graph.nodes.of(Origin::Individual(id)),
    }
}

impl Interpretation for CompletionGraph {
    type Element = Node;

    fn constant(&mut self, id: Id) -> Option<Node> {
        let own = own_node(self, id);
        Some(self.nodes.canonical(own, &mut Vec::new()))
    }

    fn element(&mut self, value: Value) -> Option<Node> {
        Some(self.nodes.constant(value))
    }

    fn value(&self, element: Node) -> Option<Value> {
        self.nodes[element].value.as_deref().cloned()
    }

    fn pairs(&self, predicate: Predicate, ends: [Option<Node>; 2]) -> Vec<[Node; 2]> {
        let is_element = |node: &Node| binding(self, *node).is_some();
        let along = |node: Node, link| self.neighbours(node, link).map(|edge| edge.to).filter(is_element);
        let routes = &self.program.safe_rules.routes;
        let mut pairs: Vec<[Node; 2]> = match (ends, predicate) {
            ([Some(subject), Some(object)], _) => {
                Vec::from_iter(holding(self, predicate, subject, object).map(|_| [subject, object]))
            }
            ([Some(subject), None], Predicate::Edge(link) | Predicate::Value(link)) => {
                along(subject, routes.drawn(link)).map(|object| [subject, object]).collect()
            }
            ([None, Some(object)], Predicate::Edge(link) | Predicate::Value(link)) => {
                along(object, routes.drawn(link).inverse()).map(|subject| [subject, object]).collect()
            }
            _ => {
                let subjects = self.nodes.all().filter(|node| !self.nodes[*node].is_data() && is_element(node));
                let is_class = matches!(predicate, Predicate::Member(_));
                subjects
                    .flat_map(|subject| self.pairs(predicate, [Some(subject), is_class.then_some(subject)]))
                    .collect()
            }
        };
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// Unless they are known to differ, the match is a choice between the head and their equality.
    fn differ(&self, one: Node, other: Node) -> bool {
        one != other
    }
}
