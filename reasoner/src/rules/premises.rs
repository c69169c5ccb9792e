//! One step backwards from what a DL-safe rule concluded, and from what it matched.

use rustc_hash::FxHashMap;

use super::atoms::{Atom, Doubt, Gate, GaveUp, Ground};
use super::layer::{Layer, Neighbour};
use super::sightings::{Sighting, SightingKey};
use super::{equalities, inspection, paths, returns, values};
use crate::facts::Id;
use crate::program::{Fact, Predicate};

pub(super) fn firing_gates(layer: &Layer<'_>, fact: Fact) -> Vec<Gate> {
    let rules = &layer.abox.program.safe_rules;
    let mut gates = Vec::new();
    for firing in layer.sightings.reasons(fact) {
        let mut gate = Gate::default();
        for premise in firing.premises(rules) {
            gate = match premise.predicate {
                Predicate::Member(name) => gate.member(premise.subject, name),
                _ => gate.given(Ground::Derived(Atom::Sighted(premise))),
            };
        }
        let differences = rules.rules[firing.rule as usize].differences();
        gate.premises.extend(differences.map(|(x, y)| Atom::Different(firing.elements[x], firing.elements[y])));
        gates.push(gate);
    }
    gates
}

/// Whatever is asserted, the two may also be different for a reason that only the tableau finds.
pub(super) fn difference_gates(layer: &Layer<'_>, one: Id, other: Id) -> Vec<Gate> {
    if layer.abox.program.are_named_apart(one, other) {
        return vec![Gate::default()];
    }
    let mut gates = inspection::differences(layer, one, other);
    gates.push(Gate::doubting(Doubt::Difference));
    gates
}

pub(super) fn sighting_gates(layer: &Layer<'_>, sighting: Sighting) -> Result<Vec<Gate>, GaveUp> {
    let program = layer.abox.program;
    let Sighting { subject, predicate, object } = sighting;
    match predicate {
        Predicate::Member(name) => Ok(vec![Gate::default().member(subject, name)]),
        Predicate::Value(link) => {
            let is_it = |own, literal| program.links.implies(own, link) && program.same_value(literal, object);
            Ok(values::held(layer, subject, is_it).iter().map(|held| held.by(Gate::default(), subject)).collect())
        }
        Predicate::Edge(_) | Predicate::State(_) => path_gates(layer, sighting),
    }
}

/// The last step of a path is along an edge, on an excursion, or between equals.
fn path_gates(layer: &Layer<'_>, path: Sighting) -> Result<Vec<Gate>, GaveUp> {
    let program = layer.abox.program;
    let after = |gate: Gate, earlier: Sighting| {
        if paths::is_start(program, earlier) { gate } else { gate.given(Ground::Derived(Atom::Sighted(earlier))) }
    };
    let mut edges = FxHashMap::<Id, Vec<Neighbour>>::default();
    for neighbour in layer.neighbours(path.object) {
        edges.entry(neighbour.to).or_default().push(neighbour);
    }
    let mut gates = Vec::new();
    for earlier in layer.sightings.group(SightingKey::From(path.subject)).chain(paths::start(program, path.subject)) {
        let Predicate::State(state) = earlier.predicate else { continue };
        for edge in edges.get(&earlier.object).into_iter().flatten() {
            let mut moves = program.safe_rules.routes.moves(&program.links, state, edge.link.inverse());
            if moves.any(|next| next == path.predicate) {
                gates.push(after(Gate::default().given(edge.ground), earlier));
            }
        }
        if earlier.object != path.object {
            continue;
        }
        for (name, next) in paths::excursions(layer, path.object, state)? {
            if next == path.predicate {
                let excursions = returns::excursion_gates(layer, path.object, state, name)?;
                gates.extend(excursions.into_iter().map(|gate| after(gate, earlier)));
            }
        }
    }
    if layer.is_merged(path.object) {
        for (object, gate) in equalities::direct(layer, path.object)? {
            gates.push(after(gate, Sighting { object, ..path }));
        }
    }
    Ok(gates)
}
