//! Writes a whole document in one of the OWL syntaxes.

use crate::control::Control;
use crate::error::Result;
use crate::store::{Prefixes, Triple};
use crate::syntax::axioms::{self, Kinds};
use crate::syntax::format::Format;
use crate::syntax::functional;
use crate::syntax::manchester;
use crate::syntax::owlxml;
use crate::syntax::writing::layout;
use crate::syntax::writing::names::{self, Labels, Names};

/// How many of the triples that cannot be written are named.
const EXAMPLES: usize = 10;

pub(crate) struct OwlDocument {
    pub(crate) text: String,
    reading: axioms::Reading,
}

impl OwlDocument {
    pub(crate) fn new(
        kinds: &Kinds<'_>,
        prefixes: &Prefixes,
        mut triples: Vec<Triple>,
        format: Format,
        control: &Control,
    ) -> Result<Self> {
        let prefixes = names::portable(prefixes);
        let labels = Labels::default();
        let names = Names { terms: kinds.terms, prefixes: &prefixes, labels: &labels, base: None };
        layout::sort(kinds.terms, &mut triples);
        let reading = axioms::read(kinds, &triples, None, control)?;
        let text = match format {
            Format::OwlXml => owlxml::document(names, &reading)?,
            Format::Manchester => manchester::document(names, kinds, &reading),
            _ => functional::document(names, &reading),
        };
        Ok(Self { text, reading })
    }

    /// The triples that the text is meant to give when it is read.
    pub(crate) fn intended(&self, kinds: &Kinds<'_>) -> Result<Vec<Triple>> {
        let mapped = axioms::triples_of(kinds.terms, self.reading.header, None, &self.reading.statements);
        mapped.map(|(triples, _)| triples).map_err(|fault| fault.located("the output", ""))
    }

    /// Says which axioms the OWL API will not read from the text, if there are any.
    pub(crate) fn portability_notice(&self, kinds: &Kinds<'_>, prefixes: &Prefixes, format: Format) -> Option<String> {
        if format != Format::Manchester {
            return None;
        }
        let names = Names { terms: kinds.terms, prefixes, labels: &Labels::default(), base: None };
        manchester::portability_notice(names, &self.reading.statements)
    }

    /// Names the triples that the text lacks, if there are any.
    pub(crate) fn omissions(&self, kinds: &Kinds<'_>, prefixes: &Prefixes, format: Format) -> Option<String> {
        let leftovers = Some(&self.reading.leftovers).filter(|leftovers| !leftovers.is_empty())?;
        let mut lines: Vec<_> =
            leftovers.iter().take(EXAMPLES).map(|&triple| prefixes.triple(kinds.terms, triple)).collect();
        lines.extend((leftovers.len() > EXAMPLES).then(|| format!("and {} more", leftovers.len() - EXAMPLES)));
        let count = if leftovers.len() == 1 { "1 triple".into() } else { format!("{} triples", leftovers.len()) };
        Some(format!(
            "{} has no axiom for {count} (Turtle holds everything):\n  {}",
            format.title(),
            lines.join("\n  ")
        ))
    }
}
