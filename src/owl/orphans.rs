//! The `owl:Axiom` and `owl:Annotation` nodes that lose the triple that they annotate.
//!
//! Other tools read such a node as stating its triple, so it has to go too. This needs no reading of the ontology.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::reifications::left_behind;
use super::triple_kind::CONSTRUCTORS;
use crate::store::{Dataset, Edit, Graph, Id, Quad, Terms, Triple, triple_terms, vocab};

/// The predicates by which a node names the triple that it annotates.
const POINTERS: [Id; 3] = [vocab::ANNOTATED_SOURCE, vocab::ANNOTATED_PROPERTY, vocab::ANNOTATED_TARGET];

/// The predicates that state an axiom about an expression, and are no part of it.
const ABOUT_EXPRESSIONS: [Id; 4] = [vocab::SUB_CLASS_OF, vocab::EQUIVALENT_CLASS, vocab::DISJOINT_WITH, vocab::HAS_KEY];

/// Extends an edit, which `dataset` has not yet undergone, so that each triple that goes takes its annotations along.
pub(crate) fn take_annotations_along(terms: &Terms, dataset: &Dataset, edit: &mut Edit) {
    if edit.remove.is_empty() || !(has_annotation_nodes(dataset.union()) || triple_terms::occur_in(dataset.union())) {
        return;
    }
    let added: Vec<Triple> = edit.add.iter().map(|quad| quad.triple).collect();
    let moved: FxHashSet<Triple> = added.iter().copied().collect();
    let mut removed: FxHashSet<Quad> = edit.remove.iter().copied().collect();
    let mut from_all = Vec::new();
    let mut from_one = BTreeMap::<_, Vec<_>>::new();
    for quad in edit.remove.iter().filter(|quad| !moved.contains(&quad.triple)) {
        if dataset.quads_of(quad.triple).all(|copy| removed.contains(&copy)) {
            from_all.push(quad.triple);
        } else {
            from_one.entry(quad.graph).or_default().push(quad.triple);
        }
    }
    let everywhere = orphans(terms, dataset.union(), &from_all, &added);
    // What the edit would add to such a node would be left hanging.
    let statements = everywhere.iter().filter(|triple| triple.predicate != vocab::REIFIES);
    let nodes: FxHashSet<Id> = statements.map(|triple| triple.subject).collect();
    edit.add.retain(|quad| !nodes.contains(&quad.triple.subject));
    let mut quads: Vec<Quad> = everywhere.into_iter().flat_map(|triple| dataset.quads_of(triple)).collect();
    for (graph, triples) in from_one {
        let Some(held) = dataset.graph(graph) else { continue };
        quads.extend(orphans(terms, held, &triples, &added).into_iter().map(|triple| Quad { triple, graph }));
    }
    edit.remove.extend(quads.into_iter().filter(|&quad| removed.insert(quad)));
}

/// The other triples that go with the `removed` ones: their annotation nodes and reifiers, nested ones too.
pub(super) fn orphans(terms: &Terms, graph: &Graph, removed: &[Triple], added: &[Triple]) -> Vec<Triple> {
    let mut found = annotation_nodes(terms, graph, removed, added);
    if triple_terms::occur_in(graph) {
        found.extend(left_behind(terms, graph, &[removed, &found].concat(), added));
    }
    found
}

fn annotation_nodes(terms: &Terms, graph: &Graph, removed: &[Triple], added: &[Triple]) -> Vec<Triple> {
    if !has_annotation_nodes(graph) {
        return Vec::new();
    }
    let mut search = OrphanSearch { terms, graph, going: removed.iter().copied().collect(), found: Vec::new() };
    let mut settled = redirected(added);
    let mut pending = removed.to_vec();
    let mut copies = Vec::new();
    while let Some(gone) = pending.pop() {
        for (node, annotated) in search.nodes_annotating(gone) {
            if settled.insert(node) {
                pending.extend(search.take(node));
                copies.extend((annotated.subject != gone.subject).then_some(annotated.subject));
                copies.extend((annotated.object != gone.object).then_some(annotated.object));
            }
        }
    }
    while let Some(node) = copies.pop() {
        if search.is_unused_expression(node) {
            copies.extend(search.take(node).into_iter().map(|triple| triple.object));
        }
    }
    search.found
}

/// The annotation nodes that these new triples point at another triple, and that therefore stay.
pub(super) fn redirected(added: &[Triple]) -> FxHashSet<Id> {
    added.iter().filter(|triple| POINTERS.contains(&triple.predicate)).map(|triple| triple.subject).collect()
}

