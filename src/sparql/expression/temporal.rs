//! Dates, times and durations.

use std::mem::discriminant;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef};
use oxsdatatypes::{
    Date, DateTime, DayTimeDuration, Decimal, Duration, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time,
    TimezoneOffset, YearMonthDuration,
};

macro_rules! temporal {
    ($($kind:ident = $name:literal, $datatype:ident;)*) => {
        #[derive(Debug, Clone, Copy)]
        pub(super) enum Temporal {
            $($kind($kind),)*
        }

        impl Temporal {
            pub(super) const NAMES: &[&str] = &[$($name),*];

            pub(super) fn parse(text: &str, name: &str) -> Option<Self> {
                match name {
                    $($name => text.parse().ok().map(Self::$kind),)*
                    "dateTimeStamp" => Self::parse(text, "dateTime").filter(|it| it.start().timezone().is_some()),
                    _ => None,
                }
            }

            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Self::$kind(_) => $name,)*
                }
            }

            pub(super) fn to_literal(self) -> Literal {
                match self {
                    $(Self::$kind(it) => Literal::new_typed_literal(it.to_string(), xsd::$datatype),)*
                }
            }

            pub(super) fn adjusted(self, zone: Option<TimezoneOffset>) -> Option<Self> {
                match self {
                    $(Self::$kind(it) => it.adjust(zone).map(Self::$kind),)*
                }
            }

            /// Its place on the time line. All these types are stored as that and a time zone.
            pub(super) fn start(self) -> DateTime {
                match self {
                    $(Self::$kind(it) => DateTime::from_be_bytes(it.to_be_bytes()),)*
                }
            }
        }
    };
}

temporal! {
    DateTime = "dateTime", DATE_TIME;
    Date = "date", DATE;
    Time = "time", TIME;
    GYearMonth = "gYearMonth", G_YEAR_MONTH;
    GYear = "gYear", G_YEAR;
    GMonthDay = "gMonthDay", G_MONTH_DAY;
    GMonth = "gMonth", G_MONTH;
    GDay = "gDay", G_DAY;
}

impl Temporal {
    pub(super) fn has_type_of(self, other: Self) -> bool {
        discriminant(&self) == discriminant(&other)
    }

    pub(super) fn year(self) -> Option<i64> {
        let has_one = matches!(self, Self::DateTime(_) | Self::Date(_) | Self::GYearMonth(_) | Self::GYear(_));
        has_one.then(|| self.start().year())
    }

    pub(super) fn month(self) -> Option<u8> {
        let lacks_one = matches!(self, Self::Time(_) | Self::GYear(_) | Self::GDay(_));
        (!lacks_one).then(|| self.start().month())
    }

    pub(super) fn day(self) -> Option<u8> {
        let has_one = matches!(self, Self::DateTime(_) | Self::Date(_) | Self::GMonthDay(_) | Self::GDay(_));
        has_one.then(|| self.start().day())
    }

    pub(super) fn time_of_day(self) -> Option<DateTime> {
        matches!(self, Self::DateTime(_) | Self::Time(_)).then(|| self.start())
    }

    pub(super) fn plus(self, duration: Duration) -> Option<Self> {
        match self {
            Self::DateTime(it) => it.checked_add_duration(duration).map(Self::DateTime),
            Self::Date(it) => it.checked_add_duration(duration).map(Self::Date),
            Self::Time(it) => {
                it.checked_add_day_time_duration(DayTimeDuration::try_from(duration).ok()?).map(Self::Time)
            }
            _ => None,
        }
    }

    pub(super) fn since(self, other: Self) -> Option<Period> {
        let elapsed = match (self, other) {
            (Self::DateTime(end), Self::DateTime(start)) => end.checked_sub(start),
            (Self::Date(end), Self::Date(start)) => end.checked_sub(start),
            (Self::Time(end), Self::Time(start)) => end.checked_sub(start),
            _ => None,
        };
        elapsed.map(Period::DayTime)
    }

