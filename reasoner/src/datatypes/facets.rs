//! The meaning of each facet for each datatype.

use super::datatype::{Datatype, RDF, XSD};
use super::duration::Parts;
use super::line::{AND, Limit, Line};
use super::moment::{MomentKind, ZONE_DOUBT};
use super::number::Number;
use super::regions::Regions;
use super::scale::Scale;
use super::strings::Sequence;
use super::tagged::Tagged;
use super::value::{Datum, Value};
use super::words::Words;
use crate::facts::Literal;

const NOT_APPLICABLE: &str = "is not supported for this datatype";
const WRONG_TYPE: &str = "has a value of the wrong type";

/// Why a datatype restriction has no meaning, in words for the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadRestriction(pub String);

pub(super) fn restrict(iri: &str, facets: &[(&str, Literal<'_>)]) -> Result<Regions, BadRestriction> {
    let datatype = Datatype::from_iri(iri)
        .ok_or_else(|| BadRestriction(format!("the datatype {} is not supported", short(iri))))?;
    facets.iter().try_fold(Regions::of_datatype(datatype), |regions, &(facet, literal)| {
        let allowed = allowed_by(datatype, facet, literal).map_err(|fault| {
            BadRestriction(format!("the facet {} {:?} on {} {fault}", short(facet), literal.lexical, short(iri)))
        })?;
        Ok(regions.combine(&allowed, AND))
    })
}

fn short(iri: &str) -> String {
    let prefixed =
        |prefix, namespace| iri.strip_prefix(namespace).map(|name| format!("{prefix}:{}", name.escape_debug()));
    prefixed("xsd", XSD).or_else(|| prefixed("rdf", RDF)).unwrap_or_else(|| format!("<{}>", iri.escape_debug()))
}

/// A set that agrees with the facet on the values of `datatype`.
fn allowed_by(datatype: Datatype, facet: &str, literal: Literal<'_>) -> Result<Regions, String> {
    let Value(value) = Value::parse(literal).map_err(|_| "has a value that cannot be read")?;
    let limit = |lower, inclusive| within(datatype, Limit { lower, inclusive }, &value).map_err(String::from);
    let with_length = |line: fn(Option<i128>) -> Line| texts(datatype, Words::Lengths(line(Some(length(&value)?))));
    match facet.strip_prefix(XSD) {
        Some("minInclusive") => limit(true, true),
        Some("minExclusive") => limit(true, false),
        Some("maxInclusive") => limit(false, true),
        Some("maxExclusive") => limit(false, false),
        Some("length") => with_length(|length| Line::between(length, length)),
        Some("minLength") => with_length(|length| Line::between(length, None)),
        Some("maxLength") => with_length(|length| Line::between(None, length)),
        Some("pattern") if !matches!(datatype, Datatype::Sequence(sequence) if sequence.is_binary()) => {
            texts(datatype, Words::matching(string(&value)?)?)
        }
        None if facet.strip_prefix(RDF) == Some("langRange")
            && matches!(datatype, Datatype::PlainLiteral | Datatype::LangString) =>
        {
            Ok(Regions::default().with_tagged(Tagged::in_range(string(&value)?).ok_or("is not a language range")?))
        }
        _ => Err(NOT_APPLICABLE.into()),
    }
}

fn string(value: &Datum) -> Result<&str, &'static str> {
    match value {
        Datum::Sequence(Sequence::String, text) => Ok(text),
        _ => Err(WRONG_TYPE),
    }
}

fn length(value: &Datum) -> Result<i128, &'static str> {
    match value {
        Datum::Point { scale: Scale::Integer, at, .. } => {
            at.small().filter(|length| (0..=i64::MAX.into()).contains(length)).ok_or("is out of range")
        }
        _ => Err(WRONG_TYPE),
    }
}

fn texts(datatype: Datatype, words: Words) -> Result<Regions, String> {
    let sequence = match datatype {
        Datatype::Sequence(sequence) => sequence,
        Datatype::DerivedString(_) | Datatype::PlainLiteral | Datatype::LangString => Sequence::String,
        _ => return Err(NOT_APPLICABLE.into()),
    };
    Ok(Regions::default().with_tagged(Tagged::with_any_tag(words.clone())).with_words(sequence, words))
}

fn within(datatype: Datatype, limit: Limit, value: &Datum) -> Result<Regions, &'static str> {
    let bound = |fits: &dyn Fn(Scale, &Number) -> bool| match value {
        Datum::Point { scale, at, .. } if fits(*scale, at) => Ok((*scale, at.clone())),
        _ => Err(WRONG_TYPE),
    };
    let on = |scales: &[Scale], at| Regions::default().with_lines(scales, &Line::limited(limit, at));
    match datatype {
        Datatype::Real | Datatype::Rational | Datatype::Decimal | Datatype::Integer { .. } => {
            Ok(on(&Scale::REAL, bound(&|scale, _| Scale::REAL.contains(&scale))?.1))
        }
        Datatype::Float(width) => {
            let (scale, rank) = bound(&|scale, _| scale == Scale::Float(width))?;
            Ok(Regions::default().with_lines(&[scale], &width.limited(limit, rank.small().ok_or(WRONG_TYPE)?)))
        }
        Datatype::Duration(Parts::DayTime) => Ok(on(&[Scale::Seconds], bound(&|scale, _| scale == Scale::Seconds)?.1)),
        // The zero duration lies on the scale of seconds, and compares with months as zero does.
        Datatype::Duration(Parts::YearMonth) => {
            let (_, months) =
                bound(&|scale, at| scale == Scale::Months || (scale, at) == (Scale::Seconds, &Number::ZERO))?;
            Ok(on(&[Scale::Months, Scale::Seconds], months))
        }
        Datatype::DateTimeStamp => within(Datatype::Moment(MomentKind::DateTime), limit, value),
        Datatype::Moment(kind) => {
            let (scale, at) = bound(&|scale, _| matches!(scale, Scale::Moment { kind: own, .. } if own == kind))?;
            // A zoned and an unzoned value are ordered only if they are so in every zone.
            let other = Scale::Moment { kind, zoned: scale == Scale::Moment { kind, zoned: false } };
            let beyond_doubt = at.plus(if limit.lower { ZONE_DOUBT } else { -ZONE_DOUBT });
            Ok(on(&[scale], at).with_lines(&[other], &Line::limited(Limit { inclusive: false, ..limit }, beyond_doubt)))
        }
        _ => Err(NOT_APPLICABLE),
    }
}
