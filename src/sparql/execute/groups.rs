//! Collects solutions into the groups of GROUP BY.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::solution::PartialSolution;
use crate::sparql::algebra::Grouping;
use crate::sparql::expression::{Accumulator, TermCow};
use crate::sparql::pool::{Binding, TermPool};

type BindingTuple = SmallVec<[Option<Binding>; 2]>;

pub(super) struct SolutionGroups<'a> {
    grouping: &'a Grouping<'a>,
    pool: &'a TermPool<'a>,
    numbers: FxHashMap<BindingTuple, usize>,
    /// In the order in which they were met.
    groups: Vec<(BindingTuple, Vec<Accumulator<'a>>)>,
    /// For DISTINCT, what each aggregation of each group has had.
    seen: FxHashSet<(usize, usize, BindingTuple)>,
}

impl<'a> SolutionGroups<'a> {
    pub(super) fn new(grouping: &'a Grouping<'a>, pool: &'a TermPool<'a>) -> Self {
        let mut groups =
            Self { grouping, pool, numbers: FxHashMap::default(), groups: Vec::new(), seen: FxHashSet::default() };
        // Without GROUP BY there is one group, even of no solutions.
        if grouping.keys.is_empty() {
            groups.number(BindingTuple::new());
        }
        groups
    }

    /// Takes a solution, with the value of each aggregation's argument.
    pub(super) fn add(&mut self, solution: &PartialSolution, arguments: &[Option<TermCow<'_>>]) {
        let group = self.number(solution.cells_of(&self.grouping.keys).collect());
        for (position, aggregation) in self.grouping.aggregations.iter().enumerate() {
            let argument = arguments[position].as_ref().map(TermCow::as_ref);
            if aggregation.is_distinct {
                let tuple = match aggregation.argument {
                    Some(_) => smallvec![argument.map(|term| self.pool.bind(term))],
                    None => solution.cells_of(&self.grouping.in_scope).collect(),
                };
                if !self.seen.insert((group, position, tuple)) {
                    continue;
                }
            }
            let accumulator = &mut self.groups[group].1[position];
            match aggregation.argument {
                Some(_) => accumulator.add(argument),
                None => accumulator.count_solution(),
            }
        }
    }

    /// For each group, the bindings of its keys and its aggregates.
    pub(super) fn finish(self) -> impl Iterator<Item = Vec<(usize, Binding)>> {
        let Self { grouping, pool, groups, .. } = self;
        groups.into_iter().map(move |(key, accumulators)| {
            let variables = grouping.keys.iter().copied().chain(grouping.aggregations.iter().map(|it| it.target));
            let results = accumulators.into_iter().map(|it| it.finish().map(|term| pool.bind(term.as_ref())));
            let cells = key.into_iter().chain(results);
            variables.zip(cells).filter_map(|(variable, cell)| Some((variable, cell?))).collect()
        })
    }

    fn number(&mut self, key: BindingTuple) -> usize {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.groups.push((key.clone(), self.grouping.aggregations.iter().map(|it| it.empty.clone()).collect()));
            self.groups.len() - 1
        })
    }
}
