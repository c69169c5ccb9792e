//! `xsd:duration` and its two subtypes.

use super::number::Number;

/// The parts that the lexical forms of a duration type may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Parts {
    All,
    YearMonth,
    DayTime,
}

/// The months and the seconds of a duration.
pub(super) fn parse(text: &str, parts: Parts) -> Option<(Number, Number)> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty() && !rest.ends_with('T'))?;
    let (date, time) = text.split_once('T').unwrap_or((text, ""));
    let (year_month, days) = date.split_at(date.rfind(['Y', 'M']).map_or(0, |end| end + 1));
    let allowed = match parts {
        Parts::All => true,
        Parts::YearMonth => days.is_empty() && time.is_empty(),
        Parts::DayTime => year_month.is_empty(),
    };
    let months = sum(year_month, &[('Y', 12), ('M', 1)])?;
    let seconds = sum(days, &[('D', 86_400)])?.add(&sum(time, &[('H', 3600), ('M', 60), ('S', 1)])?);
    allowed.then(|| (months.times(sign), seconds.times(sign)))
}

fn sum(mut text: &str, units: &[(char, i128)]) -> Option<Number> {
    let mut total = Number::ZERO;
    for &(unit, size) in units {
        let Some((amount, rest)) = text.split_once(unit) else { continue };
        if amount.starts_with(['+', '-']) {
            return None;
        }
        let amount = if unit == 'S' { Number::parse_decimal(amount) } else { Number::parse_integer(amount) };
        total = total.add(&amount?.times(size));
        text = rest;
    }
    text.is_empty().then_some(total)
}
