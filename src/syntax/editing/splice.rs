//! Changes to a text by position, and the ones that keep its lines tidy.

use std::ops::Range;

#[derive(Debug, Clone)]
pub(crate) struct Splice {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Splice {
    pub(crate) fn delete(range: Range<usize>) -> Self {
        Self { range, text: String::new() }
    }

    pub(crate) fn insert(at: usize, text: String) -> Self {
        Self { range: at..at, text }
    }
}

/// Sorts splices, and tells whether they keep clear of each other.
pub(crate) fn arrange(splices: &mut [Splice]) -> bool {
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    splices.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start)
}

/// The pieces of a text after arranged splices.
pub(crate) fn apply<'a>(text: &'a str, splices: &'a [Splice]) -> impl Iterator<Item = &'a str> {
    let mut done = 0;
    let tail = &text[splices.last().map_or(0, |last| last.range.end)..];
    let before = move |splice: &'a Splice| {
        [&text[std::mem::replace(&mut done, splice.range.end)..splice.range.start], &splice.text]
    };
    splices.iter().flat_map(before).chain([tail])
}

/// A text seen as lines.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a> {
    pub(crate) text: &'a str,
    pub(crate) end: &'static str,
    /// Whether `#` starts a comment.
    hash_comments: bool,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str, hash_comments: bool) -> Self {
        Self { text, end: line_end(text), hash_comments }
    }

    /// The white space before an offset, if nothing else is on its line before it.
    pub(crate) fn indent(self, at: usize) -> Option<&'a str> {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r'])).then(|| &self.text[before.len()..at])
    }

    /// The start of the next line, if only white space is left on this one.
    fn next_line(self, at: usize) -> Option<usize> {
        let rest = self.text[at..].trim_start_matches([' ', '\t']);
        let after =
            ["\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end)).or(rest.is_empty().then_some(""))?;
        Some(self.text.len() - after.len())
    }

    /// The start of the line before the one that an offset begins, if that is blank.
    fn blank_line_before(self, at: usize) -> Option<usize> {
        let before = &self.text[..at - self.indent(at)?.len()];
        let end = ["\r\n", "\n", "\r"].iter().find_map(|end| before.strip_suffix(end))?.len();
        Some(end - self.indent(end)?.len())
    }

    /// Deletes a range, with its lines if it has them to itself, and with a blank line if it lies between two.
    pub(crate) fn cut(self, range: Range<usize>) -> Splice {
        let (Some(indent), Some(next)) = (self.indent(range.start), self.next_line(range.end)) else {
            return Splice::delete(range);
        };
        let blank = if self.next_line(next).is_some() { self.blank_line_before(range.start) } else { None };
        Splice::delete(blank.unwrap_or(range.start - indent.len())..next)
    }

    /// Puts texts after a range: each on a line of its own if the range ends its line, and spaced as the range is.
    pub(crate) fn after(self, range: &Range<usize>, indent: &str, texts: &[String]) -> Splice {
        let rest = self.text[range.end..].trim_start_matches([' ', '\t']);
        let comment =
            if self.hash_comments && rest.starts_with('#') { rest.find(['\n', '\r']).unwrap_or(rest.len()) } else { 0 };
        let Some(next) = self.next_line(self.text.len() - rest.len() + comment) else {
            let gap = if self.indent(range.start).is_some() { [self.end, indent].concat() } else { " ".into() };
            return Splice::insert(range.end, texts.iter().flat_map(|text| [&*gap, text]).collect());
        };
        let is_spaced = self.blank_line_before(range.start).is_some() && self.next_line(next).is_some();
        let gap = if is_spaced { self.end } else { "" };
        self.on_new_line(next, texts.iter().flat_map(|text| [gap, indent, text, self.end]).collect())
    }

    /// Inserts whole lines, first ending the line that the offset is in if there is something on it.
    pub(crate) fn on_new_line(self, at: usize, lines: String) -> Splice {
        match self.indent(at) {
            Some(indent) => Splice::insert(at - indent.len(), lines),
            None => Splice::insert(at, [self.end, &lines].concat()),
        }
    }
}

/// The line end that a text uses first.
fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
