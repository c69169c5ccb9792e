//! Growing a layer to its fixpoint.
//!
//! Firm labels spread first, so that a choice is made with all that is known. Then the choices spread. Only then are
//! individuals inspected for merges and clashes, which may start it all again. So may DL-safe rules, which come last.

use smallvec::SmallVec;

use super::atoms::{GaveUp, Membership};
use super::bound::DerivedEdge;
use super::crowds::{self, Crowd};
use super::labels::{Completed, Growth, LabelId, Outward, Proxy};
use super::layer::{Layer, Neighbour};
use super::{firing, inspection, keys, names, values};
use crate::facts::{Id, Triple};
use crate::interrupt::Interrupted;
use crate::program::{Fact, Link, Name, Program};
use crate::sets::sorted;

/// Merges by choice tend to set off more. After this many, the bound is of no use.
const MOST_CHOSEN_MERGES: usize = 2_000;

type Outcome = Result<(), GaveUp>;

#[inline]
pub(super) fn grow(layer: &mut Layer<'_>, individual: Id, growth: Growth) -> Result<(), Interrupted> {
    let before = layer.label_id(individual);
    let after = layer.grown(before, growth)?;
    if after != before {
        layer.set_label(individual, after);
        layer.undecided.push(individual);
        if layer.labels.get(after).outward != layer.labels.get(before).outward || layer.is_merged(individual) {
            layer.unsent.push(individual);
        }
    }
    Ok(())
}

/// What an assertion gives one of its individuals by itself, whatever the other labels are.
#[inline]
pub(super) fn direct_growth(program: &Program, fact: Fact, individual: Id) -> SmallVec<[Growth; 2]> {
    let mut growths = SmallVec::new();
    match fact {
        Fact::Member(_, name) => growths.push(Growth::Name(name)),
        Fact::Edge(link, from, to) => {
            if individual == from {
                growths.push(Growth::Arrival(link.inverse()));
            }
            if individual == to {
                growths.push(Growth::Arrival(link));
            }
            if from == to {
                growths.extend(program.links.of(link).on_loop.iter().copied().map(Growth::Name));
            }
        }
        Fact::Value(link, _, literal) => {
            growths.push(Growth::Arrival(link.inverse()));
            growths.extend(values::passed_tests(program, link, literal).map(Growth::Name));
        }
        _ => growths.push(Growth::Name(Name::THING)),
    }
    growths
}

/// A label grown by what some assertions give an individual directly.
pub(super) fn grown_by(
    layer: &mut Layer<'_>,
    mut label: LabelId,
    individual: Id,
    facts: impl Iterator<Item = (Triple, Fact)>,
) -> Result<LabelId, Interrupted> {
    for (_, fact) in facts {
        for growth in direct_growth(layer.abox.program, fact, individual) {
            label = layer.grown(label, growth)?;
        }
    }
    Ok(label)
}

/// Tells whether a name follows, with no choice, from the assertions that have the individual as their subject.
pub(crate) fn own_label<'a>(
    layer: &mut Layer<'a>,
    individual: Id,
) -> Result<impl Fn(Name) -> bool + use<'a>, Interrupted> {
    let plain = layer.grown(LabelId::default(), Growth::Name(Name::THING))?;
    let label = grown_by(layer, plain, individual, layer.abox.describing(individual))?;
    let firm = &layer.labels.get(label).firm;
    Ok(move |name: Name| firm.has(name))
}

pub(super) fn assert(layer: &mut Layer<'_>, fact: Fact) -> Outcome {
    layer.tick()?;
    let program = layer.abox.program;
    for individual in program.individuals(fact) {
        for growth in direct_growth(program, fact, individual) {
            grow(layer, individual, growth)?;
        }
        if is_suspect(layer, fact, individual) {
            layer.suspects.push(individual);
        }
        layer.note_change(individual);
    }
    match fact {
        Fact::Edge(link, from, to) => {
            send(layer, from, link, to)?;
            send(layer, to, link.inverse(), from)?;
        }
        Fact::Same(one, other) => merge(layer, one, other),
        _ => {}
    }
    Ok(())
}

/// Whether a new assertion calls for an inspection even if it changes no label.
#[inline]
fn is_suspect(layer: &Layer<'_>, fact: Fact, individual: Id) -> bool {
    let program = layer.abox.program;
    let is_watched = |link: Link| program.links.of(link).has_disjoints || !program.links.of(link).limits.is_empty();
    let by_itself = match fact {
        Fact::Member(..) | Fact::Lacks(..) | Fact::Resume(_) => return false,
        Fact::Edge(link, from, to) => {
            (individual == from && is_watched(link)) || (individual == to && is_watched(link.inverse()))
        }
        Fact::Value(link, _, literal) => values::is_suspect(program, link, literal),
        Fact::Same(..) | Fact::Different(..) | Fact::AllDifferent(_) => true,
    };
    by_itself
        || layer.is_merged(individual)
        || (!layer.undecided.contains(individual) && layer.completed(individual).is_some_and(|it| it.constrains))
}

