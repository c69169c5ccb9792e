//! The functions on strings. `None` is a type error.

use std::fmt::Write;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, TermRef};
use sha2::Digest;

use super::term::{literal, simple_text};
use super::value::number;

/// A string, with or without a language tag.
#[derive(Clone, Copy)]
pub(super) struct StringLiteral<'a> {
    pub(super) text: &'a str,
    language: Option<&'a str>,
}

impl<'a> StringLiteral<'a> {
    pub(super) fn of(term: TermRef<'a>) -> Option<Self> {
        let literal = literal(term)?;
        let language = literal.language();
        (language.is_some() || literal.datatype() == xsd::STRING).then_some(Self { text: literal.value(), language })
    }

    pub(super) fn has_language_of(self, other: Self) -> bool {
        self.language.unwrap_or_default().eq_ignore_ascii_case(other.language.unwrap_or_default())
    }

    /// Other text in the same language.
    pub(super) fn with_text(self, text: impl Into<String>) -> Literal {
        match self.language {
            Some(language) => Literal::new_language_tagged_literal_unchecked(text, language),
            None => Literal::new_simple_literal(text),
        }
    }
}

/// A string, and text to look for in it. That has no language, or the same.
pub(super) fn compatible<'a>(whole: TermRef<'a>, part: TermRef<'a>) -> Option<(StringLiteral<'a>, &'a str)> {
    let whole = StringLiteral::of(whole)?;
    let part = StringLiteral::of(part)?;
    (part.language.is_none() || part.has_language_of(whole)).then_some((whole, part.text))
}

pub(super) fn before(whole: TermRef<'_>, part: TermRef<'_>) -> Option<Literal> {
    let (whole, part) = compatible(whole, part)?;
    Some(whole.text.split_once(part).map_or_else(|| "".into(), |(before, _)| whole.with_text(before)))
}

pub(super) fn after(whole: TermRef<'_>, part: TermRef<'_>) -> Option<Literal> {
    let (whole, part) = compatible(whole, part)?;
    Some(whole.text.split_once(part).map_or_else(|| "".into(), |(_, after)| whole.with_text(after)))
}

pub(super) fn concat(terms: &[TermRef<'_>]) -> Option<Literal> {
    let parts = terms.iter().map(|&term| StringLiteral::of(term)).collect::<Option<Vec<_>>>()?;
    let text: String = parts.iter().map(|part| part.text).collect();
    Some(match parts.first() {
        Some(first) if parts.iter().all(|part| part.has_language_of(*first)) => first.with_text(text),
        _ => text.into(),
    })
}

/// The characters at the positions from `start`, counted from 1, to before `start + length`.
pub(super) fn substring(whole: TermRef<'_>, start: TermRef<'_>, length: Option<TermRef<'_>>) -> Option<Literal> {
    let whole = StringLiteral::of(whole)?;
    let start = number(start)?.round().to_double();
    let end = match length {
        Some(length) => start + number(length)?.round().to_double(),
        None => f64::INFINITY,
    };
    let inside = whole.text.chars().zip(1_u32..).filter(|&(_, position)| (start..end).contains(&f64::from(position)));
    Some(whole.with_text(inside.map(|(character, _)| character).collect::<String>()))
}

pub(super) fn encode_for_uri(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            encoded.push(byte.into());
        } else {
            _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}

/// Basic filtering, as in RFC 4647.
pub(super) fn language_matches(tag: &str, range: &str) -> bool {
    if range == "*" {
        return !tag.is_empty();
    }
    tag.split_at_checked(range.len())
        .is_some_and(|(start, rest)| start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-')))
}

pub(super) fn hash<D: Digest>(term: TermRef<'_>) -> Option<Literal> {
    let mut hex = String::new();
    for byte in D::digest(simple_text(term)?) {
        _ = write!(hex, "{byte:02x}");
    }
    Some(hex.into())
}

/// A random UUID, of version 4.
pub(super) fn uuid() -> String {
    let bits = rand::random::<u128>() & !(0xf << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62;
    let hex = format!("{bits:032x}");
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}
