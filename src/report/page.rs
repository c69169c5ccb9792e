//! Lines of text that are safe to show on a terminal.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use crate::store::is_layout_control;

/// How a report looks.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) colour: bool,
    /// Long lists are given whole.
    pub(crate) full: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Tone {
    Plain,
    Heading,
    Removed,
    Added,
    Notice,
    Aside,
}

/// Escapes what a terminal would obey, or would show in another order, rather than print. Newlines are kept.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| is_layout_control(c) && c != '\n';
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let escaped = |c: char| if is_unsafe(c) { format!("\\u{:04X}", u32::from(c)) } else { c.into() };
    text.chars().map(escaped).collect::<String>().into()
}

/// A number with its noun, such as `1 fact` or `5,916 facts`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(crate) fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

pub(crate) struct Page<'a> {
    out: &'a mut dyn Write,
    pub(crate) style: Style,
    is_empty: bool,
    /// Applied to each line once it is printable. What it adds must be safe already.
    rewording: Option<&'a dyn Fn(&str) -> String>,
}

impl<'a> Page<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, style: Style) -> Self {
        Self { out, style, is_empty: true, rewording: None }
    }

    /// The text that `fill` writes.
    pub(crate) fn render(style: Style, fill: impl FnOnce(&mut Page<'_>) -> fmt::Result) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = fill(&mut Page::new(&mut text, style));
        text
    }

    pub(crate) fn line(&mut self, indent: usize, tone: Tone, text: impl Display) -> fmt::Result {
        let code = match tone {
            Tone::Plain => None,
            Tone::Heading => Some(1),
            Tone::Aside => Some(2),
            Tone::Removed => Some(31),
            Tone::Added => Some(32),
            Tone::Notice => Some(33),
        };
        self.is_empty = false;
        let text = printable(&text.to_string()).into_owned();
        let text = self.rewording.map(|reword| reword(&text)).unwrap_or(text);
        match code {
            Some(code) if self.style.colour => {
                writeln!(self.out, "{:indent$}\x1b[{code}m{text}\x1b[0m", "")
            }
            _ => writeln!(self.out, "{:indent$}{text}", ""),
        }
    }

    /// Passes the lines that `fill` writes through `reword`, in place of any rewording that is in force.
    pub(crate) fn reworded(
        &mut self,
        reword: &dyn Fn(&str) -> String,
        fill: impl FnOnce(&mut Page<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let mut part =
            Page { out: &mut *self.out, style: self.style, is_empty: self.is_empty, rewording: Some(reword) };
        let result = fill(&mut part);
        self.is_empty = part.is_empty;
        result
    }

    /// A blank line, except at the top.
    pub(crate) fn gap(&mut self) -> fmt::Result {
        if self.is_empty { Ok(()) } else { writeln!(self.out) }
    }

    /// A fact as text, which is cut if it is a long list and the style allows.
    pub(crate) fn fact(&self, fact: impl Display) -> String {
        if self.style.full { format!("{fact:#}") } else { fact.to_string() }
    }

    /// How many items of a list of this length to show.
    pub(crate) fn shown(&self, len: usize, at_most: usize) -> usize {
        if self.style.full || len <= 2 * at_most { len } else { at_most }
    }

    pub(crate) fn left_out(&mut self, indent: usize, count: usize) -> fmt::Result {
        if count == 0 {
            return Ok(());
        }
        self.line(indent, Tone::Aside, format_args!("... and {} more (--full lists all)", grouped(count)))
    }
}
