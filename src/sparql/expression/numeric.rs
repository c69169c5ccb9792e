//! Numbers, with the type promotion of XPath. Integers and decimals have any size.

use std::cmp::Ordering;
use std::fmt::{Display, LowerExp};
use std::num::NonZeroU64;
use std::ops::{Add, Div, Mul, Sub};
use std::str::FromStr;

use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};
use owlrev_reasoner::datatypes::integer_bounds;
use oxrdf::Literal;
use oxrdf::vocab::xsd;

/// A quotient that does not end keeps this many digits after the point, and at least as many significant ones.
const QUOTIENT_DIGITS: u8 = 24;

#[derive(Debug, Clone)]
pub(super) enum Numeric {
    Integer(BigDecimal),
    Decimal(BigDecimal),
    Float(f32),
    Double(f64),
}

/// Two numbers, promoted to one type.
enum Promoted<'a> {
    Integers(&'a BigDecimal, &'a BigDecimal),
    Decimals(&'a BigDecimal, &'a BigDecimal),
    Floats(f32, f32),
    Doubles(f64, f64),
}

pub(super) fn is_numeric_type(name: &str) -> bool {
    matches!(name, "decimal" | "float" | "double") || integer_bounds(name).is_some()
}

fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    whole.len() + fraction.len() > 0 && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
}

fn parse_exact(text: &str) -> Option<BigDecimal> {
    if let Ok(small) = text.parse::<i64>() {
        return Some(small.into());
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    Some(BigDecimal::new([whole, fraction].concat().parse().ok()?, fraction.len() as i64))
}

fn parse_floating<F: FromStr>(text: &str) -> Option<F> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let is_valid = matches!(text, "INF" | "+INF" | "-INF" | "NaN") || (is_decimal(mantissa) && is_integer(exponent));
    if is_valid { text.parse().ok() } else { None }
}

/// As XPath casts it to a string: with an exponent only if it is very large or very small.
fn floating_text<F: Display + LowerExp + Into<f64> + Copy>(number: F) -> String {
    let wide: f64 = number.into();
    if wide.is_infinite() {
        return if wide > 0.0 { "INF" } else { "-INF" }.to_owned();
    }
    if wide.is_nan() || wide == 0.0 || (1e-6..1e6).contains(&wide.abs()) {
        return number.to_string();
    }
    let text = format!("{number:e}");
    text.replace('e', if text.contains('.') { "E" } else { ".0E" })
}

fn quotient(dividend: &BigDecimal, divisor: &BigDecimal) -> Option<BigDecimal> {
    if divisor.is_zero() {
        return None;
    }
    let long = dividend / divisor;
    if &long * divisor == *dividend {
        return Some(long);
    }
    Some(if long.abs() >= 1 {
        long.with_scale_round(QUOTIENT_DIGITS.into(), RoundingMode::HalfEven)
    } else {
        long.with_precision_round(NonZeroU64::new(QUOTIENT_DIGITS.into())?, RoundingMode::HalfEven)
    })
}

macro_rules! closed_operation {
    ($name:ident, $method:ident) => {
        pub(super) fn $name(&self, other: &Self) -> Self {
            match self.promoted(other) {
                Promoted::Integers(left, right) => Self::Integer(left.$method(right)),
                Promoted::Decimals(left, right) => Self::Decimal(left.$method(right)),
                Promoted::Floats(left, right) => Self::Float(left.$method(right)),
                Promoted::Doubles(left, right) => Self::Double(left.$method(right)),
            }
        }
    };
}

impl Numeric {
    /// Nothing unless `name` is a numeric type of XML Schema, and the text is in its lexical space.
    pub(super) fn parse(text: &str, name: &str) -> Option<Self> {
        match name {
            "decimal" if is_decimal(text) => parse_exact(text).map(Self::Decimal),
            "float" => parse_floating(text).map(Self::Float),
            "double" => parse_floating(text).map(Self::Double),
            _ if is_integer(text) => {
                let (least, greatest) = integer_bounds(name)?;
                let number = parse_exact(text)?;
                let fits =
                    least.is_none_or(|least| number >= least) && greatest.is_none_or(|greatest| number <= greatest);
                fits.then_some(Self::Integer(number))
            }
            _ => None,
        }
    }

    pub(super) fn integer(number: impl Into<BigDecimal>) -> Self {
        Self::Integer(number.into())
    }

    pub(super) fn text(&self) -> String {
        match self {
            Self::Integer(number) => number.with_scale(0).to_plain_string(),
            Self::Decimal(number) => number.normalized().to_plain_string(),
            Self::Float(number) => floating_text(*number),
            Self::Double(number) => floating_text(*number),
        }
    }

