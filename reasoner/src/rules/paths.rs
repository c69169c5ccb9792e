//! The steps of the automata that DL-safe rules run over a bound.
//!
//! A path goes along an edge, or on an *excursion*: down among the anonymous successors of an individual, or round a
//! loop, and back. Excursions depend on the label alone, so the saturation finds them.

use super::atoms::GaveUp;
use super::labels::{Growth, Proxy};
use super::layer::Layer;
use super::sightings::{Sighting, SightingKey};
use crate::facts::Id;
use crate::program::{Name, Predicate, Program};
use crate::saturation::Context;

/// The empty path that every individual has without its being stored.
pub(super) fn start(program: &Program, individual: Id) -> Option<Sighting> {
    let predicate = Predicate::State(program.safe_rules.routes.start?);
    Some(Sighting { subject: individual, predicate, object: individual })
}

/// Whether it is an empty path, which rests on nothing.
pub(super) fn is_start(program: &Program, sighting: Sighting) -> bool {
    let routes = &program.safe_rules.routes;
    let Predicate::State(state) = sighting.predicate else { return false };
    sighting.subject == sighting.object && (routes.start == Some(state) || routes.asked.contains(&state))
}

/// The sources and states of the paths that may go on from an individual.
pub(super) fn passing(layer: &Layer<'_>, individual: Id) -> Vec<(Id, Name)> {
    let mut passing = Vec::new();
    for path in layer.sightings.group(SightingKey::Passing(individual)).chain(start(layer.abox.program, individual)) {
        if let Predicate::State(state) = path.predicate {
            passing.push((path.subject, state));
        }
    }
    passing
}

/// The paths that end at an individual with a link of some body.
pub(super) fn ending(layer: &Layer<'_>, individual: Id) -> Vec<Sighting> {
    let links = layer.abox.program.safe_rules.routes.targets.keys();
    links.flat_map(|&link| layer.sightings.group(SightingKey::Backwards(Predicate::Edge(link), individual))).collect()
}

/// Where one step leads from an individual in a state, and what holds there.
pub(super) fn steps(layer: &Layer<'_>, individual: Id, state: Name) -> Result<Vec<(Predicate, Id)>, GaveUp> {
    let program = layer.abox.program;
    let mut steps = Vec::new();
    for neighbour in layer.neighbours(individual) {
        let moves = program.safe_rules.routes.moves(&program.links, state, neighbour.link);
        steps.extend(moves.map(|next| (next, neighbour.to)));
    }
    steps.extend(excursions(layer, individual, state)?.into_iter().map(|(_, next)| (next, individual)));
    Ok(steps)
}

/// Whether an excursion can set out from a context in a state.
pub(super) fn can_set_out(program: &Program, context: &Context, state: Name) -> bool {
    let loops = context.rare().loops.iter().flat_map(|&link| [link, link.inverse()]);
    let mut links = context.successors.iter().flat_map(|successor| successor.links.iter().copied()).chain(loops);
    links.any(|link| program.safe_rules.routes.can_move(&program.links, state, link))
}

/// The names that excursions bring back to an individual, and what each means.
pub(super) fn excursions(layer: &Layer<'_>, individual: Id, state: Name) -> Result<Vec<(Name, Predicate)>, GaveUp> {
    let program = layer.abox.program;
    let routes = &program.safe_rules.routes;
    // A path between a nominal and an anonymous neighbour of it is no excursion.
    let leads_away = |proxy: &Proxy| proxy.is_deep && routes.can_move(&program.links, state, proxy.link.inverse());
    if layer.proxies.get(individual).iter().any(leads_away) {
        return Err(GaveUp::Incomplete);
    }
    if !can_set_out(program, layer.context(individual), state) {
        return Ok(Vec::new());
    }
    let label = layer.labels.grow(layer.label_id(individual), Growth::Name(state), layer.interrupt)?;
    let completed = layer.labels.complete(label, layer.interrupt)?;
    let is_reached = |proxy: &Proxy| proxy.is_deep && proxy.context.names().any(|it| routes.arrivals.contains_key(&it));
    if completed.proxies.iter().any(is_reached) {
        return Err(GaveUp::Incomplete);
    }
    let closure = &routes.states[&state].closure;
    let returned = completed.context.names().filter(|&name| program.is_probe_state(name));
    let returned = returned.filter(|name| closure.binary_search(name).is_err());
    Ok(returned.filter_map(|name| Some((name, *routes.arrivals.get(&name)?))).collect())
}
