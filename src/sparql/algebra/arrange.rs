//! Orders the joins of a pipeline, and moves each filter to where it can first be decided.
//!
//! The order follows from the form of the pattern alone, because stored triples say little about how many are
//! entailed. It is greedy, and takes time n log n.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::pipeline::{Action, PatternTerm, Pipeline, PipelineStep, VariableSet};
use super::table::TableCache;
use crate::store::vocab;

/// What holds when a step is reached.
struct Reached<'a> {
    /// The variables that earlier steps have probably bound.
    bound: VariableSet,
    /// Those that EXISTS or LATERAL has probably replaced by terms.
    substituted: &'a VariableSet,
    /// The step may be reached more than once. If not, no variable is bound.
    is_repeated: bool,
}

impl Reached<'_> {
    fn knows(&self, variable: usize) -> bool {
        self.bound.contains(&variable) || self.substituted.contains(&variable)
    }

    fn inside(&self, pipeline: &Pipeline<'_>) -> Self {
        let mut bound: VariableSet =
            pipeline.uses.mentioned.iter().copied().filter(|it| self.bound.contains(it)).collect();
        for hidden in &pipeline.hidden {
            bound.remove(hidden);
        }
        Self { bound, ..*self }
    }

    /// Whether the solution so far narrows the step's lookups.
    fn narrows(&self, step: &PipelineStep<'_>) -> bool {
        let is_ground = matches!(step.action, Action::Triple(_)) && step.uses.inputs.is_empty();
        is_ground || (!step.uses.is_volatile && step.uses.inputs.iter().any(|&input| self.knows(input)))
    }
}

pub(super) fn arrange(pipeline: &mut Pipeline<'_>, substituted: &VariableSet) {
    arrange_steps(pipeline, Reached { bound: VariableSet::default(), substituted, is_repeated: false });
}

fn arrange_steps(pipeline: &mut Pipeline<'_>, mut reached: Reached<'_>) {
    let mut arranged = Vec::with_capacity(pipeline.steps.len());
    let mut joins = Vec::new();
    for mut step in std::mem::take(&mut pipeline.steps) {
        if step.is_join() {
            joins.push(step);
            continue;
        }
        order_joins(std::mem::take(&mut joins), &mut reached, &mut arranged);
        reached.is_repeated = true;
        arrange_inside(&mut step, &reached);
        if !matches!(step.action, Action::Filter { .. } | Action::Minus(..)) {
            reached.bound.extend(&step.uses.mentioned);
        }
        arranged.push(step);
    }
    order_joins(joins, &mut reached, &mut arranged);
    pipeline.steps = with_early_filters(arranged);
}

fn arrange_inside(step: &mut PipelineStep<'_>, reached: &Reached<'_>) {
    match &mut step.action {
        Action::Union(branches) => {
            for branch in branches {
                arrange_steps(branch, reached.inside(branch));
            }
        }
        Action::Graph(name, inner) => {
            let is_repeated = reached.is_repeated || name.variable().is_some();
            arrange_steps(inner, Reached { is_repeated, ..reached.inside(inner) });
        }
        Action::Optional(inner) | Action::Minus(inner, _) => arrange_steps(inner, reached.inside(inner)),
        Action::Lateral(inner) => {
            let substituted = inner.uses.mentioned.iter().copied().filter(|&it| reached.knows(it)).collect();
            arrange(inner, &substituted);
        }
        Action::Cached(inner, _)
        | Action::Group(inner, _)
        | Action::Sort(inner, _)
        | Action::Distinct(inner)
        | Action::Slice { inner, .. } => arrange(inner, reached.substituted),
        Action::Triple(_) | Action::Path(..) | Action::Values(_) | Action::Bind(_) | Action::Filter { .. } => {}
    }
}

