//! What an explanation consists of.

use std::fmt;

use owlrev_reasoner::model;

use crate::api::fact::{Fact, Names};

/// An axiom of the schema. It displays in OWL functional syntax with prefixed names.
#[derive(Clone, Copy)]
pub struct Axiom<'a> {
    pub(super) names: Names<'a>,
    pub(super) axiom: &'a model::Axiom,
}

impl Axiom<'_> {
    /// In OWL functional syntax with full IRIs.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// let conflict = kb.check(&Control::new())?.conflict.unwrap();
    /// assert!(conflict.axioms[0].canonical().starts_with("DisjointClasses(<http://example.org/"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn canonical(&self) -> String {
        self.names.in_full(|printer| printer.functional_axiom(self.axiom))
    }

    /// In Manchester syntax with prefixed names.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// let conflict = kb.check(&Control::new())?.conflict.unwrap();
    /// assert!(conflict.axioms[0].manchester().contains(":Retired"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn manchester(&self) -> String {
        self.names.printer().manchester_axiom(self.axiom)
    }
}

impl fmt::Display for Axiom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names.printer().functional_axiom(self.axiom))
    }
}

impl fmt::Debug for Axiom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Axiom").field(&self.canonical()).finish()
    }
}

/// A minimal set of assertions that entails a fact, or is inconsistent, with a minimal set of axioms that link them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Justification<'a> {
    /// The fact that follows, or `None` for an inconsistency.
    pub fact: Option<Fact<'a>>,
    /// The assertions. There are none if the schema alone is enough.
    pub assertions: Vec<Fact<'a>>,
    /// The axioms.
    pub axioms: Vec<Axiom<'a>>,
    /// A clash of data values in plain words, where that is what an inconsistency comes to.
    pub clash: Option<String>,
}

/// How a search for justifications ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explained {
    /// Whether there was anything to explain: some fact is entailed, or the knowledge base is inconsistent.
    pub entailed: bool,
    /// Whether every justification was handed over, rather than the search being stopped.
    pub complete: bool,
    /// Things to know about the answer, such as which facts are not entailed.
    pub warnings: Vec<String>,
}
