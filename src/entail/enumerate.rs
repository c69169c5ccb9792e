//! All justifications of one goal, by a hitting-set tree whose branches do not overlap.

use std::ops::ControlFlow;

use owlrev_reasoner::sets::{Justification, is_subset};
use owlrev_reasoner::{Interrupt, Interrupted, Oracle};

use crate::store::Triple;

/// A justification whose members are removed in turn. Those before the current one stay.
struct Branching {
    members: Vec<Triple>,
    current: usize,
}

/// Hands over each justification as it is found, until told to stop or until `effort` nodes of the tree have been
/// visited. Tells whether it found them all.
pub(crate) fn enumerate<E: From<Interrupted>>(
    oracle: &Oracle,
    effort: usize,
    interrupt: &Interrupt,
    mut found: impl FnMut(&Justification) -> Result<ControlFlow<()>, E>,
) -> Result<bool, E> {
    let mut known: Vec<Justification> = Vec::new();
    let mut sufficient: Vec<Vec<Triple>> = Vec::new();
    let mut path: Vec<Branching> = Vec::new();
    for _ in 0..effort {
        interrupt.check()?;
        let mut removed: Vec<Triple> = path.iter().map(|step| step.members[step.current]).collect();
        removed.sort_unstable();
        let is_free = |triple: &Triple| !path.iter().any(|step| step.members[..step.current].contains(triple));
        let intact = known.iter().filter(|set| set.iter().all(|triple| removed.binary_search(triple).is_err()));
        let mut next = intact.min_by_key(|set| set.iter().filter(|triple| is_free(triple)).count()).cloned();
        if next.is_none() && !sufficient.iter().any(|enough| is_subset(enough, &removed)) {
            next = oracle.justification(&removed, interrupt)?;
            match &next {
                Some(new) if found(new)?.is_break() => return Ok(false),
                Some(new) => known.push(new.clone()),
                None => sufficient.push(removed),
            }
        }
        let members: Vec<Triple> = next.into_iter().flatten().filter(is_free).collect();
        if !members.is_empty() {
            path.push(Branching { members, current: 0 });
            continue;
        }
        while path.pop_if(|step| step.current + 1 == step.members.len()).is_some() {}
        match path.last_mut() {
            Some(step) => step.current += 1,
            None => return Ok(true),
        }
    }
    Ok(false)
}
