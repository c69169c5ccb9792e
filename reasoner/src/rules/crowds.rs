//! Upper bounds on object properties at named individuals that have more candidates than they allow.

use smallvec::SmallVec;

use super::atoms::{Doubt, Gate, GaveUp};
use super::labels::Witness;
use super::layer::{Layer, Neighbour};
use crate::facts::Id;
use crate::program::{Count, Link, Name};
use crate::saturation::Limit;
use crate::sets::sorted;

/// A named neighbour that an upper bound counts.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    /// The member of the class that has the edge.
    pub(super) from: Id,
    pub(super) neighbour: Neighbour,
}

pub(super) struct Crowd<'a> {
    pub(super) limit: Limit,
    /// At least one.
    pub(super) named: SmallVec<[Counted; 2]>,
    pub(super) anonymous: SmallVec<[&'a Witness; 1]>,
}

/// The crowds of an individual's class. Names are counted, and not classes, as fewer assertions may merge fewer of them.
pub(super) fn crowds<'a>(layer: &Layer<'a>, individual: Id) -> Result<Vec<Crowd<'a>>, GaveUp> {
    let program = layer.abox.program;
    let mut crowds: Vec<Crowd<'a>> = Vec::new();
    let Some(completed) = layer.completed(individual) else { return Ok(crowds) };
    let context = &*completed.context;
    let is_on_objects = |limit: &Limit| !program.links.of(limit.count.link).is_data;
    if !program.has_global_object_limits && !context.rare().limits.iter().any(is_on_objects) {
        return Ok(crowds);
    }
    for &from in layer.class(&individual) {
        for neighbour in layer.neighbours(from) {
            for limit in context.limits_on(program, neighbour.link) {
                if !layer.has((neighbour.to, limit.count.filler)) {
                    continue;
                }
                let counted = Counted { from, neighbour };
                match crowds.iter_mut().find(|crowd| crowd.limit == limit) {
                    Some(crowd) => crowd.named.push(counted),
                    None => {
                        crowds.push(Crowd { limit, named: [counted].into_iter().collect(), anonymous: SmallVec::new() })
                    }
                }
            }
        }
    }
    for crowd in &mut crowds {
        let Count { link, filler, number } = crowd.limit.count;
        let is_counted = |witness: &&Witness| witness.successor.is_along(program, link) && witness.context.has(filler);
        crowd.anonymous.extend(completed.witnesses.iter().filter(is_counted));
        if context.has_counted_loop(program, crowd.limit.count) && crowd.size() >= number as usize {
            return Err(GaveUp::Incomplete);
        }
    }
    crowds.retain(|crowd| crowd.size() > crowd.limit.count.number as usize);
    Ok(crowds)
}

impl Crowd<'_> {
    fn size(&self) -> usize {
        let named = if self.named.len() == 1 { 1 } else { sorted(self.targets()).len() };
        named + self.anonymous.iter().map(|witness| witness.successor.number as usize).sum::<usize>()
    }

    pub(super) fn targets(&self) -> impl Iterator<Item = Id> + '_ {
        self.named.iter().map(|counted| counted.neighbour.to)
    }

    /// Whether all of it must be one element. With a higher bound, which merge is a choice.
    pub(super) fn is_forced(&self) -> bool {
        self.limit.count.number == 1
    }

    /// That the bound holds and counts this neighbour.
    pub(super) fn counts(&self, gate: Gate, counted: Counted) -> Gate {
        gate.given(counted.neighbour.ground).member(counted.neighbour.to, self.limit.count.filler)
    }

    /// The start of a step that the bound takes at an individual.
    pub(super) fn gate(&self, individual: Id) -> Gate {
        let gate = if self.is_forced() { Gate::default() } else { Gate::doubting(Doubt::Successors(individual)) };
        gate.member(individual, self.limit.owner)
    }
}

/// The links that a named neighbour gains by taking the place of a witness. There are none if it has all that the
/// witness needs by its own edge.
pub(super) fn gained_links(layer: &Layer<'_>, neighbour: Neighbour, witness: &Witness) -> Vec<Link> {
    let successor = &witness.successor;
    let links = || successor.links.iter().copied().chain(successor.bounds.iter().map(|bound| bound.link));
    let gains_nothing = successor.bounds.iter().all(|bound| bound.filler == Name::THING)
        && links().all(|link| layer.abox.program.links.implies(neighbour.link, link));
    if gains_nothing { Vec::new() } else { sorted(links()) }
}
