//! What a graph entails under OWL 2 DL.
#![allow(unused_variables)]

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::{Ontology, Printer};
use crate::sparql::Facts;
use crate::store::{Graph, Id, Terms, Triple};

/// An ontology compiled for reasoning, and the conclusions drawn from one graph.
///
/// Every method takes that graph as it stands. After a change to it, call [`Theory::update`] if the ontology is
/// unaffected by each changed triple, and otherwise build a new theory.
#[derive(Clone)]
pub(crate) struct Theory {
    ontology: Arc<Ontology>,
}

/// What is to be explained.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Question<'a> {
    /// The root justifications of these facts.
    Facts(&'a [Triple]),
    Inconsistency,
}

/// A minimal set of assertions that entails a fact, or that is inconsistent.
#[derive(Debug, Clone)]
pub(crate) struct Justification {
    pub(crate) fact: Option<Triple>,
    pub(crate) assertions: Vec<Triple>,
}

fn missing<T>() -> Result<T> {
    Err(Error::Usage("OWL reasoning is not available".into()))
}

impl Theory {
    /// Fails with [`Error::Unsupported`] unless `ignore_unsupported`; then [`Theory::warnings`] names what is left out.
    pub(crate) fn new(
        terms: &Arc<Terms>,
        graph: &Graph,
        ontology: Arc<Ontology>,
        ignore_unsupported: bool,
        control: &Control,
    ) -> Result<Self> {
        missing()
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    /// Unknown datatypes, and axioms that were left out.
    pub(crate) fn warnings(&self) -> &[String] {
        &[]
    }

    /// Whether axioms or datatypes were left out, so that answers may be incomplete.
    pub(crate) fn is_partial(&self) -> bool {
        false
    }

    /// Catches up with a change that `graph` has already undergone, in time proportional to its effects.
    pub(crate) fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) {}

    /// Remembered until the next update.
    pub(crate) fn is_consistent(&self, graph: &Graph, control: &Control) -> Result<bool> {
        missing()
    }

    /// For each fact, whether it is entailed. An annotation or declaration is entailed if it is stored.
    pub(crate) fn entails(&self, graph: &Graph, facts: &[Triple], control: &Control) -> Result<Vec<bool>> {
        missing()
    }

    /// The logical axioms of a conclusion that are not entailed, in functional syntax.
    pub(crate) fn not_entailed(
        &self,
        graph: &Graph,
        conclusion: &Ontology,
        conclusion_graph: &Graph,
        printer: Printer<'_>,
        control: &Control,
    ) -> Result<Vec<String>> {
        missing()
    }

    /// The entailed facts of a consistent knowledge base, along with its stored triples.
    pub(crate) fn view<'a>(&'a self, graph: &'a Graph, control: &'a Control) -> impl Facts + 'a {
        View
    }

    /// Hands over each justification as it is found. Tells whether all of them were handed over.
    pub(crate) fn justify(
        &self,
        graph: &Graph,
        question: Question<'_>,
        control: &Control,
        found: &mut dyn FnMut(Justification) -> ControlFlow<()>,
    ) -> Result<bool> {
        missing()
    }

    /// A minimal set of axioms, as positions in the ontology, that links the assertions to the fact or the clash.
    pub(crate) fn axioms_for(&self, justification: &Justification, control: &Control) -> Result<Vec<usize>> {
        missing()
    }

    /// A clash of data values in plain words, if that is what these inconsistent assertions come to.
    pub(crate) fn describe_clash(
        &self,
        assertions: &[Triple],
        printer: Printer<'_>,
        control: &Control,
    ) -> Result<Option<String>> {
        missing()
    }

    /// The facts about named entities that are entailed now and no longer once `removed` is gone, beyond `removed`.
    pub(crate) fn lost_with(&self, graph: &Graph, removed: &[Triple], control: &Control) -> Result<Vec<Triple>> {
        missing()
    }
}

struct View;

impl Facts for View {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        missing()
    }
}
