//! The one solution that a run builds up and takes apart again.

use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::sparql::pool::Binding;
use crate::store::Id;

/// Why a run ends before its last solution.
pub(crate) enum Halt {
    /// Whoever takes the solutions needs no more.
    Enough,
    Failed(Box<Error>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

pub(crate) type Flow = Result<(), Halt>;

/// Whether a run went on to its end.
pub(crate) fn completes(flow: Flow) -> Result<bool> {
    match flow {
        Ok(()) => Ok(true),
        Err(Halt::Enough) => Ok(false),
        Err(Halt::Failed(error)) => Err(*error),
    }
}

/// Takes a solution, and leaves it as it found it.
pub(super) type Downstream<'a> = &'a mut dyn FnMut(&mut PartialSolution) -> Flow;

/// Hands on each way in which a pipeline extends a solution.
pub(super) type Upstream<'a> = &'a dyn Fn(&mut PartialSolution, Downstream<'_>) -> Flow;

pub(super) struct PartialSolution {
    /// The term of each variable.
    pub(super) cells: Vec<Option<Binding>>,
    /// The variables that EXISTS or LATERAL has replaced by their terms. Nothing hides those.
    is_substituted: Vec<bool>,
    /// The active graph, unless it is the default one.
    pub(super) graph: Option<Id>,
}

impl PartialSolution {
    pub(super) fn new(variable_count: usize) -> Self {
        Self { cells: vec![None; variable_count], is_substituted: vec![false; variable_count], graph: None }
    }

    pub(super) fn is_substituted(&self, variable: usize) -> bool {
        self.is_substituted[variable]
    }

    pub(super) fn substituted_among(&self, variables: &[usize]) -> Vec<(usize, Binding)> {
        let substituted = variables.iter().filter(|&&variable| self.is_substituted[variable]);
        substituted.filter_map(|&variable| Some((variable, self.cells[variable]?))).collect()
    }

    pub(super) fn cells_of(&self, variables: &[usize]) -> impl Iterator<Item = Option<Binding>> {
        variables.iter().map(|&variable| self.cells[variable])
    }

    /// Goes on with these bindings added, if they are compatible with it.
    pub(super) fn joined(
        &mut self,
        bindings: impl IntoIterator<Item = (usize, Binding)>,
        next: Downstream<'_>,
    ) -> Flow {
        let mut added = SmallVec::<[usize; 4]>::new();
        let mut is_compatible = true;
        for (variable, binding) in bindings {
            if let Some(held) = self.cells[variable] {
                is_compatible &= held == binding;
            } else {
                self.cells[variable] = Some(binding);
                added.push(variable);
            }
        }
        let flow = if is_compatible { next(self) } else { Ok(()) };
        for variable in added {
            self.cells[variable] = None;
        }
        flow
    }

    /// Runs `body` with these variables unbound, and tells it what they were bound to.
    pub(super) fn hiding<T>(
        &mut self,
        variables: &[usize],
        body: impl FnOnce(&mut Self, &[(usize, Binding)]) -> T,
    ) -> T {
        let mut hidden = Vec::new();
        for &variable in variables {
            if !self.is_substituted[variable] {
                hidden.extend(self.cells[variable].take().map(|binding| (variable, binding)));
            }
        }
        let result = body(self, &hidden);
        for (variable, binding) in hidden {
            self.cells[variable] = Some(binding);
        }
        result
    }

    /// Runs `body` with the bound ones of these variables replaced by their terms. It is told which are newly so.
    pub(super) fn substituting<T>(&mut self, variables: &[usize], body: impl FnOnce(&mut Self, &[usize]) -> T) -> T {
        let is_new = |&variable: &usize| self.cells[variable].is_some() && !self.is_substituted[variable];
        let new: SmallVec<[usize; 4]> = variables.iter().copied().filter(is_new).collect();
        self.mark_substituted(&new, true);
        let result = body(self, &new);
        self.mark_substituted(&new, false);
        result
    }

    pub(super) fn mark_substituted(&mut self, variables: &[usize], is_substituted: bool) {
        for &variable in variables {
            self.is_substituted[variable] = is_substituted;
        }
    }

    pub(super) fn in_graph(&mut self, graph: Option<Id>, next: Downstream<'_>) -> Flow {
        let outer = std::mem::replace(&mut self.graph, graph);
        let flow = next(self);
        self.graph = outer;
        flow
    }
}
