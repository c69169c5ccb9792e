//! The triples that belong to an assertion besides its main one.

use rustc_hash::FxHashSet;

use super::kinds::Kinds;
use super::ontology::{Form, Meaning, Node, Ontology};
use super::orphans::{orphans, redirected};
use crate::store::{Graph, Id, Terms, Triple, triple_terms, vocab};

const PRIVATE_EXPRESSION: Node = Node { form: Form::Expression, meaning: Meaning::AssertionPart };

impl Ontology {
    /// The other triples that go when these assertions go: their own structure and their axiom annotations.
    ///
    /// An expression stays if the schema or a remaining assertion shares it, and an annotation node if the `added`
    /// triples point it at another assertion.
    pub(crate) fn dependents(&self, graph: &Graph, removed: &[Triple], added: &[Triple]) -> Vec<Triple> {
        let mut visited = redirected(added);
        let mut parts = Vec::new();
        for &main in removed {
            self.collect_parts(graph, main, &mut visited, &mut parts);
        }
        if parts.is_empty() {
            return parts;
        }
        let going: FxHashSet<Triple> = removed.iter().chain(&parts).copied().collect();
        // A triple term that quotes the assertion is no use of its expression.
        let stays = |user: Triple| !going.contains(&user) && user.predicate != vocab::FORM_OBJECT;
        let is_shared = |node: Id| graph.matching(None, None, Some(node)).any(stays);
        let mut kept: Vec<Id> = visited.iter().copied().filter(|&id| self.is_expression(id) && is_shared(id)).collect();
        while let Some(node) = kept.pop() {
            if visited.remove(&node) {
                let below = graph.matching(Some(node), None, None).map(|triple| triple.object);
                kept.extend(below.filter(|&id| self.is_expression(id)));
            }
        }
        parts.retain(|part| !self.is_expression(part.subject) || visited.contains(&part.subject));
        parts
    }

    /// Each annotated assertion with the values that it has for an annotation property.
    pub(crate) fn annotated_with(&self, graph: &Graph, property: Id) -> Vec<(Triple, Id)> {
        let reified = self.reifiers.iter().flat_map(|(&main, nodes)| nodes.iter().map(move |&node| (main, node)));
        let statements = self.signature.complex.keys().filter(|main| self.form(main.subject) == Some(Form::Statement));
        let mut found: Vec<_> = reified
            .chain(statements.map(|&main| (main, main.subject)))
            .filter(|&(main, _)| graph.contains(main))
            .flat_map(|(main, node)| graph.objects(node, property).map(move |value| (main, value)))
            .collect();
        found.sort_unstable();
        found
    }

    /// The same as [`Ontology::annotated_with`], for the reifiers of RDF 1.2.
    pub(crate) fn reified_with(&self, terms: &Terms, graph: &Graph, property: Id) -> Vec<(Triple, Id)> {
        let mut found = Vec::new();
        for (reifier, main) in triple_terms::reifications(graph) {
            if graph.contains(main) && self.meaning(terms, main) == Meaning::Assertion {
                found.extend(graph.objects(reifier, property).map(|value| (main, value)));
            }
        }
        found
    }

    /// Whether this reading still serves once the change is made to `graph`, which has not yet undergone it.
    ///
    /// Beyond what [`Ontology::is_unaffected_by`] allows, longer assertions and annotations may be removed whole.
    pub(crate) fn survives(&self, terms: &Terms, graph: &Graph, removed: &[Triple], added: &[Triple]) -> bool {
        let mut whole: FxHashSet<Triple> = self.dependents(graph, removed, added).into_iter().collect();
        let plain: Vec<Triple> = removed.iter().copied().filter(|&it| self.is_unaffected_by(terms, it)).collect();
        whole.extend(orphans(terms, graph, &plain, added));
        added.iter().all(|&triple| self.is_unaffected_by(terms, triple))
            && removed.iter().all(|triple| {
                self.is_unaffected_by(terms, *triple)
                    || self.signature.complex.contains_key(triple)
                    || whole.contains(triple)
            })
    }

    /// Adds the parts of an assertion to `parts`, but for those of nodes already `visited`.
    pub(super) fn collect_parts(
        &self,
        graph: &Graph,
        main: Triple,
        visited: &mut FxHashSet<Id>,
        parts: &mut Vec<Triple>,
    ) {
        let mut pending: Vec<Id> = self.reifiers.get(&main).map(|nodes| nodes.to_vec()).unwrap_or_default();
        let is_private = |id: &Id| self.nodes.get(id) == Some(&PRIVATE_EXPRESSION);
        if self.signature.complex.contains_key(&main) {
            if self.is_expression(main.object) {
                pending.extend(Some(main.object).filter(is_private));
            } else if self.form(main.subject) == Some(Form::Statement) {
                pending.push(main.subject);
            } else {
                // An owl:AllDifferent with an IRI, which may have a life of its own.
                for predicate in [vocab::MEMBERS, vocab::DISTINCT_MEMBERS] {
                    parts.extend(graph.matching(Some(main.subject), Some(predicate), None));
                    pending.extend(graph.objects(main.subject, predicate).filter(is_private));
                }
            }
        }
        while let Some(node) = pending.pop() {
            if !visited.insert(node) {
                continue;
            }
            for triple in graph.matching(Some(node), None, None).filter(|&triple| triple != main) {
                parts.push(triple);
                if !self.kinds.of(triple.predicate).has(Kinds::ANNOTATION) {
                    pending.extend(Some(triple.object).filter(is_private));
                }
            }
            if !self.is_expression(node) {
                pending.extend(graph.subjects(vocab::ANNOTATED_SOURCE, node));
            }
        }
    }
}
