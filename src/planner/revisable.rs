//! What an update or a repair may remove.

use super::options::{PlanOptions, Revise};
use super::semantics::Semantics;
use crate::error::{Error, Result};

impl PlanOptions {
    /// Says what the OWL semantics may remove. With the schema, an update may delete and insert axioms too.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let options = PlanOptions::new().revise(Revise::Schema);
    /// let plan = kb.plan("DELETE DATA { :Souring rdfs:subClassOf :SapBlight }", &options, &Control::new())?;
    /// assert_eq!(plan.outcomes(), "3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn revise(mut self, what: Revise) -> Self {
        self.revise = Some(what);
        self
    }

    /// Makes a repair leave no class unsatisfiable. It then revises the schema, unless told otherwise.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let plan = kb.plan_repair(&PlanOptions::new().coherent(true).ties(Ties::First), &Control::new())?;
    /// kb.apply(&plan)?;
    /// assert!(kb.coherence(&Control::new())?.unsatisfiable.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn coherent(mut self, coherent: bool) -> Self {
        self.coherent = coherent;
        self
    }

    pub(crate) fn revised(&self) -> Revise {
        self.revise.unwrap_or(if self.coherent { Revise::Schema } else { Revise::Assertions })
    }

    /// Whether the search for a change is one among axioms.
    pub(crate) fn searches_axioms(&self) -> bool {
        self.coherent || self.revised() != Revise::Assertions
    }

    pub(crate) fn check_revision_of_update(&self, semantics: Semantics) -> Result<()> {
        if self.coherent {
            return Err(Error::Usage("--coherent goes with a repair, not with an update".into()));
        }
        if self.searches_axioms() && semantics.criteria().is_none() {
            return Err(Error::Usage(format!(
                "--revise goes with the OWL semantics that choose, not with {semantics}"
            )));
        }
        Ok(())
    }
}
