//! Classes and properties that can have no member.

use owlrev_reasoner::{empty_properties, root_groups};

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Graph, Id};

impl Theory {
    /// The named classes but `owl:Nothing`, sorted.
    pub(crate) fn named_classes(&self) -> Vec<Id> {
        let classes = self.ontology().signature.classes.iter().copied();
        let mut named: Vec<Id> = classes.filter(|&it| it != Id::NOTHING && it != Id::THING).collect();
        named.sort_unstable();
        named
    }

    /// Sorted. In an inconsistent knowledge base that is every class.
    pub(crate) fn unsatisfiable(&self, graph: &Graph, control: &Control) -> Result<Vec<Id>> {
        let classes = self.named_classes();
        if !self.is_consistent(graph, control)? {
            return Ok(classes);
        }
        self.admit_names(graph, &classes)?;
        control.stage("looking for unsatisfiable classes");
        Ok(self.reasoner.schema_scope(graph, control.interrupt()).unsatisfiable(classes)?)
    }

    /// Those of the unsatisfiable classes that do not merely inherit that, sorted.
    pub(crate) fn roots(&self, unsatisfiable: &[Id]) -> Vec<Id> {
        let mut roots = root_groups(&self.ontology().axioms, unsatisfiable).concat();
        roots.sort_unstable();
        roots
    }

    /// The properties of a consistent knowledge base that can relate nothing.
    pub(crate) fn empty_properties(&self, graph: &Graph, control: &Control) -> Result<Vec<Id>> {
        let signature = &self.ontology().signature;
        self.admit_names(
            graph,
            &Vec::from_iter(signature.object_properties.union(&signature.data_properties).copied()),
        )?;
        control.stage("looking for empty properties");
        Ok(empty_properties(self.schema(), graph, control.interrupt())?)
    }
}
