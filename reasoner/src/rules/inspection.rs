//! The clashes that labels cannot show: among values, differences and parallel edges.

use rustc_hash::FxHashMap;

use super::atoms::{Gate, GaveUp};
use super::labels::Completed;
use super::layer::{Layer, Neighbour};
use super::values;
use crate::facts::Id;
use crate::program::Fact;
use crate::sets::pairs;

/// The ways in which the class with this representative clashes.
pub(super) fn clashes(layer: &Layer<'_>, representative: Id, completed: &Completed) -> Result<Vec<Gate>, GaveUp> {
    let mut clashes = values::clashes(layer, representative, completed)?;
    add_differences(layer, representative, &mut clashes);
    if layer.abox.program.has_disjoint_links {
        add_excluded_edges(layer, representative, &mut clashes);
    }
    Ok(clashes)
}

/// ```text
///  x ≈ y    x ≉ y
/// ────────────────
///        ⊥
/// ```
fn add_differences(layer: &Layer<'_>, representative: Id, clashes: &mut Vec<Gate>) {
    let mut in_groups = Vec::new();
    for &member in layer.class(&representative) {
        for (triple, fact) in layer.abox.describing_by(member, Some(Id::DIFFERENT_FROM)) {
            match fact {
                Fact::Different(one, other) if layer.representative(other) == layer.representative(one) => {
                    clashes.push(Gate::default().asserted(triple).same(one, other));
                }
                Fact::AllDifferent(_) => in_groups.push((triple, member)),
                _ => {}
            }
        }
    }
    in_groups.sort_unstable();
    for group in in_groups.chunk_by(|one, other| one.0 == other.0) {
        for (&(triple, one), &(_, other)) in pairs(group) {
            clashes.push(Gate::default().asserted(triple).same(one, other));
        }
    }
}

/// ```text
///  R(x, y)    S(x, y)    R, S disjoint
/// ─────────────────────────────────────
///                  ⊥
/// ```
fn add_excluded_edges(layer: &Layer<'_>, representative: Id, clashes: &mut Vec<Gate>) {
    let links = &layer.abox.program.links;
    let mut between = FxHashMap::<Id, Vec<(Id, Neighbour)>>::default();
    for &from in layer.class(&representative) {
        for edge in layer.neighbours(from).filter(|edge| links.of(edge.link).has_disjoints) {
            let parallel = between.entry(layer.representative(edge.to)).or_default();
            parallel.push((from, edge));
            for &(other_from, other) in parallel.iter().filter(|other| links.excludes(edge.link, other.1.link)) {
                let gate = Gate::default().given(edge.ground).given(other.ground);
                clashes.push(gate.same(from, other_from).same(edge.to, other.to));
            }
        }
    }
}

/// The ways in which two individuals are asserted to differ.
pub(super) fn differences(layer: &Layer<'_>, one: Id, other: Id) -> Vec<Gate> {
    let mut gates = Vec::new();
    for (near, far) in [(one, other), (other, one)] {
        let far_class = layer.class(&far);
        for &member in layer.class(&near) {
            for (triple, fact) in layer.abox.describing(member) {
                let is_told_apart = |&&rival: &&Id| match fact {
                    Fact::Different(_, object) => rival == object,
                    Fact::AllDifferent(_) if near == one => {
                        rival != member
                            && layer.abox.program.complex_about.get(&rival).is_some_and(|it| it.contains(&triple))
                    }
                    _ => false,
                };
                for &rival in far_class.iter().filter(is_told_apart) {
                    gates.push(Gate::default().asserted(triple).same(near, member).same(far, rival));
                }
            }
        }
    }
    gates
}
