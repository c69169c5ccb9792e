//! From evidence to a revision: each shape of part is solved once, and the solutions are read back.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::base::Base;
use super::evidence::{Evidence, Family, Reason};
use super::problem::{Item, Problem, Traits, contains};
use super::refusal::refuse;
use super::settings::{Criterion, Settings};
use super::solution::{Outcome, Solution, solve_part};
use super::split::{Part, Splitter};
use crate::error::Result;
use crate::plan::{Alternative, Cause, Change, Choice, Revision, Unmet, Unproven};
use crate::store::{Graph, Triple};

pub(super) fn assemble(
    base: Base<'_>,
    mut evidence: Evidence,
    inserted: &Graph,
    settings: &Settings<'_>,
) -> Result<Revision> {
    let Family { reasons: conflicts, open } = &evidence.conflicts;
    let may_give_up =
        settings.selection.insert == [Criterion::Fainthearted] && !(conflicts.is_empty() && open.is_empty());
    if may_give_up && let Some(conflict) = inevitable_conflict(&evidence, inserted) {
        return without_insertion(base, std::mem::take(&mut evidence.deletions), conflict, inserted, settings);
    }
    let traits = |triple: Triple| {
        let is_inserted = inserted.contains(triple);
        let is_ranked = settings.selection.uses(Criterion::Priority);
        let is_far = settings.selection.uses(Criterion::Near) && (settings.is_far)(triple);
        let priorities = [false, is_inserted]
            .map(|as_inserted| if is_ranked { (settings.priority)(triple, as_inserted) } else { 0 });
        Traits { is_stored: !is_inserted || base.graph.contains(triple), is_inserted, is_far, priorities }
    };
    let parts = Splitter::new(settings.is_protected).split(evidence, may_give_up.then_some(inserted), traits);
    let (solution_of, solutions) = solve_shapes(base, &parts, settings)?;

    let mut revision = Revision::default();
    let mut is_at_stake = vec![false; inserted.len()];
    let mut removals = 0;
    let mut lower_bound = 0;
    let mut is_proven = true;
    for (mut part, solution) in parts.into_iter().zip(solution_of) {
        if let Some(unlisted) = part.unlisted.take() {
            for (step, found) in std::mem::take(&mut *unlisted.found()).into_iter().enumerate() {
                part.reasons[step].extend(found.into_iter().map(|(_, reason)| reason));
            }
        }
        let Some(solution) = &solutions[solution] else { return refuse(base, &part, settings) };
        for row in solution.at_stake.iter().filter_map(|&item| inserted.row(part.triples[item as usize])) {
            is_at_stake[row] = true;
        }
        read_back(&part, solution, &mut revision);
        removals += solution.shared.gone.len();
        lower_bound += solution.lower_bound.unwrap_or(solution.shared.gone.len());
        is_proven &= solution.lower_bound.is_none();
    }
    let unopposed =
        inserted.iter().zip(is_at_stake).filter(|&(triple, is_at_stake)| !is_at_stake && !base.graph.contains(triple));
    revision.shared.add.extend(unopposed.map(|(triple, _)| triple));
    revision.unproven = (!is_proven).then_some(Unproven { removals, lower_bound });
    Ok(revision)
}

/// A conflict that no deletion can break.
fn inevitable_conflict(evidence: &Evidence, inserted: &Graph) -> Option<Reason> {
    let Family { reasons, open } = &evidence.deletions;
    let deletable: FxHashSet<Triple> = reasons.iter().flat_map(|reason| &reason.assertions).copied().collect();
    let may_go = |triple: &Triple| {
        !inserted.contains(*triple)
            && (deletable.contains(triple)
                || open.iter().any(|goal| goal.oracle.assertions().binary_search(triple).is_ok()))
    };
    evidence.conflicts.reasons.iter().find(|conflict| !conflict.assertions.iter().any(may_go)).cloned()
}

