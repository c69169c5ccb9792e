//! ORDER BY, DISTINCT, OFFSET and LIMIT.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::solution::{Downstream, Flow, Halt, PartialSolution, Upstream};
use crate::sparql::algebra::{SolutionTable, SortRule};
use crate::sparql::expression::SortKey;

/// `keys` holds, row after row, one key for each rule.
pub(super) fn sorted(
    table: &SolutionTable,
    rules: &[SortRule],
    keys: &[SortKey],
    solution: &mut PartialSolution,
    next: Downstream<'_>,
) -> Flow {
    let mut rows: Vec<_> = keys.chunks(rules.len()).enumerate().collect();
    rows.sort_by(|(_, left), (_, right)| compare(rules, left, right));
    rows.into_iter().try_for_each(|(row, _)| solution.joined(table.row(row), next))
}

fn compare(rules: &[SortRule], left: &[SortKey], right: &[SortKey]) -> Ordering {
    for ((rule, left), right) in rules.iter().zip(left).zip(right) {
        let order = if rule.is_descending { right.cmp(left) } else { left.cmp(right) };
        if order.is_ne() {
            return order;
        }
    }
    Ordering::Equal
}

pub(super) fn distinct(
    inner: Upstream<'_>,
    variables: &[usize],
    solution: &mut PartialSolution,
    next: Downstream<'_>,
) -> Flow {
    let mut seen = FxHashSet::<SmallVec<[_; 2]>>::default();
    inner(solution, &mut |solution| {
        if seen.insert(solution.cells_of(variables).collect()) { next(solution) } else { Ok(()) }
    })
}

pub(super) fn slice(
    inner: Upstream<'_>,
    start: usize,
    length: Option<usize>,
    solution: &mut PartialSolution,
    next: Downstream<'_>,
) -> Flow {
    if length == Some(0) {
        return Ok(());
    }
    let end = length.map(|length| start.saturating_add(length));
    let mut count = 0;
    let mut is_full = false;
    let flow = inner(solution, &mut |solution| {
        count += 1;
        if count > start {
            next(solution)?;
        }
        is_full = Some(count) == end;
        if is_full { Err(Halt::Enough) } else { Ok(()) }
    });
    if is_full { Ok(()) } else { flow }
}
