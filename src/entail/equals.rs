//! Names that stand for the same individual without being asserted to.

use owlrev_reasoner::model::{Axiom, Signature};
use owlrev_reasoner::{Reasoner, Schema, Scope, UniqueNames};
use rustc_hash::FxHashSet;

use super::justify::Justification;
use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::owl::Printer;
use crate::store::{Graph, Id, Triple};

impl Theory {
    /// Adds pairs of names that are inferred to be the same. Those found before an error are left in `pairs`.
    pub(crate) fn inferred_equal(&self, graph: &Graph, control: &Control, pairs: &mut Vec<(Id, Id)>) -> Result<()> {
        if self.ontology().has_unique_names() {
            return Ok(());
        }
        let links = || self.ontology().asserted_links(&self.terms, graph);
        self.add_unlinked_equals(&mut self.scope(graph, control)?, links, pairs)
    }

    /// The pairs of names that a change makes equal without asserting it.
    pub(crate) fn newly_equal(
        &self,
        graph: &Graph,
        removed: &[Triple],
        added: &[Triple],
        control: &Control,
    ) -> Result<Vec<(Id, Id)>> {
        let mut pairs = Vec::new();
        if self.ontology().has_unique_names() {
            return Ok(pairs);
        }
        if removed.is_empty() {
            let added: Graph = added.iter().copied().collect();
            let new_links = added.matching(None, Some(Id::SAME_AS), None).map(|it| (it.subject, it.object));
            let links = || self.ontology().asserted_links(&self.terms, graph).linking(new_links);
            self.add_unlinked_equals(&mut self.scope_with(graph, &added, control)?, links, &mut pairs)?;
        } else {
            let (after, theory) = self.changed(graph, removed, added);
            theory.inferred_equal(&after, control, &mut pairs)?;
        }
        let facts: Vec<Triple> = pairs.iter().map(|&(one, other)| Triple::new(one, Id::SAME_AS, other)).collect();
        let were_equal = self.scope(graph, control)?.entails(&facts)?;
        Ok(pairs.into_iter().zip(were_equal).filter(|(_, was_equal)| !was_equal).map(|(pair, _)| pair).collect())
    }

    /// A conflict in plain words, if it would be none without unique names.
    pub(super) fn describe_confusion(
        &self,
        assertions: &[Triple],
        printer: Printer<'_>,
        control: &Control,
    ) -> Result<Option<String>> {
        let ontology = self.ontology();
        let Some(links) = &ontology.signature.unique_names else { return Ok(None) };
        let graph: Graph = assertions.iter().copied().collect();
        let mut assertions = assertions.to_vec();
        assertions.sort_unstable();
        let linking = self.axioms_for(&Justification { fact: None, assertions }, control)?;
        let axioms: Vec<Axiom> = linking.into_iter().map(|position| ontology.axioms[position].clone()).collect();
        let mut signature = Signature { unique_names: None, ..ontology.signature.clone() };
        signature.complex.retain(|&main, _| graph.contains(main));
        signature.individuals.clear();
        let schema = Schema { axioms: &axioms, signature: &signature, ..self.schema() };
        let (reasoner, _) = Reasoner::new(schema, &graph, control.interrupt())?;
        let mut scope = reasoner.scope(&graph, control.interrupt())?;
        if !scope.is_consistent()? {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        self.add_unlinked_equals(&mut scope, || links.clone(), &mut pairs)?;
        let Some(&(one, other)) = pairs.first() else {
            return Ok(Some("some names would have to be the same individual, but names are unique".into()));
        };
        let [one, other] = [one, other].map(|id| printer.prefixes.term(printer.terms, id));
        Ok(Some(format!("{one} and {other} would be the same individual, but names are unique")))
    }

    /// Pairs the first name of each group of equals with one name of each other linked part of it.
    fn add_unlinked_equals(
        &self,
        scope: &mut Scope<'_>,
        links: impl FnOnce() -> UniqueNames,
        pairs: &mut Vec<(Id, Id)>,
    ) -> Result<()> {
        let links = std::cell::LazyCell::new(links);
        Ok(scope.equals(|mut group| {
            let mut seen = FxHashSet::default();
            group.retain(|&id| self.terms.iri(id).is_some() && seen.insert(links.identity(id)));
            pairs.extend(group.iter().skip(1).map(|&other| (group[0], other)));
        })?)
    }
}