/// ```text
///      A(x)    R(x, y)    A ⊑ ∀S.B    R ⊑ S
/// ∀   ──────────────────────────────────────
///                     B(y)
/// ```
#[inline]
pub(super) fn send(layer: &mut Layer<'_>, from: Id, link: Link, to: Id) -> Result<(), Interrupted> {
    if layer.unsent.contains(from) {
        return Ok(());
    }
    let label = layer.label(from);
    let completed = if layer.undecided.contains(from) { None } else { label.completed() };
    match completed.map_or(label.outward, |completed| completed.outward) {
        outward if outward == Outward::default() => Ok(()),
        outward => grow(layer, to, Growth::Sent(outward, link)),
    }
}

fn send_to_all(layer: &mut Layer<'_>, from: Id, outward: Outward) -> Result<(), Interrupted> {
    if outward == Outward::default() {
        return Ok(());
    }
    let program = layer.abox.program;
    let is_counted = layer.labels.is_counted(outward);
    let derived: Vec<(Link, Id)> = layer.edges.get(from).iter().map(|edge| (edge.link, edge.to)).collect();
    for (link, to) in layer.abox.edges(from).map(|(_, link, to)| (link, to)).chain(derived) {
        grow(layer, to, Growth::Sent(outward, link))?;
        if is_counted && layer.context(to).limits_on(program, link.inverse()).next().is_some() {
            layer.suspects.push(to);
        }
    }
    Ok(())
}

/// The members of a class share one label, by way of their representative.
fn share_label(layer: &mut Layer<'_>, individual: Id) -> Result<(), Interrupted> {
    let representative = layer.representative(individual);
    let growth = Growth::Alias(layer.label_id(individual));
    if individual != representative {
        return grow(layer, representative, growth);
    }
    for member in layer.class(&individual).to_vec() {
        grow(layer, member, growth)?;
    }
    Ok(())
}

pub(super) fn merge(layer: &mut Layer<'_>, one: Id, other: Id) {
    let moved = layer.unite(one, other);
    if moved.is_empty() {
        return;
    }
    let representative = layer.representative(one);
    layer.unsent.push(representative);
    layer.suspects.push(representative);
    for member in moved {
        layer.unsent.push(member);
        // Its neighbours are filed under a representative that is one no more.
        if layer.abox.program.has_object_keys {
            let neighbours: Vec<Id> = layer.neighbours(member).map(|neighbour| neighbour.to).collect();
            layer.suspects.extend(neighbours);
        }
    }
    if layer.abox.program.has_object_keys && !layer.abox.program.is_named(representative) {
        let members = layer.class(&representative).iter();
        let neighbours: Vec<Id> = members.flat_map(|&member| layer.neighbours(member)).map(|it| it.to).collect();
        layer.suspects.extend(neighbours);
    }
}

fn derive_merge(layer: &mut Layer<'_>, one: Id, other: Id) {
    if layer.representative(one) != layer.representative(other) {
        layer.merges += 1;
        merge(layer, one, other);
    }
}

fn derive_edge(layer: &mut Layer<'_>, from: Id, link: Link, to: Id, is_by_merging: bool) -> Outcome {
    let edge = DerivedEdge { link, to, is_own: true, is_by_merging };
    let far_end = DerivedEdge { link: link.inverse(), to: from, is_own: false, is_by_merging };
    let [ours, theirs] = [from, to].map(|end| layer.edges.get(end));
    let is_known = if ours.len() <= theirs.len() { ours.contains(&edge) } else { theirs.contains(&far_end) };
    if is_known {
        return Ok(());
    }
    layer.edges.get_mut(from).push(edge);
    layer.edges.get_mut(to).push(far_end);
    assert(layer, Fact::Edge(link, from, to))
}

/// Puts the conclusion of a DL-safe rule into effect.
pub(super) fn conclude(layer: &mut Layer<'_>, fact: Fact) -> Outcome {
    match fact {
        Fact::Edge(link, from, to) => derive_edge(layer, from, link, to, false),
        Fact::Same(one, other) => {
            derive_merge(layer, one, other);
            Ok(())
        }
        _ => assert(layer, fact),
    }
}

