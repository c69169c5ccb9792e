//! Keys. Individuals are filed under their values, so a key whose values all differ costs one look-up for each.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::atoms::{Gate, GaveUp};
use super::labels::{Completed, Witness};
use super::layer::Layer;
use super::values::{self, Datum};
use crate::facts::Id;
use crate::program::{Key, Link};

/// An individual with more combinations of values for one key is left to the tableau.
const MAX_COMBINATIONS: usize = 10_000;

#[derive(Debug, PartialEq, Eq, Hash)]
enum KeyValue {
    Datum(Datum),
    /// The representative of a class that has a named member.
    Individual(Id),
}

fn is_named(layer: &Layer<'_>, individual: Id) -> bool {
    layer.class(&individual).iter().any(|&member| layer.abox.program.is_named(member))
}

/// Whether the key applies to the class of an individual.
pub(super) fn applies(layer: &Layer<'_>, key: &Key, individual: Id) -> bool {
    layer.has((individual, key.class)) && is_named(layer, individual)
}

fn key_values(layer: &Layer<'_>, individual: Id, link: Link) -> SmallVec<[KeyValue; 1]> {
    let links = &layer.abox.program.links;
    if links.of(link).is_data {
        let held = values::held(layer, individual, |own, _| links.implies(own, link));
        return held.into_iter().filter_map(|value| value.datum).map(KeyValue::Datum).collect();
    }
    let neighbours = layer.class(&individual).iter().flat_map(|&member| layer.neighbours(member));
    let named = neighbours.filter(|neighbour| links.implies(neighbour.link, link) && is_named(layer, neighbour.to));
    named.map(|neighbour| KeyValue::Individual(layer.representative(neighbour.to))).collect()
}

/// Whether the classes of two individuals have a common value for each link of the key.
pub(super) fn agree(layer: &Layer<'_>, key: &Key, one: Id, other: Id) -> bool {
    key.links.iter().all(|&link| {
        let theirs = key_values(layer, other, link);
        key_values(layer, one, link).iter().any(|value| theirs.contains(value))
    })
}

/// Files an individual under its values, and gives those that a key makes the same as it.
///
/// ```text
///        C(x)   C(y)   x, y named   for each P of the key: P(x, v), P(y, v), v a value or named
/// Key   ────────────────────────────────────────────────────────────────────────────────────────
///                                              x ≈ y
/// ```
pub(super) fn file(layer: &mut Layer<'_>, individual: Id, completed: &Completed) -> Result<Vec<Id>, GaveUp> {
    let mut same = Vec::new();
    for (number, key) in layer.abox.program.keys.iter().enumerate() {
        if !applies(layer, key, individual) {
            continue;
        }
        if has_unasserted_values(layer, key, completed) {
            return Err(GaveUp::Incomplete);
        }
        for hash in hashes(layer, number, key, individual)? {
            let is_match = |&&other: &&Id| applies(layer, key, other) && agree(layer, key, individual, other);
            let filed = layer.keyed.get(hash);
            let is_filed = filed.contains(&individual);
            let others = filed.iter().filter(|&&other| layer.representative(other) != individual);
            // Those that are filed and still match are merged with each other, so one of them is enough.
            same.extend(others.into_iter().find(is_match));
            if !is_filed {
                layer.keyed.get_mut(hash).push(individual);
            }
        }
    }
    Ok(same)
}

fn hashes(layer: &Layer<'_>, number: usize, key: &Key, individual: Id) -> Result<SmallVec<[u64; 1]>, GaveUp> {
    let mut hashes: SmallVec<[u64; 1]> = smallvec![number as u64];
    for &link in &key.links {
        let values = key_values(layer, individual, link);
        if hashes.len() * values.len() > MAX_COMBINATIONS {
            return Err(GaveUp::Incomplete);
        }
        let extended = |&hash: &u64| values.iter().map(move |value| FxBuildHasher.hash_one((hash, value)));
        hashes = hashes.iter().flat_map(extended).collect();
    }
    Ok(hashes)
}

/// Whether a restriction gives it a value for the key that may have to equal another individual's.
fn has_unasserted_values(layer: &Layer<'_>, key: &Key, completed: &Completed) -> bool {
    let program = layer.abox.program;
    let is_of_key = |own: Link| key.links.iter().any(|&link| program.links.implies(own, link));
    // A triple names two individuals at most, and the signature may declare a few beyond those.
    let individuals = 2 * (layer.abox.stored.len() + layer.abox.added.len()) + 16;
    let is_scarce = |witness: &Witness| {
        witness.successor.links.iter().any(|&link| program.links.of(link).is_data && is_of_key(link))
            && witness
                .context
                .values(program)
                .members(individuals.saturating_mul(witness.successor.number as usize))
                .is_some()
    };
    completed.witnesses.iter().any(is_scarce)
        || completed.context.rare().loops.iter().any(|&link| is_of_key(link) || is_of_key(link.inverse()))
}

/// The ways in which two individuals have a common value, or a common named neighbour, along a link.
pub(super) fn sharing_gates(layer: &Layer<'_>, one: Id, other: Id, link: Link) -> Vec<Gate> {
    let program = layer.abox.program;
    let mut gates = Vec::new();
    if program.links.of(link).is_data {
        let [ours, theirs] = [one, other].map(|it| values::held(layer, it, |own, _| program.links.implies(own, link)));
        for value in ours.iter().filter(|value| value.datum.is_some()) {
            for same in theirs.iter().filter(|same| same.datum == value.datum) {
                gates.push(same.by(value.by(Gate::default(), one), other));
            }
        }
        return gates;
    }
    let edges = |individual: Id| {
        let mut edges = Vec::new();
        for &from in layer.class(&individual) {
            let along = layer.neighbours(from).filter(|neighbour| program.links.implies(neighbour.link, link));
            edges.extend(along.map(|neighbour| (from, neighbour)));
        }
        edges
    };
    let theirs = edges(other);
    for (from, ours) in edges(one) {
        for &(their_from, theirs) in theirs.iter().filter(|edge| layer.class(&ours.to).contains(&edge.1.to)) {
            let gate = Gate::default().given(ours.ground).given(theirs.ground).same(one, from).same(other, their_from);
            let gate = gate.same(ours.to, theirs.to);
            if program.is_named(ours.to) || program.is_named(theirs.to) {
                gates.push(gate);
                continue;
            }
            let named = layer.class(&ours.to).iter().filter(|&&member| program.is_named(member));
            gates.extend(named.map(|&member| gate.clone().same(ours.to, member)));
        }
    }
    gates
}
