//! The rules for upper bounds among anonymous elements. They only look, and say what has to be merged.

use smallvec::SmallVec;

use super::context::{Context, Limit, Policy, Successor, Traits};
use super::table::Table;
use crate::program::{Count, Link, Name, Program};

/// Positions among the successors of a context.
type Positions = SmallVec<[usize; 4]>;

/// What the upper bounds ask for.
#[derive(Default)]
pub(super) struct Demands {
    pub(super) traits: Traits,
    pub(super) is_clash: bool,
    /// Successors that are the same as each other, in order.
    pub(super) siblings: Positions,
    /// A successor of ours, and one of its own successors that is the same as we are.
    pub(super) grandchildren: Vec<(usize, Successor)>,
}

pub(super) fn demands(table: &Table, context: &Context) -> Demands {
    let mut demands = Demands::default();
    among_siblings(table, context, &mut demands);
    for (at, successor) in context.successors.iter().enumerate() {
        with_parent(table, context, at, successor, &mut demands);
    }
    demands
}

/// The upper bounds of a context that count a neighbour along some of the links, each once.
fn limits_along(program: &Program, context: &Context, links: impl Iterator<Item = Link>) -> SmallVec<[Limit; 2]> {
    let mut limits = SmallVec::new();
    for limit in links.flat_map(|link| context.limits_on(program, link)) {
        if !limits.contains(&limit) {
            limits.push(limit);
        }
    }
    limits
}

fn counted_successors(table: &Table, context: &Context, count: Count) -> Positions {
    let is_counted = |&at: &usize| {
        let successor = &context.successors[at];
        successor.is_along(&table.program, count.link) && table[successor.context].has(count.filler)
    };
    (0..context.successors.len()).filter(is_counted).collect()
}

fn total(context: &Context, positions: &[usize]) -> u64 {
    positions.iter().map(|&at| u64::from(context.successors[at].number)).sum()
}

/// Whether to merge neighbours under a bound of two or more, which is a choice.
fn chooses_to_merge(context: &Context, is_crowded: bool, traits: &mut Traits) -> bool {
    traits.branches = true;
    match context.mode.map(|mode| mode.policy) {
        None => {
            traits.is_open |= is_crowded;
            false
        }
        Some(policy) => is_crowded || policy == Policy::AllHeads,
    }
}

/// ```text
///       K ⊑ ∃R₁.N₁   K ⊑ ∃R₂.N₂   K ⊑ ≤1 S.B   Rᵢ ⊑ S   Nᵢ ⊑ B
/// R5   ─────────────────────────────────────────────────────────
///                     K ⊑ ∃(R₁ ⊓ R₂).(N₁ ⊓ N₂)
/// ```
fn among_siblings(table: &Table, context: &Context, demands: &mut Demands) {
    let program = &table.program;
    let links = context.successors.iter().flat_map(|successor| successor.links.iter().copied());
    for Limit { count, .. } in limits_along(program, context, links) {
        let counted = counted_successors(table, context, count);
        let total = total(context, &counted);
        let most = u64::from(count.number);
        demands.is_clash |= counted.iter().any(|&at| context.successors[at].number > count.number);
        demands.traits.branches |= most > 1 && counted.iter().any(|&at| !context.successors[at].is_unmerged());
        demands.traits.is_incomplete |= total >= most && context.has_counted_loop(program, count);
        if counted.len() > 1 && (most == 1 || chooses_to_merge(context, total > most, &mut demands.traits)) {
            demands.siblings = counted;
        }
    }
}

/// ```text
///       K ⊑ ∃R₁.N₁   N₁ ⊑ ∃R₂.N₂   N₁ ⊑ ≤1 S.B   R₁⁻ ⊑ S   R₂ ⊑ S   K ⊑ B   N₂ ⊑ B
/// R6   ─────────────────────────────────────────────────────────────────────────────
///                           K ⊑ N₂        K ⊑ ∃(R₁ ⊓ R₂⁻).N₁
/// ```
fn with_parent(table: &Table, context: &Context, at: usize, successor: &Successor, demands: &mut Demands) {
    let program = &table.program;
    let child = &table[successor.context];
    for Limit { count, .. } in limits_along(program, child, successor.links.iter().map(|link| link.inverse())) {
        if !context.has(count.filler) {
            continue;
        }
        let counted = counted_successors(table, child, count);
        let with_parent = total(child, &counted) + 1;
        let most = u64::from(count.number);
        demands.traits.is_incomplete |= with_parent >= most && child.has_counted_loop(program, count);
        if !counted.is_empty() && (most == 1 || chooses_to_merge(context, with_parent > most, &mut demands.traits)) {
            demands.grandchildren.extend(counted.iter().map(|&own| (at, child.successors[own].clone())));
        }
    }
}

/// Whether a successor gives the name to its parent by R6, or may in a context with a smaller core.
pub(super) fn may_merge_back(table: &Table, successor: &Successor, name: Name) -> bool {
    let child = &table[successor.context];
    let limits = limits_along(&table.program, child, successor.links.iter().map(|link| link.inverse()));
    let mut counted = limits.iter().flat_map(|limit| counted_successors(table, child, limit.count));
    counted.any(|at| table[child.successors[at].context].has(name))
}
