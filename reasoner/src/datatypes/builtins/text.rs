//! Strings. One with a language tag counts as its text, and no result has a tag.

use std::cell::RefCell;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use rustc_hash::FxHashMap;

use super::arithmetic::double;
use crate::datatypes::strings::Sequence;
use crate::datatypes::value::{Datum, Value};

/// Patterns that come from the data may all differ.
const MOST_KEPT: usize = 256;

thread_local! {
    static COMPILED: RefCell<FxHashMap<[String; 2], Option<Regex>>> = RefCell::default();
}

pub(super) fn string(text: &str) -> Value {
    Value(Datum::Sequence(Sequence::String, text.into()))
}

pub(super) fn text_of(value: &Value) -> Option<&str> {
    match &value.0 {
        Datum::Sequence(Sequence::String | Sequence::Uri, text) | Datum::Tagged { text, .. } => Some(text),
        _ => None,
    }
}

/// Values of other types join in by their canonical forms.
pub(super) fn concatenation(parts: &[Value]) -> Option<Value> {
    let parts = parts.iter().map(|part| Some(part.written()?.0));
    Some(string(&parts.collect::<Option<String>>()?))
}

/// Positions count from 1.
pub(super) fn substring(arguments: &[Value]) -> Option<Value> {
    let rounded = |value: &Value| double(value).map(|it| (it + 0.5).floor());
    let start = rounded(&arguments[1])?;
    let end = arguments.get(2).map_or(Some(f64::INFINITY), |length| Some(start + rounded(length)?))?;
    let numbered = (1_u32..).zip(text_of(&arguments[0])?.chars());
    let inside = numbered.filter(|&(position, _)| (start..end).contains(&f64::from(position)));
    Some(string(&inside.map(|(_, character)| character).collect::<String>()))
}

pub(super) fn normalize_space(value: &Value) -> Option<Value> {
    Some(string(&text_of(value)?.split_ascii_whitespace().collect::<Vec<_>>().join(" ")))
}

pub(super) fn translate(arguments: &[Value]) -> Option<Value> {
    let from = text_of(&arguments[1])?;
    let to = text_of(&arguments[2])?;
    let mut translated = String::new();
    for character in text_of(&arguments[0])?.chars() {
        match from.chars().position(|listed| listed == character) {
            Some(position) => translated.extend(to.chars().nth(position)),
            None => translated.push(character),
        }
    }
    Some(string(&translated))
}

/// What comes before and after the first occurrence of a separator. Both are empty if there is none.
pub(super) fn halves<'a>(value: &'a Value, separator: &Value) -> Option<(&'a str, &'a str)> {
    Some(text_of(value)?.split_once(text_of(separator)?).unwrap_or_default())
}

pub(super) fn is_pattern(pattern: &Value) -> bool {
    with_regex(pattern, None, |_| Some(())).is_some()
}

pub(super) fn matches(arguments: &[Value]) -> Option<bool> {
    with_regex(&arguments[1], arguments.get(2), |regex| Some(regex.is_match(text_of(&arguments[0])?)))
}

pub(super) fn replace(arguments: &[Value]) -> Option<Value> {
    let text = text_of(&arguments[0])?;
    let template = template(text_of(&arguments[2])?)?;
    with_regex(&arguments[1], arguments.get(3), |regex| {
        if regex.is_match("") {
            return None;
        }
        let mut replaced = String::new();
        let mut copied = 0;
        for captures in regex.captures_iter(text) {
            let found = captures.get_match()?;
            replaced.push_str(&text[copied..found.start()]);
            captures.interpolate_string_into(text, &template, &mut replaced);
            copied = found.end();
        }
        Some(string(&(replaced + &text[copied..])))
    })
}

pub(super) fn tokenize(arguments: &[Value]) -> Option<Vec<Value>> {
    let text = text_of(&arguments[0]).filter(|text| !text.is_empty())?;
    with_regex(&arguments[1], arguments.get(2), |regex| {
        (!regex.is_match("")).then(|| regex.split(text).map(|span| string(&text[span.range()])).collect())
    })
}

/// A replacement of XPath in the syntax of the regex crates.
fn template(replacement: &str) -> Option<String> {
    let mut template = String::new();
    let mut characters = replacement.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next()? {
                '$' => template.push_str("$$"),
                '\\' => template.push('\\'),
                _ => return None,
            },
            '$' => template.push_str(&format!("${{{}}}", characters.next().filter(char::is_ascii_digit)?)),
            _ => template.push(character),
        }
    }
    Some(template)
}

fn with_regex<T>(pattern: &Value, flags: Option<&Value>, then: impl FnOnce(&Regex) -> Option<T>) -> Option<T> {
    let key = [text_of(pattern)?, flags.map_or(Some(""), text_of)?].map(String::from);
    COMPILED.with_borrow_mut(|compiled| {
        if compiled.len() == MOST_KEPT {
            compiled.clear();
        }
        then(compiled.entry(key).or_insert_with_key(|[pattern, flags]| compile(pattern, flags)).as_ref()?)
    })
}

fn compile(pattern: &str, flags: &str) -> Option<Regex> {
    if !flags.chars().all(|flag| "smix".contains(flag)) {
        return None;
    }
    let syntax = syntax::Config::new()
        .dot_matches_new_line(flags.contains('s'))
        .multi_line(flags.contains('m'))
        .case_insensitive(flags.contains('i'))
        .ignore_whitespace(flags.contains('x'));
    Regex::builder().syntax(syntax).build(&with_subtractions(pattern)).ok()
}

/// The regex crates spell `[a-z-[aeiou]]` with two hyphens, and would read it as a union.
fn with_subtractions(pattern: &str) -> String {
    let mut spelled = String::new();
    let mut open_classes = 0_usize;
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        spelled.push(character);
        match character {
            '\\' => spelled.extend(characters.next()),
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            '-' if open_classes > 0 && characters.peek() == Some(&'[') => spelled.push('-'),
            _ => {}
        }
    }
    spelled
}
