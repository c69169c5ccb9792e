//! Numbers the variables of a pattern, and turns its tree into pipelines.

use oxrdf::Variable;
use rustc_hash::FxHashMap;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, GraphPattern, OrderExpression};

use super::arrange::arrange;
use super::formulas::{Numberer, formula};
use super::numbering::TermNumbering;
use super::path::PathOfIds;
use super::pipeline::{Action, Aggregation, Grouping, Pipeline, PipelineStep, SortRule, VariableSet, VariableUse};
use super::table::TableCache;
use crate::error::{Error, Result};
use crate::sparql::expression::Accumulator;
use crate::sparql::pool::TermPool;

/// Each takes some stack. Only a collection can bring so many past the limits on the text.
const MAX_TRIPLES: usize = 30_000;

pub(crate) struct CompiledPattern<'a> {
    pub(crate) main: Pipeline<'a>,
    /// The patterns of EXISTS.
    pub(crate) tests: Vec<Pipeline<'a>>,
    /// The numbers of the variables that were asked for.
    pub(crate) columns: Vec<usize>,
    pub(crate) variable_count: usize,
}

pub(crate) fn compile<'a>(
    pattern: &'a GraphPattern,
    wanted: &[&'a Variable],
    pool: &'a TermPool<'a>,
) -> Result<CompiledPattern<'a>> {
    let mut lowering = Lowering { numbering: TermNumbering::new(pool), triple_count: 0, tests: Vec::new() };
    let mut main = lowering.group(pattern)?;
    if lowering.triple_count > MAX_TRIPLES {
        return Err(Error::Limit(format!(
            "a pattern has more than {MAX_TRIPLES} triples, those of collections included"
        )));
    }
    arrange(&mut main, &VariableSet::default());
    let columns = wanted.iter().map(|variable| lowering.variable(variable)).collect();
    Ok(CompiledPattern { main, tests: lowering.tests, columns, variable_count: lowering.numbering.variable_count })
}

type PipelineSteps<'a> = Vec<PipelineStep<'a>>;

struct Lowering<'a> {
    numbering: TermNumbering<'a>,
    triple_count: usize,
    tests: Vec<Pipeline<'a>>,
}

impl<'a> Numberer<'a> for Lowering<'a> {
    fn variable(&mut self, variable: &'a Variable) -> usize {
        self.numbering.variable(variable)
    }

    fn exists(&mut self, pattern: &'a GraphPattern, uses: &mut VariableUse) -> Result<usize> {
        let first_own = self.numbering.variable_count;
        let mut test = self.group(pattern)?;
        let outer = test.uses.mentioned.iter().copied().filter(|&variable| variable < first_own).collect();
        arrange(&mut test, &outer);
        uses.mention(&test.uses);
        self.tests.push(test);
        Ok(self.tests.len() - 1)
    }
}

