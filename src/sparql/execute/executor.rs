//! What each step of a pipeline does.

use std::cell::Cell;

use oxrdf::TermRef;
use smallvec::SmallVec;

use super::groups::SolutionGroups;
use super::paths::PathWalker;
use super::solution::{Downstream, Flow, Halt, PartialSolution, completes};
use super::{caching, modifiers};
use crate::control::Control;
use crate::error::Result;
use crate::sparql::algebra::{
    Action, CompiledPattern, Grouping, PathOfIds, PatternTerm, Pipeline, PipelineStep, SolutionTable, SortRule,
    TableCache,
};
use crate::sparql::expression::{Calculator, Formula, SortKey, Surroundings, TermCow};
use crate::sparql::graphs::QueriedGraphs;
use crate::sparql::pool::{Binding, TermPool};
use crate::store::Id;

/// The clock is read once in so many steps, and before each lookup.
const STEPS_PER_CHECK: u32 = 64;

pub(crate) struct Executor<'a> {
    pub(crate) pattern: &'a CompiledPattern<'a>,
    pub(crate) graphs: &'a QueriedGraphs<'a>,
    pub(crate) pool: &'a TermPool<'a>,
    pub(crate) calculator: Calculator<'a>,
    pub(crate) control: &'a Control,
    pub(crate) steps_taken: Cell<u32>,
}

impl<'a> Executor<'a> {
    /// Hands over the wanted columns of each solution.
    pub(crate) fn solve(&self, take: &mut dyn FnMut(&[Option<Binding>]) -> Flow) -> Flow {
        let mut row = Vec::new();
        self.run(&self.pattern.main, &mut PartialSolution::new(self.pattern.variable_count), &mut |solution| {
            row.clear();
            row.extend(solution.cells_of(&self.pattern.columns));
            take(&row)
        })
    }

    fn run(&self, pipeline: &'a Pipeline<'a>, solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        solution.hiding(&pipeline.hidden, |solution, hidden| {
            if hidden.is_empty() {
                return self.run_steps(&pipeline.steps, solution, next);
            }
            self.run_steps(&pipeline.steps, solution, &mut |solution| solution.joined(hidden.iter().copied(), next))
        })
    }

    fn upstream(&self, pipeline: &'a Pipeline<'a>) -> impl Fn(&mut PartialSolution, Downstream<'_>) -> Flow {
        move |solution, next| self.run(pipeline, solution, next)
    }

    fn has_solution(&self, pipeline: &'a Pipeline<'a>, solution: &mut PartialSolution) -> Result<bool> {
        Ok(!completes(self.run(pipeline, solution, &mut |_| Err(Halt::Enough)))?)
    }

