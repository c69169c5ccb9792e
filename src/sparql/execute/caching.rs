//! Joins with a part that is run only once. `variables` are all that the part mentions.

use std::rc::Rc;

use super::solution::{Downstream, Flow, PartialSolution, Upstream, completes};
use crate::error::Result;
use crate::sparql::algebra::{SolutionTable, TableCache};

pub(super) fn join_table(table: &SolutionTable, solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
    table.candidates(&solution.cells).iter().try_for_each(|&row| solution.joined(table.row(row), next))
}

/// The first run hands on its solutions as it finds them, in case few are needed.
pub(super) fn join_cached(
    part: Upstream<'_>,
    variables: &[usize],
    cache: &TableCache,
    solution: &mut PartialSolution,
    next: Downstream<'_>,
) -> Flow {
    let substituted = solution.substituted_among(variables);
    if cache.was_run(solution.graph, &substituted) {
        return join_table(&*whole_table(part, variables, cache, solution)?, solution, next);
    }
    let mut table = SolutionTable::new(variables.to_vec());
    let flow = solution.hiding(variables, |solution, hidden| {
        part(solution, &mut |solution| {
            table.push(solution.cells_of(variables));
            solution.joined(hidden.iter().copied(), next)
        })
    });
    cache.record(solution.graph, substituted, flow.is_ok().then(|| Rc::new(table)));
    flow
}

/// All solutions of the part by itself.
pub(super) fn whole_table(
    part: Upstream<'_>,
    variables: &[usize],
    cache: &TableCache,
    solution: &mut PartialSolution,
) -> Result<Rc<SolutionTable>> {
    let substituted = solution.substituted_among(variables);
    if let Some(table) = cache.table(solution.graph, &substituted) {
        return Ok(table);
    }
    let mut table = SolutionTable::new(variables.to_vec());
    completes(solution.hiding(variables, |solution, _| {
        part(solution, &mut |solution| {
            table.push(solution.cells_of(variables));
            Ok(())
        })
    }))?;
    let table = Rc::new(table);
    cache.record(solution.graph, substituted, Some(Rc::clone(&table)));
    Ok(table)
}
