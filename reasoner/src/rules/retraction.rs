//! Taking assertions out of a layer, by deleting too much and deriving again (Motik and others, IJCAI 2015).
//!
//! It stops at names that an individual's own assertions give it, so it does not run through a well-connected individual
//! into the rest of the data.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{GaveUp, Ground};
use super::bound::DerivedEdge;
use super::erasure;
use super::labels::{Growth, LabelId};
use super::layer::Layer;
use super::propagation::{self, direct_growth, grown_by};
use crate::facts::Id;
use crate::interrupt::Interrupted;
use crate::program::{Fact, Name};
use crate::sets::sorted;

pub(super) fn retract(
    layer: &mut Layer<'_>,
    facts: impl Iterator<Item = Fact>,
    declared: &FxHashSet<Id>,
) -> Result<(), GaveUp> {
    let abox = layer.abox;
    let mut doubted = Vec::new();
    for fact in facts {
        doubted.extend(abox.program.individuals(fact));
        if let Fact::Edge(link, from, to) = fact {
            erasure::cut_edge(layer, from, link, to);
        }
    }
    let mut retraction = Retraction { layer, declared, doubted, own: FxHashMap::default(), reset: Vec::new() };
    let mut seen = FxHashSet::default();
    while let Some(individual) = retraction.next_doubted() {
        if seen.insert(individual) {
            retraction.overdelete(individual)?;
        }
    }
    for individual in std::mem::take(&mut retraction.reset) {
        let neighbours: Vec<_> = layer.neighbours(individual).collect();
        for neighbour in neighbours {
            if let Ground::Derived(_) = neighbour.ground {
                for growth in
                    direct_growth(abox.program, Fact::Edge(neighbour.link, individual, neighbour.to), individual)
                {
                    propagation::grow(layer, individual, growth)?;
                }
            }
            propagation::send(layer, neighbour.to, neighbour.link.inverse(), individual)?;
        }
    }
    let seen = sorted(seen);
    for &individual in &seen {
        for fact in layer.sightings.concluded.get(individual).to_vec() {
            propagation::conclude(layer, fact)?;
        }
    }
    if abox.may_have_aliases() {
        for individual in seen {
            for (_, alias) in abox.aliases(individual) {
                propagation::merge(layer, individual, alias);
            }
        }
    }
    Ok(())
}

struct Retraction<'a, 'b> {
    layer: &'b mut Layer<'a>,
    declared: &'b FxHashSet<Id>,
    doubted: Vec<Id>,
    own: FxHashMap<Id, LabelId>,
    /// Those whose labels were cut back to their own.
    reset: Vec<Id>,
}

impl Retraction<'_, '_> {
    /// When the individuals run out, the conclusions of DL-safe rules that lost a premise bring more.
    fn next_doubted(&mut self) -> Option<Id> {
        if self.doubted.is_empty() {
            for fact in self.layer.sightings.drop_firings() {
                self.doubted.extend(self.layer.abox.program.individuals(fact));
                if let Fact::Edge(link, from, to) = fact {
                    self.drop_edges(from, |&edge| edge == DerivedEdge { link, to, is_own: true, is_by_merging: false });
                }
            }
        }
        self.doubted.pop()
    }

