use crate::control::Control;
use crate::error::Result;
use crate::plan::Revision;
use crate::store::{Graph, Prefixes, Terms, Triple};

/// The knowledge base as it stands before a step.
#[derive(Clone, Copy)]
pub(crate) struct UpdateTarget<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) graph: &'a Graph,
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) is_protected: &'a dyn Fn(Triple) -> bool,
    pub(crate) control: &'a Control,
}

impl UpdateTarget<'_> {
    pub(super) fn show(&self, triple: Triple) -> String {
        self.prefixes.triple(self.terms, triple)
    }

    /// Visits the items, and stops soon after a time-out or a cancellation.
    pub(super) fn visit_each<T>(&self, items: impl IntoIterator<Item = T>, mut visit: impl FnMut(T)) -> Result<()> {
        for (index, item) in items.into_iter().enumerate() {
            if index % 256 == 0 {
                self.control.check()?;
            }
            visit(item);
        }
        Ok(())
    }

    /// The revision, or a refusal if it removes something protected.
    pub(super) fn respecting_protection(&self, revision: Revision) -> Revision {
        match revision.shared.remove.iter().find(|&&triple| (self.is_protected)(triple)) {
            Some(&triple) => Revision::obstructed(
                &[triple],
                format!("this would remove {}, which is protected or lies in an imported file", self.show(triple)),
            ),
            None => revision,
        }
    }
}

pub(super) fn schema_refusal(triple: &str) -> String {
    format!("{triple} is part of the schema, which only --semantics outcut, incut and plain can change")
}
