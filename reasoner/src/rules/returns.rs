//! The ways in which anonymous successors give their individual a name.
//!
//! Mostly one lower bound is enough. Otherwise the saturation is a black box, and is searched for the minimal sets of the
//! individual's inputs that bring the name about.

use std::ops::ControlFlow;

use super::atoms::{Doubt, Gate, GaveUp};
use super::equalities::owners;
use super::labels::{Growth, locked};
use super::layer::Layer;
use super::propagation::direct_growth;
use crate::facts::Id;
use crate::hitting_tree::Tree;
use crate::interrupt::Interrupt;
use crate::program::Name;
use crate::saturation::{ContextId, Mode, Policy, Saturation};
use crate::sets::{sorted, without};

/// The search for minimal sets tries this many branches.
const EFFORT: usize = 300;

pub(super) fn add_gates(layer: &Layer<'_>, individual: Id, name: Name, gates: &mut Vec<Gate>) -> Result<(), GaveUp> {
    let context = layer.context(individual);
    if context.successors.is_empty() {
        return Ok(());
    }
    let saturation = &mut *locked(&layer.labels.saturation);
    let mut needs_search = false;
    for successor in &context.successors {
        if !saturation.may_return(context, successor, name) {
            continue;
        }
        if successor.is_unmerged() && saturation.always_returns(successor, name, layer.interrupt)? {
            let owners = owners(layer, individual, successor.bounds[0]);
            gates.extend(owners.into_iter().map(|owner| Gate::default().member(individual, owner)));
        } else {
            needs_search = true;
        }
    }
    if needs_search {
        gates.extend(searched_gates(layer, saturation, individual, None, name)?);
    }
    Ok(())
}

/// The ways in which a state that leaves an individual comes back as another name. The gates take the state for granted.
pub(super) fn excursion_gates(layer: &Layer<'_>, individual: Id, state: Name, name: Name) -> Result<Vec<Gate>, GaveUp> {
    searched_gates(layer, &mut locked(&layer.labels.saturation), individual, Some(state), name)
}

fn searched_gates(
    layer: &Layer<'_>,
    saturation: &mut Saturation,
    individual: Id,
    granted: Option<Name>,
    name: Name,
) -> Result<Vec<Gate>, GaveUp> {
    let context = layer.context(individual);
    let has_choices = context.traits.branches || context.traits.reaches_nominal;
    let widest = has_choices.then(|| Mode { policy: Policy::AllHeads, nominals: layer.nominals() });
    let inputs: Vec<Name> = sorted(without(&inputs(layer, individual), &[name]).chain(granted));
    let mut search = Search { saturation, interrupt: layer.interrupt, name, widest };
    let doubt = Gate::doubting(Doubt::Successors(individual));
    let Some(minimal) = search.minimal_sets(&inputs)? else { return Ok(vec![doubt]) };
    let mut gates = Vec::new();
    for names in minimal {
        let firm = search.saturation.of_individuals(&names, layer.interrupt)?;
        let gate = if search.saturation.context(firm).has(name) { Gate::default() } else { doubt.clone() };
        gates.push(gate.members(individual, without(&names, granted.as_slice())));
    }
    Ok(gates)
}

/// The names that reach the class of an individual from outside its label. Sorted.
pub(super) fn inputs(layer: &Layer<'_>, individual: Id) -> Vec<Name> {
    let program = layer.abox.program;
    let context = layer.context(individual);
    let mut names = Vec::new();
    for &member in layer.class(&individual) {
        for growth in layer.describing(member).flat_map(|(_, fact)| direct_growth(program, fact, member)) {
            match growth {
                Growth::Name(name) => names.push(name),
                Growth::Arrival(link) => names.extend(&program.links.of(link).ranges),
                Growth::Sent(..) | Growth::Alias(_) => {}
            }
        }
        for neighbour in layer.neighbours(member) {
            let arriving = neighbour.link.inverse();
            names.extend(&program.links.of(arriving).ranges);
            let universals = layer.context(neighbour.to).universals.iter();
            names.extend(universals.filter(|it| program.links.implies(arriving, it.0)).map(|it| it.1));
            if layer.representative(neighbour.to) == layer.representative(member) {
                names.extend(&program.links.of(arriving).on_loop);
            }
        }
        for edge in layer.edges.get(member).iter().filter(|edge| edge.is_by_merging && !edge.is_own) {
            let witnesses = layer.completed(edge.to).into_iter().flat_map(|completed| &completed.witnesses);
            names.extend(witnesses.flat_map(|witness| &witness.successor.bounds).map(|bound| bound.filler));
        }
        names.extend(layer.proxies.get(member).iter().flat_map(|proxy| proxy.demands(program)));
        names.extend(program.nominals.get(&member));
        names.extend(layer.assumed.filter(|assumed| assumed.0 == member).map(|assumed| assumed.1));
    }
    sorted(names.into_iter().filter(|&name| name != Name::THING && context.has(name)))
}

struct Search<'a> {
    saturation: &'a mut Saturation,
    interrupt: &'a Interrupt,
    name: Name,
    /// The mode that covers every choice, if there are any.
    widest: Option<Mode>,
}

impl Search<'_> {
    /// `None` if there are too many.
    fn minimal_sets(&mut self, inputs: &[Name]) -> Result<Option<Vec<Vec<Name>>>, GaveUp> {
        let interrupt = self.interrupt;
        let mut tree = Tree::knowing(Vec::new());
        let find = |_: &[Vec<Name>], removed: &[Name]| {
            self.minimal_set(without(inputs, removed).collect()).map(ControlFlow::Continue)
        };
        let is_through = tree.explore(EFFORT, |_| true, find, || Ok(interrupt.check()?))?;
        Ok(is_through.then_some(tree.justifications))
    }

    /// The last name of the shortest prefix that suffices is needed, and nothing after it is.
    fn minimal_set(&mut self, mut candidates: Vec<Name>) -> Result<Option<Vec<Name>>, GaveUp> {
        if !self.suffices(&candidates)? {
            return Ok(None);
        }
        let mut needed = Vec::new();
        while !self.suffices(&needed)? {
            let mut too_few = 0;
            while too_few + 1 < candidates.len() {
                let middle = too_few.midpoint(candidates.len());
                if self.suffices(&[&needed, &candidates[..middle]].concat())? {
                    candidates.truncate(middle);
                } else {
                    too_few = middle;
                }
            }
            needed.push(candidates.pop().ok_or(GaveUp::Incomplete)?);
        }
        Ok(Some(sorted(needed)))
    }

    fn suffices(&mut self, names: &[Name]) -> Result<bool, GaveUp> {
        let mut id: ContextId = self.saturation.of_individuals(names, self.interrupt)?;
        if let Some(mode) = self.widest {
            id = self.saturation.completed(id, mode, self.interrupt)?;
        }
        let context = self.saturation.context(id);
        if context.traits.is_incomplete { Err(GaveUp::Incomplete) } else { Ok(context.has(self.name)) }
    }
}
