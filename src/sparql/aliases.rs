//! Labels in backticks and OBO ids, which are replaced by their IRIs before a text is parsed.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{Query, Request, Text};
use super::pattern::Pattern;
use super::tokens::{Token, tokens};
use crate::error::{Error, Location, Result};
use crate::store::{Id, Namebook, Triple, quoted, unquoted};

const SHOWN_CANDIDATES: usize = 10;
const SHOWN_SUGGESTIONS: usize = 3;

/// The place of an alias in a text, and the IRI in angle brackets that it stands for.
type Alias = (Range<usize>, String);

impl Namebook<'_> {
    pub(crate) fn request(self, text: Text<'_>) -> Result<Request> {
        self.parse(text, |text| Request::parse(text, self.prefixes))
    }

    pub(crate) fn query(self, text: Text<'_>) -> Result<Query> {
        self.parse(text, |text| Query::parse(text, self.prefixes))
    }

    pub(crate) fn pattern(self, text: &str) -> Result<Pattern> {
        self.parse_triple(text, |text| Pattern::parse(text, self.terms, self.prefixes))
    }

    pub(crate) fn fact(self, text: &str) -> Result<Triple> {
        self.parse_triple(text, |text| Pattern::parse_fact(text, self.terms, self.prefixes))
    }

    /// The text with IRIs for its aliases, as any other tool reads it.
    pub(crate) fn spelled_out<'t>(self, text: Text<'t>) -> Result<Cow<'t, str>> {
        Ok(replaced(text.text, &self.aliases(text)?))
    }

    /// The length of the label in backticks that a text starts with, and the IRI that has it.
    pub(crate) fn leading_label(self, text: &str) -> Result<(usize, String), String> {
        let token = tokens(text, 0).next().unwrap_or(Token { offset: 0, text });
        Ok((token.end(), self.holder(token, &self.holders(&labels_in(token.text)))?))
    }

    fn parse_triple<T>(self, text: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        self.parse(Text { source: &format!("`{text}`"), text, base: None }, |text| parse(text.text))
    }

    /// A syntax error keeps its place in the text as it was written.
    fn parse<T>(self, text: Text<'_>, parse: impl FnOnce(Text<'_>) -> Result<T>) -> Result<T> {
        let aliases = self.aliases(text)?;
        let exact = replaced(text.text, &aliases);
        match parse(Text { text: &exact, ..text }) {
            Err(Error::Syntax { location, message }) if !aliases.is_empty() => {
                Err(text.error(offset_as_written(offset_of(&location, &exact), &aliases), message))
            }
            result => result,
        }
    }

    fn aliases(self, text: Text<'_>) -> Result<Vec<Alias>> {
        let holders = self.holders(&labels_in(text.text));
        let mut declared: FxHashSet<&str> = self.prefixes.iter().map(|(name, _)| name).collect();
        let mut aliases = Vec::new();
        let mut is_declaration = false;
        for token in tokens(text.text, 0) {
            let iri = match token.prefix() {
                Some(prefix) if is_declaration => {
                    declared.insert(prefix);
                    None
                }
                Some(prefix) if !declared.contains(prefix) => self.obo_iri(token.text),
                None if token.text.starts_with('`') => {
                    Some(self.holder(token, &holders).map_err(|message| text.error(token.offset, message))?)
                }
                _ => None,
            };
            aliases.extend(iri.map(|iri| (token.offset..token.end(), format!("<{iri}>"))));
            is_declaration = token.is("PREFIX");
        }
        Ok(aliases)
    }

    /// The names that have each of the labels, found in one pass.
    fn holders(self, labels: &[String]) -> FxHashMap<String, Vec<Id>> {
        let mut holders: FxHashMap<_, _> = labels.iter().map(|label| (label.clone(), Vec::new())).collect();
        if holders.is_empty() {
            return holders;
        }
        for (triple, label) in self.labels() {
            if let Some(names) = holders.get_mut(label) {
                names.push(triple.subject);
            }
        }
        for names in holders.values_mut() {
            names.sort_unstable();
            names.dedup();
        }
        holders
    }

    fn holder(self, token: Token<'_>, holders: &FxHashMap<String, Vec<Id>>) -> Result<String, String> {
        let Some(label) = unquoted(token.text) else {
            return Err("a label ends with a backtick on the same line; write \\` and \\\\ within it".into());
        };
        match holders.get(&label).map_or(&[][..], Vec::as_slice) {
            [] => Err(format!("no name has the label {}{}", quoted(&label), self.suggestions(&label))),
            &[only] => Ok(self.terms.iri(only).unwrap_or_default().into()),
            several => {
                let mut names: Vec<_> = several.iter().map(|&name| self.prefixes.term(self.terms, name)).collect();
                names.sort();
                if names.len() > SHOWN_CANDIDATES {
                    names.truncate(SHOWN_CANDIDATES);
                    names.push(format!("and {} more", several.len() - SHOWN_CANDIDATES));
                }
                Err(format!("the label {} is ambiguous; write one of {}", quoted(&label), names.join(", ")))
            }
        }
    }

    fn suggestions(self, label: &str) -> String {
        let wanted = label.to_lowercase();
        let tolerance = (wanted.chars().count() / 4).min(3);
        let mut near = Vec::new();
        for (_, other) in self.labels().filter(|(_, other)| other.len().abs_diff(label.len()) <= tolerance) {
            let distance = strsim::osa_distance(&wanted, &other.to_lowercase());
            if distance <= tolerance {
                near.push((distance, other));
            }
        }
        near.sort_unstable();
        near.dedup();
        let shown: Vec<_> = near.iter().take(SHOWN_SUGGESTIONS).map(|(_, other)| quoted(other)).collect();
        if shown.is_empty() { String::new() } else { format!("; did you mean {}?", shown.join(" or ")) }
    }
}

/// The labels that a text has in backticks.
pub(crate) fn labels_in(text: &str) -> Vec<String> {
    if !text.contains('`') {
        return Vec::new();
    }
    tokens(text, 0).filter_map(|token| unquoted(token.text)).collect()
}

fn replaced<'t>(text: &'t str, aliases: &[Alias]) -> Cow<'t, str> {
    if aliases.is_empty() {
        return text.into();
    }
    let mut exact = String::new();
    let mut copied = 0;
    for (place, iri) in aliases {
        exact += &text[copied..place.start];
        exact += iri;
        copied = place.end;
    }
    (exact + &text[copied..]).into()
}

fn offset_of(location: &Location, text: &str) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(location.line.saturating_sub(1)).map(str::len).sum();
    let before = text[line_start..].chars().take(location.column.saturating_sub(1));
    line_start + before.map(char::len_utf8).sum::<usize>()
}

fn offset_as_written(mut offset: usize, aliases: &[Alias]) -> usize {
    for (place, iri) in aliases {
        if offset < place.start + iri.len() {
            return offset.min(place.start);
        }
        offset = offset - iri.len() + place.len();
    }
    offset
}
