//! The triples that belong to an axiom besides its main one.

use rustc_hash::FxHashSet;

use super::ontology::{Form, Ontology};
use super::orphans::orphans;
use super::triple_kind::{DEMANDS, characteristic};
use crate::store::{Graph, Id, Terms, Triple, vocab};

/// The predicates that state an axiom about an expression, and are no part of it.
const STATING: [Id; 10] = [
    vocab::SUB_CLASS_OF,
    vocab::EQUIVALENT_CLASS,
    vocab::DISJOINT_WITH,
    vocab::HAS_KEY,
    vocab::SUB_PROPERTY_OF,
    vocab::EQUIVALENT_PROPERTY,
    vocab::PROPERTY_DISJOINT_WITH,
    vocab::PROPERTY_CHAIN_AXIOM,
    vocab::DOMAIN,
    vocab::RANGE,
];

fn states_axiom(triple: Triple) -> bool {
    STATING.contains(&triple.predicate) || (triple.predicate == vocab::TYPE && characteristic(triple.object).is_some())
}

impl Ontology {
    /// The triples of an axiom's expressions and annotations, whether or not others share them.
    pub(crate) fn parts_of_axiom(&self, terms: &Terms, graph: &Graph, main: Triple) -> Vec<Triple> {
        self.gather_parts(terms, graph, &[main], |_, _| true)
    }

    /// The other triples that go with these axioms. An expression stays if what remains uses it, or if it is `reused`.
    pub(crate) fn remains_of_axioms(
        &self,
        terms: &Terms,
        graph: &Graph,
        mains: &[Triple],
        reused: &FxHashSet<Id>,
    ) -> Vec<Triple> {
        self.gather_parts(terms, graph, mains, |node, going| {
            let about = graph.matching(Some(node), None, None).filter(|&triple| states_axiom(triple));
            !reused.contains(&node) && graph.matching(None, None, Some(node)).chain(about).all(|it| going.contains(&it))
        })
    }

    /// The main triple of each annotated axiom, with the values that it has for an annotation property.
    pub(crate) fn axioms_annotated_with(&self, terms: &Terms, graph: &Graph, property: Id) -> Vec<(Triple, Id)> {
        let mut found = Vec::new();
        for &main in &self.sources {
            if self.form(main.subject) == Some(Form::Statement) {
                found.extend(graph.objects(main.subject, property).map(|value| (main, value)));
            }
            let is_outermost = |node: Id| graph.contains(Triple::new(node, vocab::ANNOTATED_PROPERTY, main.predicate));
            let annotations = orphans(terms, graph, &[main], &[]).into_iter();
            let own = annotations.filter(|triple| triple.predicate == property && is_outermost(triple.subject));
            found.extend(own.map(|triple| (main, triple.object)));
        }
        found
    }

    fn gather_parts(
        &self,
        terms: &Terms,
        graph: &Graph,
        mains: &[Triple],
        may_go: impl Fn(Id, &FxHashSet<Triple>) -> bool,
    ) -> Vec<Triple> {
        let mut going: FxHashSet<Triple> = mains.iter().copied().collect();
        let mut parts = orphans(terms, graph, mains, &[]);
        parts.extend(mains.iter().flat_map(|&main| self.beside(graph, main)));
        parts.retain(|&part| going.insert(part));
        let mut pending: Vec<Id> = mains.iter().chain(&parts).flat_map(|it| [it.subject, it.object]).collect();
        while let Some(node) = pending.pop() {
            let is_syntax = terms.is_blank(node) && self.form(node).is_some_and(|form| form != Form::Header);
            if !is_syntax || !may_go(node, &going) {
                continue;
            }
            for triple in graph.matching(Some(node), None, None) {
                if !states_axiom(triple) && going.insert(triple) {
                    parts.push(triple);
                    pending.push(triple.object);
                }
            }
        }
        parts
    }

    /// The other triples of an axiom that have the subject of its main one, which may be a name.
    fn beside(&self, graph: &Graph, main: Triple) -> Vec<Triple> {
        let belongs = |triple: &Triple| match main.predicate {
            _ if self.form(main.subject) == Some(Form::Statement) => true,
            vocab::TYPE => triple.predicate == vocab::MEMBERS && characteristic(main.object).is_none(),
            vocab::ON_DATATYPE => triple.predicate == vocab::WITH_RESTRICTIONS,
            vocab::ON_PROPERTY => {
                DEMANDS.contains(&triple.predicate)
                    || matches!(triple.predicate, vocab::ON_CLASS | vocab::ON_DATA_RANGE)
                    || (triple.predicate, triple.object) == (vocab::TYPE, vocab::RESTRICTION)
            }
            _ => false,
        };
        graph.matching(Some(main.subject), None, None).filter(belongs).collect()
    }
}