impl<'a> Lowering<'a> {
    fn group(&mut self, pattern: &'a GraphPattern) -> Result<Pipeline<'a>> {
        let mut steps = Vec::new();
        self.start_with(pattern, &mut steps)?;
        Ok(Pipeline::closed(steps))
    }

    /// Fills the empty `steps` with those of a group.
    fn start_with(&mut self, pattern: &'a GraphPattern, steps: &mut PipelineSteps<'a>) -> Result<()> {
        let mut uses = VariableUse::default();
        match pattern {
            GraphPattern::Join { left, right } => {
                self.start_with(left, steps)?;
                self.join(right, steps)?;
            }
            GraphPattern::LeftJoin { left, right, expression } => {
                self.start_with(left, steps)?;
                let optional = self.right_side(right, expression.as_ref())?;
                uses.mention(&optional.uses);
                steps.push(PipelineStep { action: Action::Optional(optional), uses });
            }
            GraphPattern::Minus { left, right } => {
                self.start_with(left, steps)?;
                let excluded = self.right_side(right, None)?;
                uses.mention(&excluded.uses);
                steps.push(PipelineStep { action: Action::Minus(excluded, TableCache::default()), uses });
            }
            GraphPattern::Lateral { left, right } => {
                self.start_with(left, steps)?;
                let lateral = self.group(right)?;
                uses.mention(&lateral.uses);
                steps.push(PipelineStep { action: Action::Lateral(lateral), uses });
            }
            GraphPattern::Filter { inner, expr } => {
                self.start_with(inner, steps)?;
                self.filter(expr, steps)?;
            }
            GraphPattern::Extend { inner, variable, expression } => {
                self.start_with(inner, steps)?;
                let formula = formula(expression, self, &mut uses)?;
                let target = self.variable(variable);
                uses.mentioned.push(target);
                // Neighbours are one step, because for BNODE they work on one solution.
                if let Some(PipelineStep { action: Action::Bind(earlier), uses: earlier_uses }) = steps.last_mut() {
                    earlier.push((target, formula));
                    earlier_uses.mention(&uses);
                } else {
                    steps.push(PipelineStep { action: Action::Bind(vec![(target, formula)]), uses });
                }
            }
            _ => self.join(pattern, steps)?,
        }
        Ok(())
    }

    fn right_side(&mut self, pattern: &'a GraphPattern, condition: Option<&'a Expression>) -> Result<Pipeline<'a>> {
        let mut steps = Vec::new();
        self.join(pattern, &mut steps)?;
        if let Some(condition) = condition {
            self.filter(condition, &mut steps)?;
        }
        Ok(Pipeline::open(steps))
    }

    fn filter(&mut self, expression: &'a Expression, steps: &mut PipelineSteps<'a>) -> Result<()> {
        if let Expression::And(left, right) = expression {
            self.filter(left, steps)?;
            return self.filter(right, steps);
        }
        let tests_before = self.tests.len();
        let mut uses = VariableUse::default();
        let condition = formula(expression, self, &mut uses)?;
        // EXISTS may cost more than the joins that would have spared it.
        let is_movable = !uses.is_volatile && self.tests.len() == tests_before;
        steps.push(PipelineStep { action: Action::Filter { condition, is_movable }, uses });
        Ok(())
    }

