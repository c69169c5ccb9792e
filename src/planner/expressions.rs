//! Class expressions in patterns, as in `?x a [ owl:onProperty :teaches ; owl:someValuesFrom :Course ]`.
//!
//! Each is given a name by a new axiom, and the pattern asks for that name. An expression that is incomplete, or has
//! a variable in it, is left to match stored triples.

use std::sync::Arc;

use oxrdf::{BlankNode, NamedNode};
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::derived::State;
use crate::control::Control;
use crate::error::Result;
use crate::owl::{Hints, Ontology};
use crate::sparql::{Facts, for_each_block};
use crate::store::{Graph, Id, Triple, vocab};

/// Calls `evaluate` with the entailed facts, after rewriting the pattern that `pattern_of` finds in `algebra`.
pub(crate) fn with_entailed<A: Clone, T>(
    state: State<'_>,
    algebra: &A,
    pattern_of: fn(&mut A) -> Option<&mut GraphPattern>,
    control: &Control,
    evaluate: impl FnOnce(&A, &dyn Facts) -> Result<T>,
) -> Result<T> {
    let mut algebra = algebra.clone();
    let mut namer = Namer { state, ontology: state.ontology(control)?, extended: None, names: Vec::new() };
    if let Some(pattern) = pattern_of(&mut algebra) {
        for_each_block(pattern, &mut |triples| namer.rewrite(triples));
    }
    let Some(extended) = namer.extended else {
        return evaluate(&algebra, &state.theory(control)?.view(state.graph, control));
    };
    let theory = state.theory_of(Arc::new(extended), control)?;
    evaluate(&algebra, &Without { facts: &theory.view(state.graph, control), names: &namer.names })
}

/// Keeps the made-up names from being bound to variables.
struct Without<'a> {
    facts: &'a dyn Facts,
    names: &'a [Id],
}

impl Facts for Without<'_> {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        let mut triples = self.facts.matching(subject, predicate, object)?;
        let is_fine = |given: Option<Id>, found| given.is_some() || !self.names.contains(&found);
        triples.retain(|triple| is_fine(subject, triple.subject) && is_fine(object, triple.object));
        Ok(triples)
    }
}

struct Namer<'a> {
    state: State<'a>,
    ontology: &'a Ontology,
    extended: Option<Ontology>,
    names: Vec<Id>,
}

impl Namer<'_> {
    fn rewrite(&mut self, triples: &mut Vec<TriplePattern>) {
        let mut roots: Vec<(BlankNode, bool)> = Vec::new();
        for triple in triples.iter() {
            let predicate = self.predicate(triple);
            let is_taxonomic = matches!(predicate, Some(vocab::SUB_CLASS_OF | vocab::EQUIVALENT_CLASS));
            let subject = is_taxonomic.then_some(&triple.subject);
            let object = (is_taxonomic || predicate == Some(vocab::TYPE)).then_some(&triple.object);
            let nodes = subject.into_iter().chain(object).filter_map(blank);
            roots.extend(nodes.map(|node| (node.clone(), is_taxonomic)));
        }
        // A node that is used both ways needs the stronger definition.
        roots.sort_by_key(|&(_, is_taxonomic)| !is_taxonomic);
        for (root, is_taxonomic) in roots {
            if let Some(rewritten) = self.name(triples, root, is_taxonomic) {
                *triples = rewritten;
            }
        }
    }

    fn predicate(&self, triple: &TriplePattern) -> Option<Id> {
        let NamedNodePattern::NamedNode(iri) = &triple.predicate else { return None };
        Some(self.state.terms.intern(iri.as_ref()))
    }

    /// The pattern with a name in place of the expression at `root`, if that is a whole expression.
    fn name(&mut self, triples: &[TriplePattern], root: BlankNode, is_taxonomic: bool) -> Option<Vec<TriplePattern>> {
        let terms = self.state.terms;
        let mut rest = triples.to_vec();
        let mut nodes = vec![root];
        let mut graph = Graph::default();
        let mut ids = vec![self.node_id(0)];
        for at in 0.. {
            let Some(node) = nodes.get(at).cloned() else { break };
            let describes = |triple: &mut TriplePattern| {
                blank(&triple.subject) == Some(&node)
                    && !matches!(self.predicate(triple), Some(vocab::SUB_CLASS_OF | vocab::EQUIVALENT_CLASS))
            };
            for triple in rest.extract_if(.., describes) {
                let object = match &triple.object {
                    TermPattern::NamedNode(iri) => terms.intern(iri.as_ref()),
                    TermPattern::Literal(literal) => terms.intern(literal.as_ref()),
                    TermPattern::BlankNode(inner) if !nodes.contains(inner) => {
                        nodes.push(inner.clone());
                        ids.push(self.node_id(ids.len()));
                        ids[ids.len() - 1]
                    }
                    _ => return None,
                };
                graph.insert(Triple::new(ids[at], self.predicate(&triple)?, object));
            }
        }
        let is_inner = |term| blank(term).is_some_and(|node| nodes[1..].contains(node));
        let is_described = |&id: &Id| graph.matching(Some(id), None, None).any(|it| it.predicate != vocab::TYPE);
        if !ids.iter().all(is_described) || rest.iter().any(|it| is_inner(&it.subject) || is_inner(&it.object)) {
            return None;
        }

        let name = NamedNode::new_unchecked(format!("urn:owlrev:expression:{}", self.names.len()));
        let id = terms.intern(name.as_ref());
        graph.insert(Triple::new(id, vocab::TYPE, vocab::CLASS));
        graph.insert(Triple::new(ids[0], if is_taxonomic { vocab::EQUIVALENT_CLASS } else { vocab::SUB_CLASS_OF }, id));
        self.define(id, &graph)?;
        let root = TermPattern::BlankNode(nodes.swap_remove(0));
        let terms = rest.iter_mut().flat_map(|triple| [&mut triple.subject, &mut triple.object]);
        for term in terms.filter(|term| **term == root) {
            *term = name.clone().into();
        }
        Some(rest)
    }

    /// The same few blank nodes serve every query, so that the dictionary does not grow with each.
    fn node_id(&self, number: usize) -> Id {
        self.state.terms.intern(BlankNode::new_unchecked(format!("expression {number}")).as_ref())
    }

    fn define(&mut self, name: Id, graph: &Graph) -> Option<()> {
        let own = self.ontology.read_beside(self.state.terms, graph, &Hints::default()).ok()?;
        let names_a_node = own
            .signature
            .classes
            .iter()
            .any(|&class| self.state.terms.is_blank(class) && graph.estimate(Some(class), None, None) > 0);
        if own.axioms.len() != 1 || !own.unsupported.is_empty() || !own.ignored.is_empty() || names_a_node {
            return None;
        }
        let extended = self.extended.get_or_insert_with(|| self.ontology.clone());
        extended.axioms.extend(own.axioms);
        extended.sources.extend(own.sources);
        extended.signature.classes.extend(own.signature.classes);
        extended.signature.object_properties.extend(own.signature.object_properties);
        extended.signature.data_properties.extend(own.signature.data_properties);
        self.names.push(name);
        Some(())
    }
}

fn blank(term: &TermPattern) -> Option<&BlankNode> {
    if let TermPattern::BlankNode(node) = term { Some(node) } else { None }
}
