//! The built-ins by name, and the ways in which each can be run.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::arithmetic::{self, integer};
use super::dates;
use super::text::{self, string, text_of};
use crate::datatypes::moment::MomentKind;
use crate::datatypes::scale::Scale;
use crate::datatypes::value::{Datum, Value};

const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
const ANY: usize = usize::MAX;

/// The longest string and the longest number that a built-in may give, in bytes and in bits.
const LONGEST_TEXT: usize = 100_000;
const LONGEST_NUMBER: u64 = 4096;

type Calculation = fn(&[Value]) -> Option<Value>;

#[derive(Debug, Clone, Copy)]
enum Computation {
    Test(fn(&[Value]) -> Option<bool>),
    /// The first argument is a function of the others.
    Function(Calculation),
    /// The first argument is any of several that the others give.
    Several(fn(&[Value]) -> Option<Vec<Value>>),
    /// The first argument has the others as its fields.
    Record(Calculation, fn(&Value) -> Option<Vec<Value>>),
}

use Computation::{Function, Record, Several, Test};

/// A relation on data values.
#[derive(Debug, Clone)]
pub(crate) struct BuiltIn {
    computation: Computation,
    pub(crate) arity: RangeInclusive<usize>,
    /// The position of the argument that is a regular expression.
    pattern: Option<usize>,
}

impl BuiltIn {
    pub(crate) fn named(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(SWRLB)?;
        let (arity, computation) =
            comparison(name).or_else(|| on_numbers(name)).or_else(|| on_strings(name)).or_else(|| on_dates(name))?;
        let pattern = match name {
            "matches" => Some(1),
            "replace" | "tokenize" => Some(2),
            _ => None,
        };
        Some(Self { computation, arity, pattern })
    }

    /// Whether the first argument can be computed from the others.
    pub(crate) fn gives_first(&self) -> bool {
        !matches!(self.computation, Test(_))
    }

    /// Whether the other arguments can be computed from the first.
    pub(crate) fn gives_rest(&self) -> bool {
        matches!(self.computation, Record(..))
    }

    /// Whether a constant at a position is a regular expression that cannot be run.
    pub(crate) fn is_bad_pattern(&self, position: usize, constant: &Value) -> bool {
        self.pattern == Some(position) && !text::is_pattern(constant)
    }

    pub(crate) fn holds(&self, arguments: &[Value]) -> bool {
        let (first, rest) = (&arguments[0], &arguments[1..]);
        match self.computation {
            Test(test) => test(arguments) == Some(true),
            _ => self.firsts(rest).iter().any(|result| result.is_equal_to(first)),
        }
    }

    /// The first arguments that go with the others.
    pub(crate) fn firsts(&self, rest: &[Value]) -> Vec<Value> {
        match self.computation {
            Test(_) => Vec::new(),
            Function(function) | Record(function, _) => Vec::from_iter(function(rest)),
            Several(function) => function(rest).unwrap_or_default(),
        }
    }

    /// The other arguments that go with the first.
    pub(crate) fn rest(&self, first: &Value) -> Option<Vec<Value>> {
        if let Record(_, fields) = self.computation { fields(first) } else { None }
    }
}

