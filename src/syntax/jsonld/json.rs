//! A JSON text as a tree that knows where each value stands.

use std::borrow::Cow;
use std::ops::{Index, Range};

#[derive(PartialEq, Eq)]
pub(super) enum JsonKind<'a> {
    Object,
    Array,
    String(Cow<'a, str>),
    Null,
    /// A number or a truth value.
    Bare(&'a str),
}

pub(super) struct JsonValue<'a> {
    pub(super) kind: JsonKind<'a>,
    /// Empty outside an object.
    pub(super) key: Cow<'a, str>,
    /// Where its key starts, or else the value itself.
    pub(super) start: usize,
    pub(super) span: Range<usize>,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// The number after that of its last descendant.
    pub(super) after: usize,
}

impl JsonValue<'_> {
    pub(super) fn as_str(&self) -> Option<&str> {
        if let JsonKind::String(text) = &self.kind { Some(text) } else { None }
    }

    pub(super) fn is_scalar(&self) -> bool {
        !matches!(self.kind, JsonKind::Object | JsonKind::Array)
    }
}

/// Values are known by their numbers, which follow the order in which they start.
pub(super) struct JsonTree<'a> {
    pub(super) text: &'a str,
    pub(super) values: Vec<JsonValue<'a>>,
    at: usize,
}

pub(super) const ROOT: usize = 0;

impl<'a> Index<usize> for JsonTree<'a> {
    type Output = JsonValue<'a>;

    fn index(&self, value: usize) -> &Self::Output {
        &self.values[value]
    }
}

impl<'a> JsonTree<'a> {
    /// The depth of the text must have been checked. Its grammar is checked only as far as that depends on it.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let mut tree = Self { text, values: Vec::new(), at: 0 };
        tree.value(None, false)?;
        Some(tree)
    }

    pub(super) fn member(&self, object: usize, key: &str) -> Option<usize> {
        self[object].children.iter().copied().find(|&child| self[child].key == key)
    }

    /// The elements of an array, or else the value alone.
    pub(super) fn items(&self, value: usize) -> Vec<usize> {
        if self[value].kind == JsonKind::Array { self[value].children.clone() } else { vec![value] }
    }

    pub(super) fn text_of(&self, value: usize) -> &'a str {
        &self.text[self[value].span.clone()]
    }

    /// Skips white space and separators.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.text[self.at..].find(|c| !matches!(c, ' ' | '\t' | '\r' | '\n' | ',' | ':' | '\u{FEFF}'))?;
        Some(self.text.as_bytes()[self.at])
    }

    fn value(&mut self, parent: Option<usize>, has_key: bool) -> Option<usize> {
        self.peek()?;
        let start = self.at;
        let key = if has_key { self.string()? } else { "".into() };
        let first = self.peek()?;
        let from = self.at;
        let number = self.values.len();
        let kind = match first {
            b'{' => JsonKind::Object,
            b'[' => JsonKind::Array,
            b'"' => JsonKind::String(self.string()?),
            _ => self.word()?,
        };
        self.values.push(JsonValue { kind, key, start, span: from..from, parent, children: Vec::new(), after: 0 });
        if !self[number].is_scalar() {
            self.at += 1;
            while !matches!(self.peek()?, b'}' | b']') {
                let child = self.value(Some(number), first == b'{')?;
                self.values[number].children.push(child);
            }
            self.at += 1;
        }
        self.values[number].span.end = self.at;
        self.values[number].after = self.values.len();
        Some(number)
    }

    fn word(&mut self) -> Option<JsonKind<'a>> {
        let word = self.text[self.at..].split([' ', '\t', '\r', '\n', ',', ']', '}']).next()?;
        self.at += word.len();
        match word {
            _ if word.is_empty() || word.contains('"') => None,
            "null" => Some(JsonKind::Null),
            _ => Some(JsonKind::Bare(word)),
        }
    }

    fn string(&mut self) -> Option<Cow<'a, str>> {
        let bytes = self.text.as_bytes();
        let start = self.at;
        if bytes[start] != b'"' {
            return None;
        }
        let mut end = start + 1;
        loop {
            end += memchr::memchr2(b'"', b'\\', bytes.get(end..)?)?;
            if bytes[end] == b'"' {
                break;
            }
            end += 2;
        }
        self.at = end + 1;
        let inner = self.text.get(start + 1..end)?;
        if !inner.contains('\\') {
            return Some(inner.into());
        }
        serde_json::from_str::<String>(&self.text[start..self.at]).ok().map(Cow::Owned)
    }
}