fn has_annotation_nodes(graph: &Graph) -> bool {
    graph.estimate(None, Some(vocab::ANNOTATED_SOURCE), None) > 0
}

struct OrphanSearch<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    going: FxHashSet<Triple>,
    found: Vec<Triple>,
}

impl OrphanSearch<'_> {
    /// Removes all that is said of a node, and gives the triples that were not yet going.
    fn take(&mut self, node: Id) -> Vec<Triple> {
        let mut triples: Vec<Triple> = self.graph.matching(Some(node), None, None).collect();
        triples.retain(|&triple| self.going.insert(triple));
        self.found.extend(&triples);
        triples
    }

    fn stays(&self, triple: Triple) -> bool {
        self.graph.contains(triple) && !self.going.contains(&triple)
    }

    /// Each node that annotates the triple, with the triple that it names. Many tools name a copy of an expression.
    fn nodes_annotating(&self, gone: Triple) -> Vec<(Id, Triple)> {
        let pointers = POINTERS.into_iter().zip([gone.subject, gone.predicate, gone.object]);
        let exact = pointers.filter(|&(_, id)| !self.is_expression(id));
        let Some((pointer, id)) = exact.min_by_key(|&(_, id)| self.graph.estimate(None, None, Some(id))) else {
            return Vec::new();
        };
        let mut nodes = Vec::new();
        for node in self.graph.subjects(pointer, id) {
            let Some(annotated) = self.annotated_by(node) else { continue };
            if annotated == gone || (self.is_copy(annotated, gone) && !self.is_still_stated(annotated)) {
                nodes.push((node, annotated));
            }
        }
        nodes
    }

    fn annotated_by(&self, node: Id) -> Option<Triple> {
        let [source, property, target] = POINTERS.map(|pointer| self.graph.objects(node, pointer).next());
        Some(Triple::new(source?, property?, target?))
    }

    fn is_still_stated(&self, annotated: Triple) -> bool {
        let mut siblings = self.graph.matching(Some(annotated.subject), Some(annotated.predicate), None);
        siblings.any(|sibling| self.stays(sibling) && self.is_copy(annotated, sibling))
    }

    fn is_copy(&self, one: Triple, other: Triple) -> bool {
        one.predicate == other.predicate
            && self.is_same_expression(one.subject, other.subject)
            && self.is_same_expression(one.object, other.object)
    }

    fn is_same_expression(&self, one: Id, other: Id) -> bool {
        let mut pending = vec![(one, other)];
        let mut compared = FxHashSet::default();
        while let Some((left, right)) = pending.pop() {
            if left == right || !compared.insert((left, right)) {
                continue;
            }
            if !self.is_expression(left) || !self.is_expression(right) {
                return false;
            }
            let [left, right] = [left, right].map(|node| self.definition(node));
            if !left.iter().map(|triple| triple.predicate).eq(right.iter().map(|triple| triple.predicate)) {
                return false;
            }
            pending.extend(left.iter().zip(&right).map(|(left, right)| (left.object, right.object)));
        }
        true
    }

    /// The triples that say which expression a node is, by predicate.
    fn definition(&self, node: Id) -> Vec<Triple> {
        let mut triples: Vec<Triple> = self.graph.matching(Some(node), None, None).collect();
        triples.retain(|triple| triple.predicate != vocab::TYPE && !ABOUT_EXPRESSIONS.contains(&triple.predicate));
        triples.sort_unstable();
        triples
    }

    /// Whether it is a blank class expression, data range, inverse property, list cell or facet.
    fn is_expression(&self, node: Id) -> bool {
        let defines = |predicate| {
            CONSTRUCTORS.contains(&predicate)
                || matches!(predicate, vocab::FIRST | vocab::INVERSE_OF)
                || self.terms.iri(predicate).is_some_and(|iri| iri.starts_with(vocab::XSD))
        };
        self.terms.is_blank(node) && self.graph.matching(Some(node), None, None).any(|triple| defines(triple.predicate))
    }

    fn is_unused_expression(&self, node: Id) -> bool {
        let is_axiom = |triple: Triple| ABOUT_EXPRESSIONS.contains(&triple.predicate) && self.stays(triple);
        self.is_expression(node)
            && !self.graph.matching(None, None, Some(node)).any(|user| self.stays(user))
            && !self.graph.matching(Some(node), None, None).any(is_axiom)
    }
}
