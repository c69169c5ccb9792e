//! The total order of ORDER BY, MIN and MAX. It agrees with `<` wherever that holds.

use bigdecimal::BigDecimal;
use oxrdf::TermRef;
use oxsdatatypes::Decimal;

use super::value::LiteralValue;

/// Literals of equal value have equal keys.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SortKey {
    Unbound,
    Blank(String),
    Iri(String),
    Text { text: String, language: String },
    NegativeInfinity,
    Number(BigDecimal),
    Infinity,
    NotANumber,
    Boolean(bool),
    Temporal { datatype: &'static str, seconds: Option<Decimal> },
    Period(Option<Decimal>),
    Other { text: String, datatype: String },
}

impl SortKey {
    pub(crate) fn of(term: Option<TermRef<'_>>) -> Self {
        let literal = match term {
            None => return Self::Unbound,
            Some(TermRef::BlankNode(node)) => return Self::Blank(node.as_str().into()),
            Some(TermRef::NamedNode(iri)) => return Self::Iri(iri.as_str().into()),
            Some(TermRef::Literal(literal)) => literal,
        };
        match LiteralValue::of(literal.into()) {
            Some(LiteralValue::String(text)) => Self::Text { text: text.into(), language: String::new() },
            Some(LiteralValue::Tagged { text, language }) => {
                Self::Text { text: text.into(), language: language.to_ascii_lowercase() }
            }
            Some(LiteralValue::Boolean(truth)) => Self::Boolean(truth),
            Some(LiteralValue::Number(number)) => match number.to_exact() {
                Some(exact) => Self::Number(exact),
                None if number.to_double().is_nan() => Self::NotANumber,
                None if number.to_double() > 0.0 => Self::Infinity,
                None => Self::NegativeInfinity,
            },
            Some(LiteralValue::Temporal(moment)) => Self::Temporal { datatype: moment.name(), seconds: moment.rank() },
            Some(LiteralValue::Period(period)) => Self::Period(period.rank()),
            None => Self::Other { text: literal.value().into(), datatype: literal.datatype().as_str().into() },
        }
    }
}