impl Value {
    /// Equality as XPath has it, under which `1` is `1.0e0`.
    pub(crate) fn is_equal_to(&self, other: &Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    /// Whether it is larger than a built-in may give.
    pub(crate) fn is_oversized(&self) -> bool {
        match &self.0 {
            Datum::Point { at, .. } => arithmetic::bits(at) > LONGEST_NUMBER,
            Datum::Sequence(_, text) => text.len() > LONGEST_TEXT,
            _ => false,
        }
    }
}

type Definition = Option<(RangeInclusive<usize>, Computation)>;

/// Values of a kind with no order are equal or unrelated, and never less or greater.
fn comparison(name: &str) -> Definition {
    let computation = match name {
        "equal" => Function(|it| Some(it[0].clone())),
        "notEqual" => Test(|it| Some(!it[0].is_equal_to(&it[1]))),
        "lessThan" => Test(|it| it[0].compare(&it[1]).map(Ordering::is_lt)),
        "lessThanOrEqual" => Test(|it| it[0].compare(&it[1]).map(Ordering::is_le)),
        "greaterThan" => Test(|it| it[0].compare(&it[1]).map(Ordering::is_gt)),
        "greaterThanOrEqual" => Test(|it| it[0].compare(&it[1]).map(Ordering::is_ge)),
        "booleanNot" => Function(|it| match &it[0].0 {
            Datum::Point { scale: Scale::Boolean, at, .. } => Value::of_xsd(&(1 - at.small()?).to_string(), "boolean"),
            _ => None,
        }),
        _ => return None,
    };
    Some((2..=2, computation))
}

fn on_numbers(name: &str) -> Definition {
    let (arity, function): (_, Calculation) = match name {
        "add" => (2..=ANY, arithmetic::sum),
        "multiply" => (2..=ANY, arithmetic::product),
        "subtract" => (3..=3, |it| arithmetic::difference(&it[0], &it[1])),
        "divide" => (3..=3, |it| arithmetic::quotient(&it[0], &it[1])),
        "integerDivide" => (3..=3, |it| arithmetic::integer_quotient(&it[0], &it[1])),
        "mod" => (3..=3, |it| arithmetic::remainder(&it[0], &it[1])),
        "pow" => (3..=3, |it| arithmetic::power(&it[0], &it[1])),
        "unaryPlus" => (2..=2, arithmetic::product),
        "unaryMinus" => (2..=2, |it| arithmetic::product(&[it[0].clone(), integer(-1)])),
        "abs" => (2..=2, |it| arithmetic::absolute(&it[0])),
        "ceiling" => (2..=2, |it| arithmetic::ceiling(&it[0])),
        "floor" => (2..=2, |it| arithmetic::floor(&it[0])),
        "round" => (2..=2, |it| arithmetic::round(&it[0])),
        "roundHalfToEven" => (2..=3, |it| arithmetic::round_half_to_even(&it[0], it.get(1))),
        "sin" => (2..=2, |it| arithmetic::in_doubles(&it[0], f64::sin)),
        "cos" => (2..=2, |it| arithmetic::in_doubles(&it[0], f64::cos)),
        "tan" => (2..=2, |it| arithmetic::in_doubles(&it[0], f64::tan)),
        _ => return None,
    };
    Some((arity, Function(function)))
}

fn on_strings(name: &str) -> Definition {
    fn lower(value: &Value) -> Option<String> {
        text_of(value).map(str::to_lowercase)
    }
    Some(match name {
        "stringEqualIgnoreCase" => (2..=2, Test(|it| Some(lower(&it[0])? == lower(&it[1])?))),
        "contains" => (2..=2, Test(|it| Some(text_of(&it[0])?.contains(text_of(&it[1])?)))),
        "containsIgnoreCase" => (2..=2, Test(|it| Some(lower(&it[0])?.contains(&lower(&it[1])?)))),
        "startsWith" => (2..=2, Test(|it| Some(text_of(&it[0])?.starts_with(text_of(&it[1])?)))),
        "endsWith" => (2..=2, Test(|it| Some(text_of(&it[0])?.ends_with(text_of(&it[1])?)))),
        "matches" => (2..=3, Test(text::matches)),
        "stringConcat" => (1..=ANY, Function(text::concatenation)),
        "substring" => (3..=4, Function(text::substring)),
        "stringLength" => (2..=2, Function(|it| Some(integer(text_of(&it[0])?.chars().count() as i128)))),
        "normalizeSpace" => (2..=2, Function(|it| text::normalize_space(&it[0]))),
        "upperCase" => (2..=2, Function(|it| Some(string(&text_of(&it[0])?.to_uppercase())))),
        "lowerCase" => (2..=2, Function(|it| Some(string(&lower(&it[0])?)))),
        "translate" => (4..=4, Function(text::translate)),
        "substringBefore" => (3..=3, Function(|it| Some(string(text::halves(&it[0], &it[1])?.0)))),
        "substringAfter" => (3..=3, Function(|it| Some(string(text::halves(&it[0], &it[1])?.1)))),
        "replace" => (4..=5, Function(text::replace)),
        "tokenize" => (3..=4, Several(text::tokenize)),
        _ => return None,
    })
}

fn on_dates(name: &str) -> Definition {
    use MomentKind::{Date, DateTime, Time};
    use Scale::{Months, Seconds};
    use dates::{between, fields, from_fields, scaled, shifted, total};
    Some(match name {
        "dateTime" => (7..=8, Record(|it| from_fields(DateTime, it), |it| fields(DateTime, it))),
        "date" => (4..=5, Record(|it| from_fields(Date, it), |it| fields(Date, it))),
        "time" => (4..=5, Record(|it| from_fields(Time, it), |it| fields(Time, it))),
        "yearMonthDuration" => (3..=3, Record(|it| dates::from_units(Months, it), |it| dates::in_units(Months, it))),
        "dayTimeDuration" => (5..=5, Record(|it| dates::from_units(Seconds, it), |it| dates::in_units(Seconds, it))),
        "addYearMonthDurations" => (2..=ANY, Function(|it| total(Months, it, 1))),
        "addDayTimeDurations" => (2..=ANY, Function(|it| total(Seconds, it, 1))),
        _ => {
            let function: Calculation = match name {
                "subtractYearMonthDurations" => |it| total(Months, it, -1),
                "subtractDayTimeDurations" => |it| total(Seconds, it, -1),
                "multiplyYearMonthDuration" | "multiplyYearMonthDurations" => |it| scaled(Months, it, false),
                "multiplyDayTimeDuration" | "multiplyDayTimeDurations" => |it| scaled(Seconds, it, false),
                "divideYearMonthDuration" | "divideYearMonthDurations" => |it| scaled(Months, it, true),
                "divideDayTimeDuration" | "divideDayTimeDurations" => |it| scaled(Seconds, it, true),
                "subtractDates" => |it| between(Date, it),
                "subtractTimes" => |it| between(Time, it),
                "subtractDateTimesYieldingDayTimeDuration" => |it| between(DateTime, it),
                "subtractDateTimesYieldingYearMonthDuration" => dates::months_between,
                "addYearMonthDurationToDateTime" => |it| shifted(DateTime, Months, it, 1),
                "addDayTimeDurationToDateTime" => |it| shifted(DateTime, Seconds, it, 1),
                "subtractYearMonthDurationFromDateTime" => |it| shifted(DateTime, Months, it, -1),
                "subtractDayTimeDurationFromDateTime" => |it| shifted(DateTime, Seconds, it, -1),
                "addYearMonthDurationToDate" => |it| shifted(Date, Months, it, 1),
                "addDayTimeDurationToDate" => |it| shifted(Date, Seconds, it, 1),
                "subtractYearMonthDurationFromDate" => |it| shifted(Date, Months, it, -1),
                "subtractDayTimeDurationFromDate" => |it| shifted(Date, Seconds, it, -1),
                "addDayTimeDurationToTime" => |it| shifted(Time, Seconds, it, 1),
                "subtractDayTimeDurationFromTime" => |it| shifted(Time, Seconds, it, -1),
                _ => return None,
            };
            (3..=3, Function(function))
        }
    })
}
