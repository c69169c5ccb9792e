//! Arithmetic with the type promotion of XPath: it is exact unless an argument is a float or a double.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::datatypes::canonical;
use crate::datatypes::float::Width;
use crate::datatypes::number::Number;
use crate::datatypes::scale::Scale;
use crate::datatypes::value::{Datum, Value};

/// A quotient whose expansion does not end is rounded to this many places.
const PLACES: i32 = 18;

/// An exact power has at most about this many bits. It is more than a result may have, so that one is refused.
const MOST_BITS: u64 = 1 << 14;

pub(super) fn number(at: Number) -> Value {
    Value(Datum::Point { scale: Scale::of_number(&at), at, zone: 0 })
}

pub(super) fn integer(value: i128) -> Value {
    number(Number::Small(value))
}

pub(super) fn bits(at: &Number) -> u64 {
    match at {
        Number::Small(small) => u64::from(i128::BITS - small.unsigned_abs().leading_zeros()),
        Number::Big(big) => big.numer().bits().max(big.denom().bits()),
    }
}

/// The rational that a finite number of any type is.
pub(super) fn rational(value: &Value) -> Option<BigRational> {
    match &value.0 {
        Datum::Point { scale, at, .. } if Scale::REAL.contains(scale) => Some(at.to_big()),
        _ => BigRational::from_float(double(value)?),
    }
}

pub(super) fn double(value: &Value) -> Option<f64> {
    match &value.0 {
        Datum::Point { scale: Scale::Float(width), at, .. } => Some(width.value(at.small()?)),
        Datum::Point { scale, at, .. } if Scale::REAL.contains(scale) => at.to_f64(),
        _ => None,
    }
}

fn width(value: &Value) -> Option<Width> {
    if let Datum::Point { scale: Scale::Float(width), .. } = value.0 { Some(width) } else { None }
}

fn floating(width: Width, value: f64) -> Option<Value> {
    let (lexical, datatype) = canonical::float(width, value);
    Value::of_xsd(&lexical, datatype)
}

fn binary(
    [one, other]: [&Value; 2],
    exactly: impl FnOnce(BigRational, BigRational) -> Option<BigRational>,
    roughly: fn(f64, f64) -> f64,
) -> Option<Value> {
    match (width(one), width(other)) {
        (None, None) => Some(number(Number::from_big(exactly(rational(one)?, rational(other)?)?))),
        (Some(Width::Double), _) | (_, Some(Width::Double)) => {
            floating(Width::Double, roughly(double(one)?, double(other)?))
        }
        _ => floating(Width::Single, roughly(f64::from(double(one)? as f32), f64::from(double(other)? as f32))),
    }
}

fn unary(value: &Value, exactly: impl FnOnce(BigRational) -> BigRational, roughly: fn(f64) -> f64) -> Option<Value> {
    match width(value) {
        Some(width) => floating(width, roughly(double(value)?)),
        None => Some(number(Number::from_big(exactly(rational(value)?)))),
    }
}

pub(super) fn sum(terms: &[Value]) -> Option<Value> {
    terms.iter().try_fold(integer(0), |sum, term| binary([&sum, term], |a, b| Some(a + b), |a, b| a + b))
}

pub(super) fn product(factors: &[Value]) -> Option<Value> {
    factors.iter().try_fold(integer(1), |product, factor| binary([&product, factor], |a, b| Some(a * b), |a, b| a * b))
}

pub(super) fn difference(one: &Value, other: &Value) -> Option<Value> {
    binary([one, other], |a, b| Some(a - b), |a, b| a - b)
}

pub(super) fn quotient(one: &Value, other: &Value) -> Option<Value> {
    binary([one, other], |a, b| (!b.is_zero()).then(|| as_decimal(a / b)), |a, b| a / b)
}

pub(super) fn integer_quotient(one: &Value, other: &Value) -> Option<Value> {
    let quotient = binary([one, other], |a, b| (!b.is_zero()).then(|| a / b), |a, b| a / b)?;
    Some(number(Number::from_big(rational(&quotient)?.trunc())))
}

pub(super) fn remainder(one: &Value, other: &Value) -> Option<Value> {
    binary([one, other], |a, b| (!b.is_zero()).then(|| a % b), |a, b| a % b)
}

/// It is exact for an exact base and an integer exponent, and otherwise a double.
pub(super) fn power(base: &Value, exponent: &Value) -> Option<Value> {
    let (None, Datum::Point { scale: Scale::Integer, at: times, .. }) = (width(base), &exponent.0) else {
        return floating(Width::Double, double(base)?.powf(double(exponent)?));
    };
    let base = rational(base)?;
    let is_negative = *times < Number::ZERO;
    if base.is_zero() && is_negative {
        return None;
    }
    // The parity is kept for the sake of -1.
    let most = i128::from((MOST_BITS / bits(&Number::from_big(base.clone())).max(1)).max(2) & !1);
    let is_odd = times.to_big().to_integer().bit(0);
    let times = times.small().map(i128::saturating_abs).filter(|&times| times <= most);
    let power = base.pow(times.unwrap_or(most + i128::from(is_odd)) as i32);
    Some(number(Number::from_big(if is_negative { as_decimal(power.recip()) } else { power })))
}

pub(super) fn absolute(value: &Value) -> Option<Value> {
    unary(value, |it| it.abs(), f64::abs)
}

pub(super) fn ceiling(value: &Value) -> Option<Value> {
    unary(value, |it| it.ceil(), f64::ceil)
}

pub(super) fn floor(value: &Value) -> Option<Value> {
    unary(value, |it| it.floor(), f64::floor)
}

/// A half goes up.
pub(super) fn round(value: &Value) -> Option<Value> {
    unary(value, half_up, |it| if it - it.floor() == 0.5 { it.ceil() } else { it.round() })
}

pub(super) fn round_half_to_even(value: &Value, places: Option<&Value>) -> Option<Value> {
    let places = places.map_or(Some(0), whole)?.clamp(-2000, 2000) as i32;
    let Some(exact) = rational(value) else { return width(value).map(|_| value.clone()) };
    let rounded = number(Number::from_big(half_to_even(exact, places)));
    match width(value) {
        Some(width) => floating(width, double(&rounded)?),
        None => Some(rounded),
    }
}

pub(super) fn in_doubles(value: &Value, function: fn(f64) -> f64) -> Option<Value> {
    floating(Width::Double, function(double(value)?))
}

/// The value as a small integer, if it is one.
pub(super) fn whole(value: &Value) -> Option<i128> {
    Number::from_big(rational(value)?).small().filter(|small| small.unsigned_abs() < 1 << 64)
}

pub(super) fn half_up(value: BigRational) -> BigRational {
    (value + BigRational::new(1.into(), 2.into())).floor()
}

pub(super) fn as_decimal(value: BigRational) -> BigRational {
    if Number::from_big(value.clone()).is_decimal() { value } else { half_to_even(value, PLACES) }
}

fn half_to_even(value: BigRational, places: i32) -> BigRational {
    let unit = BigRational::from_integer(10.into()).pow(places);
    let scaled = value * &unit;
    let is_half = *scaled.denom() == 2.into();
    let up = half_up(scaled.clone());
    let nearest = if is_half && up.to_integer().bit(0) { scaled.floor() } else { up };
    nearest / unit
}
