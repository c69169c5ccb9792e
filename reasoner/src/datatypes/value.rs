//! Single data values: reading and comparing them.

use std::cmp::Ordering;

use super::datatype::{Datatype, NoValue};
use super::float::Width;
use super::moment::{MomentKind, ZONE_DOUBT};
use super::number::Number;
use super::scale::Scale;
use super::strings::Sequence;
use super::{binary, duration, tagged, xml};
use crate::facts::Literal;

/// A data value. Two literals denote the same value exactly when their `Value`s are equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Value(pub(super) Datum);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Datum {
    /// The zone is zero except on a scale of zoned moments.
    Point {
        scale: Scale,
        at: Number,
        zone: i16,
    },
    Sequence(Sequence, Box<str>),
    Tagged {
        text: Box<str>,
        tag: Box<str>,
    },
    /// Months and seconds, neither of them zero.
    MixedDuration(Box<(Number, Number)>),
    Xml(Box<str>),
}

impl Value {
    /// The value of a literal.
    pub fn parse(literal: Literal<'_>) -> Result<Self, NoValue> {
        if let Some(tag) = literal.language {
            return Ok(Self(tagged_string(literal.lexical, tag)));
        }
        let datatype = Datatype::from_iri(literal.datatype).ok_or(NoValue::UnknownDatatype)?;
        let is_beyond_support = match datatype {
            Datatype::Literal => true,
            Datatype::Moment(kind) => kind.is_out_of_reach(literal.lexical.trim_ascii()),
            Datatype::DateTimeStamp => MomentKind::DateTime.is_out_of_reach(literal.lexical.trim_ascii()),
            _ => false,
        };
        if is_beyond_support {
            return Err(NoValue::UnknownDatatype);
        }
        read(datatype, literal.lexical).map(Self).ok_or(NoValue::IllFormed)
    }

    /// What [`Value::parse`] would say, without allocating for strings.
    pub fn validate(literal: Literal<'_>) -> Result<(), NoValue> {
        match Datatype::from_iri(literal.datatype) {
            _ if literal.language.is_some() => Ok(()),
            Some(Datatype::Sequence(Sequence::String | Sequence::Uri)) => Ok(()),
            Some(Datatype::DerivedString(words)) => {
                words.contains(literal.lexical).then_some(()).ok_or(NoValue::IllFormed)
            }
            _ => Self::parse(literal).map(drop),
        }
    }

    /// The order of two values, if they have one. Distinct values may compare as equal.
    ///
    /// Numbers of all types compare as in SPARQL. Dates, years and months compare with each other
    /// and with date-times by their first instant. Strings compare by code point.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Datum::Point { scale: left, at: a, .. }, Datum::Point { scale: right, at: b, .. }) => {
                compare_points((*left, a), (*right, b))
            }
            (Datum::Sequence(left, a), Datum::Sequence(right, b)) if left == right => Some(a.cmp(b)),
            _ => (self == other).then_some(Ordering::Equal),
        }
    }
}

fn compare_points((left, a): (Scale, &Number), (right, b): (Scale, &Number)) -> Option<Ordering> {
    let is_real = |scale| Scale::REAL.contains(&scale);
    match (left, right) {
        (Scale::Float(_), _) | (_, Scale::Float(_)) => {
            let double = [left, right].contains(&Scale::Float(Width::Double));
            let promote = |scale, at: &Number| match scale {
                Scale::Float(width) => Some(width.value(at.small()?)),
                _ if is_real(scale) => at.to_f64().map(|it| if double { it } else { f64::from(it as f32) }),
                _ => None,
            };
            promote(left, a)?.partial_cmp(&promote(right, b)?)
        }
        (Scale::Moment { kind, zoned }, Scale::Moment { kind: other, zoned: other_zoned }) => {
            let doubt = if zoned == other_zoned { 0 } else { ZONE_DOUBT };
            let order = a.plus(doubt).cmp(b);
            let comparable = kind == other || (kind.has_year() && other.has_year());
            (comparable && order == a.plus(-doubt).cmp(b)).then_some(order)
        }
        // A month has no fixed length, so only the signs tell.
        (Scale::Months, Scale::Seconds) | (Scale::Seconds, Scale::Months) => {
            Some(a.cmp(&Number::ZERO).cmp(&b.cmp(&Number::ZERO))).filter(|order| order.is_ne())
        }
        _ => (left == right || (is_real(left) && is_real(right))).then(|| a.cmp(b)),
    }
}

fn read(datatype: Datatype, lexical: &str) -> Option<Datum> {
    let text = lexical.trim_ascii();
    let string = |text: &str| Datum::Sequence(Sequence::String, text.into());
    Some(match datatype {
        Datatype::Literal | Datatype::Real | Datatype::LangString => return None,
        Datatype::Rational => number(Number::parse_rational(text)?),
        Datatype::Decimal => number(Number::parse_decimal(text)?),
        Datatype::Integer { min, max } => number(Number::parse_integer(text).filter(|at| {
            min.is_none_or(|min| Number::Small(min) <= *at) && max.is_none_or(|max| *at <= Number::Small(max))
        })?),
        Datatype::Float(width) => point(Scale::Float(width), Number::Small(width.parse(text)?)),
        Datatype::Boolean => match text {
            "false" | "0" => point(Scale::Boolean, Number::ZERO),
            "true" | "1" => point(Scale::Boolean, Number::Small(1)),
            _ => return None,
        },
        Datatype::Sequence(Sequence::Hex) => Datum::Sequence(Sequence::Hex, binary::parse_hex(text)?.into()),
        Datatype::Sequence(Sequence::Base64) => Datum::Sequence(Sequence::Base64, binary::parse_base64(text)?.into()),
        Datatype::Sequence(sequence) => Datum::Sequence(sequence, lexical.into()),
        Datatype::DerivedString(words) => words.contains(lexical).then(|| string(lexical))?,
        Datatype::PlainLiteral => match lexical.rsplit_once('@')? {
            (text, "") => string(text),
            (text, tag) => tagged::is_tag(tag).then(|| tagged_string(text, tag))?,
        },
        Datatype::Moment(kind) => moment(kind, kind.parse(text)?),
        Datatype::DateTimeStamp => {
            moment(MomentKind::DateTime, MomentKind::DateTime.parse(text).filter(|it| it.1.is_some())?)
        }
        Datatype::Duration(parts) => match duration::parse(text, parts)? {
            (Number::Small(0), seconds) => point(Scale::Seconds, seconds),
            (months, Number::Small(0)) => point(Scale::Months, months),
            mixed => Datum::MixedDuration(Box::new(mixed)),
        },
        Datatype::Xml => Datum::Xml(xml::canonical(lexical)?.into()),
    })
}

fn point(scale: Scale, at: Number) -> Datum {
    Datum::Point { scale, at, zone: 0 }
}

fn number(at: Number) -> Datum {
    point(Scale::of_number(&at), at)
}

fn moment(kind: MomentKind, (at, zone): (Number, Option<i16>)) -> Datum {
    Datum::Point { scale: Scale::Moment { kind, zoned: zone.is_some() }, at, zone: zone.unwrap_or(0) }
}

fn tagged_string(text: &str, tag: &str) -> Datum {
    Datum::Tagged { text: text.into(), tag: tag.to_ascii_lowercase().into() }
}