/// Spreads labels until none grows.
fn spread(layer: &mut Layer<'_>) -> Outcome {
    loop {
        layer.tick()?;
        if let Some(individual) = layer.unsent.pop() {
            send_to_all(layer, individual, layer.label(individual).outward)?;
            if layer.is_merged(individual) {
                share_label(layer, individual)?;
            }
            layer.undecided.push(individual);
        } else if let Some(individual) = layer.undecided.pop() {
            let completed = complete(layer, individual)?;
            layer.note_change(individual);
            if completed.outward != layer.label(individual).outward {
                send_to_all(layer, individual, completed.outward)?;
            }
            if completed.constrains || layer.clashing.contains(&individual) {
                layer.suspects.push(individual);
            }
        } else {
            return Ok(());
        }
    }
}

fn complete<'a>(layer: &mut Layer<'a>, individual: Id) -> Result<&'a Completed, GaveUp> {
    let label = layer.grown(layer.label_id(individual), Growth::Name(Name::THING))?;
    let completed = layer.labels.complete(label, layer.interrupt)?;
    let traits = completed.context.traits;
    if traits.is_incomplete && layer.labels.nominals.is_some() {
        return Err(GaveUp::Incomplete);
    }
    layer.has_doubts |= traits.branches || traits.reaches_nominal;
    Ok(completed)
}

/// Reaches the fixpoint of all rules.
pub(super) fn finish(layer: &mut Layer<'_>) -> Outcome {
    let mut nominals = Vec::new();
    loop {
        spread(layer)?;
        let suspects = std::mem::take(&mut layer.suspects);
        if suspects.is_empty() {
            let facts = firing::conclusions(layer)?;
            if facts.is_empty() {
                return check_proxies(layer, &sorted(nominals));
            }
            for fact in facts {
                conclude(layer, fact)?;
            }
        }
        for individual in sorted(suspects.into_iter().map(|suspect| layer.representative(suspect))) {
            layer.tick()?;
            if layer.undecided.contains(individual) || layer.representative(individual) != individual {
                layer.suspects.push(individual);
            } else {
                inspect(layer, individual, &mut nominals)?;
            }
        }
    }
}

/// Applies the rules that look at more than a label to the class with this representative.
fn inspect(layer: &mut Layer<'_>, representative: Id, nominals: &mut Vec<Id>) -> Outcome {
    let completed = complete(layer, representative)?;
    let members = SmallVec::<[Id; 2]>::from_slice(layer.class(&representative));
    let clashes = inspection::clashes(layer, representative, completed)?;
    layer.has_doubts |= clashes.iter().any(|gate| gate.doubt.is_some());
    let has_clashes = !clashes.is_empty() || names::are_confused(layer, representative);
    for &member in &members {
        if completed.context.is_clashing || (member == representative && has_clashes) {
            layer.clashing.insert(member);
        } else {
            layer.clashing.remove(&member);
        }
    }
    let crowds = crowds::crowds(layer, representative)?;
    for other in keys::file(layer, representative, completed)? {
        derive_merge(layer, representative, other);
    }
    for crowd in &crowds {
        thin_out(layer, crowd, completed.context.has(Name::WIDENED))?;
    }
    let rare = completed.context.rare();
    for &nominal in &rare.nominals {
        nominals.push(nominal);
        derive_merge(layer, representative, nominal);
    }
    for proxy in &completed.proxies {
        register(layer, proxy, nominals)?;
    }
    for member in members {
        for &(_, link, nominal) in &rare.has_values {
            derive_edge(layer, member, link, nominal, false)?;
        }
        for proxy in completed.proxies.iter().filter(|proxy| !proxy.is_deep) {
            derive_edge(layer, member, proxy.link, proxy.nominal, false)?;
        }
        if layer.abox.program.has_loop_tests && layer.is_merged(member) {
            close_loops(layer, member)?;
        }
    }
    Ok(())
}

/// ```text
///      x: ≤1 S.B   S(x, y)   S(x, z)   B(y)   B(z)       x: ≤1 S.B   S(x, y)   B(y)   x: ∃R.C   R ⊑ S   C ⊑ B
/// ≤   ─────────────────────────────────────────────     ──────────────────────────────────────────────────────
///                         y ≈ z                                          R(x, y)    C(y)
/// ```
/// Under a higher bound the same is a choice, and named neighbours are merged only if it takes that.
fn thin_out(layer: &mut Layer<'_>, crowd: &Crowd<'_>, is_widened: bool) -> Outcome {
    if !crowd.is_forced() && layer.labels.nominals.is_none() {
        return Ok(());
    }
    let classes = sorted(crowd.targets().map(|target| layer.representative(target)));
    if !crowd.is_forced() {
        layer.has_doubts = true;
    }
    if classes.len() > crowd.limit.count.number as usize || is_widened {
        if !crowd.is_forced() {
            layer.chosen_merges += classes.len() - 1;
        }
        if layer.chosen_merges > MOST_CHOSEN_MERGES {
            return Err(GaveUp::Incomplete);
        }
        for &other in &classes[1..] {
            derive_merge(layer, classes[0], other);
        }
    }
    for witness in &crowd.anonymous {
        for counted in &crowd.named {
            for link in crowds::gained_links(layer, counted.neighbour, witness) {
                derive_edge(layer, counted.from, link, counted.neighbour.to, true)?;
            }
            for bound in &witness.successor.bounds {
                grow(layer, counted.neighbour.to, Growth::Name(bound.filler))?;
            }
        }
    }
    Ok(())
}

