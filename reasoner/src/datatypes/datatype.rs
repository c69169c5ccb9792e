//! The supported datatypes, by IRI.

use super::duration::Parts;
use super::float::Width;
use super::moment::MomentKind;
use super::strings::{self, Sequence};
use super::words::Words;

pub(super) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// Why a literal has no known value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoValue {
    /// The lexical form is not one of its datatype.
    IllFormed,
    /// The datatype is not supported.
    UnknownDatatype,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Datatype {
    Literal,
    Real,
    Rational,
    Decimal,
    Integer { min: Option<i128>, max: Option<i128> },
    Float(Width),
    Boolean,
    Sequence(Sequence),
    DerivedString(&'static Words),
    PlainLiteral,
    LangString,
    Moment(MomentKind),
    DateTimeStamp,
    Duration(Parts),
    Xml,
}

/// The least and the greatest member of a type of integers, where it has them. The name is local to XML Schema.
pub fn integer_bounds(name: &str) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match name {
        "integer" => (None, None),
        "nonNegativeInteger" => (Some(0), None),
        "positiveInteger" => (Some(1), None),
        "nonPositiveInteger" => (None, Some(0)),
        "negativeInteger" => (None, Some(-1)),
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

impl Datatype {
    pub(super) fn from_iri(iri: &str) -> Option<Self> {
        if let Some(name) = iri.strip_prefix(XSD) {
            return Self::from_xsd_name(name);
        }
        Some(match iri.strip_prefix(RDF).ok_or(iri) {
            Ok("langString") => Self::LangString,
            Ok("PlainLiteral") => Self::PlainLiteral,
            Ok("XMLLiteral") => Self::Xml,
            Err("http://www.w3.org/2000/01/rdf-schema#Literal") => Self::Literal,
            Err("http://www.w3.org/2002/07/owl#real") => Self::Real,
            Err("http://www.w3.org/2002/07/owl#rational") => Self::Rational,
            _ => return None,
        })
    }

    fn from_xsd_name(name: &str) -> Option<Self> {
        if let Some((min, max)) = integer_bounds(name) {
            return Some(Self::Integer { min, max });
        }
        Some(match name {
            "string" => Self::Sequence(Sequence::String),
            "anyURI" => Self::Sequence(Sequence::Uri),
            "hexBinary" => Self::Sequence(Sequence::Hex),
            "base64Binary" => Self::Sequence(Sequence::Base64),
            "boolean" => Self::Boolean,
            "decimal" => Self::Decimal,
            "float" => Self::Float(Width::Single),
            "double" => Self::Float(Width::Double),
            "dateTime" => Self::Moment(MomentKind::DateTime),
            "dateTimeStamp" => Self::DateTimeStamp,
            "date" => Self::Moment(MomentKind::Date),
            "time" => Self::Moment(MomentKind::Time),
            "gYear" => Self::Moment(MomentKind::Year),
            "gYearMonth" => Self::Moment(MomentKind::YearMonth),
            "gMonth" => Self::Moment(MomentKind::Month),
            "gMonthDay" => Self::Moment(MomentKind::MonthDay),
            "gDay" => Self::Moment(MomentKind::Day),
            "duration" => Self::Duration(Parts::All),
            "yearMonthDuration" => Self::Duration(Parts::YearMonth),
            "dayTimeDuration" => Self::Duration(Parts::DayTime),
            _ => Self::DerivedString(strings::derived(name)?),
        })
    }
}