/// Takes the cheapest step that the solution narrows. Where there is none, an independent part starts, which is
/// cached if it would be run again and again.
fn order_joins<'a>(joins: Vec<PipelineStep<'a>>, reached: &mut Reached<'_>, arranged: &mut Vec<PipelineStep<'a>>) {
    let rank = |step: &PipelineStep<'_>, position: usize, reached: &Reached<'_>| {
        Reverse((!reached.narrows(step), cost(step, reached), position))
    };
    let mut queue = BinaryHeap::new();
    let mut waiting_for = FxHashMap::<usize, Vec<usize>>::default();
    for (position, step) in joins.iter().enumerate() {
        queue.push(rank(step, position, reached));
        for &input in &step.uses.inputs {
            waiting_for.entry(input).or_default().push(position);
        }
    }
    let mut pending: Vec<_> = joins.into_iter().map(Some).collect();
    let mut independent = Vec::new();
    while let Some(Reverse((starts_part, _, position))) = queue.pop() {
        let Some(mut step) = pending[position].take() else { continue };
        if starts_part {
            arranged.extend(cached(std::mem::take(&mut independent), reached));
        }
        let is_cached = !independent.is_empty() || (starts_part && reached.is_repeated);
        if !is_cached {
            arrange_inside(&mut step, reached);
        }
        reached.is_repeated = true;
        reached.bound.extend(&step.uses.mentioned);
        let mut woken: Vec<usize> =
            step.uses.mentioned.iter().filter_map(|it| waiting_for.remove(it)).flatten().collect();
        woken.sort_unstable();
        woken.dedup();
        queue.extend(woken.into_iter().filter_map(|other| Some(rank(pending[other].as_ref()?, other, reached))));
        if is_cached {
            independent.push(step);
        } else {
            arranged.push(step);
        }
    }
    arranged.extend(cached(independent, reached));
}

fn cached<'a>(steps: Vec<PipelineStep<'a>>, reached: &Reached<'_>) -> Option<PipelineStep<'a>> {
    if steps.is_empty() {
        return None;
    }
    let inner = Pipeline::open(steps);
    let mut step = PipelineStep { uses: inner.uses.clone(), action: Action::Cached(inner, TableCache::default()) };
    arrange_inside(&mut step, reached);
    Some(step)
}

/// A guess at the number of solutions for each one that comes in.
fn cost(step: &PipelineStep<'_>, reached: &Reached<'_>) -> u32 {
    let is_known = |term: PatternTerm| term.variable().is_none_or(|variable| reached.knows(variable));
    match step.action {
        Action::Triple([subject, predicate, object]) => {
            let is_typing = matches!(predicate, PatternTerm::Constant(vocab::TYPE));
            match (is_known(subject), is_known(predicate), is_known(object)) {
                (true, true, true) => 0,
                (true, false, true) => 3,
                (true, true, false) => 10 + u32::from(is_typing),
                (true, false, false) => 100,
                (false, true, true) if !is_typing => 1_000,
                (false, _, true) => 10_000,
                (false, true, false) => 1_000_000 + u32::from(is_typing),
                (false, false, false) => 1_000_000_000,
            }
        }
        Action::Path(subject, _, object) => match (is_known(subject), is_known(object)) {
            (true, true) => 5,
            (true, false) => 200,
            (false, true) => 2_000,
            (false, false) => 2_000_000_000,
        },
        Action::Values(_) => 1,
        Action::Union(_) | Action::Graph(..) if reached.narrows(step) => 500,
        Action::Union(ref branches) => branches.iter().map(|branch| first_cost(branch, reached)).max().unwrap_or(0),
        Action::Graph(_, ref inner) => first_cost(inner, reached),
        // A subquery is evaluated whole in any case.
        _ => 2,
    }
}

fn first_cost(pipeline: &Pipeline<'_>, reached: &Reached<'_>) -> u32 {
    let leading_joins = pipeline.steps.iter().take_while(|step| step.is_join());
    leading_joins.map(|step| cost(step, reached)).min().unwrap_or(0)
}

/// Puts each filter after the last step that can change one of its variables.
fn with_early_filters(steps: Vec<PipelineStep<'_>>) -> Vec<PipelineStep<'_>> {
    if !steps.iter().any(|step| matches!(step.action, Action::Filter { is_movable: true, .. })) {
        return steps;
    }
    let mut certain = VariableSet::default();
    let mut settled_after = FxHashMap::<usize, usize>::default();
    let mut placed = Vec::with_capacity(steps.len());
    for (position, step) in (1..).zip(steps) {
        if matches!(step.action, Action::Filter { is_movable: true, .. }) {
            let earliest = step.uses.mentioned.iter().filter_map(|it| settled_after.get(it)).max();
            placed.push((earliest.copied().unwrap_or(0), step));
            continue;
        }
        settled_after.extend(step.uses.mentioned.iter().filter(|it| !certain.contains(it)).map(|&it| (it, position)));
        certain.extend(&step.uses.certain);
        placed.push((position, step));
    }
    placed.sort_by_key(|&(position, _)| position);
    placed.into_iter().map(|(_, step)| step).collect()
}
