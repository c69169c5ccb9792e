//! What a literal denotes.

use oxrdf::{LiteralRef, TermRef};

use super::numeric::{Numeric, is_numeric_type};
use super::temporal::{Period, Temporal};
use super::term::{literal, xsd_name};

#[derive(Debug, Clone)]
pub(super) enum LiteralValue<'a> {
    String(&'a str),
    Tagged { text: &'a str, language: &'a str },
    Boolean(bool),
    Number(Numeric),
    Temporal(Temporal),
    Period(Period),
}

impl<'a> LiteralValue<'a> {
    /// Nothing unless it is a well-formed literal of a known datatype.
    pub(super) fn of(term: TermRef<'a>) -> Option<Self> {
        let literal = literal(term)?;
        match literal.language() {
            Some(language) => Some(Self::Tagged { text: literal.value(), language }),
            None => Self::parse(literal.value(), xsd_name(literal.datatype())?),
        }
    }

    /// Reads text as the type of XML Schema that has this name.
    pub(super) fn parse(text: &'a str, name: &str) -> Option<Self> {
        match (name, text) {
            ("string", _) => Some(Self::String(text)),
            ("boolean", "true" | "1") => Some(Self::Boolean(true)),
            ("boolean", "false" | "0") => Some(Self::Boolean(false)),
            _ => Numeric::parse(text, name)
                .map(Self::Number)
                .or_else(|| Temporal::parse(text, name).map(Self::Temporal))
                .or_else(|| Period::parse(text, name).map(Self::Period)),
        }
    }
}

pub(super) fn number(term: TermRef<'_>) -> Option<Numeric> {
    let literal = literal(term)?;
    Numeric::parse(literal.value(), xsd_name(literal.datatype())?)
}

pub(super) fn temporal(term: TermRef<'_>) -> Option<Temporal> {
    let literal = literal(term)?;
    Temporal::parse(literal.value(), xsd_name(literal.datatype())?)
}

/// The effective boolean value.
pub(super) fn truth(term: TermRef<'_>) -> Option<bool> {
    match LiteralValue::of(term) {
        Some(LiteralValue::Boolean(truth)) => Some(truth),
        Some(LiteralValue::String(text) | LiteralValue::Tagged { text, .. }) => Some(!text.is_empty()),
        Some(LiteralValue::Number(number)) => Some(number.is_true()),
        Some(LiteralValue::Temporal(_) | LiteralValue::Period(_)) => None,
        None => {
            let name = literal(term).map(LiteralRef::datatype).and_then(xsd_name)?;
            (name == "boolean" || is_numeric_type(name)).then_some(false)
        }
    }
}