fn without_insertion(
    base: Base<'_>,
    deletions: Family,
    conflict: Reason,
    inserted: &Graph,
    settings: &Settings<'_>,
) -> Result<Revision> {
    let mut revision = assemble(base, Evidence { deletions, ..Evidence::default() }, &Graph::default(), settings)?;
    if revision.refusal.is_none() {
        let options = revision
            .choices
            .iter_mut()
            .flat_map(|choice| &mut choice.options)
            .map(|option| (&option.change, &mut option.unmet));
        for (change, unmet) in options.chain([(&revision.shared, &mut revision.unmet)]) {
            unmet.not_inserted.extend(change.remove.iter().filter(|&&triple| inserted.contains(triple)));
        }
        revision.unmet.not_inserted.extend(inserted.iter().filter(|&triple| !base.graph.contains(triple)));
        revision.causes.push(cause(&conflict));
    }
    Ok(revision)
}

/// The position of each part's solution, and the solutions. `None` is a part that has no outcome.
fn solve_shapes(
    base: Base<'_>,
    parts: &[Part],
    settings: &Settings<'_>,
) -> Result<(Vec<usize>, Vec<Option<Solution>>)> {
    let mut examples: Vec<&Part> = Vec::new();
    let mut by_shape = FxHashMap::default();
    let solution_of = parts.iter().map(|part| {
        let position = if part.unlisted.is_some() {
            examples.len()
        } else {
            *by_shape.entry(&part.shape).or_insert(examples.len())
        };
        if position == examples.len() {
            examples.push(part);
        }
        position
    });
    let solution_of = solution_of.collect();
    let done = AtomicUsize::new(0);
    let solve = |part: &&Part| {
        base.control.report("choosing what to remove", done.fetch_add(1, Ordering::Relaxed), Some(examples.len()));
        solve_part(
            Problem { shape: &part.shape, unlisted: part.unlisted.as_deref(), interrupt: base.control.interrupt() },
            settings,
        )
    };
    // Waking the thread pool costs more than a few small parts do.
    let solutions = if examples.len() < 2 {
        examples.iter().map(solve).collect::<Result<_>>()
    } else {
        examples.par_iter().map(solve).collect()
    };
    Ok((solution_of, solutions?))
}

fn cause(reason: &Reason) -> Cause {
    let assertions = reason.assertions.to_vec();
    match reason.fact {
        Some(fact) => Cause::Entails { assertions, fact },
        None => Cause::Conflict { assertions },
    }
}

fn read_back(part: &Part, solution: &Solution, revision: &mut Revision) {
    let describe = |outcome: &Outcome, change: &mut Change, unmet: &mut Unmet| {
        for &item in &outcome.gone {
            let triple = part.triples[item as usize];
            let traits = part.shape.items[item as usize];
            if traits.is_stored {
                change.remove.push(triple);
            }
            if traits.is_inserted {
                unmet.not_inserted.push(triple);
            }
        }
        unmet.still_entailed.extend(outcome.revived.iter().map(|&position| part.revivable[position as usize]));
    };
    describe(&solution.shared, &mut revision.shared, &mut revision.unmet);
    if !solution.options.is_empty() {
        let options = solution.options.iter().map(|outcome| {
            let mut option = Alternative::default();
            describe(outcome, &mut option.change, &mut option.unmet);
            let is_added = |&&item: &&Item| {
                !part.shape.items[item as usize].is_stored
                    && !contains(&outcome.gone, item)
                    && !contains(&solution.shared.gone, item)
            };
            option.change.add =
                solution.at_stake.iter().filter(is_added).map(|&item| part.triples[item as usize]).collect();
            option
        });
        revision.choices.push(Choice { options: options.collect(), complete: solution.is_complete });
    }
    for (reasons, positions) in part.reasons.iter().zip(&solution.causes) {
        revision.causes.extend(positions.iter().map(|&position| cause(&reasons[position])));
    }
}