    pub(super) fn cast(self, name: &str) -> Option<Self> {
        if self.name() == name {
            return Some(self);
        }
        let whole = match self {
            Self::DateTime(it) => it,
            Self::Date(it) if name != "time" => it.try_into().ok()?,
            _ => return None,
        };
        Some(match name {
            "dateTime" => Self::DateTime(whole),
            "date" => Self::Date(whole.try_into().ok()?),
            "time" => Self::Time(whole.into()),
            "gYearMonth" => Self::GYearMonth(whole.try_into().ok()?),
            "gYear" => Self::GYear(whole.try_into().ok()?),
            "gMonthDay" => Self::GMonthDay(whole.into()),
            "gMonth" => Self::GMonth(whole.into()),
            "gDay" => Self::GDay(whole.into()),
            _ => return None,
        })
    }

    /// Seconds that sort as the values do. One without a time zone counts as UTC.
    pub(super) fn rank(self) -> Option<Decimal> {
        let utc = self.start().adjust(Some(TimezoneOffset::UTC))?;
        Some(utc.checked_sub(origin()?)?.as_seconds())
    }
}

/// One of the moments from which XML Schema compares durations.
fn origin() -> Option<DateTime> {
    "1696-09-01T00:00:00Z".parse().ok()
}

/// The time zone as it is written, or else nothing, which is what `TZ` gives.
pub(super) fn written_zone(literal: LiteralRef<'_>, value: Temporal) -> &str {
    let text = literal.value();
    let length = match value.start().timezone() {
        None => 0,
        Some(_) if text.ends_with('Z') => 1,
        Some(_) => "+00:00".len(),
    };
    &text[text.len() - length..]
}

/// A duration of one of the three types.
#[derive(Debug, Clone, Copy)]
pub(super) enum Period {
    Mixed(Duration),
    YearMonth(YearMonthDuration),
    DayTime(DayTimeDuration),
}

impl Period {
    pub(super) const NAMES: &[&str] = &["duration", "yearMonthDuration", "dayTimeDuration"];

    pub(super) fn parse(text: &str, name: &str) -> Option<Self> {
        match name {
            "duration" => text.parse().ok().map(Self::Mixed),
            "yearMonthDuration" => text.parse().ok().map(Self::YearMonth),
            "dayTimeDuration" => text.parse().ok().map(Self::DayTime),
            _ => None,
        }
    }

    pub(super) fn duration(self) -> Duration {
        match self {
            Self::Mixed(it) => it,
            Self::YearMonth(it) => it.into(),
            Self::DayTime(it) => it.into(),
        }
    }

    pub(super) fn to_literal(self) -> Literal {
        match self {
            Self::Mixed(it) => Literal::new_typed_literal(it.to_string(), xsd::DURATION),
            Self::YearMonth(it) => Literal::new_typed_literal(it.to_string(), xsd::YEAR_MONTH_DURATION),
            Self::DayTime(it) => Literal::new_typed_literal(it.to_string(), xsd::DAY_TIME_DURATION),
        }
    }

    pub(super) fn negated(self) -> Option<Self> {
        match self {
            Self::Mixed(it) => it.checked_neg().map(Self::Mixed),
            Self::YearMonth(it) => it.checked_neg().map(Self::YearMonth),
            Self::DayTime(it) => it.checked_neg().map(Self::DayTime),
        }
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::YearMonth(left), Self::YearMonth(right)) => left.checked_add(right).map(Self::YearMonth),
            (Self::DayTime(left), Self::DayTime(right)) => left.checked_add(right).map(Self::DayTime),
            _ => self.duration().checked_add(other.duration()).map(Self::Mixed),
        }
    }

    /// The part that the type has room for.
    pub(super) fn cast(self, name: &str) -> Option<Self> {
        let whole = self.duration();
        let months = YearMonthDuration::new(whole.years() * 12 + whole.months());
        match name {
            "duration" => Some(Self::Mixed(whole)),
            "yearMonthDuration" => Some(Self::YearMonth(months)),
            "dayTimeDuration" => whole.checked_sub(months)?.try_into().ok().map(Self::DayTime),
            _ => None,
        }
    }

    /// Seconds that sort as the values do.
    pub(super) fn rank(self) -> Option<Decimal> {
        Temporal::DateTime(origin()?).plus(self.duration())?.rank()
    }
}