    fn overdelete(&mut self, individual: Id) -> Result<(), Interrupted> {
        let program = self.layer.abox.program;
        let before = self.layer.context(individual);
        let kept = self.own_label(individual)?;
        let is_reset = kept != self.layer.label_id(individual);
        self.layer.suspects.push(individual);
        self.undo_merges(individual, is_reset);
        self.drop_edges(
            individual,
            |edge| if edge.is_by_merging { edge.is_own || is_reset } else { edge.is_own && is_reset },
        );
        if !is_reset {
            erasure::cut_back(self.layer, individual, None);
            return Ok(());
        }
        self.layer.set_label(individual, kept);
        erasure::cut_back(self.layer, individual, Some(before));
        self.reset.push(individual);
        // Assertions that came with the same change may have given it more than it had.
        let kept = &self.layer.labels.get(kept).firm;
        if kept.names().any(|name| !before.has(name)) {
            self.layer.unsent.push(individual);
        }
        self.layer.undecided.push(individual);
        let is_lost = |name: &Name| !kept.has(*name) && !program.meaning(*name).all.is_empty();
        let lost: Vec<Name> = before.names().filter(is_lost).collect();
        if lost.is_empty() {
            return Ok(());
        }
        for neighbour in self.layer.neighbours(individual).collect::<Vec<_>>() {
            let mut fillers = lost.iter().flat_map(|&name| program.pushed(name, neighbour.link)).peekable();
            if fillers.peek().is_some() {
                let theirs = self.own_label(neighbour.to)?;
                if fillers.any(|filler| !self.layer.labels.get(theirs).firm.has(filler)) {
                    self.doubted.push(neighbour.to);
                }
            }
        }
        Ok(())
    }

    /// Takes apart its class, and the classes that its upper bounds or its being a key's value may have formed.
    fn undo_merges(&mut self, individual: Id, is_reset: bool) {
        let program = self.layer.abox.program;
        if !self.layer.has_classes() && self.layer.edges.is_unused() {
            return;
        }
        let members = self.layer.dissolve(individual);
        let context = self.layer.context(individual);
        for &member in if members.is_empty() { std::slice::from_ref(&individual) } else { &members } {
            for neighbour in self.layer.neighbours(member).collect::<Vec<_>>() {
                let to = neighbour.to;
                let is_counted = context.limits_on(program, neighbour.link).next().is_some();
                let is_keyed = program.has_object_keys && !members.is_empty();
                if (is_counted || is_keyed) && self.layer.is_merged(to) {
                    self.doubted.push(to);
                }
                // The neighbour may have been what merged it, or what gave it a name.
                let counts_it = self.layer.context(to).limits_on(program, neighbour.link.inverse()).next().is_some();
                if is_keyed || (counts_it && (is_reset || !members.is_empty())) {
                    self.layer.suspects.push(to);
                }
            }
        }
        for &member in &members {
            erasure::cut_off(self.layer, member);
        }
        self.doubted.extend(members);
    }

    fn drop_edges(&mut self, individual: Id, is_doubted: impl Fn(&DerivedEdge) -> bool) {
        let dropped: Vec<DerivedEdge> = self.layer.edges.get(individual).iter().copied().filter(&is_doubted).collect();
        if dropped.is_empty() {
            return;
        }
        self.layer.edges.get_mut(individual).retain(|edge| !is_doubted(edge));
        for edge in dropped {
            let far_end = DerivedEdge { link: edge.link.inverse(), to: individual, is_own: !edge.is_own, ..edge };
            self.layer.edges.get_mut(edge.to).retain(|other| *other != far_end);
            erasure::cut_edge(self.layer, individual, edge.link, edge.to);
            self.doubted.push(edge.to);
        }
    }

    /// The label that an individual has from its own assertions, and from the anonymous elements that it once was.
    fn own_label(&mut self, individual: Id) -> Result<LabelId, Interrupted> {
        if let Some(&known) = self.own.get(&individual) {
            return Ok(known);
        }
        let abox = self.layer.abox;
        let mut given = Vec::from_iter(abox.program.nominals.get(&individual).copied());
        given.extend(self.layer.proxies.get(individual).iter().flat_map(|proxy| proxy.demands(abox.program)));
        if self.declared.contains(&individual) {
            given.push(Name::THING);
        }
        let mut label = LabelId::default();
        for name in given {
            label = self.layer.grown(label, Growth::Name(name))?;
        }
        label = grown_by(self.layer, label, individual, abox.describing(individual))?;
        // What points at an individual can be a great deal, and is not looked at if nothing is missing.
        if label != self.layer.label_id(individual) {
            label = grown_by(self.layer, label, individual, abox.pointing_at(individual))?;
        }
        self.own.insert(individual, label);
        Ok(label)
    }
}