    fn run_steps(&self, steps: &'a [PipelineStep<'a>], solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        if self.steps_taken.replace(self.steps_taken.get().wrapping_add(1)).is_multiple_of(STEPS_PER_CHECK) {
            self.control.check()?;
        }
        let Some((step, rest)) = steps.split_first() else { return next(solution) };
        let next: Downstream<'_> = &mut |solution| self.run_steps(rest, solution, next);
        match &step.action {
            Action::Triple(terms) => self.triple(*terms, solution, next),
            Action::Path(from, path, to) => self.path([*from, *to], path, solution, next),
            Action::Values(table) => caching::join_table(table, solution, next),
            Action::Union(branches) => branches.iter().try_for_each(|branch| self.run(branch, solution, next)),
            Action::Graph(name, inner) => self.graph(*name, inner, solution, next),
            Action::Cached(inner, cache) => {
                caching::join_cached(&self.upstream(inner), &inner.uses.mentioned, cache, solution, next)
            }
            Action::Group(inner, grouping) => self.group(inner, grouping, solution, next),
            Action::Sort(inner, rules) => self.sort(inner, rules, solution, next),
            Action::Distinct(inner) => {
                modifiers::distinct(&self.upstream(inner), &inner.uses.mentioned, solution, next)
            }
            Action::Slice { inner, start, length } => {
                modifiers::slice(&self.upstream(inner), *start, *length, solution, next)
            }
            Action::Optional(inner) => self.optional(inner, solution, next),
            Action::Lateral(inner) => self.lateral(inner, solution, next),
            Action::Minus(inner, cache) => {
                if self.is_excluded(inner, cache, solution)? {
                    Ok(())
                } else {
                    next(solution)
                }
            }
            Action::Bind(assignments) => {
                self.calculator.start_solution();
                self.bind(assignments, solution, next)
            }
            Action::Filter { condition, .. } => {
                let holds = self.calculator.holds(condition, &mut FormulaInput { executor: self, solution })?;
                if holds { next(solution) } else { Ok(()) }
            }
        }
    }

    fn id(&self, term: PatternTerm, solution: &PartialSolution) -> Option<Id> {
        match term {
            PatternTerm::Constant(id) => Some(id),
            PatternTerm::Variable(variable) => solution.cells[variable].map(|binding| self.pool.id(binding)),
        }
    }

    fn triple(&self, terms: [PatternTerm; 3], solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        let given = [self.id(terms[0], solution), self.id(terms[1], solution), self.id(terms[2], solution)];
        let open: SmallVec<[(usize, usize); 3]> =
            (0..3).filter(|&at| given[at].is_none()).filter_map(|at| Some((terms[at].variable()?, at))).collect();
        for triple in self.graphs.triples(solution.graph, given)? {
            let triple = triple?;
            let found = [triple.subject, triple.predicate, triple.object];
            solution.joined(open.iter().map(|&(variable, at)| (variable, Binding::Known(found[at]))), next)?;
        }
        Ok(())
    }

    fn path(
        &self,
        ends: [PatternTerm; 2],
        path: &PathOfIds,
        solution: &mut PartialSolution,
        next: Downstream<'_>,
    ) -> Flow {
        let walker = PathWalker { graphs: self.graphs, graph: solution.graph, pool: self.pool };
        let given = ends.map(|end| self.id(end, solution));
        let has_constant = ends.iter().any(|end| end.variable().is_none_or(|it| solution.is_substituted(it)));
        walker.walk(path, given[0], given[1], &mut |start, end| {
            // Between two variables, a path of no links matches only the nodes of the graph.
            if start == end && !has_constant && given != [None; 2] && !walker.is_node(start)? {
                return Ok(());
            }
            let found = [start, end];
            let open = (0..2).filter(|&at| given[at].is_none());
            solution.joined(open.filter_map(|at| Some((ends[at].variable()?, self.pool.bind_id(found[at])))), next)
        })
    }

    fn graph(
        &self,
        name: PatternTerm,
        inner: &'a Pipeline<'a>,
        solution: &mut PartialSolution,
        next: Downstream<'_>,
    ) -> Flow {
        let outer = solution.graph;
        let mut run_in = |graph: Id, solution: &mut PartialSolution| {
            solution
                .in_graph(Some(graph), &mut |solution| self.run(inner, solution, &mut |it| it.in_graph(outer, next)))
        };
        if let Some(graph) = self.id(name, solution) {
            return if self.graphs.has_name(graph) { run_in(graph, solution) } else { Ok(()) };
        }
        for &graph in self.graphs.names() {
            let binding = name.variable().map(|variable| (variable, Binding::Known(graph)));
            solution.joined(binding, &mut |solution| run_in(graph, solution))?;
        }
        Ok(())
    }

    fn optional(&self, inner: &'a Pipeline<'a>, solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        let mut is_matched = false;
        self.run(inner, solution, &mut |solution| {
            is_matched = true;
            next(solution)
        })?;
        if is_matched { Ok(()) } else { next(solution) }
    }

    fn lateral(&self, inner: &'a Pipeline<'a>, solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        solution.substituting(&inner.uses.mentioned, |solution, substituted| {
            self.run(inner, solution, &mut |solution| {
                solution.mark_substituted(substituted, false);
                let flow = next(solution);
                solution.mark_substituted(substituted, true);
                flow
            })
        })
    }

    /// Whether a solution of MINUS is compatible with this one, and shares a variable with it.
    fn is_excluded(&self, inner: &'a Pipeline<'a>, cache: &TableCache, solution: &mut PartialSolution) -> Result<bool> {
        if solution.cells_of(&inner.uses.certain).any(|cell| cell.is_some()) {
            return self.has_solution(inner, solution);
        }
        if solution.cells_of(&inner.uses.mentioned).all(|cell| cell.is_none()) {
            return Ok(false);
        }
        let table = caching::whole_table(&self.upstream(inner), &inner.uses.mentioned, cache, solution)?;
        Ok(table.candidates(&solution.cells).iter().any(|&row| {
            let mut shared = table.row(row).filter_map(|(it, binding)| Some(solution.cells[it]? == binding)).peekable();
            shared.peek().is_some() && shared.all(|agrees| agrees)
        }))
    }

    fn value(&self, formula: &'a Formula, solution: &mut PartialSolution) -> Result<Option<TermCow<'a>>> {
        self.calculator.value(formula, &mut FormulaInput { executor: self, solution })
    }

    fn bind(&self, assignments: &'a [(usize, Formula)], solution: &mut PartialSolution, next: Downstream<'_>) -> Flow {
        let Some(((target, formula), rest)) = assignments.split_first() else { return next(solution) };
        self.control.check()?;
        let binding = self.value(formula, solution)?.map(|term| (*target, self.pool.bind(term.as_ref())));
        solution.joined(binding, &mut |solution| self.bind(rest, solution, next))
    }

    fn group(
        &self,
        inner: &'a Pipeline<'a>,
        grouping: &'a Grouping<'a>,
        solution: &mut PartialSolution,
        next: Downstream<'_>,
    ) -> Flow {
        let mut groups = SolutionGroups::new(grouping, self.pool);
        let mut arguments = Vec::new();
        self.run(inner, solution, &mut |solution| {
            self.calculator.start_solution();
            arguments.clear();
            for aggregation in &grouping.aggregations {
                arguments.push(aggregation.argument.as_ref().map_or(Ok(None), |it| self.value(it, solution))?);
            }
            groups.add(solution, &arguments);
            Ok(())
        })?;
        groups.finish().try_for_each(|bindings| solution.joined(bindings, next))
    }

    fn sort(
        &self,
        inner: &'a Pipeline<'a>,
        rules: &'a [SortRule],
        solution: &mut PartialSolution,
        next: Downstream<'_>,
    ) -> Flow {
        let mut table = SolutionTable::new(inner.uses.mentioned.clone());
        let mut keys = Vec::new();
        self.run(inner, solution, &mut |solution| {
            self.calculator.start_solution();
            for rule in rules {
                keys.push(SortKey::of(self.value(&rule.key, solution)?.as_ref().map(TermCow::as_ref)));
            }
            table.push(solution.cells_of(&inner.uses.mentioned));
            Ok(())
        })?;
        modifiers::sorted(&table, rules, &keys, solution, next)
    }
}

struct FormulaInput<'a, 'b> {
    executor: &'b Executor<'a>,
    solution: &'b mut PartialSolution,
}

impl<'a> Surroundings<'a> for FormulaInput<'a, '_> {
    fn term(&self, variable: usize) -> Option<TermRef<'a>> {
        self.solution.cells[variable].map(|binding| self.executor.pool.term(binding))
    }

    fn exists(&mut self, pattern: usize) -> Result<bool> {
        let test = &self.executor.pattern.tests[pattern];
        self.solution.substituting(&test.uses.mentioned, |solution, _| self.executor.has_solution(test, solution))
    }
}
