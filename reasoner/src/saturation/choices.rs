//! Which heads settle the disjunctions of a firm context. Each head is tried in a firm context of its own.

use super::context::{Context, ContextId, Policy};
use super::table::Table;
use crate::interrupt::Interrupted;
use crate::program::{Name, Program};

/// Heads beyond this many that do not clash are not compared.
const COMPARED_HEADS: usize = 3;

/// After this many dead ends the clash is left standing, for the tableau.
const MOST_DEAD_ENDS: usize = 16;

/// Makes saturated firm contexts.
pub(super) trait Lookahead {
    fn table(&self) -> &Table;

    /// `None` if effort ran out.
    fn extended(&mut self, smaller: ContextId, names: &[Name]) -> Result<Option<ContextId>, Interrupted>;
}

/// An extension of the context in which no disjunction is open, by a depth-first search. `None` if effort ran out.
pub(super) fn choose(
    saturation: &mut impl Lookahead,
    program: &Program,
    mut current: ContextId,
    policy: Policy,
) -> Result<Option<ContextId>, Interrupted> {
    let mut untried = Vec::new();
    let mut dead_ends = 0;
    loop {
        let open = saturation.table()[current].open_disjunctions(program);
        let Some(&first) = open.first() else { return Ok(Some(current)) };
        let mut taken: Vec<Name> = open.iter().filter_map(|&rule| harmless_head(program, rule)).collect();
        if policy != Policy::Cheapest || taken.is_empty() {
            let heads = &program.rules[first as usize].head;
            let viable = viable_heads(saturation, current, heads, policy)?;
            dead_ends += usize::from(viable.is_empty());
            untried.extend(viable);
            if dead_ends <= MOST_DEAD_ENDS
                && let Some(with_head) = untried.pop()
            {
                current = with_head;
                continue;
            }
            taken = vec![heads[0]];
        }
        let Some(with_heads) = saturation.extended(current, &taken)? else { return Ok(None) };
        current = with_heads;
    }
}

/// A head that can lead to no clash.
fn harmless_head(program: &Program, rule: u32) -> Option<Name> {
    program.rules[rule as usize].head.iter().copied().find(|&head| !program.clash_focus.has(head))
}

/// The extensions by the first few heads that bring no new clash, the one to try first last.
fn viable_heads(
    saturation: &mut impl Lookahead,
    current: ContextId,
    heads: &[Name],
    policy: Policy,
) -> Result<Vec<ContextId>, Interrupted> {
    let mut viable = Vec::new();
    for &head in heads {
        let Some(with_head) = saturation.extended(current, &[head])? else { continue };
        let table = saturation.table();
        if table[with_head].is_clashing == table[current].is_clashing {
            viable.push(with_head);
        }
        if viable.len() == COMPARED_HEADS {
            break;
        }
    }
    viable.sort_by_key(|&with_head| cost(&saturation.table()[with_head]));
    if policy == Policy::RunnerUp && viable.len() > 1 {
        viable.swap(0, 1);
    }
    viable.reverse();
    Ok(viable)
}

/// What can go wrong at other individuals weighs most.
fn cost(context: &Context) -> impl Ord + use<> {
    let rare = context.rare();
    let ties_to_nominals = rare.nominals.len() + rare.has_values.len() + usize::from(context.traits.reaches_nominal);
    (rare.limits.len(), ties_to_nominals, context.universals.len(), context.len())
}

/// The head of a disjunction of data ranges that is left when the values of a data context rule out the others.
pub(super) fn forced_range(program: &Program, context: &Context) -> Option<Name> {
    let open = context.open_disjunctions(program);
    if open.is_empty() {
        return None;
    }
    let values = context.values(program);
    let is_possible =
        |head: &Name| program.meaning(*head).range.as_ref().is_none_or(|range| !range.intersection(&values).is_empty());
    open.into_iter().find_map(|rule| {
        let mut possible = program.rules[rule as usize].head.iter().copied().filter(is_possible);
        let only = possible.next()?;
        possible.next().is_none().then_some(only)
    })
}
