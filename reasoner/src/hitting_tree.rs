//! All justifications of one goal, by a hitting-set tree whose branches do not overlap.

use std::ops::ControlFlow;

use crate::sets::{has, is_subset};

/// What is known of a goal. It stays true from one exploration to the next.
#[derive(Debug, Clone)]
pub(crate) struct Tree<T> {
    pub(crate) justifications: Vec<Vec<T>>,
    /// Removals that leave no justification.
    sufficient: Vec<Vec<T>>,
}

/// A justification whose members are removed in turn. Those before the current one stay.
struct Branching<T> {
    members: Vec<T>,
    current: usize,
}

impl<T: Ord + Copy> Tree<T> {
    pub(crate) fn knowing(justifications: Vec<Vec<T>>) -> Self {
        Self { justifications, sufficient: Vec::new() }
    }

    /// Tries each way to break the known justifications by removing members, and tells whether it got to the end.
    ///
    /// `find` is given the justifications so far and a sorted removal. It finds one that avoids it, or stops the search.
    pub(crate) fn explore<E>(
        &mut self,
        effort: usize,
        may_remove: impl Fn(T) -> bool,
        mut find: impl FnMut(&[Vec<T>], &[T]) -> Result<ControlFlow<(), Option<Vec<T>>>, E>,
        mut tick: impl FnMut() -> Result<(), E>,
    ) -> Result<bool, E> {
        let mut path: Vec<Branching<T>> = Vec::new();
        for _ in 0..effort {
            tick()?;
            let mut removed: Vec<T> = path.iter().map(|step| step.members[step.current]).collect();
            removed.sort_unstable();
            let stays = |item: &T| path.iter().any(|step| step.members[..step.current].contains(item));
            let is_free = |item: &T| may_remove(*item) && !stays(item);
            let is_intact = |set: &&Vec<T>| set.iter().all(|&item| !has(&removed, item));
            let intact = self.justifications.iter().filter(is_intact);
            let mut next = intact.min_by_key(|set| set.iter().filter(|item| is_free(item)).count()).cloned();
            if next.is_none() && !self.sufficient.iter().any(|enough| is_subset(enough, &removed)) {
                let ControlFlow::Continue(found) = find(&self.justifications, &removed)? else { return Ok(false) };
                match &found {
                    Some(new) => self.justifications.push(new.clone()),
                    None => self.sufficient.push(removed),
                }
                next = found;
            }
            let members: Vec<T> = next.into_iter().flatten().filter(is_free).collect();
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
}
