//! The regular expressions of XPath, run by the `regex` crate.

use std::cell::RefCell;
use std::rc::Rc;

use regex::{Captures, Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};

/// Patterns that come from the data may all differ.
const MAX_KEPT: usize = 256;

const NAME_START: &str = r"\p{L}\p{Nl}_:";
const NAME_REST: &str = r"\p{L}\p{Nl}_:\p{Nd}\p{M}\x{B7}.\-";

/// Compiles each pattern once.
#[derive(Default)]
pub(super) struct Regexes(RefCell<FxHashMap<[String; 2], Option<Rc<Regex>>>>);

impl Regexes {
    /// Nothing if the pattern or the flags are invalid. It fails for a pattern that is valid and cannot be run.
    pub(super) fn get(&self, pattern: &str, flags: &str) -> Result<Option<Rc<Regex>>> {
        let mut kept = self.0.borrow_mut();
        let key = [pattern.to_owned(), flags.to_owned()];
        if let Some(regex) = kept.get(&key) {
            return Ok(regex.clone());
        }
        if kept.len() == MAX_KEPT {
            kept.clear();
        }
        let regex = compile(pattern, flags)?.map(Rc::new);
        kept.insert(key, regex.clone());
        Ok(regex)
    }
}

fn compile(pattern: &str, flags: &str) -> Result<Option<Regex>> {
    if !flags.chars().all(|flag| "smixq".contains(flag)) {
        return Ok(None);
    }
    let translated = if flags.contains('q') { regex::escape(pattern) } else { translate(pattern, flags)? };
    match RegexBuilder::new(&translated).case_insensitive(flags.contains('i')).multi_line(flags.contains('m')).build() {
        Ok(regex) => Ok(Some(regex)),
        Err(regex::Error::CompiledTooBig(_)) => {
            Err(Error::Limit(format!("the regular expression {pattern:?} is too large")))
        }
        Err(_) => Ok(None),
    }
}

/// Rewrites what the two syntaxes read differently.
fn translate(pattern: &str, flags: &str) -> Result<String> {
    let unsupported =
        |what: &str| Error::Input(format!("the regular expression {pattern:?} has {what}, which is not supported"));
    let mut translated = String::new();
    let mut open_classes = 0_usize;
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        match character {
            '\\' => match characters.next() {
                Some('1'..='9') => return Err(unsupported("a back-reference")),
                Some('p' | 'P') if rest[1..].starts_with("{Is") => return Err(unsupported("a Unicode block")),
                Some('s') => translated.push_str(r"[ \t\n\r]"),
                Some('S') => translated.push_str(r"[^ \t\n\r]"),
                Some('i') => translated.extend(["[", NAME_START, "]"]),
                Some('I') => translated.extend(["[^", NAME_START, "]"]),
                Some('c') => translated.extend(["[", NAME_REST, "]"]),
                Some('C') => translated.extend(["[^", NAME_REST, "]"]),
                Some(escaped @ ('<' | '>')) => translated.push(escaped),
                escaped => translated.extend(std::iter::once('\\').chain(escaped)),
            },
            '[' => {
                open_classes += 1;
                translated.push('[');
            }
            ']' => {
                open_classes = open_classes.saturating_sub(1);
                translated.push(']');
            }
            '-' if open_classes > 0 && rest.starts_with('[') => translated.push_str("--"),
            '&' | '~' => translated.extend(['\\', character]),
            _ if open_classes > 0 => translated.push(character),
            '(' if ["?=", "?!", "?<=", "?<!"].iter().any(|start| rest.starts_with(start)) => {
                return Err(unsupported("a look-around"));
            }
            '.' => translated.push_str(if flags.contains('s') { "(?s:.)" } else { r"[^\n\r]" }),
            ' ' | '\t' | '\n' | '\r' if flags.contains('x') => {}
            _ => translated.push(character),
        }
    }
    Ok(translated)
}

/// Nothing if the pattern matches the empty string, or the replacement has a stray `$` or `\`.
pub(super) fn replace(regex: &Regex, text: &str, replacement: &str, flags: &str) -> Option<String> {
    if regex.is_match("") {
        return None;
    }
    if flags.contains('q') {
        return Some(regex.replace_all(text, regex::NoExpand(replacement)).into_owned());
    }
    let pieces = read_replacement(replacement, regex.captures_len())?;
    let expand = |groups: &Captures<'_>| {
        let mut expanded = String::new();
        for piece in &pieces {
            match *piece {
                ReplacementPiece::Character(character) => expanded.push(character),
                ReplacementPiece::Group(number) => expanded.push_str(groups.get(number).map_or("", |it| it.as_str())),
            }
        }
        expanded
    };
    Some(regex.replace_all(text, expand).into_owned())
}

enum ReplacementPiece {
    Character(char),
    Group(usize),
}

fn read_replacement(replacement: &str, groups: usize) -> Option<Vec<ReplacementPiece>> {
    let digit = |character: &char| character.to_digit(10).map(|digit| digit as usize);
    let mut pieces = Vec::new();
    let mut characters = replacement.chars().peekable();
    while let Some(character) = characters.next() {
        pieces.push(match character {
            '\\' => ReplacementPiece::Character(characters.next().filter(|escaped| matches!(escaped, '\\' | '$'))?),
            '$' => {
                let mut number = digit(&characters.next()?)?;
                // A further digit belongs to the number only while there is such a group.
                while let Some(next) = characters.peek().and_then(digit)
                    && number * 10 + next < groups
                {
                    number = number * 10 + next;
                    characters.next();
                }
                ReplacementPiece::Group(number)
            }
            _ => ReplacementPiece::Character(character),
        });
    }
    Some(pieces)
}
