//! One step backwards from an equality or a derived edge.

use super::atoms::{Atom, Doubt, Gate, GaveUp, Ground};
use super::crowds::{self, Crowd};
use super::keys;
use super::labels::{Witness, locked};
use super::layer::Layer;
use crate::facts::Id;
use crate::program::{Count, Fact, Link, Name};
use crate::sets::sorted;

/// The steps that a model can take. One between unique names is a clash, so nothing else needs to be traced to it.
pub(super) fn direct(layer: &Layer<'_>, individual: Id) -> Result<Vec<(Id, Gate)>, GaveUp> {
    let mut steps = merging_steps(layer, individual)?;
    steps.retain(|&(other, _)| !layer.abox.program.are_named_apart(individual, other));
    Ok(steps)
}

/// Each way in which one rule or assertion makes an individual the same as another, with that other.
pub(super) fn merging_steps(layer: &Layer<'_>, individual: Id) -> Result<Vec<(Id, Gate)>, GaveUp> {
    let program = layer.abox.program;
    let mut steps: Vec<(Id, Gate)> =
        layer.abox.aliases(individual).map(|(triple, alias)| (alias, Gate::default().asserted(triple))).collect();
    for &fact in layer.sightings.concluded.get(individual) {
        if let Fact::Same(one, other) = fact {
            steps.push((if one == individual { other } else { one }, Gate::default().concluded(fact)));
        }
    }
    for &nominal in &layer.context(individual).rare().nominals {
        steps.extend(program.nominals.get(&nominal).map(|&name| (nominal, Gate::default().member(individual, name))));
    }
    if let Some(&name) = program.nominals.get(&individual) {
        steps.extend(layer.class(&individual).iter().map(|&other| (other, Gate::default().member(other, name))));
    }
    if program.has_limits {
        add_counted_together(layer, individual, &mut steps)?;
    }
    if program.is_named(individual) {
        add_keyed_alike(layer, individual, &mut steps);
    }
    steps.retain(|&(other, _)| other != individual && layer.representative(other) == layer.representative(individual));
    Ok(steps)
}

fn add_counted_together(layer: &Layer<'_>, individual: Id, steps: &mut Vec<(Id, Gate)>) -> Result<(), GaveUp> {
    let program = layer.abox.program;
    let neighbours = layer.neighbours(individual);
    let counting = neighbours.filter(|it| layer.context(it.to).limits_on(program, it.link.inverse()).next().is_some());
    for counter in sorted(counting.map(|neighbour| layer.representative(neighbour.to))) {
        for crowd in crowds::crowds(layer, counter)? {
            for &ours in crowd.named.iter().filter(|counted| counted.neighbour.to == individual) {
                for &theirs in &crowd.named {
                    let gate = crowd.counts(crowd.counts(crowd.gate(ours.from), ours), theirs);
                    steps.push((theirs.neighbour.to, gate.same(ours.from, theirs.from)));
                }
            }
        }
    }
    Ok(())
}

fn add_keyed_alike(layer: &Layer<'_>, individual: Id, steps: &mut Vec<(Id, Gate)>) {
    let program = layer.abox.program;
    for key in &program.keys {
        if !keys::applies(layer, key, individual) || !keys::agree(layer, key, individual, individual) {
            continue;
        }
        for &other in layer.class(&individual).iter().filter(|&&other| program.is_named(other)) {
            let mut gate = Gate::default().member(individual, key.class).member(other, key.class);
            gate.premises.extend(key.links.iter().map(|&link| Atom::Share(individual, other, link)));
            steps.push((other, gate));
        }
    }
}

pub(super) fn same_gates(layer: &Layer<'_>, one: Id, other: Id) -> Result<Vec<Gate>, GaveUp> {
    if layer.abox.program.are_named_apart(one, other) {
        return Ok(Vec::new());
    }
    Ok(direct(layer, one)?.into_iter().map(|(next, gate)| gate.same(next, other)).collect())
}

pub(super) fn edge_gates(layer: &Layer<'_>, from: Id, link: Link, to: Id) -> Result<Vec<Gate>, GaveUp> {
    let mut gates = Vec::new();
    if !layer.sightings.reasons(Fact::Edge(link, from, to)).is_empty() {
        gates.push(Gate::default().concluded(Fact::Edge(link, from, to)));
    }
    let Some(completed) = layer.completed(from) else { return Ok(gates) };
    for &(owner, ..) in completed.context.rare().has_values.iter().filter(|it| (it.1, it.2) == (link, to)) {
        gates.push(Gate::default().member(from, owner));
    }
    if completed.proxies.iter().any(|proxy| !proxy.is_deep && (proxy.link, proxy.nominal) == (link, to)) {
        gates.push(Gate::doubting(Doubt::Successors(from)));
    }
    add_witness_gates(layer, from, to, Gain::Link(link), &mut gates)?;
    Ok(gates)
}

/// What a named neighbour gets by taking the place of a witness.
#[derive(Clone, Copy)]
pub(super) enum Gain {
    Link(Link),
    Filler(Name),
}

impl Gain {
    fn is_from(self, bound: Count) -> bool {
        match self {
            Self::Link(link) => bound.link == link,
            Self::Filler(name) => bound.filler == name,
        }
    }
}

pub(super) fn add_witness_gates(
    layer: &Layer<'_>,
    from: Id,
    to: Id,
    gain: Gain,
    gates: &mut Vec<Gate>,
) -> Result<(), GaveUp> {
    for crowd in crowds::crowds(layer, from)? {
        for &witness in &crowd.anonymous {
            let bounds = || witness.successor.bounds.iter().copied().filter(|&bound| gain.is_from(bound));
            let is_its_link = matches!(gain, Gain::Link(link) if witness.successor.links.contains(&link));
            if !is_its_link && bounds().next().is_none() {
                continue;
            }
            let is_certain = is_always_counted(layer, &crowd, witness)?;
            for &counted in crowd.named.iter().filter(|counted| (counted.from, counted.neighbour.to) == (from, to)) {
                let is_itself = matches!((gain, counted.neighbour.ground), (Gain::Link(link), Ground::Derived(edge)) if edge == Atom::Edge(from, link, to));
                if is_itself {
                    continue;
                }
                let gate = crowd.counts(crowd.gate(from), counted);
                if !is_certain {
                    gates.push(Gate { doubt: Some(Doubt::Successors(from)), ..gate });
                    continue;
                }
                for owner in bounds().flat_map(|bound| owners(layer, from, bound)) {
                    gates.push(gate.clone().member(from, owner));
                }
            }
        }
    }
    Ok(())
}

/// The names of an individual that impose a lower bound.
pub(super) fn owners(layer: &Layer<'_>, individual: Id, bound: Count) -> Vec<Name> {
    let program = layer.abox.program;
    sorted(layer.context(individual).names().filter(|&name| program.meaning(name).at_least.contains(&bound)))
}

/// Whether the crowd's bound of one counts the witness of each of these lower bounds, whatever else holds.
fn is_always_counted(layer: &Layer<'_>, crowd: &Crowd<'_>, witness: &Witness) -> Result<bool, GaveUp> {
    let Count { link, filler, .. } = crowd.limit.count;
    if !crowd.is_forced() || witness.successor.has_gained_links {
        return Ok(false);
    }
    let mut saturation = locked(&layer.labels.saturation);
    for bound in &witness.successor.bounds {
        let alone = saturation.of_names(&[bound.filler], layer.interrupt)?;
        if !layer.abox.program.links.implies(bound.link, link) || !saturation.context(alone).has(filler) {
            return Ok(false);
        }
    }
    Ok(true)
}
