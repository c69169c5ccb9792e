//! Sorts the schema triples of a filled template into whole axioms and the rest.

use owlrev_reasoner::Thesis;
use owlrev_reasoner::model::{Axiom, Class};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::entail::AxiomTable;
use crate::error::Result;
use crate::owl::{Meaning, Ontology};
use crate::store::{Graph, Id, Terms, Triple, vocab};

#[derive(Default)]
pub(super) struct AxiomRequest {
    /// The main triple of each axiom, with what it says.
    pub(super) axioms: Vec<(Triple, Vec<Axiom>)>,
    /// The other triples of each.
    pub(super) parts: FxHashMap<Triple, Vec<Triple>>,
    pub(super) declarations: Vec<Triple>,
    /// The triples of axioms that are stated already in other triples.
    pub(super) restated: Vec<Triple>,
    /// The triples that belong to no whole axiom of the request.
    pub(super) fragments: Vec<Triple>,
}

impl AxiomRequest {
    /// The ontology and the table are those of `graph`. A triple that it lacks is read on its own.
    pub(super) fn sort(
        terms: &Terms,
        ontology: &Ontology,
        table: &AxiomTable,
        graph: &Graph,
        triples: &[Triple],
    ) -> Result<Self> {
        let mut request = Self::default();
        let mut taken = FxHashSet::default();
        for &triple in triples {
            let (Some(main), Some(first)) = (table.representative(triple), table.position(triple)) else { continue };
            let parts = ontology.parts_of_axiom(terms, graph, triple);
            taken.extend(parts.iter().copied().chain([triple]));
            if main == triple {
                request.parts.insert(main, parts);
            } else {
                request.restated.extend(parts.into_iter().chain([triple]));
            }
            let count = ontology.sources[first..].iter().take_while(|&&source| source == triple).count();
            request.axioms.push((main, ontology.axioms[first..first + count].to_vec()));
        }
        for &triple in triples.iter().filter(|triple| !taken.contains(triple)) {
            if ontology.meaning(terms, triple) == Meaning::Declaration {
                request.declarations.push(triple);
                continue;
            }
            match ontology.read_claim(terms, graph, triple)? {
                Some((claim, _)) if !claim.axioms.is_empty() => request.axioms.push((triple, claim.axioms)),
                _ => request.fragments.push(triple),
            }
        }
        request.axioms.sort_unstable();
        request.axioms.dedup_by_key(|(main, _)| *main);
        Ok(request)
    }

    /// Leaves out what a pattern such as `:A rdfs:subClassOf ?b` matches in any ontology, unless nothing else is left.
    pub(super) fn without_tautologies(mut self) -> Self {
        let is_tautology = |&(Triple { subject, predicate, object }, _): &(Triple, Vec<Axiom>)| match predicate {
            vocab::SUB_CLASS_OF => subject == object || subject == Id::NOTHING || object == Id::THING,
            vocab::SUB_PROPERTY_OF => {
                subject == object
                    || matches!(subject, Id::BOTTOM_OBJECT_PROPERTY | Id::BOTTOM_DATA_PROPERTY)
                    || matches!(object, Id::TOP_OBJECT_PROPERTY | Id::TOP_DATA_PROPERTY)
            }
            vocab::EQUIVALENT_CLASS | vocab::EQUIVALENT_PROPERTY => subject == object,
            _ => false,
        };
        if !self.axioms.iter().all(is_tautology) {
            self.axioms.retain(|axiom| !is_tautology(axiom));
        }
        self
    }

    pub(super) fn theses(&self) -> impl Iterator<Item = (Triple, Thesis)> {
        self.axioms.iter().map(|(main, axioms)| (*main, Thesis::Axioms(axioms.clone())))
    }
}

/// The axiom that a triple about two named classes states.
pub(super) fn subsumption(triple: Triple) -> Axiom {
    Axiom::SubClassOf(Class::Named(triple.subject), Class::Named(triple.object))
}
