//! Comparison and arithmetic. `None` is a type error.

use std::cmp::Ordering;

use oxrdf::{Literal, TermRef};

use super::strings::StringLiteral;
use super::value::LiteralValue::{self, Boolean, Number, Period, Tagged, Temporal};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Inequality {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub(super) fn same_term(left: TermRef<'_>, right: TermRef<'_>) -> bool {
    match (StringLiteral::of(left), StringLiteral::of(right)) {
        (Some(left), Some(right)) => left.text == right.text && left.has_language_of(right),
        _ => left == right,
    }
}

pub(super) fn equal(left: TermRef<'_>, right: TermRef<'_>) -> Option<bool> {
    if !left.is_literal() || !right.is_literal() {
        return Some(left == right);
    }
    match (LiteralValue::of(left), LiteralValue::of(right)) {
        (Some(Number(left)), Some(Number(right))) => Some(left.compare(&right) == Some(Ordering::Equal)),
        (Some(Temporal(left)), Some(Temporal(right))) if left.has_type_of(right) => {
            left.start().partial_cmp(&right.start()).map(Ordering::is_eq)
        }
        (Some(Period(left)), Some(Period(right))) => Some(left.duration() == right.duration()),
        (Some(left), Some(right)) => Some(order(&left, &right) == Some(Ordering::Equal)),
        (Some(Tagged { .. }), None) | (None, Some(Tagged { .. })) => Some(false),
        // Two spellings may denote one value of a datatype that is not known.
        _ => (left == right).then_some(true),
    }
}

fn order(left: &LiteralValue<'_>, right: &LiteralValue<'_>) -> Option<Ordering> {
    match (left, right) {
        (LiteralValue::String(left), LiteralValue::String(right)) => Some(left.cmp(right)),
        (Tagged { text, language }, Tagged { text: other, language: other_language }) => {
            language.eq_ignore_ascii_case(other_language).then(|| text.cmp(other))
        }
        (Boolean(left), Boolean(right)) => Some(left.cmp(right)),
        (Number(left), Number(right)) => left.compare(right),
        (Temporal(left), Temporal(right)) if left.has_type_of(*right) => left.start().partial_cmp(&right.start()),
        (Period(left), Period(right)) => left.duration().partial_cmp(&right.duration()),
        _ => None,
    }
}

impl Inequality {
    pub(super) fn holds(self, left: TermRef<'_>, right: TermRef<'_>) -> Option<bool> {
        let left = LiteralValue::of(left)?;
        let right = LiteralValue::of(right)?;
        let Some(order) = order(&left, &right) else {
            // NaN is neither less nor greater, and that is no error.
            return matches!((left, right), (Number(_), Number(_))).then_some(false);
        };
        Some(match self {
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        })
    }
}

impl Arithmetic {
    pub(super) fn apply(self, left: TermRef<'_>, right: TermRef<'_>) -> Option<Literal> {
        Some(match (LiteralValue::of(left)?, self, LiteralValue::of(right)?) {
            (Number(left), Self::Add, Number(right)) => left.plus(&right).to_literal(),
            (Number(left), Self::Subtract, Number(right)) => left.minus(&right).to_literal(),
            (Number(left), Self::Multiply, Number(right)) => left.times(&right).to_literal(),
            (Number(left), Self::Divide, Number(right)) => left.divided_by(&right)?.to_literal(),
            (Temporal(start), Self::Add, Period(period)) | (Period(period), Self::Add, Temporal(start)) => {
                start.plus(period.duration())?.to_literal()
            }
            (Temporal(end), Self::Subtract, Period(period)) => end.plus(period.negated()?.duration())?.to_literal(),
            (Temporal(end), Self::Subtract, Temporal(start)) => end.since(start)?.to_literal(),
            (Period(left), Self::Add, Period(right)) => left.plus(right)?.to_literal(),
            (Period(left), Self::Subtract, Period(right)) => left.plus(right.negated()?)?.to_literal(),
            _ => return None,
        })
    }
}

pub(super) fn signed(term: TermRef<'_>, is_negated: bool) -> Option<Literal> {
    Some(match LiteralValue::of(term)? {
        Number(number) => if is_negated { number.negated() } else { number }.to_literal(),
        Period(period) => if is_negated { period.negated()? } else { period }.to_literal(),
        _ => return None,
    })
}
