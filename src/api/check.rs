//! Consistency, what was loaded, and what was ignored.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::explain::Justification;
use super::fact::Fact;
use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::stack::on_large_stack;
use crate::store::{Id, Triple};
use crate::syntax::Format;

/// Equalities that take a search get this long, or a quarter of the time that consistency took.
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

const CUT_SHORT: &str =
    "the search for individuals that are the same was cut short; a query for ?x owl:sameAs ?y finds them all";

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
    /// `owl:sameAs` facts that join the names which are inferred, and not asserted, to be the same individual.
    pub inferred_same: Vec<Fact<'a>>,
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
        let start = Instant::now();
        let mut conflict = None;
        let mut explained = self.explain_inconsistency(control, |found| {
            conflict = Some(found);
            ControlFlow::Break(())
        })?;
        let ontology = self.state().ontology(control)?;
        let assertions: Vec<_> = conflict.iter().flat_map(|it| &it.assertions).map(Fact::triple).collect();
        let mend = on_large_stack(|| self.inner.mend_of(self.state().theory(control)?, &assertions, control))?;
        let mut inferred_same = Vec::new();
        if !explained.entailed {
            let patience = LEAST_PATIENCE.max(start.elapsed() / 4);
            inferred_same = self.inferred_same(patience, control, &mut explained.warnings)?;
        }
        Ok(Check {
            inferred_same,
            mend,
            consistent: !explained.entailed,
            conflict,
            axioms: ontology.axioms.len(),
            ignored: self.names().facts(&ontology.ignored).collect(),
            dormant: self.state().theory(control)?.dormant(),
            warnings: explained.warnings,
        })
    }

    fn inferred_same(
        &self,
        patience: Duration,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Fact<'_>>> {
        let theory = self.state().theory(control)?;
        let limited = control.clone().with_timeout(patience);
        let mut pairs = Vec::new();
        match on_large_stack(|| theory.inferred_equal(self.inner.dataset.union(), &limited, &mut pairs)) {
            Err(Error::TimedOut | Error::Limit(_)) => warnings.push(CUT_SHORT.into()),
            result => result?,
        }
        Ok(pairs.into_iter().map(|(one, other)| self.names().fact(Triple::new(one, Id::SAME_AS, other))).collect())
    }
}
