//! Clashes with unique names.
//!
//! ```text
//!  a ≈ b    a and b are names that nothing links
//! ───────────────────────────────────────────────
//!                        ⊥
//! ```

use super::atoms::{Gate, GaveUp};
use super::equalities;
use super::layer::Layer;
use crate::facts::Id;

/// Whether the class with this representative holds two such names.
pub(super) fn are_confused(layer: &Layer<'_>, representative: Id) -> bool {
    let mut identities = layer.class(&representative).iter().filter_map(|&member| layer.abox.program.identity(member));
    let Some(first) = identities.next() else { return false };
    identities.any(|identity| identity != first)
}

/// The ways in which that comes about. A chain of merges clashes at its first step from one name to another, so only
/// those that lead over a blank node are followed further.
pub(super) fn clashes(layer: &Layer<'_>, representative: Id) -> Result<Vec<Gate>, GaveUp> {
    let mut clashes = Vec::new();
    if !are_confused(layer, representative) {
        return Ok(clashes);
    }
    let program = layer.abox.program;
    let members = layer.class(&representative);
    for &member in members.iter().filter(|&&member| program.identity(member).is_some()) {
        for (next, gate) in equalities::merging_steps(layer, member)? {
            if program.are_named_apart(member, next) {
                clashes.push(gate);
            } else if program.identity(next).is_none() {
                let others = members.iter().filter(|&&other| member < other && program.are_named_apart(member, other));
                clashes.extend(others.map(|&other| gate.clone().same(next, other)));
            }
        }
    }
    Ok(clashes)
}
