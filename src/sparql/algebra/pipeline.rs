//! A pattern as steps, each of which extends the solution that the steps before it have built.
//!
//! Running a pipeline on a solution gives the join of that solution with the pattern. Variables are numbers.

use rustc_hash::FxHashSet;

use super::path::PathOfIds;
use super::table::{SolutionTable, TableCache};
use crate::sparql::expression::{Accumulator, Formula};
use crate::store::Id;

pub(super) type VariableSet = FxHashSet<usize>;

#[derive(Debug, Clone, Copy)]
pub(crate) enum PatternTerm {
    Constant(Id),
    Variable(usize),
}

impl PatternTerm {
    pub(crate) fn variable(self) -> Option<usize> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }
}

pub(crate) struct SortRule {
    pub(crate) key: Formula,
    pub(crate) is_descending: bool,
}

pub(crate) struct Aggregation<'a> {
    pub(crate) target: usize,
    pub(crate) empty: Accumulator<'a>,
    /// Nothing for `COUNT(*)`.
    pub(crate) argument: Option<Formula>,
    pub(crate) is_distinct: bool,
}

pub(crate) struct Grouping<'a> {
    pub(crate) keys: Vec<usize>,
    pub(crate) aggregations: Vec<Aggregation<'a>>,
    /// The variables by which `COUNT(DISTINCT *)` tells solutions apart.
    pub(crate) in_scope: Vec<usize>,
}

pub(crate) enum Action<'a> {
    Triple([PatternTerm; 3]),
    Path(PatternTerm, PathOfIds, PatternTerm),
    Values(SolutionTable),
    /// With one branch it is a nested group.
    Union(Vec<Pipeline<'a>>),
    Graph(PatternTerm, Pipeline<'a>),
    /// A pipeline that gains nothing from the solution so far, or must not see it. It is run once.
    Cached(Pipeline<'a>, TableCache),

    // These must be run with none of their variables bound.
    Group(Pipeline<'a>, Grouping<'a>),
    Sort(Pipeline<'a>, Vec<SortRule>),
    Distinct(Pipeline<'a>),
    Slice {
        inner: Pipeline<'a>,
        start: usize,
        length: Option<usize>,
    },

    // These are no joins, so what they give depends on the steps before them.
    Optional(Pipeline<'a>),
    Lateral(Pipeline<'a>),
    Minus(Pipeline<'a>, TableCache),
    Bind(Vec<(usize, Formula)>),
    Filter {
        condition: Formula,
        is_movable: bool,
    },
}

/// How a step or a pipeline uses variables. The lists of a pipeline are sorted.
#[derive(Debug, Clone, Default)]
pub(crate) struct VariableUse {
    /// All that it reads or binds.
    pub(crate) mentioned: Vec<usize>,
    /// Those that each of its solutions binds.
    pub(crate) certain: Vec<usize>,
    /// Those that narrow its lookups if they are bound.
    pub(crate) inputs: Vec<usize>,
    /// It gives other terms each time, so a join must not run it twice.
    pub(crate) is_volatile: bool,
}

impl VariableUse {
    pub(super) fn of_terms(terms: &[PatternTerm]) -> Self {
        let variables: Vec<usize> = terms.iter().filter_map(|term| term.variable()).collect();
        Self { mentioned: variables.clone(), certain: variables.clone(), inputs: variables, is_volatile: false }
    }

    /// Takes on what the other reads, and nothing that it binds.
    pub(super) fn mention(&mut self, other: &Self) {
        self.mentioned.extend(&other.mentioned);
        self.is_volatile |= other.is_volatile;
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.mention(other);
        self.certain.extend(&other.certain);
        self.inputs.extend(&other.inputs);
    }

    pub(super) fn sorted(mut self) -> Self {
        for list in [&mut self.mentioned, &mut self.certain, &mut self.inputs] {
            list.sort_unstable();
            list.dedup();
        }
        self
    }
}

pub(crate) struct PipelineStep<'a> {
    pub(crate) action: Action<'a>,
    pub(crate) uses: VariableUse,
}

impl<'a> PipelineStep<'a> {
    /// Whether it may change places with neighbours of the same kind.
    pub(super) fn is_join(&self) -> bool {
        use Action::{Bind, Filter, Lateral, Minus, Optional};
        !matches!(self.action, Optional(_) | Lateral(_) | Minus(..) | Bind(_) | Filter { .. })
    }

    pub(super) fn union(branches: Vec<Pipeline<'a>>) -> Self {
        let mut uses = VariableUse::default();
        for branch in &branches {
            uses.mention(&branch.uses);
            uses.inputs.extend(&branch.uses.inputs);
        }
        if let Some((first, others)) = branches.split_first() {
            let is_in_all = |variable: &usize| others.iter().all(|it| it.uses.certain.binary_search(variable).is_ok());
            uses.certain = first.uses.certain.iter().copied().filter(is_in_all).collect();
        }
        Self { action: Action::Union(branches), uses: uses.sorted() }
    }
}

pub(crate) struct Pipeline<'a> {
    pub(crate) steps: Vec<PipelineStep<'a>>,
    /// Variables whose terms from outside would change what a step means. They are joined afterwards.
    pub(crate) hidden: Vec<usize>,
    pub(crate) uses: VariableUse,
}

impl<'a> Pipeline<'a> {
    /// A group, whose filters and so on see only what the group itself binds.
    pub(super) fn closed(steps: Vec<PipelineStep<'a>>) -> Self {
        let mut certain = VariableSet::default();
        let mut hidden = VariableSet::default();
        for step in &steps {
            if !step.is_join() {
                hidden.extend(step.uses.mentioned.iter().filter(|variable| !certain.contains(variable)));
            }
            certain.extend(&step.uses.certain);
        }
        let mut pipeline = Self::open(steps);
        pipeline.uses.inputs.retain(|variable| !hidden.contains(variable));
        pipeline.hidden.extend(hidden);
        pipeline
    }

    /// Steps that see the whole solution so far.
    pub(super) fn open(steps: Vec<PipelineStep<'a>>) -> Self {
        let mut uses = VariableUse::default();
        for step in &steps {
            uses.join(&step.uses);
        }
        Self { steps, hidden: Vec::new(), uses: uses.sorted() }
    }
}
