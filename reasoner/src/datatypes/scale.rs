//! The ordered value spaces, each laid out on the number line.

use super::float::Width;
use super::line::{AND, Line};
use super::moment::{MAX_ZONE, MomentKind};
use super::number::Number;

/// An ordered value space. No two share a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Scale {
    Integer,
    /// Decimals that are not integers.
    Decimal,
    /// Rationals that are not decimals.
    Rational,
    Irrational,
    Boolean,
    /// Durations of whole months, other than zero.
    Months,
    /// Durations with no months, zero included.
    Seconds,
    Float(Width),
    Moment {
        kind: MomentKind,
        zoned: bool,
    },
}

/// Consecutive values of a scale in one time zone.
pub(super) struct Run {
    pub(super) zone: i16,
    pub(super) length: u64,
    first: Number,
    /// With a kind, `first` is the index of a day, month or year.
    calendar: Option<MomentKind>,
}

impl Run {
    fn single(at: Number, zone: i16) -> Self {
        Self { zone, length: 1, first: at, calendar: None }
    }

    /// `None` if the range is too long to count.
    fn range(first: Number, end: &Number) -> Option<Self> {
        let length = u64::try_from(end.add(&first.times(-1)).small()?).ok()?;
        Some(Self { zone: 0, length, first, calendar: None })
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Number> {
        (0..self.length).map(|step| self.first.plus(step.into())).map(|at| match self.calendar.zip(at.small()) {
            Some((kind, index)) => Number::Small(kind.start(index) - i128::from(self.zone) * 60),
            None => at,
        })
    }
}

impl Scale {
    /// The layers of `owl:real`; each numeric datatype takes the first few.
    pub(super) const REAL: [Self; 4] = [Self::Integer, Self::Decimal, Self::Rational, Self::Irrational];
    pub(super) const COUNT: usize = 9 + 2 * MomentKind::ALL.len();

    pub(super) fn all() -> impl Iterator<Item = Self> {
        let others =
            [Self::Boolean, Self::Months, Self::Seconds, Self::Float(Width::Single), Self::Float(Width::Double)];
        let moments =
            MomentKind::ALL.into_iter().flat_map(|kind| [false, true].map(|zoned| Self::Moment { kind, zoned }));
        Self::REAL.into_iter().chain(others).chain(moments)
    }

    pub(super) fn index(self) -> usize {
        match self {
            Self::Integer => 0,
            Self::Decimal => 1,
            Self::Rational => 2,
            Self::Irrational => 3,
            Self::Boolean => 4,
            Self::Months => 5,
            Self::Seconds => 6,
            Self::Float(width) => 7 + width as usize,
            Self::Moment { kind, zoned } => 9 + 2 * kind as usize + usize::from(zoned),
        }
    }

    pub(super) fn of_number(number: &Number) -> Self {
        if number.is_integer() {
            Self::Integer
        } else if number.is_decimal() {
            Self::Decimal
        } else {
            Self::Rational
        }
    }

    /// Visits the values on `line`. `None` if they are too many to count, or `visit` gave up.
    pub(super) fn runs(self, line: &Line, visit: &mut dyn FnMut(Run) -> Option<()>) -> Option<()> {
        if line.is_empty() {
            return Some(());
        }
        let places = match self {
            Self::Integer => Line::FULL,
            Self::Boolean => Line::between(Some(0), Some(1)),
            Self::Months => Line::between(Some(0), Some(0)).complement(),
            Self::Float(width) => width.ranks(),
            Self::Decimal | Self::Rational | Self::Irrational | Self::Seconds => {
                let points = line.points()?.into_iter();
                for at in points.filter(|at| self == Self::Seconds || self == Self::of_number(at)) {
                    visit(Run::single(at.clone(), 0))?;
                }
                return Some(());
            }
            Self::Moment { kind, zoned } => {
                let most = if zoned { MAX_ZONE } else { 0 };
                for zone in -most..=most {
                    moment_runs(kind, zone, line, visit)?;
                }
                return Some(());
            }
        };
        for (first, end) in line.combine(&places, AND).integer_ranges() {
            visit(Run::range(first?, &end?)?)?;
        }
        Some(())
    }
}

fn moment_runs(kind: MomentKind, zone: i16, line: &Line, visit: &mut dyn FnMut(Run) -> Option<()>) -> Option<()> {
    let local = kind.local(line, zone);
    if kind.is_dense() {
        for at in local.points()? {
            visit(Run::single(at.plus(-i128::from(zone) * 60), zone))?;
        }
        return Some(());
    }
    let index = |time: Option<Number>| Some(Number::Small(kind.index_from(time?.small()?)));
    for (first, end) in local.integer_ranges() {
        visit(Run { zone, calendar: Some(kind), ..Run::range(index(first)?, &index(end)?)? })?;
    }
    Some(())
}