    pub(super) fn to_literal(&self) -> Literal {
        let datatype = match self {
            Self::Integer(_) => xsd::INTEGER,
            Self::Decimal(_) => xsd::DECIMAL,
            Self::Float(_) => xsd::FLOAT,
            Self::Double(_) => xsd::DOUBLE,
        };
        Literal::new_typed_literal(self.text(), datatype)
    }

    pub(super) fn to_double(&self) -> f64 {
        match self {
            Self::Integer(number) if let Some(small) = number.to_i64() => small as f64,
            // Through the text, which rounds once.
            Self::Integer(number) | Self::Decimal(number) => number.to_plain_string().parse().unwrap_or(f64::NAN),
            Self::Float(number) => (*number).into(),
            Self::Double(number) => *number,
        }
    }

    pub(super) fn to_float(&self) -> f32 {
        match self {
            Self::Integer(number) | Self::Decimal(number) => number.to_plain_string().parse().unwrap_or(f32::NAN),
            Self::Float(number) => *number,
            Self::Double(number) => *number as f32,
        }
    }

    /// The exact value, unless it is infinite or not a number.
    pub(super) fn to_exact(&self) -> Option<BigDecimal> {
        match self {
            Self::Integer(number) | Self::Decimal(number) => Some(number.clone()),
            Self::Float(_) | Self::Double(_) => BigDecimal::try_from(self.to_double()).ok(),
        }
    }

    /// A float or a double becomes the shortest decimal that reads back as it.
    pub(super) fn to_decimal(&self) -> Option<BigDecimal> {
        match self {
            Self::Integer(number) | Self::Decimal(number) => Some(number.clone()),
            Self::Float(number) => parse_exact(&number.to_string()),
            Self::Double(number) => parse_exact(&number.to_string()),
        }
    }

    pub(super) fn is_true(&self) -> bool {
        self.compare(&Self::integer(0)).is_some_and(Ordering::is_ne)
    }

    /// Nothing if one is not a number.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match self.promoted(other) {
            Promoted::Integers(left, right) | Promoted::Decimals(left, right) => Some(left.cmp(right)),
            Promoted::Floats(left, right) => left.partial_cmp(&right),
            Promoted::Doubles(left, right) => left.partial_cmp(&right),
        }
    }

    closed_operation!(plus, add);
    closed_operation!(minus, sub);
    closed_operation!(times, mul);

    pub(super) fn divided_by(&self, other: &Self) -> Option<Self> {
        Some(match self.promoted(other) {
            Promoted::Integers(left, right) | Promoted::Decimals(left, right) => Self::Decimal(quotient(left, right)?),
            Promoted::Floats(left, right) => Self::Float(left.div(right)),
            Promoted::Doubles(left, right) => Self::Double(left.div(right)),
        })
    }

    pub(super) fn negated(&self) -> Self {
        self.map(|exact| -exact, |floating| -floating)
    }

    pub(super) fn abs(&self) -> Self {
        self.map(Signed::abs, f64::abs)
    }

    pub(super) fn ceil(&self) -> Self {
        self.map(|exact| exact.with_scale_round(0, RoundingMode::Ceiling), f64::ceil)
    }

    pub(super) fn floor(&self) -> Self {
        self.map(|exact| exact.with_scale_round(0, RoundingMode::Floor), f64::floor)
    }

    /// A half goes towards positive infinity.
    pub(super) fn round(&self) -> Self {
        self.map(
            |exact| {
                exact.with_scale_round(
                    0,
                    if exact.is_negative() { RoundingMode::HalfDown } else { RoundingMode::HalfUp },
                )
            },
            |floating| if floating.fract() == -0.5 { floating.ceil() } else { floating.round() },
        )
    }

    fn map(&self, exact: impl Fn(&BigDecimal) -> BigDecimal, floating: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Integer(number) => Self::Integer(exact(number)),
            Self::Decimal(number) => Self::Decimal(exact(number)),
            Self::Float(number) => Self::Float(floating((*number).into()) as f32),
            Self::Double(number) => Self::Double(floating(*number)),
        }
    }

    fn promoted<'a>(&'a self, other: &'a Self) -> Promoted<'a> {
        match (self, other) {
            (Self::Double(_), _) | (_, Self::Double(_)) => Promoted::Doubles(self.to_double(), other.to_double()),
            (Self::Float(_), _) | (_, Self::Float(_)) => Promoted::Floats(self.to_float(), other.to_float()),
            (Self::Integer(left), Self::Integer(right)) => Promoted::Integers(left, right),
            (Self::Integer(left) | Self::Decimal(left), Self::Integer(right) | Self::Decimal(right)) => {
                Promoted::Decimals(left, right)
            }
        }
    }
}
