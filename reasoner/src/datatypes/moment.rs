//! Dates and times. A value is a place on the time line, in seconds, and a time zone. As OWL 2
//! says, one instant in two zones is two values, which compare as equal.

use super::line::{AND, Limit, Line};
use super::number::{Number, is_digits};

/// The largest time zone offset, in minutes.
pub(super) const MAX_ZONE: i16 = 14 * 60;
/// How far a value with no zone may lie from its place on the time line, in seconds.
pub(super) const ZONE_DOUBT: i128 = MAX_ZONE as i128 * 60;
const DAY: i128 = 86_400;
const DAYS_IN_400_YEARS: i128 = 146_097;
/// Longer years would overflow the arithmetic here.
const MAX_YEAR_DIGITS: usize = 24;

/// Which fields a value has. Absent ones are those of 0000-01-01T00:00:00, in a leap year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum MomentKind {
    DateTime,
    Date,
    YearMonth,
    Year,
    Time,
    MonthDay,
    Day,
    Month,
}

impl MomentKind {
    pub(super) const ALL: [Self; 8] =
        [Self::DateTime, Self::Date, Self::YearMonth, Self::Year, Self::Time, Self::MonthDay, Self::Day, Self::Month];

    fn layout(self) -> &'static str {
        match self {
            Self::DateTime => "Y-M-DTh:m:s",
            Self::Date => "Y-M-D",
            Self::YearMonth => "Y-M",
            Self::Year => "Y",
            Self::Time => "h:m:s",
            Self::MonthDay => "--M-D",
            Self::Day => "---D",
            Self::Month => "--M",
        }
    }

    pub(super) fn has_year(self) -> bool {
        self.layout().starts_with('Y')
    }

    /// Whether there is a value between any two.
    pub(super) fn is_dense(self) -> bool {
        self.layout().ends_with('s')
    }

    /// Whether the text starts with a year too long to compute with.
    pub(super) fn is_out_of_reach(self, text: &str) -> bool {
        self.has_year() && text.trim_start_matches('-').bytes().take_while(u8::is_ascii_digit).count() > MAX_YEAR_DIGITS
    }

    /// The place on the time line, and the zone.
    pub(super) fn parse(self, mut text: &str) -> Option<(Number, Option<i16>)> {
        let mut year = 0;
        let mut month = 1;
        let mut day = 1;
        let mut hour = 0;
        let mut minute = 0;
        let mut second = Number::ZERO;
        for field in self.layout().chars() {
            match field {
                'Y' => year = take_year(&mut text)?,
                'M' => month = take_two_digits(&mut text, 1, 12)?,
                'D' => day = take_two_digits(&mut text, 1, 31)?,
                'h' => hour = take_two_digits(&mut text, 0, 24)?,
                'm' => minute = take_two_digits(&mut text, 0, 59)?,
                's' => second = take_seconds(&mut text)?,
                separator => text = text.strip_prefix(separator)?,
            }
        }
        let months = year * 12 + month - 1;
        let days = first_day(months) + day - 1;
        if days >= first_day(months + 1) || (hour == 24 && (minute != 0 || second != Number::ZERO)) {
            return None;
        }
        if self == Self::Time {
            hour %= 24;
        }
        let zone = if text.is_empty() { None } else { Some(parse_zone(text)?) };
        Some((second.plus(days * DAY + hour * 3600 + (minute - i128::from(zone.unwrap_or(0))) * 60), zone))
    }

    /// The part of `line` that values in a zone can lie in, in that zone's local time.
    pub(super) fn local(self, line: &Line, zone: i16) -> Line {
        let local = line.shifted(i128::from(zone) * 60);
        let days = match self {
            Self::Time => 1,
            Self::Day => 31,
            Self::MonthDay | Self::Month => 366,
            _ => return local,
        };
        let before_end = Line::limited(Limit { lower: false, inclusive: false }, Number::Small(days * DAY));
        local.combine(&Line::between(Some(0), None), AND).combine(&before_end, AND)
    }

    /// The local time at which the day, month or year with this index starts.
    pub(super) fn start(self, index: i128) -> i128 {
        DAY * match self {
            Self::Year => first_day(index * 12),
            Self::YearMonth | Self::Month => first_day(index),
            _ => index,
        }
    }

    /// The index of the first day, month or year that starts at `time` or later.
    pub(super) fn index_from(self, time: i128) -> i128 {
        let per_400_years = match self {
            Self::Year => 400,
            Self::YearMonth | Self::Month => 4800,
            _ => DAYS_IN_400_YEARS,
        };
        let mut index = (time.div_euclid(DAY) * per_400_years).div_euclid(DAYS_IN_400_YEARS) - 1;
        while self.start(index) < time {
            index += 1;
        }
        index
    }
}

/// The days from the start of year 0 to the start of a month, counted from the same point.
fn first_day(months: i128) -> i128 {
    // Years that start in March have their leap day last.
    let year = (months - 2).div_euclid(12);
    let month = (months - 2).rem_euclid(12);
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 + 60
}

fn take_digits<'a>(text: &mut &'a str) -> &'a str {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    digits
}

fn take_two_digits(text: &mut &str, least: i128, most: i128) -> Option<i128> {
    Some(take_digits(text)).filter(|digits| digits.len() == 2)?.parse().ok().filter(|n| (least..=most).contains(n))
}

fn take_year(text: &mut &str) -> Option<i128> {
    let (sign, rest) = text.strip_prefix('-').map_or((1, *text), |rest| (-1, rest));
    *text = rest;
    let digits = take_digits(text);
    let well_formed = digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'));
    if !well_formed {
        return None;
    }
    Some(sign * digits.parse::<i128>().ok()?)
}

fn take_seconds(text: &mut &str) -> Option<Number> {
    let whole = take_two_digits(text, 0, 59)?;
    let Some(rest) = text.strip_prefix('.') else { return Some(Number::Small(whole)) };
    *text = rest;
    let fraction = Some(take_digits(text)).filter(|digits| is_digits(digits))?;
    Number::parse_decimal(&format!("{whole}.{fraction}"))
}

fn parse_zone(text: &str) -> Option<i16> {
    if text == "Z" {
        return Some(0);
    }
    let mut rest = text.strip_prefix(['+', '-'])?;
    let hours = take_two_digits(&mut rest, 0, 14)?;
    rest = rest.strip_prefix(':')?;
    let minutes = i16::try_from(hours * 60 + take_two_digits(&mut rest, 0, 59)?).ok()?;
    (rest.is_empty() && minutes <= MAX_ZONE).then_some(if text.starts_with('-') { -minutes } else { minutes })
}
