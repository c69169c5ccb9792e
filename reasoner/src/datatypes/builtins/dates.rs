//! Dates, times and durations. A duration is on the scale of months or on that of seconds.

use num_traits::Zero;

use super::arithmetic::{as_decimal, half_up, integer, number, rational, whole};
use super::text::{string, text_of};
use crate::datatypes::canonical::LocalTime;
use crate::datatypes::moment::MomentKind;
use crate::datatypes::number::Number;
use crate::datatypes::scale::Scale;
use crate::datatypes::value::{Datum, Value};

const DAY: i128 = 86_400;

/// The place on the time line, and the zone.
fn moment(wanted: MomentKind, value: &Value) -> Option<(&Number, Option<i16>)> {
    match &value.0 {
        Datum::Point { scale: Scale::Moment { kind, zoned }, at, zone } if *kind == wanted => {
            Some((at, zoned.then_some(*zone)))
        }
        _ => None,
    }
}

fn value_of(kind: MomentKind, time: &LocalTime) -> Option<Value> {
    let (lexical, datatype) = time.written(kind);
    Value::of_xsd(&lexical, datatype)
}

/// The duration of zero belongs to both scales.
fn length(wanted: Scale, value: &Value) -> Option<&Number> {
    match &value.0 {
        Datum::Point { scale, at, .. } if *scale == wanted || (*scale == Scale::Seconds && *at == Number::ZERO) => {
            Some(at)
        }
        _ => None,
    }
}

fn duration(scale: Scale, at: Number) -> Option<Value> {
    let is_valid = if scale == Scale::Months { at.is_integer() } else { at.is_decimal() };
    let scale = if at == Number::ZERO { Scale::Seconds } else { scale };
    (is_valid && at.floor().small().is_some()).then_some(Value(Datum::Point { scale, at, zone: 0 }))
}

fn units(scale: Scale) -> &'static [i128] {
    if scale == Scale::Months { &[12, 1] } else { &[DAY, 3600, 60, 1] }
}

pub(super) fn from_units(scale: Scale, amounts: &[Value]) -> Option<Value> {
    let mut total = Number::ZERO;
    for (amount, &unit) in amounts.iter().zip(units(scale)) {
        total = total.add(&Number::from_big(rational(amount)?).times(unit));
    }
    duration(scale, total)
}

pub(super) fn in_units(scale: Scale, value: &Value) -> Option<Vec<Value>> {
    let mut rest = length(scale, value)?.clone();
    let mut amounts = Vec::new();
    for &unit in units(scale) {
        let amount = rest.divided_by(&Number::Small(unit))?;
        let amount = if unit == 1 { amount } else { Number::from_big(amount.to_big().trunc()) };
        rest = rest.add(&amount.times(-unit));
        amounts.push(number(amount));
    }
    Some(amounts)
}

/// The zone is the last field: `Z`, an offset such as `+01:00`, or the empty string. It may be left out.
pub(super) fn from_fields(kind: MomentKind, fields: &[Value]) -> Option<Value> {
    let mut fields = fields.iter();
    let mut time = LocalTime::of(&Number::ZERO, None)?;
    if kind != MomentKind::Time {
        time.year = whole(fields.next()?)?;
        time.month = whole(fields.next()?)?;
        time.day = whole(fields.next()?)?;
    }
    if kind != MomentKind::Date {
        time.hour = whole(fields.next()?)?;
        time.minute = whole(fields.next()?)?;
        time.second = Number::from_big(as_decimal(rational(fields.next()?)?));
    }
    time.zone = fields.next().map_or(Some(""), text_of)?.into();
    value_of(kind, &time)
}

pub(super) fn fields(kind: MomentKind, value: &Value) -> Option<Vec<Value>> {
    let (at, zone) = moment(kind, value)?;
    let time = LocalTime::of(at, zone)?;
    let mut fields = Vec::new();
    if kind != MomentKind::Time {
        fields.extend([time.year, time.month, time.day].map(integer));
    }
    if kind != MomentKind::Date {
        fields.extend([integer(time.hour), integer(time.minute), number(time.second)]);
    }
    fields.push(string(&time.zone));
    Some(fields)
}

/// The first duration, with each of the others added or, for a sign of -1, taken away.
pub(super) fn total(scale: Scale, durations: &[Value], sign: i128) -> Option<Value> {
    let mut total = length(scale, &durations[0])?.clone();
    for other in &durations[1..] {
        total = total.add(&length(scale, other)?.times(sign));
    }
    duration(scale, total)
}

/// A duration times a number, or divided by it.
pub(super) fn scaled(scale: Scale, arguments: &[Value], divides: bool) -> Option<Value> {
    let length = length(scale, &arguments[0])?.to_big();
    let factor = rational(&arguments[1]).filter(|factor| !(divides && factor.is_zero()))?;
    let result = if divides { length / factor } else { length * factor };
    duration(scale, Number::from_big(if scale == Scale::Months { half_up(result) } else { as_decimal(result) }))
}

/// The first moment less the second. One with no zone is taken to be in UTC.
pub(super) fn between(kind: MomentKind, moments: &[Value]) -> Option<Value> {
    let later = moment(kind, &moments[0])?.0;
    let earlier = moment(kind, &moments[1])?.0;
    duration(Scale::Seconds, later.add(&earlier.times(-1)))
}

/// The whole months from the second date and time to the first.
pub(super) fn months_between(moments: &[Value]) -> Option<Value> {
    let place = |value: &Value| {
        let time = LocalTime::of(moment(MomentKind::DateTime, value)?.0, None)?;
        Some((time.year * 12 + time.month, (time.day, time.hour, time.minute, time.second)))
    };
    let (month, in_month) = place(&moments[0])?;
    let (other_month, in_other_month) = place(&moments[1])?;
    let months = month - other_month;
    let is_short = if months > 0 { in_month < in_other_month } else { in_month > in_other_month };
    duration(Scale::Months, Number::Small(if is_short { months - months.signum() } else { months }))
}

/// A moment, with a duration added or, for a sign of -1, taken away. A day that the month lacks becomes its last.
pub(super) fn shifted(kind: MomentKind, scale: Scale, arguments: &[Value], sign: i128) -> Option<Value> {
    let (at, zone) = moment(kind, &arguments[0])?;
    let shift = length(scale, &arguments[1])?.times(sign);
    if scale == Scale::Seconds {
        return value_of(kind, &LocalTime::of(&at.add(&shift), zone)?);
    }
    let mut time = LocalTime::of(at, zone)?;
    let months = time.year * 12 + time.month - 1 + whole(&number(shift))?;
    let days = (MomentKind::YearMonth.start(months + 1) - MomentKind::YearMonth.start(months)) / DAY;
    time.year = months.div_euclid(12);
    time.month = months.rem_euclid(12) + 1;
    time.day = time.day.min(days);
    value_of(kind, &time)
}