/// An edge within a class is a loop.
fn close_loops(layer: &mut Layer<'_>, member: Id) -> Result<(), Interrupted> {
    let is_loop = |edge: &Neighbour| layer.representative(edge.to) == layer.representative(member);
    let loops: Vec<Link> = layer.neighbours(member).filter(is_loop).map(|edge| edge.link).collect();
    for link in loops {
        for &name in &layer.abox.program.links.of(link).on_loop {
            grow(layer, member, Growth::Name(name))?;
        }
    }
    Ok(())
}

/// Gives a nominal what an anonymous element needs of it.
fn register(layer: &mut Layer<'_>, proxy: &Proxy, nominals: &mut Vec<Id>) -> Result<(), Interrupted> {
    if layer.proxies.get(proxy.nominal).iter().any(|known| known.is(proxy)) {
        return Ok(());
    }
    layer.proxies.get_mut(proxy.nominal).push(proxy.clone());
    nominals.push(proxy.nominal);
    layer.note_change(proxy.nominal);
    for name in proxy.demands(layer.abox.program) {
        grow(layer, proxy.nominal, Growth::Name(name))?;
    }
    Ok(())
}

/// A nominal with an anonymous parent must neither count that parent nor send it more than its proxy did.
fn check_proxies(layer: &Layer<'_>, nominals: &[Id]) -> Outcome {
    for &nominal in nominals {
        for proxy in layer.proxies.get(nominal).iter().filter(|proxy| proxy.is_deep) {
            if layer.context(nominal).limits_on(layer.abox.program, proxy.link.inverse()).next().is_some() {
                return Err(GaveUp::Incomplete);
            }
        }
    }
    let is_stale = |&nominal: &Id| is_behind(layer, nominal);
    if nominals.iter().any(is_stale) { Err(GaveUp::NominalsGrew) } else { Ok(()) }
}

/// Whether an anonymous parent of the nominal would have to hear more of it.
fn is_behind(layer: &Layer<'_>, nominal: Id) -> bool {
    let mut deep = layer.proxies.get(nominal).iter().filter(|proxy| proxy.is_deep);
    deep.any(|proxy| layer.unknown_to(proxy).next().is_some())
}

/// Takes a membership for granted from now on.
pub(crate) fn assume(layer: &mut Layer<'_>, (individual, name): Membership) -> Outcome {
    layer.assumed = Some((individual, name));
    grow(layer, individual, Growth::Name(name))?;
    finish(layer)
}

/// Sends a probe from an individual for the length of a call, which is told whose labels grew. A probe only carries the
/// marker, so nothing has to be inspected.
pub(crate) fn walk<'a, T>(
    layer: &mut Layer<'a>,
    (individual, probe): Membership,
    call: impl FnOnce(&Layer<'a>, &[Id]) -> T,
) -> Result<T, GaveUp> {
    layer.journal = Some(Vec::new());
    layer.assumed = Some((individual, probe));
    let outcome = grow(layer, individual, Growth::Name(probe)).map_err(GaveUp::from).and_then(|()| spread(layer));
    let grown = sorted(layer.journal.iter().flatten().map(|&(individual, _)| individual));
    let outcome = match outcome {
        Ok(()) if grown.iter().any(|&it| meets_deep_proxy(layer, it)) => Err(GaveUp::Incomplete),
        other => other.map(|()| call(layer, &grown)),
    };
    while layer.unsent.pop().or_else(|| layer.undecided.pop()).is_some() {}
    layer.suspects.clear();
    layer.assumed = None;
    layer.restore();
    outcome
}

/// Whether a probe passes between a nominal and an anonymous neighbour of it, where a walk does not follow.
fn meets_deep_proxy(layer: &Layer<'_>, individual: Id) -> bool {
    let carries_probe =
        |proxy: &Proxy| proxy.is_deep && proxy.context.core.iter().any(|&name| layer.abox.program.is_probe_state(name));
    is_behind(layer, individual) || layer.completed(individual).is_some_and(|it| it.proxies.iter().any(carries_probe))
}
