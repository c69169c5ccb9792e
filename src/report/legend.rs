//! Reports with labels for their opaque names, and the exact names below.

use std::fmt;

use super::page::{Page, Tone};
use crate::api::Labeller;

impl Page<'_> {
    /// Writes with labels, and then lists the exact names.
    pub(crate) fn with_legend(
        &mut self,
        labeller: &Labeller<'_>,
        fill: impl FnOnce(&mut Page<'_>) -> fmt::Result,
    ) -> fmt::Result {
        self.reworded(&|line| labeller.reword(line), fill)?;
        self.legend(labeller)
    }

    pub(crate) fn legend(&mut self, labeller: &Labeller<'_>) -> fmt::Result {
        let legend = labeller.legend();
        if legend.is_empty() {
            return Ok(());
        }
        self.gap()?;
        self.line(0, Tone::Aside, "Names:")?;
        for (label, name) in legend {
            self.reworded(&|name| format!("{label} is {name}"), |page| page.line(2, Tone::Aside, name))?;
        }
        Ok(())
    }
}
