//! Classes and properties that can have no member.

use std::time::Duration;

use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::stack::on_large_stack;
use crate::store::Id;

/// A plain check looks for unsatisfiable classes only in a schema of at most this size, and for at most this long.
const SMALL_SCHEMA: usize = 2_000;
const GLANCE: Duration = Duration::from_millis(250);

/// The classes and properties that can have no member. Each list is of names in N-Triples syntax, and is sorted.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Coherence {
    /// The unsatisfiable classes. In an inconsistent knowledge base that is all of them.
    pub unsatisfiable: Vec<String>,
    /// Those of them that do not merely inherit it from a stated superclass or successor. Mend these first.
    pub roots: Vec<String>,
    /// The properties that can relate nothing. None is listed for an inconsistent knowledge base.
    pub empty_properties: Vec<String>,
    /// The roots, the other classes and the properties, as people read them.
    pub(crate) shown: [Vec<String>; 3],
}

impl KnowledgeBase {
    /// Finds the unsatisfiable classes and the empty properties.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// assert_eq!(kb.coherence(&Control::new())?.roots, ["<http://example.org/Budding>"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn coherence(&self, control: &Control) -> Result<Coherence> {
        self.find_coherence(true, control)
    }

    /// The unsatisfiable classes alone, if they are cheap to find.
    #[cfg(any(feature = "cli", feature = "server"))]
    pub(crate) fn coherence_at_a_glance(&self, control: &Control) -> Result<Option<Coherence>> {
        if self.state().ontology(control)?.axioms.len() > SMALL_SCHEMA {
            return Ok(None);
        }
        match self.find_coherence(false, &control.within(GLANCE)) {
            Err(Error::TimedOut | Error::Limit(_) | Error::Unsupported(_)) => Ok(None),
            found => found.map(Some),
        }
    }

    fn find_coherence(&self, with_properties: bool, control: &Control) -> Result<Coherence> {
        on_large_stack(|| {
            let theory = self.state().theory(control)?;
            let graph = self.inner.dataset.union();
            let classes = theory.unsatisfiable(graph, control)?;
            let roots = theory.roots(&classes);
            let heirs: Vec<Id> = classes.iter().copied().filter(|class| roots.binary_search(class).is_err()).collect();
            let mut properties = Vec::new();
            if with_properties && theory.is_consistent(graph, control)? {
                properties = theory.empty_properties(graph, control)?;
            }
            let in_full = |ids: &[Id]| sorted(ids, |id| self.inner.terms.get(id).to_string());
            Ok(Coherence {
                unsatisfiable: in_full(&classes),
                roots: in_full(&roots),
                empty_properties: in_full(&properties),
                shown: [&roots, &heirs, &properties]
                    .map(|ids| sorted(ids, |id| self.inner.prefixes.term(&self.inner.terms, id))),
            })
        })
    }
}

fn sorted(ids: &[Id], name: impl Fn(Id) -> String) -> Vec<String> {
    let mut names: Vec<String> = ids.iter().copied().map(name).collect();
    names.sort_unstable();
    names
}