    /// Adds steps that join the pattern to whatever comes before.
    fn join(&mut self, pattern: &'a GraphPattern, steps: &mut PipelineSteps<'a>) -> Result<()> {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                self.triple_count += patterns.len();
                for triple in patterns {
                    let terms = self.numbering.triple(triple);
                    steps.push(PipelineStep { action: Action::Triple(terms), uses: VariableUse::of_terms(&terms) });
                }
            }
            GraphPattern::Join { left, right } => {
                self.join(left, steps)?;
                self.join(right, steps)?;
            }
            _ => steps.push(self.operand(pattern)?),
        }
        Ok(())
    }

    fn operand(&mut self, pattern: &'a GraphPattern) -> Result<PipelineStep<'a>> {
        Ok(match pattern {
            GraphPattern::Path { subject, path, object } => {
                let ends = [self.numbering.term(subject), self.numbering.term(object)];
                PipelineStep {
                    action: Action::Path(ends[0], PathOfIds::new(path, self.numbering.pool), ends[1]),
                    uses: VariableUse::of_terms(&ends),
                }
            }
            GraphPattern::Values { variables, bindings } => self.numbering.values(variables, bindings),
            GraphPattern::Union { .. } => {
                let mut branches = Vec::new();
                let mut pending = vec![pattern];
                while let Some(next) = pending.pop() {
                    match next {
                        GraphPattern::Union { left, right } => pending.extend([&**right, &**left]),
                        branch => branches.push(self.group(branch)?),
                    }
                }
                PipelineStep::union(branches)
            }
            GraphPattern::Graph { name, inner } => {
                let name = self.numbering.name(name);
                let inner = self.group(inner)?;
                let mut uses = VariableUse::of_terms(&[name]);
                uses.join(&inner.uses);
                PipelineStep { action: Action::Graph(name, inner), uses: uses.sorted() }
            }
            GraphPattern::Project { inner, variables } => self.project(inner, variables)?,
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => {
                self.modifier(inner, Action::Distinct)?
            }
            &GraphPattern::Slice { ref inner, start, length } => {
                self.modifier(inner, |inner| Action::Slice { inner, start, length })?
            }
            GraphPattern::OrderBy { inner, expression } => self.sort(inner, expression)?,
            GraphPattern::Group { inner, variables, aggregates } => self.aggregate(inner, variables, aggregates)?,
            GraphPattern::Service { .. } => return Err(Error::Input("SERVICE is not supported".into())),
            _ => PipelineStep::union(vec![self.group(pattern)?]),
        })
    }

    /// The variables that are not selected get numbers of their own.
    fn project(&mut self, inner: &'a GraphPattern, selected: &'a [Variable]) -> Result<PipelineStep<'a>> {
        let shared: FxHashMap<_, _> = selected.iter().map(|variable| (variable, self.variable(variable))).collect();
        let visible: VariableSet = shared.values().copied().collect();
        let outer = std::mem::replace(&mut self.numbering.variables, shared);
        let mut step = PipelineStep::union(vec![self.group(inner)?]);
        self.numbering.variables = outer;
        for list in [&mut step.uses.mentioned, &mut step.uses.certain, &mut step.uses.inputs] {
            list.retain(|variable| visible.contains(variable));
        }
        Ok(step)
    }

    fn modifier(
        &mut self,
        inner: &'a GraphPattern,
        action: impl FnOnce(Pipeline<'a>) -> Action<'a>,
    ) -> Result<PipelineStep<'a>> {
        let inner = self.group(inner)?;
        Ok(PipelineStep { uses: VariableUse { inputs: Vec::new(), ..inner.uses.clone() }, action: action(inner) })
    }

    fn sort(&mut self, inner: &'a GraphPattern, keys: &'a [OrderExpression]) -> Result<PipelineStep<'a>> {
        let inner = self.group(inner)?;
        let mut uses = VariableUse { inputs: Vec::new(), ..inner.uses.clone() };
        let mut rules = Vec::new();
        for key in keys {
            let (OrderExpression::Asc(expression) | OrderExpression::Desc(expression)) = key;
            let is_descending = matches!(key, OrderExpression::Desc(_));
            rules.push(SortRule { key: formula(expression, self, &mut uses)?, is_descending });
        }
        Ok(PipelineStep { action: Action::Sort(inner, rules), uses })
    }

    fn aggregate(
        &mut self,
        pattern: &'a GraphPattern,
        keys: &'a [Variable],
        aggregates: &'a [(Variable, AggregateExpression)],
    ) -> Result<PipelineStep<'a>> {
        let inner = self.group(pattern)?;
        let keys: Vec<usize> = keys.iter().map(|key| self.variable(key)).collect();
        let certain = keys.iter().copied().filter(|key| inner.uses.certain.contains(key)).collect();
        let mut uses = VariableUse { mentioned: keys.clone(), certain, ..VariableUse::default() };
        uses.mention(&inner.uses);
        let mut aggregations = Vec::new();
        for (target, aggregate) in aggregates {
            let (function, argument, is_distinct) = match aggregate {
                AggregateExpression::CountSolutions { distinct } => (&AggregateFunction::Count, None, *distinct),
                AggregateExpression::FunctionCall { name, expr, distinct } => {
                    (name, Some(formula(expr, self, &mut uses)?), *distinct)
                }
            };
            let empty =
                Accumulator::new(function).ok_or_else(|| Error::Input(format!("{function} is not supported")))?;
            let target = self.variable(target);
            uses.mentioned.push(target);
            aggregations.push(Aggregation { target, empty, argument, is_distinct });
        }
        let mut in_scope = VariableSet::default();
        pattern.on_in_scope_variable(|variable| _ = in_scope.insert(self.variable(variable)));
        let grouping = Grouping { keys, aggregations, in_scope: in_scope.into_iter().collect() };
        Ok(PipelineStep { action: Action::Group(inner, grouping), uses })
    }
}
