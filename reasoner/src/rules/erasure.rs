//! Erases the sightings that may have lost a derivation, while a retraction deletes too much.
//!
//! The paths from one individual go all together, and are then followed anew.

use super::layer::Layer;
use super::paths;
use super::sightings::{Sighting, SightingKey};
use crate::facts::Id;
use crate::program::{Fact, Link, Predicate};
use crate::saturation::Context;
use crate::sets::sorted;

fn erase_paths_from(layer: &mut Layer<'_>, source: Id) {
    let program = layer.abox.program;
    let is_path = |it: &Sighting| matches!(it.predicate, Predicate::Edge(_) | Predicate::State(_));
    let own: Vec<Sighting> = layer.sightings.group(SightingKey::From(source)).filter(is_path).collect();
    for path in own {
        if !paths::is_start(program, path) {
            layer.sightings.erase(path);
        }
    }
    layer.note_change(source);
}

/// For an edge that is gone.
pub(super) fn cut_edge(layer: &mut Layer<'_>, from: Id, link: Link, to: Id) {
    let program = layer.abox.program;
    let routes = &program.safe_rules.routes;
    if !routes.crosses(&program.links, link) {
        return;
    }
    for (near, link, far) in [(from, link, to), (to, link.inverse(), from)] {
        for (subject, state) in paths::passing(layer, near) {
            let mut moves = routes.moves(&program.links, state, link);
            if moves.any(|predicate| layer.sightings.has(Sighting { subject, predicate, object: far })) {
                erase_paths_from(layer, subject);
            }
        }
    }
}

/// For a member of a class that was taken apart.
pub(super) fn cut_off(layer: &mut Layer<'_>, member: Id) {
    if layer.abox.program.safe_rules.is_empty() {
        return;
    }
    let passing = paths::passing(layer, member).into_iter().map(|(source, _)| source);
    let ending = paths::ending(layer, member).into_iter().map(|path| path.subject);
    for source in sorted(passing.chain(ending)) {
        erase_paths_from(layer, source);
    }
}

/// For an individual that stands alone, with the label of its own assertions. `lost` is the label that it was cut
/// back from, if any.
pub(super) fn cut_back(layer: &mut Layer<'_>, individual: Id, lost: Option<&Context>) {
    let program = layer.abox.program;
    if program.safe_rules.is_empty() {
        return;
    }
    layer.note_change(individual);
    let is_asserted = |link: Link, literal: Id| {
        layer.abox.describing(individual).any(|(_, fact)| {
            matches!(fact, Fact::Value(own, _, it) if program.links.implies(own, link) && program.same_value(it, literal))
        })
    };
    let is_gone = |sighting: &Sighting| match sighting.predicate {
        Predicate::Member(name) => !layer.is_individual(individual) || !layer.label(individual).firm.has(name),
        Predicate::Value(link) => !is_asserted(link, sighting.object),
        Predicate::Edge(_) | Predicate::State(_) => false,
    };
    for sighting in layer.sightings.group(SightingKey::From(individual)).filter(is_gone).collect::<Vec<_>>() {
        layer.sightings.erase(sighting);
    }
    let Some(lost) = lost.filter(|lost| !lost.successors.is_empty() || !lost.rare().loops.is_empty()) else { return };
    for (source, state) in paths::passing(layer, individual) {
        if paths::can_set_out(program, lost, state) {
            erase_paths_from(layer, source);
        }
    }
}
