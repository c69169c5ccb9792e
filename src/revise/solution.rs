//! The outcomes of a part, split into what they share and what sets them apart.

use rustc_hash::FxHashMap;

use super::fallback::Salvage;
use super::problem::{Item, Problem, RemovalStep, Set, contains, union};
use super::settings::Settings;
use super::solve::Solver;
use crate::error::Result;

/// The items that an outcome lacks, and the deleted facts that it still entails.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outcome {
    pub(super) gone: Set,
    pub(super) revived: Set,
}

pub(super) struct Solution {
    pub(super) shared: Outcome,
    /// Beyond what is shared. Empty if there is one outcome.
    pub(super) options: Vec<Outcome>,
    pub(super) is_complete: bool,
    /// The items that go in some outcome.
    pub(super) at_stake: Set,
    /// For each step, the positions of the sets that account for those.
    pub(super) causes: [Vec<usize>; 2],
    /// Set if it is not proven best.
    pub(super) lower_bound: Option<usize>,
}

/// `None` if the part has no outcome.
pub(super) fn solve_part(problem: Problem<'_>, settings: &Settings<'_>) -> Result<Option<Solution>> {
    let mut solver =
        Solver { problem, selection: &settings.selection, listing: settings.listing, salvage: Salvage::default() };
    let (outcomes, lower_bound) = solver.solve_or_make_do()?;
    let options = outcomes.listed.into_iter().map(|gone| Ok(Outcome { revived: problem.revived(&gone)?, gone }));
    let mut options: Vec<Outcome> = options.collect::<Result<_>>()?;
    options.sort_unstable();
    let Some(first) = options.first() else { return Ok(None) };
    let in_all = |of: fn(&Outcome) -> &Set| {
        of(first).iter().copied().filter(|&item| options.iter().all(|other| contains(of(other), item))).collect()
    };
    let is_complete = outcomes.common_to_all.is_none();
    let shared = match outcomes.common_to_all {
        Some(gone) => Outcome { gone, revived: Set::new() },
        None => Outcome { gone: in_all(|outcome| &outcome.gone), revived: in_all(|outcome| &outcome.revived) },
    };
    let at_stake = union(options.iter().map(|option| option.gone.iter().copied()));
    let causes = pick_causes(problem, &options);
    if is_complete && options.len() == 1 {
        options.clear();
    }
    for option in &mut options {
        option.gone.retain(|item| !contains(&shared.gone, *item));
        option.revived.retain(|item| !contains(&shared.revived, *item));
    }
    Ok(Some(Solution { shared, options, is_complete, at_stake, causes, lower_bound }))
}

/// A set for each item that goes, by preference one that nothing else in its outcome hits.
fn pick_causes(problem: Problem<'_>, outcomes: &[Outcome]) -> [Vec<usize>; 2] {
    let known = [RemovalStep::Deletion, RemovalStep::Repair].map(|step| problem.known(step));
    let mut holding = FxHashMap::<Item, Vec<(usize, usize)>>::default();
    for (step, sets) in known.iter().enumerate() {
        for (position, set) in sets.iter().enumerate() {
            for &item in set {
                holding.entry(item).or_default().push((step, position));
            }
        }
    }
    let mut causes = [Vec::new(), Vec::new()];
    for Outcome { gone, .. } in outcomes {
        for item in gone {
            let Some(mut sets) = holding.remove(item) else { continue };
            // An inserted assertion is put back after the deletion, so only a conflict explains its going.
            sets.sort_by_key(|&(step, _)| step == 0 && problem.traits(*item).is_inserted);
            let is_alone = |&&(step, position): &&(usize, usize)| {
                known[step][position].iter().all(|other| other == item || !contains(gone, *other))
            };
            let (step, position) = *sets.iter().find(is_alone).unwrap_or(&sets[0]);
            causes[step].push(position);
        }
    }
    causes.map(|mut positions| {
        positions.sort_unstable();
        positions.dedup();
        positions
    })
}
