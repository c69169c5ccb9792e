//! What follows a tag: words, quoted texts, cross-references, qualifiers and a comment.

use crate::syntax::iri::excerpt;
use crate::syntax::reading::sink::{Fault, Parse};

pub(super) type Qualifiers = Vec<(String, String)>;

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Default)]
pub(super) struct ClauseValue {
    /// With their quotes and escapes undone. A free text is one word.
    pub(super) words: Vec<String>,
    /// Whether one of the words stood in quotes.
    pub(super) has_quotes: bool,
    pub(super) references: Vec<CrossReference>,
    pub(super) qualifiers: Qualifiers,
    /// The offset of the `!`.
    pub(super) comment: Option<usize>,
}

pub(super) struct CrossReference {
    pub(super) id: String,
    pub(super) description: Option<String>,
    pub(super) qualifiers: Qualifiers,
}

impl ClauseValue {
    pub(super) fn qualifier(&self, name: &str) -> Option<&str> {
        self.qualifiers.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

/// Reads the rest of a line, which starts at `offset`.
pub(super) fn read(tag: &str, raw: &str, offset: usize) -> Parse<ClauseValue> {
    let mut cursor = ValueCursor { rest: raw, end: offset + raw.len() };
    let mut value = ClauseValue::default();
    cursor.skip_blanks();
    match tag {
        "owl-axioms" => return Ok(value),
        "xref" | "xref_analog" | "xref_unknown" => {
            value.words.push(cursor.until(|rest| rest.starts_with(['"', '!', '{'])));
            value.words.extend(cursor.quoted()?);
        }
        "def"
        | "expand_assertion_to"
        | "expand_expression_to"
        | "synonym"
        | "exact_synonym"
        | "narrow_synonym"
        | "broad_synonym"
        | "related_synonym" => {
            value.words.push(cursor.quoted()?.ok_or_else(|| cursor.expected("a text in double quotes"))?);
            cursor.words(&mut value, &['!', '{', '['])?;
            value.references = cursor.references()?;
        }
        "id"
        | "is_a"
        | "relationship"
        | "intersection_of"
        | "union_of"
        | "equivalent_to"
        | "disjoint_from"
        | "subset"
        | "property_value"
        | "domain"
        | "range"
        | "inverse_of"
        | "transitive_over"
        | "holds_over_chain"
        | "equivalent_to_chain"
        | "instance_of"
        | "subsetdef"
        | "synonymtypedef"
        | "idspace" => {
            cursor.words(&mut value, &['!', '{'])?;
        }
        _ => value.words.push(cursor.free_text()),
    }
    value.qualifiers = cursor.qualifiers()?;
    if !cursor.is_at_end() {
        return Err(cursor.expected("the end of the line, or ! and a comment"));
    }
    value.comment = (!cursor.rest.is_empty()).then(|| cursor.offset());
    Ok(value)
}

#[derive(Clone, Copy)]
struct ValueCursor<'a> {
    rest: &'a str,
    end: usize,
}

impl ValueCursor<'_> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn expected(&self, wanted: &str) -> Fault {
        if self.rest.is_empty() {
            return Fault::at(self.end, format!("expected {wanted}, but the line ends"));
        }
        Fault::at(self.offset(), format!("expected {wanted}, found {:?}", excerpt(self.rest)))
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(BLANKS);
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('!')
    }

    fn eat(&mut self, mark: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        self.rest = rest;
        self.skip_blanks();
        true
    }

    /// Moves on to the first place outside an escape that `stops`, or to the end.
    fn skip_until(&mut self, stops: impl Fn(&str) -> bool) {
        while !self.rest.is_empty() && !stops(self.rest) {
            let escape = usize::from(self.rest.starts_with('\\'));
            self.rest = &self.rest[self.rest.ceil_char_boundary(escape + 1)..];
        }
    }

    fn text_since(&self, start: Self) -> String {
        unescaped(start.rest[..start.rest.len() - self.rest.len()].trim_end_matches(BLANKS))
    }

    fn until(&mut self, stops: impl Fn(&str) -> bool) -> String {
        let start = *self;
        self.skip_until(stops);
        self.text_since(start)
    }

    /// A brace is part of the text, unless it opens qualifiers that end the line.
    fn free_text(&mut self) -> String {
        let start = *self;
        loop {
            self.skip_until(|rest| rest.starts_with(['!', '{']));
            let mut ahead = *self;
            if self.is_at_end() || (ahead.qualifiers().is_ok() && ahead.is_at_end()) {
                return self.text_since(start);
            }
            self.rest = &self.rest[1..];
        }
    }

    fn quoted(&mut self) -> Parse<Option<String>> {
        let Some(inside) = self.rest.strip_prefix('"') else { return Ok(None) };
        let start = self.offset();
        self.rest = inside;
        self.skip_until(|rest| rest.starts_with('"'));
        let text = unescaped(&inside[..inside.len() - self.rest.len()]);
        if !self.eat('"') {
            return Err(Fault::at(start, "this text has no closing quote on its line"));
        }
        Ok(Some(text))
    }

    fn words(&mut self, value: &mut ClauseValue, ends: &[char]) -> Parse<()> {
        while !self.rest.is_empty() && !self.rest.starts_with(ends) {
            let quoted = self.quoted()?;
            value.has_quotes |= quoted.is_some();
            let word = quoted.unwrap_or_else(|| self.until(|rest| rest.starts_with(BLANKS) || rest.starts_with(ends)));
            value.words.push(word);
            self.skip_blanks();
        }
        Ok(())
    }

    fn references(&mut self) -> Parse<Vec<CrossReference>> {
        let mut references = Vec::new();
        if !self.eat('[') {
            return Ok(references);
        }
        while !self.eat(']') {
            // URLs have commas in them, so only one before a space ends a reference.
            let id = self.until(|rest| rest.starts_with(['"', ']', '{']) || rest.starts_with(", "));
            let reference = CrossReference { id, description: self.quoted()?, qualifiers: self.qualifiers()? };
            if !reference.id.is_empty() {
                references.push(reference);
            }
            if !self.eat(',') && !self.rest.starts_with(']') {
                return Err(self.expected("',' or ']'"));
            }
        }
        Ok(references)
    }

    fn qualifiers(&mut self) -> Parse<Qualifiers> {
        let mut qualifiers = Vec::new();
        if !self.eat('{') {
            return Ok(qualifiers);
        }
        while !self.eat('}') {
            let key = self.until(|rest| rest.starts_with(['=', '{', '}', '"', ' ']));
            self.skip_blanks();
            if key.is_empty() || !self.eat('=') {
                return Err(self.expected("a qualifier such as source=\"x\", or '}'"));
            }
            let value = self.quoted()?.unwrap_or_else(|| self.until(|rest| rest.starts_with([',', '{', '}'])));
            qualifiers.push((key, value));
            self.eat(',');
        }
        Ok(qualifiers)
    }
}

/// The characters that a text stands for, each with the offset where its spelling starts.
pub(super) fn characters(raw: &str) -> impl Iterator<Item = (usize, char)> {
    let mut rest = raw.char_indices();
    std::iter::from_fn(move || {
        let (offset, c) = rest.next()?;
        if c != '\\' {
            return Some((offset, c));
        }
        let meant = match rest.next().map_or(c, |(_, escaped)| escaped) {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'W' => ' ',
            other => other,
        };
        Some((offset, meant))
    })
}

fn unescaped(raw: &str) -> String {
    if raw.contains('\\') { characters(raw).map(|(_, c)| c).collect() } else { raw.to_owned() }
}

/// Escapes line ends, backslashes and the marks given. A tab stays, as the OWL API 5.1 takes `\t` for a line feed.
pub(super) fn escaped(text: &str, marks: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ if c == '\\' || marks.contains(c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

/// A text that stands without quotes.
pub(super) fn bare(text: &str) -> String {
    escaped(text, "{}!")
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, "\""))
}
