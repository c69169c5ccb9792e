//! Unique names as a part of the schema, with the exceptions that `owl:sameAs` makes.

use owlrev_reasoner::UniqueNames;

use super::ontology::{Meaning, Ontology};
use crate::store::{Graph, Id, Terms, Triple, vocab};

impl Ontology {
    pub(crate) fn has_unique_names(&self) -> bool {
        self.signature.unique_names.is_some()
    }

    /// Unique names, but for those that the assertions of the graph link.
    pub(crate) fn asserted_links(&self, terms: &Terms, graph: &Graph) -> UniqueNames {
        UniqueNames::default().linking(self.links(terms, graph.matching(None, Some(vocab::SAME_AS), None)))
    }

    /// This ontology with the names linked that some inserted assertions link, if that changes it.
    pub(crate) fn linked_by(&self, terms: &Terms, inserted: &[Triple]) -> Option<Self> {
        let names = self.signature.unique_names.as_ref()?;
        let mut links = self.links(terms, inserted.iter().copied());
        links.retain(|&(one, other)| names.identity(one) != names.identity(other));
        if links.is_empty() {
            return None;
        }
        let mut linked = self.clone();
        linked.signature.unique_names = Some(names.linking(links));
        Some(linked)
    }

    fn links(&self, terms: &Terms, triples: impl Iterator<Item = Triple>) -> Vec<(Id, Id)> {
        let is_link = |it: &Triple| it.predicate == vocab::SAME_AS && self.meaning(terms, *it) == Meaning::Assertion;
        triples.filter(is_link).map(|triple| (triple.subject, triple.object)).collect()
    }
}
