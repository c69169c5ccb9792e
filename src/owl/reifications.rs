//! The reifiers and triple terms of RDF 1.2 that go when other triples go.

use rustc_hash::FxHashSet;

use crate::store::triple_terms::{self, PARTS};
use crate::store::{Graph, Id, Terms, Triple, vocab};

/// What is said about the `removed` triples, and the reifiers and triple terms that nothing needs any more.
pub(super) fn left_behind(terms: &Terms, graph: &Graph, removed: &[Triple], added: &[Triple]) -> Vec<Triple> {
    let redirects = |triple: &&Triple| triple.predicate == vocab::REIFIES || PARTS.contains(&triple.predicate);
    let mut search = ReifierSearch {
        terms,
        graph,
        redirected: added.iter().filter(redirects).map(|triple| triple.subject).collect(),
        in_added: added.iter().flat_map(|triple| [triple.subject, triple.object]).collect(),
        going: removed.iter().copied().collect(),
        stale_links: FxHashSet::default(),
        found: Vec::new(),
    };
    let mut touched = Vec::new();
    let mut pending = removed.to_vec();
    while !pending.is_empty() {
        let mut reifiers = FxHashSet::default();
        while let Some(gone) = pending.pop() {
            touched.extend([gone.subject, gone.object]);
            for link in search.links_to(gone) {
                search.stale_links.insert(link);
                reifiers.insert(link.subject);
            }
            let broken = search.take_broken_term(gone);
            reifiers.extend(broken.iter().filter(|it| it.predicate == vocab::REIFIES).map(|link| link.subject));
            pending.extend(broken);
        }
        for reifier in reifiers {
            touched.push(reifier);
            if !search.reifies_more(reifier) {
                pending.extend(search.take(reifier, |triple| triple.predicate != vocab::REIFIES));
            }
        }
    }
    touched.sort_unstable();
    touched.dedup();
    while let Some(node) = touched.pop() {
        touched.extend(search.release(node).into_iter().map(|triple| triple.object));
    }
    search.found
}

struct ReifierSearch<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    /// The reifiers and triple terms that the change points at another triple.
    redirected: FxHashSet<Id>,
    in_added: FxHashSet<Id>,
    going: FxHashSet<Triple>,
    /// The `rdf:reifies` triples that lead to a triple that goes.
    stale_links: FxHashSet<Triple>,
    found: Vec<Triple>,
}

impl ReifierSearch<'_> {
    /// Removes some of the triples of a node, and gives those that were not yet going.
    fn take(&mut self, node: Id, is_wanted: impl Fn(Triple) -> bool) -> Vec<Triple> {
        let mut triples: Vec<Triple> = self.graph.matching(Some(node), None, None).collect();
        triples.retain(|&triple| is_wanted(triple) && self.going.insert(triple));
        self.found.extend(&triples);
        triples
    }

    /// Removes a triple term that loses one of its parts, with the triples that use it, and gives them.
    fn take_broken_term(&mut self, gone: Triple) -> Vec<Triple> {
        let term = gone.subject;
        if !PARTS.contains(&gone.predicate) || self.redirected.contains(&term) {
            return Vec::new();
        }
        let mut triples: Vec<Triple> = self.staying(None, Some(term)).collect();
        self.going.extend(&triples);
        self.found.extend(&triples);
        triples.extend(self.take(term, |_| true));
        triples
    }

    fn staying(&self, subject: Option<Id>, object: Option<Id>) -> impl Iterator<Item = Triple> {
        self.graph.matching(subject, None, object).filter(|triple| !self.going.contains(triple))
    }

    /// The `rdf:reifies` triples that lead to a triple.
    fn links_to(&self, gone: Triple) -> Vec<Triple> {
        let graph = self.graph;
        let uses = |id| graph.estimate(None, None, Some(id));
        let by_object = uses(gone.object) < uses(gone.subject) && !self.terms.is_blank(gone.object);
        let (part, id) =
            if by_object { (vocab::FORM_OBJECT, gone.object) } else { (vocab::FORM_SUBJECT, gone.subject) };
        let mut links = Vec::new();
        for term in graph.subjects(part, id).filter(|term| !self.redirected.contains(term)) {
            if triple_terms::quoted_by(graph, term).is_some_and(|it| triple_terms::is_same_triple(graph, it, gone)) {
                links.extend(graph.matching(None, Some(vocab::REIFIES), Some(term)));
            }
        }
        links
    }

    /// Whether a reifier is about a triple other than those that go.
    fn reifies_more(&self, reifier: Id) -> bool {
        let is_live = |triple: Triple| triple.predicate == vocab::REIFIES && !self.stale_links.contains(&triple);
        self.redirected.contains(&reifier) || self.staying(Some(reifier), None).any(is_live)
    }

    /// Removes what is of no use any more of a node that has lost a triple.
    fn release(&mut self, node: Id) -> Vec<Triple> {
        let is_term = triple_terms::quoted_by(self.graph, node).is_some();
        let mut links: Vec<Triple> = self.graph.matching(Some(node), Some(vocab::REIFIES), None).collect();
        if !is_term && links.is_empty() {
            return Vec::new();
        }
        let is_referred_to = self.staying(None, Some(node)).next().is_some();
        let is_bare = is_term || self.staying(Some(node), None).all(|triple| triple.predicate == vocab::REIFIES);
        if is_bare && !is_referred_to && self.terms.is_blank(node) && !self.in_added.contains(&node) {
            return self.take(node, |_| true);
        }
        // A reference from elsewhere keeps its meaning: the triple is then quoted, and no longer asserted.
        if is_referred_to && !self.reifies_more(node) {
            return Vec::new();
        }
        links.retain(|&link| self.stale_links.contains(&link) && self.going.insert(link));
        self.found.extend(&links);
        links
    }
}
