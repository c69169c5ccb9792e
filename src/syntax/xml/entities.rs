//! The entities of a document type declaration, and the expansion of references within limits.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::iri::excerpt;
use crate::syntax::limits;
use crate::syntax::reading::sink::{Fault, Parse};

enum Entity<'a> {
    External,
    Written(&'a str),
    Expanded(Rc<str>),
}

pub(super) struct Entities<'a> {
    declared: FxHashMap<&'a str, Entity<'a>>,
    /// How many more bytes references may add.
    budget: usize,
}

impl<'a> Entities<'a> {
    pub(super) fn new(text: &str) -> Self {
        let budget = text.len().saturating_mul(limits::ENTITY_RATIO).saturating_add(limits::ENTITY_ALLOWANCE);
        Self { declared: FxHashMap::default(), budget }
    }

    /// Reads the declaration that starts at an offset, and gives its end.
    pub(super) fn read_doctype(&mut self, text: &'a str, start: usize) -> Parse<usize> {
        let unclosed = || Fault::at(start, "the document type declaration is not closed");
        let mut rest = &text[start + 1..];
        let mut in_subset = false;
        loop {
            rest = &rest[rest.find(['"', '\'', '[', ']', '<', '>']).ok_or_else(unclosed)?..];
            let (first, after) = rest.split_at(1);
            rest = match first {
                ">" if !in_subset => return Ok(text.len() - after.len()),
                "\"" | "'" => after.split_once(first).ok_or_else(unclosed)?.1,
                "<" if after.starts_with("!--") => after.split_once("-->").ok_or_else(unclosed)?.1,
                _ => {
                    in_subset = (in_subset || first == "[") && first != "]";
                    if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
                        self.declare(declaration.trim_start());
                    }
                    after
                }
            };
        }
    }

    fn declare(&mut self, declaration: &'a str) {
        let Some((name, rest)) = declaration.split_once(char::is_whitespace) else { return };
        let entity = match rest.trim_start().split_at_checked(1) {
            Some((quote @ ("\"" | "'"), value)) => Entity::Written(value.split(quote).next().unwrap_or_default()),
            _ => Entity::External,
        };
        self.declared.entry(name).or_insert(entity);
    }

    /// The value of character data, or of an attribute, with references expanded and line ends normalised.
    #[inline]
    pub(super) fn value(&mut self, raw: &'a str, in_attribute: bool, offset: usize) -> Parse<Cow<'a, str>> {
        let bytes = raw.as_bytes();
        if memchr::memchr2(b'&', b'\r', bytes).is_none()
            && !(in_attribute && memchr::memchr2(b'\n', b'\t', bytes).is_some())
        {
            return Ok(raw.into());
        }
        let mut plain = normalise_line_ends(raw);
        if in_attribute && plain.contains(['\n', '\t']) {
            plain = plain.replace(['\n', '\t'], " ").into();
        }
        self.expand(&plain, 0).map(Cow::Owned).map_err(|message| Fault::at(offset, message))
    }

    fn expand(&mut self, raw: &str, depth: usize) -> Result<String, String> {
        let mut value = String::with_capacity(raw.len() + 64);
        let mut rest = raw;
        while let Some((before, after)) = rest.split_once('&') {
            value.push_str(before);
            let reference = after.split_once(';').filter(|(name, _)| !name.contains([' ', '\n', '&']));
            let (name, after) = reference.ok_or("'&' starts no reference here; write it as &amp;")?;
            match name {
                "lt" => value.push('<'),
                "gt" => value.push('>'),
                "amp" => value.push('&'),
                "quot" => value.push('"'),
                "apos" => value.push('\''),
                _ if name.starts_with('#') => {
                    value.push(character(&name[1..]).ok_or_else(|| format!("&{}; is no character", excerpt(name)))?);
                }
                _ => {
                    let expanded = self.entity(name, depth)?;
                    self.budget = self.budget.checked_sub(expanded.len()).ok_or_else(over_budget)?;
                    value.push_str(&expanded);
                }
            }
            rest = after;
        }
        Ok(value + rest)
    }

    fn entity(&mut self, name: &str, depth: usize) -> Result<Rc<str>, String> {
        match self.declared.get_key_value(name) {
            Some((_, Entity::Expanded(value))) => Ok(Rc::clone(value)),
            None => Err(format!("the entity &{}; is not declared", excerpt(name))),
            Some((_, Entity::External)) => Err(format!("&{name}; is an external entity, and those are never fetched")),
            Some(_) if depth == limits::ENTITY_NESTING => {
                Err(format!("the entity &{name}; is circular or nests deeper than the limit of {depth} levels"))
            }
            Some((_, Entity::Written(raw))) if raw.contains('<') => {
                Err(format!("the entity &{name}; holds markup, which is not supported"))
            }
            Some((&name, &Entity::Written(raw))) => {
                let value: Rc<str> = self.expand(&normalise_line_ends(raw), depth + 1)?.into();
                self.declared.insert(name, Entity::Expanded(Rc::clone(&value)));
                Ok(value)
            }
        }
    }
}

fn over_budget() -> String {
    format!(
        "entity expansion is over the limit of {} MiB plus {} times the size of the document",
        limits::ENTITY_ALLOWANCE >> 20,
        limits::ENTITY_RATIO
    )
}

fn character(number: &str) -> Option<char> {
    char::from_u32(number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?)
}

pub(crate) fn normalise_line_ends(raw: &str) -> Cow<'_, str> {
    if raw.contains('\r') { raw.replace("\r\n", "\n").replace('\r', "\n").into() } else { raw.into() }
}
