//! Unions of intervals on the number line.

use std::iter::once;

use super::number::Number;

/// A Boolean operation on membership.
pub(super) type Operation = fn(bool, bool) -> bool;
pub(super) const AND: Operation = |a, b| a && b;
pub(super) const OR: Operation = |a, b| a || b;

/// A place between numbers: just before or just after `at`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    pub(super) at: Number,
    pub(super) after: bool,
}

impl Cut {
    /// The least integer above the cut.
    fn next_integer(&self) -> Number {
        if self.at.is_integer() && !self.after { self.at.clone() } else { self.at.floor().plus(1) }
    }
}

/// A lower or upper limit, as a facet states it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Limit {
    pub(super) lower: bool,
    pub(super) inclusive: bool,
}

/// A set of numbers. Membership flips at each cut.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub(super) struct Line {
    starts_inside: bool,
    cuts: Vec<Cut>,
}

impl Line {
    pub(super) const EMPTY: Self = Self { starts_inside: false, cuts: Vec::new() };
    pub(super) const FULL: Self = Self { starts_inside: true, cuts: Vec::new() };

    pub(super) fn limited(limit: Limit, at: Number) -> Self {
        Self { starts_inside: !limit.lower, cuts: vec![Cut { at, after: limit.lower != limit.inclusive }] }
    }

    /// The numbers from `low` to `high`, both included; `None` leaves that side open.
    pub(super) fn between(low: Option<i128>, high: Option<i128>) -> Self {
        let cut = |at: Option<i128>, after| at.map(|at| Cut { at: Number::Small(at), after });
        Self { starts_inside: low.is_none(), cuts: cut(low, false).into_iter().chain(cut(high, true)).collect() }
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.starts_inside && self.cuts.is_empty()
    }

    pub(super) fn contains(&self, number: &Number) -> bool {
        let passed = self.cuts.partition_point(|cut| if cut.after { cut.at < *number } else { cut.at <= *number });
        self.starts_inside != (passed % 2 == 1)
    }

    pub(super) fn complement(&self) -> Self {
        Self { starts_inside: !self.starts_inside, cuts: self.cuts.clone() }
    }

    pub(super) fn shifted(&self, offset: i128) -> Self {
        let cuts = self.cuts.iter().map(|cut| Cut { at: cut.at.plus(offset), after: cut.after }).collect();
        Self { starts_inside: self.starts_inside, cuts }
    }

    pub(super) fn combine(&self, other: &Self, operation: Operation) -> Self {
        let mut in_left = self.starts_inside;
        let mut in_right = other.starts_inside;
        let mut result = Self { starts_inside: operation(in_left, in_right), cuts: Vec::new() };
        let mut left = self.cuts.iter().peekable();
        let mut right = other.cuts.iter().peekable();
        while let Some(cut) = left.peek().copied().into_iter().chain(right.peek().copied()).min() {
            let before = operation(in_left, in_right);
            in_left ^= left.next_if_eq(&cut).is_some();
            in_right ^= right.next_if_eq(&cut).is_some();
            if operation(in_left, in_right) != before {
                result.cuts.push(cut.clone());
            }
        }
        result
    }

    fn intervals(&self) -> impl Iterator<Item = (Option<&Cut>, Option<&Cut>)> {
        let cuts = || self.cuts.iter().map(Some);
        once(None).chain(cuts()).zip(cuts().chain(once(None))).skip(usize::from(!self.starts_inside)).step_by(2)
    }

    /// The integers inside, as half-open ranges, some perhaps empty; `None` is an open side.
    pub(super) fn integer_ranges(&self) -> impl Iterator<Item = (Option<Number>, Option<Number>)> {
        self.intervals().map(|(low, high)| (low.map(Cut::next_integer), high.map(Cut::next_integer)))
    }

    /// The members, or `None` if some interval is wider than a point.
    pub(super) fn points(&self) -> Option<Vec<&Number>> {
        self.intervals()
            .map(|(low, high)| Some(&low?.at).filter(|at| high.is_some_and(|high| high.at == **at)))
            .collect()
    }
}
