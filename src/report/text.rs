//! Justifications, verdicts and query answers as text.

use std::fmt;

use oxrdf::TermRef;
use oxrdf::vocab::{rdf, xsd};

use super::page::{Page, Style, Tone};
use crate::api::{Answer, Justification, Verdict};

/// A longer cell does not widen its column.
const MAX_COLUMN_WIDTH: usize = 80;

impl Justification<'_> {
    pub(crate) fn show(&self, page: &mut Page<'_>, indent: usize) -> fmt::Result {
        let is_of_axioms = self.assertions.is_empty() && self.concluded.is_some();
        if is_of_axioms && self.axioms.is_empty() {
            page.line(indent, Tone::Plain, "it holds in every ontology")?;
        } else if self.assertions.is_empty() && !is_of_axioms {
            page.line(indent, Tone::Plain, "no assertion is needed")?;
        }
        for assertion in &self.assertions {
            page.line(indent, Tone::Plain, page.fact(assertion))?;
        }
        for step in &self.argument {
            let axiom = step.axiom().manchester();
            if is_of_axioms {
                page.line(indent, Tone::Plain, axiom)?;
            } else {
                page.line(indent + 2, Tone::Aside, format_args!("by {axiom}"))?;
            }
            if let Some(part) = step.part() {
                let indent = if is_of_axioms { indent + 4 } else { indent + 5 };
                page.line(indent, Tone::Notice, format_args!("what matters: {}", part.manchester()))?;
            }
        }
        if let Some(clash) = &self.clash {
            page.line(indent, Tone::Notice, clash)?;
        }
        Ok(())
    }
}

impl fmt::Display for Justification<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = Style { colour: false, full: f.alternate() };
        self.show(&mut Page::new(f, style), 0)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = Page::new(f, Style::default());
        page.line(0, Tone::Plain, if self.entailed { "Entailed." } else { "Not entailed:" })?;
        for missing in &self.shortened {
            page.line(2, Tone::Plain, missing)?;
        }
        Ok(())
    }
}

impl Answer {
    fn short(&self, term: TermRef<'_>) -> String {
        match term {
            TermRef::NamedNode(iri) => self.prefixes.shorten(iri.as_str()),
            TermRef::Literal(literal)
                if literal.datatype() == xsd::INTEGER && literal.value().parse::<i128>().is_ok() =>
            {
                literal.value().into()
            }
            TermRef::Literal(literal) if ![xsd::STRING, rdf::LANG_STRING].contains(&literal.datatype()) => {
                let lexical = oxrdf::LiteralRef::new_simple_literal(literal.value());
                format!("{lexical}^^{}", self.prefixes.shorten(literal.datatype().as_str()))
            }
            _ => term.to_string(),
        }
    }
}

impl Answer {
    /// The rows as a table, which may go on from an earlier one with these widths. With `None` it starts with a heading.
    pub(crate) fn table(&self, widths: &mut Option<Vec<usize>>) -> String {
        Page::render(Style::default(), |page| self.show(page, widths))
    }

    fn show(&self, page: &mut Page<'_>, widths: &mut Option<Vec<usize>>) -> fmt::Result {
        if let Some(answer) = self.as_bool() {
            return page.line(0, Tone::Plain, answer);
        }
        let cells = |row: Vec<Option<_>>| row.into_iter().map(|term| term.map(|it| self.short(it)).unwrap_or_default());
        let rows = self.term_rows().map(|row| cells(row).collect::<Vec<_>>());
        if self.is_graph() {
            for row in rows {
                page.line(0, Tone::Plain, format_args!("{} .", row.join(" ")))?;
            }
            return Ok(());
        }
        let heading = widths.is_none().then(|| self.variables().iter().map(|name| format!("?{name}")).collect());
        let table: Vec<Vec<_>> = heading.into_iter().chain(rows).collect();
        let widths = widths.get_or_insert_with(|| vec![0; self.variables().len()]);
        for (column, width) in widths.iter_mut().enumerate() {
            let needed = table.iter().map(|row| row[column].chars().count());
            *width = needed.filter(|&needed| needed <= MAX_COLUMN_WIDTH).fold(*width, usize::max);
        }
        for row in &table {
            let padded: Vec<_> = row.iter().zip(&*widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
            page.line(0, Tone::Plain, padded.join("  ").trim_end())?;
        }
        Ok(())
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(&mut Page::new(f, Style::default()), &mut None)
    }
}
