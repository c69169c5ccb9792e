//! Unsatisfiable classes, empty properties and lost subsumptions, as text and as JSON.

use std::fmt;

use serde::Serialize;

use super::page::{Page, Tone, counted, grouped};
use crate::api::{Coherence, Fact};

const SHOWN: usize = 20;
const SHOWN_LOSSES: usize = 3;

#[derive(Serialize)]
pub(crate) struct CoherenceJson<'a> {
    unsatisfiable: &'a [String],
    roots: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    empty_properties: Option<&'a [String]>,
}

impl Coherence {
    /// `has_properties` tells whether those were looked at.
    pub(crate) fn json(&self, has_properties: bool) -> CoherenceJson<'_> {
        let empty_properties = has_properties.then_some(&self.empty_properties[..]);
        CoherenceJson { unsatisfiable: &self.unsatisfiable, roots: &self.roots, empty_properties }
    }

    /// It prints nothing if all is well.
    pub(crate) fn show(&self, page: &mut Page<'_>) -> fmt::Result {
        let [roots, heirs, properties] = &self.shown;
        if !roots.is_empty() {
            let count = self.unsatisfiable.len();
            let noun = if count == 1 { "class" } else { "classes" };
            page.line(0, Tone::Notice, format_args!("{} unsatisfiable {noun}:", grouped(count)))?;
            list(page, roots, " (root)")?;
            list(page, heirs, "")?;
            let advice =
                "See why with `owlrev explain --unsatisfiable`, and mend them with `owlrev repair --coherent`.";
            page.line(0, Tone::Aside, advice)?;
        }
        if !properties.is_empty() {
            let noun = if properties.len() == 1 { "property" } else { "properties" };
            page.line(0, Tone::Notice, format_args!("{} empty {noun}:", grouped(properties.len())))?;
            list(page, properties, "")?;
        }
        Ok(())
    }
}

fn list(page: &mut Page<'_>, names: &[String], remark: &str) -> fmt::Result {
    let shown = page.shown(names.len(), SHOWN);
    for name in &names[..shown] {
        page.line(2, Tone::Plain, format_args!("{name}{remark}"))?;
    }
    page.left_out(2, names.len() - shown)
}

pub(crate) fn show_lost_subsumptions(page: &mut Page<'_>, indent: usize, lost: Option<Vec<Fact<'_>>>) -> fmt::Result {
    let Some(lost) = lost else {
        return page.line(indent, Tone::Aside, "the subsumptions that are lost were not counted");
    };
    if lost.is_empty() {
        return page.line(indent, Tone::Aside, "no other subsumption is lost");
    }
    page.line(indent, Tone::Notice, format_args!("also loses {}:", counted(lost.len(), "subsumption")))?;
    let shown = page.shown(lost.len(), SHOWN_LOSSES);
    let mut lines: Vec<String> = lost[..shown].iter().map(ToString::to_string).collect();
    lines.sort_unstable();
    for line in lines {
        page.line(indent + 2, Tone::Plain, line)?;
    }
    page.left_out(indent + 2, lost.len() - shown)
}
