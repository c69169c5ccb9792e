//! Consistency, what was loaded, and what was ignored.

use std::ops::ControlFlow;

use super::explain::Justification;
use super::fact::Fact;
use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::stack::on_large_stack;
use crate::syntax::Format;

/// A document that was loaded.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded<'a> {
    /// Its path, or the name that it was given.
    pub name: &'a str,
    /// The format that it was read in.
    pub format: Format,
    /// The number of triples that it held when it was loaded.
    pub triples: usize,
    /// Whether it was reached only through an import, and so is read-only.
    pub is_import: bool,
}

/// The state of a knowledge base under OWL 2 DL.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Check<'a> {
    /// Whether it has a model.
    pub consistent: bool,
    /// One minimal conflict, if it is inconsistent.
    pub conflict: Option<Justification<'a>>,
    /// The number of logical axioms in the schema.
    pub axioms: usize,
    /// The triples that have no logical meaning and are no annotations. They are kept when it is saved.
    pub ignored: Vec<Fact<'a>>,
    /// The axioms outside OWL 2 DL that no assertion wakes, each after the reason why it is outside.
    pub dormant: Vec<String>,
    /// Things to know about the answer, such as the axioms that were left out.
    pub warnings: Vec<String>,
    /// An update for [`Semantics::Plain`](crate::Semantics::Plain) that ends that conflict by correcting a value.
    pub mend: Option<String>,
}

impl KnowledgeBase {
    /// The documents that were loaded, imports included.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert_eq!(kb.documents().next().unwrap().format, Format::Turtle);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn documents(&self) -> impl Iterator<Item = Loaded<'_>> {
        self.inner.documents.iter().map(|document| Loaded {
            name: document.name(),
            format: document.format(),
            triples: document.len(),
            is_import: document.is_import(),
        })
    }

    /// Whether the knowledge base is consistent under OWL 2 DL, and which triples that reading ignores.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// assert!(!kb.check(&Control::new())?.consistent);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self, control: &Control) -> Result<Check<'_>> {
        let mut conflict = None;
        let explained = self.explain_inconsistency(control, |found| {
            conflict = Some(found);
            ControlFlow::Break(())
        })?;
        let ontology = self.state().ontology(control)?;
        let assertions: Vec<_> = conflict.iter().flat_map(|it| &it.assertions).map(Fact::triple).collect();
        let mend = on_large_stack(|| self.inner.mend_of(self.state().theory(control)?, &assertions, control))?;
        Ok(Check {
            mend,
            consistent: !explained.entailed,
            conflict,
            axioms: ontology.axioms.len(),
            ignored: self.names().facts(&ontology.ignored).collect(),
            dormant: self.state().theory(control)?.dormant(),
            warnings: explained.warnings,
        })
    }
}
