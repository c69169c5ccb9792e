//! A literal for each value, for those that rules compute.

use num_rational::BigRational;
use num_traits::Signed;

use super::float::Width;
use super::moment::MomentKind;
use super::number::Number;
use super::scale::Scale;
use super::strings::Sequence;
use super::value::{Datum, Value};
use crate::facts::Literal;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
const DAY: i128 = 86_400;

/// A moment as the clocks of its own zone show it.
pub(super) struct LocalTime {
    pub(super) year: i128,
    pub(super) month: i128,
    pub(super) day: i128,
    pub(super) hour: i128,
    pub(super) minute: i128,
    pub(super) second: Number,
    /// As in a literal. It is empty if there is none.
    pub(super) zone: String,
}

impl LocalTime {
    /// `None` if the year is too long to compute with.
    pub(super) fn of(at: &Number, zone: Option<i16>) -> Option<Self> {
        let local = at.plus(i128::from(zone.unwrap_or(0)) * 60);
        let seconds = local.floor().small().filter(|seconds| seconds.unsigned_abs() < 10_u128.pow(32))?;
        let months = MomentKind::YearMonth.index_from(seconds + 1) - 1;
        let in_month = seconds - MomentKind::YearMonth.start(months);
        let zone = match zone {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(minutes) => {
                format!("{}{:02}:{:02}", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60, minutes.abs() % 60)
            }
        };
        Some(Self {
            year: months.div_euclid(12),
            month: months.rem_euclid(12) + 1,
            day: in_month / DAY + 1,
            hour: in_month % DAY / 3600,
            minute: in_month % 3600 / 60,
            second: local.plus(in_month % 60 - seconds),
            zone,
        })
    }

    /// The lexical form, and the local name of the datatype.
    pub(super) fn written(&self, kind: MomentKind) -> (String, &'static str) {
        let Self { month, day, hour, minute, zone, .. } = self;
        let year = format!("{}{:04}", if self.year < 0 { "-" } else { "" }, self.year.unsigned_abs());
        let padding = if self.second < Number::Small(10) { "0" } else { "" };
        let time = format!("{hour:02}:{minute:02}:{padding}{}", decimal(&self.second));
        match kind {
            MomentKind::DateTime => (format!("{year}-{month:02}-{day:02}T{time}{zone}"), "dateTime"),
            MomentKind::Date => (format!("{year}-{month:02}-{day:02}{zone}"), "date"),
            MomentKind::YearMonth => (format!("{year}-{month:02}{zone}"), "gYearMonth"),
            MomentKind::Year => (format!("{year}{zone}"), "gYear"),
            MomentKind::Time => (format!("{time}{zone}"), "time"),
            MomentKind::MonthDay => (format!("--{month:02}-{day:02}{zone}"), "gMonthDay"),
            MomentKind::Day => (format!("---{day:02}{zone}"), "gDay"),
            MomentKind::Month => (format!("--{month:02}{zone}"), "gMonth"),
        }
    }
}

impl Value {
    /// The value of a lexical form of the XSD datatype with this local name.
    pub(super) fn of_xsd(lexical: &str, datatype: &str) -> Option<Self> {
        Self::parse(Literal { lexical, datatype: &format!("{XSD}{datatype}"), language: None }).ok()
    }

    /// Hands over a literal that denotes the value. There is none for binary data, which no built-in computes.
    pub(crate) fn with_literal<T>(&self, then: impl FnOnce(Literal<'_>) -> Option<T>) -> Option<T> {
        let (lexical, datatype) = self.written()?;
        let datatype = match datatype {
            "rational" => "http://www.w3.org/2002/07/owl#rational".into(),
            "langString" | "XMLLiteral" => format!("http://www.w3.org/1999/02/22-rdf-syntax-ns#{datatype}"),
            _ => format!("{XSD}{datatype}"),
        };
        let language = if let Datum::Tagged { tag, .. } = &self.0 { Some(&**tag) } else { None };
        then(Literal { lexical: &lexical, datatype: &datatype, language })
    }

    /// The lexical form, and the local name of the datatype.
    pub(super) fn written(&self) -> Option<(String, &'static str)> {
        Some(match &self.0 {
            Datum::Point { scale, at, zone } => return point(*scale, at, *zone),
            Datum::Sequence(Sequence::String, text) => (text.to_string(), "string"),
            Datum::Sequence(Sequence::Uri, text) => (text.to_string(), "anyURI"),
            Datum::Sequence(..) => return None,
            Datum::Tagged { text, .. } => (text.to_string(), "langString"),
            Datum::MixedDuration(parts) => (duration(&parts.0, &parts.1)?, "duration"),
            Datum::Xml(text) => (text.to_string(), "XMLLiteral"),
        })
    }
}

fn point(scale: Scale, at: &Number, zone: i16) -> Option<(String, &'static str)> {
    Some(match scale {
        Scale::Integer => (decimal(at), "integer"),
        Scale::Decimal => (decimal(at), "decimal"),
        Scale::Rational => (at.to_big().to_string(), "rational"),
        Scale::Irrational => return None,
        Scale::Boolean => ((*at != Number::ZERO).to_string(), "boolean"),
        Scale::Months => (duration(at, &Number::ZERO)?, "yearMonthDuration"),
        Scale::Seconds => (duration(&Number::ZERO, at)?, "dayTimeDuration"),
        Scale::Float(width) => float(width, width.value(at.small()?)),
        Scale::Moment { kind, zoned } => LocalTime::of(at, zoned.then_some(zone))?.written(kind),
    })
}

/// The lexical form of the nearest value of a width, and the local name of its datatype.
pub(super) fn float(width: Width, value: f64) -> (String, &'static str) {
    let (text, datatype) = match width {
        Width::Single => (format!("{:E}", value as f32), "float"),
        Width::Double => (format!("{value:E}"), "double"),
    };
    let text = if text.contains('.') { text } else { text.replace('E', ".0E") };
    (text.replace("inf", "INF"), datatype)
}

/// The expansion of the number must end.
fn decimal(number: &Number) -> String {
    let mut scaled = number.to_big().abs();
    let mut places = 0;
    while !scaled.is_integer() {
        scaled *= BigRational::from_integer(10.into());
        places += 1;
    }
    let digits = format!("{:0>width$}", scaled.to_integer().to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if *number < Number::ZERO { "-" } else { "" };
    if places == 0 { format!("{sign}{whole}") } else { format!("{sign}{whole}.{fraction}") }
}

fn duration(months: &Number, seconds: &Number) -> Option<String> {
    let sign = if *months < Number::ZERO || *seconds < Number::ZERO { -1 } else { 1 };
    let months = months.times(sign).small()?;
    let seconds = seconds.times(sign);
    let whole = seconds.floor().small()?;
    let part = |amount: i128, unit: char| if amount == 0 { String::new() } else { format!("{amount}{unit}") };
    let date = [part(months / 12, 'Y'), part(months % 12, 'M'), part(whole / DAY, 'D')].concat();
    let mut time = [part(whole % DAY / 3600, 'H'), part(whole % 3600 / 60, 'M')].concat();
    let rest = seconds.plus(whole % 60 - whole);
    if rest != Number::ZERO || (date.is_empty() && time.is_empty()) {
        time += &format!("{}S", decimal(&rest));
    }
    Some(format!("{}P{date}{}{time}", if sign < 0 { "-" } else { "" }, if time.is_empty() { "" } else { "T" }))
}
