//! The constructor functions of XPath, such as `xsd:integer(?x)`.

use owlrev_reasoner::datatypes::integer_bounds;
use oxrdf::{Literal, NamedNodeRef, TermRef};

use super::numeric::{Numeric, is_numeric_type};
use super::temporal::{Period, Temporal};
use super::term::{spelling, xsd_name};
use super::value::LiteralValue;

pub(crate) fn is_cast(function: NamedNodeRef<'_>) -> bool {
    xsd_name(function).is_some_and(|name| {
        matches!(name, "string" | "boolean")
            || is_numeric_type(name)
            || Temporal::NAMES.contains(&name)
            || Period::NAMES.contains(&name)
    })
}

pub(super) fn cast(term: TermRef<'_>, datatype: NamedNodeRef<'_>) -> Option<Literal> {
    let name = xsd_name(datatype)?;
    if name == "string" {
        return to_text(term).map(Literal::new_simple_literal);
    }
    let value = match LiteralValue::of(term)? {
        LiteralValue::String(text) => LiteralValue::parse(text.trim_matches([' ', '\t', '\n', '\r']), name)?,
        value => value,
    };
    match value {
        LiteralValue::Boolean(truth) => cast_number(&Numeric::integer(u8::from(truth)), datatype),
        LiteralValue::Number(number) => cast_number(&number, datatype),
        LiteralValue::Temporal(moment) => moment.cast(name).map(Temporal::to_literal),
        LiteralValue::Period(period) => period.cast(name).map(Period::to_literal),
        LiteralValue::String(_) | LiteralValue::Tagged { .. } => None,
    }
}

/// Unlike `STR`, a cast spells the value, so `01` gives `"1"`.
fn to_text(term: TermRef<'_>) -> Option<String> {
    Some(match LiteralValue::of(term) {
        Some(LiteralValue::Boolean(truth)) => truth.to_string(),
        Some(LiteralValue::Number(number)) => number.text(),
        Some(LiteralValue::Temporal(moment)) => moment.to_literal().value().to_owned(),
        Some(LiteralValue::Period(period)) => period.to_literal().value().to_owned(),
        _ => spelling(term)?.to_owned(),
    })
}

fn cast_number(number: &Numeric, datatype: NamedNodeRef<'_>) -> Option<Literal> {
    Some(match xsd_name(datatype)? {
        "boolean" => number.is_true().into(),
        "double" => Numeric::Double(number.to_double()).to_literal(),
        "float" => Numeric::Float(number.to_float()).to_literal(),
        "decimal" => Numeric::Decimal(number.to_decimal()?).to_literal(),
        name => {
            integer_bounds(name)?;
            let truncated = Numeric::Integer(number.to_decimal()?.with_scale(0)).text();
            Numeric::parse(&truncated, name)?;
            Literal::new_typed_literal(truncated, datatype)
        }
    })
}
