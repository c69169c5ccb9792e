//! Multiplying out the choices of a bundle, and putting the results back together as choices.

use crate::plan::{Alternative, Choice, Revision, merge_branches, outcomes};

/// Every combination of the options of the choices at these positions, unless they are too many to follow.
pub(super) fn combinations(choices: &[Choice], positions: &[usize]) -> Option<Vec<Alternative>> {
    match *positions {
        [only] => Some(choices[only].options.clone()),
        _ => outcomes(&positions.iter().map(|&at| choices[at].clone()).collect::<Vec<_>>()),
    }
}

pub(super) fn branch_of(Alternative { change, unmet, kept }: Alternative) -> Revision {
    Revision { shared: change, unmet, kept, ..Revision::default() }
}

/// The revision whose outcomes are those of all branches. Where they cannot all be listed, it is one choice that says so.
pub(super) fn regroup(mut branches: Vec<Revision>, are_all: bool) -> Revision {
    if are_all && branches.len() == 1 {
        return branches.swap_remove(0);
    }
    if are_all && let Some(merged) = merge_branches(branches.clone()) {
        return merged;
    }
    let mut choice = Choice { options: Vec::new(), complete: are_all };
    for branch in branches {
        let listed = outcomes(&branch.choices);
        choice.complete &= listed.is_some();
        let first_options = || branch.choices.iter().map(|inner| inner.options[0].clone()).collect();
        for parts in listed.map_or_else(|| vec![first_options()], |all| all.into_iter().map(|it| vec![it]).collect()) {
            let mut option =
                Alternative { change: branch.shared.clone(), unmet: branch.unmet.clone(), kept: branch.kept.clone() };
            for part in parts {
                option.change.append(&part.change);
                option.kept.extend(part.kept);
            }
            choice.options.push(option);
        }
    }
    Revision { choices: vec![choice], ..Revision::default() }
}
