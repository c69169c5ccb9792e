//! One step backwards: every way in which the bound derives an atom.

use super::atoms::{Atom, Doubt, Gate, GaveUp};
use super::equalities::{self, Gain};
use super::layer::Layer;
use super::{inspection, keys, names, premises, returns, values};
use crate::facts::Id;
use crate::program::{Fact, Name};
use crate::sets::sorted;

const SMALL_CLASS: usize = 3;

/// The size of the class of equal individuals that a step back from the atom has to look through, if that is large.
pub(super) fn large_class(layer: &Layer<'_>, atom: Atom) -> Option<usize> {
    let (Atom::Member(individual, _)
    | Atom::Edge(individual, ..)
    | Atom::Same(individual, _)
    | Atom::Share(individual, ..)) = atom
    else {
        return None;
    };
    Some(layer.class(&individual).len()).filter(|&members| members > SMALL_CLASS)
}

pub(super) fn gates(layer: &Layer<'_>, atom: Atom) -> Result<Vec<Gate>, GaveUp> {
    match atom {
        Atom::Member(individual, name) => member_gates(layer, individual, name),
        Atom::Edge(from, link, to) => equalities::edge_gates(layer, from, link, to),
        Atom::Same(one, other) => equalities::same_gates(layer, one, other),
        Atom::Share(one, other, link) => Ok(keys::sharing_gates(layer, one, other, link)),
        Atom::Concluded(fact) => Ok(premises::firing_gates(layer, fact)),
        Atom::Sighted(sighting) => premises::sighting_gates(layer, sighting),
        Atom::Different(one, other) => Ok(premises::difference_gates(layer, one, other)),
    }
}

fn member_gates(layer: &Layer<'_>, individual: Id, name: Name) -> Result<Vec<Gate>, GaveUp> {
    let program = layer.abox.program;
    let meaning = program.meaning(name);
    if name == Name::THING || meaning.nominal == Some(individual) || layer.assumed == Some((individual, name)) {
        return Ok(vec![Gate::default()]);
    }
    let mut gates = Vec::new();
    if name == Name::NOTHING
        && layer.representative(individual) == individual
        && let Some(completed) = layer.completed(individual)
    {
        gates = inspection::clashes(layer, individual, completed)?;
        gates.extend(names::clashes(layer, individual)?);
    }
    let context = layer.context(individual);
    if !context.has(name) {
        return Ok(gates);
    }
    for &number in &meaning.sources {
        let rule = &program.rules[number as usize];
        if rule.body.iter().all(|&premise| context.has(premise)) {
            let doubt = (rule.head.len() > 1).then_some(Doubt::Disjunction(individual, number));
            gates.push(Gate { doubt, ..Gate::default() }.members(individual, rule.body.iter().copied()));
        }
    }
    add_asserted(layer, individual, name, &mut gates);
    if !meaning.pushed_by.is_empty() || meaning.is_loop_test {
        add_sent(layer, individual, name, &mut gates);
    }
    if !meaning.pushed_by.is_empty() || name == Name::NOTHING || program.has_limits {
        returns::add_gates(layer, individual, name, &mut gates)?;
    }
    let merging = layer.edges.get(individual).iter().filter(|edge| edge.is_by_merging && !edge.is_own);
    for owner in sorted(merging.map(|edge| edge.to)) {
        equalities::add_witness_gates(layer, owner, individual, Gain::Filler(name), &mut gates)?;
    }
    let proxies = layer.proxies.get(individual);
    if proxies.iter().any(|proxy| proxy.firm.has(name) || proxy.demands(program).any(|demand| demand == name)) {
        gates.push(Gate::doubting(Doubt::Proxies(individual)));
    }
    // A clash is listed at the member where it arises.
    if layer.is_merged(individual) && name != Name::NOTHING {
        gates.extend(equalities::direct(layer, individual)?.into_iter().map(|(other, gate)| gate.member(other, name)));
    }
    Ok(gates)
}

fn add_asserted(layer: &Layer<'_>, individual: Id, name: Name, gates: &mut Vec<Gate>) {
    let program = layer.abox.program;
    for (ground, fact) in layer.describing(individual) {
        let gives_name = match fact {
            Fact::Member(_, asserted) => asserted == name,
            Fact::Value(link, _, literal) => {
                program.links.of(link.inverse()).ranges.contains(&name)
                    || values::passed_tests(program, link, literal).any(|passed| passed == name)
            }
            _ => false,
        };
        if gives_name {
            gates.push(Gate::default().given(ground));
        }
    }
}

fn add_sent(layer: &Layer<'_>, individual: Id, name: Name, gates: &mut Vec<Gate>) {
    let program = layer.abox.program;
    let meaning = program.meaning(name);
    for neighbour in layer.neighbours(individual) {
        let arriving = neighbour.link.inverse();
        let gate = || Gate::default().given(neighbour.ground);
        for &(along, owner) in &meaning.pushed_by {
            let applies = if owner == Name::THING {
                along == arriving
            } else {
                program.links.implies(arriving, along) && layer.has((neighbour.to, owner))
            };
            if applies {
                gates.push(gate().member(neighbour.to, owner));
            }
        }
        if meaning.is_loop_test
            && program.links.of(arriving).on_loop.contains(&name)
            && layer.representative(neighbour.to) == layer.representative(individual)
        {
            gates.push(gate().same(individual, neighbour.to));
        }
    }
}
