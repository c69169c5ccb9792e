//! The fixed facts, and their deterministic consequences.

use std::sync::Arc;

use super::rules::facts;
use super::search::ModelSearch;
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, fresh_id};

/// Loading goes on past a clash to find others in the same pass, up to this many.
const MAX_REFUTATIONS: usize = 10_000;

pub(super) fn load(
    search: &mut ModelSearch,
    facts: impl IntoIterator<Item = (u32, Fact)>,
    individuals: impl IntoIterator<Item = Id>,
    interrupt: &Interrupt,
) -> Result<(), Interrupted> {
    let program = Arc::clone(&search.graph.program);
    // The domain is never empty.
    for individual in program.schema_individuals.iter().copied().chain([fresh_id(0)]).chain(individuals) {
        let outcome = search.graph.individual(individual).map(drop);
        search.recover(outcome);
    }
    for (count, (number, fact)) in facts.into_iter().enumerate() {
        if count % 1024 == 0 {
            search.graph.check_limits(interrupt)?;
        }
        let given = search.graph.atoms.given(number);
        let outcome = facts::assert(&mut search.graph, fact, given);
        search.recover(outcome);
    }
    while !search.is_propagated() && search.refutations.len() < MAX_REFUTATIONS {
        search.graph.check_limits(interrupt)?;
        let outcome = search.propagate();
        search.recover(outcome);
    }
    Ok(())
}
