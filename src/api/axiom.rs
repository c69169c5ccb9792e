//! An axiom, and the ways to write it.

use std::fmt;

use owlrev_reasoner::model;

use super::fact::Names;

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
