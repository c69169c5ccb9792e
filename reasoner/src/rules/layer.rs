//! A bound with changes laid on top of it. The bound stays as it is, so a question costs what it touches.

use std::collections::BTreeSet;
use std::slice;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::atoms::{Atom, Ground, Membership};
use super::bound::{Bound, DerivedEdge};
use super::labels::{self, Completed, Growth, Label, LabelId, Labels, Proxy};
use super::overlay::{Overlay, commit};
use super::sightings::Sightings;
use crate::abox::Abox;
use crate::facts::{Id, IdMap};
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Link, Name};
use crate::saturation::{Context, ContextId, Saturation};

/// The far end of an edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) link: Link,
    pub(super) to: Id,
    pub(super) ground: Ground,
}

/// Individuals that wait for something, each once.
#[derive(Clone, Default)]
pub(super) struct Queue {
    waiting: Vec<Id>,
    is_waiting: IdMap<bool>,
}

impl Queue {
    #[inline]
    pub(super) fn push(&mut self, individual: Id) {
        if !std::mem::replace(self.is_waiting.entry(individual), true) {
            self.waiting.push(individual);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Id> {
        let individual = self.waiting.pop()?;
        *self.is_waiting.entry(individual) = false;
        Some(individual)
    }

    #[inline]
    pub(super) fn contains(&self, individual: Id) -> bool {
        self.is_waiting.get(individual)
    }
}

#[derive(Clone)]
pub(crate) struct Layer<'a> {
    pub(super) abox: Abox<'a>,
    pub(super) interrupt: &'a Interrupt,
    base: &'a Bound,
    pub(super) labels: &'a Labels,
    /// Spares the lock on those of the labels.
    transitions: FxHashMap<(LabelId, Growth), LabelId>,
    /// `Some` hides the label of the base.
    changed: IdMap<Option<LabelId>>,
    /// Every individual in `changed`, once.
    touched: Vec<Id>,
    /// The labels to restore after a walk.
    pub(super) journal: Option<Vec<(Id, LabelId)>>,
    /// The membership that a question takes for granted.
    pub(super) assumed: Option<Membership>,
    pub(super) edges: Overlay<'a, Id, DerivedEdge>,
    representative: Overlay<'a, Id, Id>,
    members: Overlay<'a, Id, Id>,
    pub(super) keyed: Overlay<'a, u64, Id>,
    pub(super) proxies: Overlay<'a, Id, Proxy>,
    pub(super) sightings: Sightings<'a>,
    pub(super) clashing: BTreeSet<Id>,
    pub(super) has_doubts: bool,
    /// How many merges this layer has derived, and how many of them by a choice.
    pub(super) merges: usize,
    pub(super) chosen_merges: usize,
    /// Those whose firm label has yet to reach their neighbours.
    pub(super) unsent: Queue,
    /// Those whose choices have yet to be made.
    pub(super) undecided: Queue,
    /// Those that have to be inspected.
    pub(super) suspects: Vec<Id>,
    /// Those at which DL-safe rules have yet to look.
    pub(super) unmatched: Queue,
    steps: usize,
}

impl<'a> Layer<'a> {
    pub(super) fn new(abox: Abox<'a>, base: &'a Bound, interrupt: &'a Interrupt) -> Self {
        Self {
            abox,
            interrupt,
            base,
            labels: &base.labels,
            transitions: FxHashMap::default(),
            changed: IdMap::default(),
            touched: Vec::new(),
            journal: None,
            assumed: None,
            edges: Overlay::new(&base.edges),
            representative: Overlay::new(&base.representative),
            members: Overlay::new(&base.members),
            keyed: Overlay::new(&base.keyed),
            proxies: Overlay::new(&base.proxies),
            sightings: Sightings::new(&abox.program.safe_rules, &base.sightings),
            clashing: base.clashing.clone(),
            has_doubts: base.has_doubts,
            merges: 0,
            chosen_merges: 0,
            unsent: Queue::default(),
            undecided: Queue::default(),
            suspects: Vec::new(),
            unmatched: Queue::default(),
            steps: 0,
        }
    }

    /// Whether the labels hold just what is entailed, provided that nothing clashes.
    pub(crate) fn is_exact(&self) -> bool {
        !self.has_doubts
    }

    pub(crate) fn clashing(&self) -> impl Iterator<Item = Id> + '_ {
        self.clashing.iter().copied()
    }

    /// Whether a clash may arise in the class of an individual.
    pub(crate) fn is_clashing(&self, individual: Id) -> bool {
        self.clashing.contains(&self.representative(individual))
    }

    /// How many individuals have a label of this layer's own.
    pub(crate) fn size(&self) -> usize {
        self.touched.len()
    }

    pub(super) fn touched(&self) -> impl Iterator<Item = Id> + '_ {
        self.touched.iter().copied()
    }

    /// The individuals whose class may differ from that in the base, in no order.
    pub(super) fn regrouped(&self) -> impl Iterator<Item = Id> + '_ {
        self.representative.changed_keys()
    }

    /// Whether the added triples made individuals equal that are not asserted to be.
    pub(crate) fn has_merged(&self) -> bool {
        self.merges > 0
    }

    #[inline]
    pub(crate) fn has(&self, (individual, name): Membership) -> bool {
        self.context(individual).has(name)
    }

    /// The label of an individual, with its choices.
    #[inline]
    pub(crate) fn context(&self, individual: Id) -> &'a Context {
        self.label(individual).context()
    }

    /// The individuals that have a name, in order.
    pub(crate) fn members(&self, name: Name) -> Vec<Id> {
        let mut members = Vec::new();
        let mut last = (LabelId::default(), false);
        for (individual, _) in self.base.label_of.iter() {
            let label = self.label_id(individual);
            if label != last.0 {
                last = (label, self.labels.get(label).context().has(name));
            }
            if last.1 {
                members.push(individual);
            }
        }
        let is_new = |individual: &Id| self.base.label_of.get(*individual) == LabelId::default();
        members.extend(self.touched.iter().copied().filter(is_new).filter(|&individual| self.has((individual, name))));
        members.sort_unstable();
        members
    }

    /// The individuals that may be the same as this one, itself included.
    #[inline]
    pub(crate) fn class<'b>(&'b self, individual: &'b Id) -> &'b [Id] {
        match self.representative.get(*individual) {
            [representative] => self.members.get(*representative),
            _ => slice::from_ref(individual),
        }
    }

    #[inline]
    pub(crate) fn is_merged(&self, individual: Id) -> bool {
        !self.representative.get(individual).is_empty()
    }

    /// False if no two individuals are the same.
    pub(crate) fn has_classes(&self) -> bool {
        !self.representative.is_unused()
    }

    /// Whether a rule has ever merged two individuals.
    pub(crate) fn has_derived_classes(&self) -> bool {
        self.base.has_merged || self.has_merged()
    }

    /// The individuals that may be the same as another, in no order.
    pub(crate) fn merged(&self) -> impl Iterator<Item = Id> + '_ {
        self.representative.keys()
    }

    /// The individuals that have an edge that is not asserted, in no order.
    pub(crate) fn with_derived_edges(&self) -> impl Iterator<Item = Id> + '_ {
        self.edges.keys()
    }

    /// Whether an individual is the same as no other, and has only its asserted edges along the link.
    pub(crate) fn is_as_asserted(&self, individual: Id, link: Link) -> bool {
        let is_along = |edge: &DerivedEdge| self.abox.program.links.implies(edge.link, link);
        !self.is_merged(individual) && !self.edges.get(individual).iter().any(is_along)
    }

    /// The data successors of an individual, each with its links and the context of its values.
    pub(crate) fn value_witnesses(&self, individual: Id) -> impl Iterator<Item = (&'a [Link], &'a Context)> {
        let witnesses = self.completed(individual).into_iter().flat_map(|completed| &completed.witnesses);
        let values = witnesses.filter(|witness| witness.context.has(Name::LITERAL));
        values.map(|witness| (&witness.successor.links[..], &*witness.context))
    }

    /// Whether a completed context with no clash describes a model together with this bound.
    pub(crate) fn accepts(&self, saturation: &Saturation, id: ContextId) -> bool {
        let program = self.abox.program;
        let fits = |proxy: Proxy| {
            let nominal = self.context(proxy.nominal);
            proxy.demands(program).all(|name| nominal.has(name))
                && self.unknown_to(&proxy).next().is_none()
                && nominal.limits_on(program, proxy.link.inverse()).next().is_none()
        };
        !saturation.context(id).is_proxy()
            && self.clashing.is_empty()
            && labels::proxies(saturation, id).into_iter().all(fits)
    }

    /// What completions take to be known of the nominals.
    pub(crate) fn nominals(&self) -> u32 {
        self.labels.nominals.unwrap_or_default()
    }

    /// The names of a nominal that the parent of its proxy would notice, and that the proxy lacks.
    pub(super) fn unknown_to<'b>(&self, proxy: &'b Proxy) -> impl Iterator<Item = Name> + use<'a, 'b> {
        let program = self.abox.program;
        let is_noticed = move |name: Name| {
            program.meaning(name).is_counted
                || (name != Name::THING && program.pushed(name, proxy.link.inverse()).next().is_some())
        };
        self.context(proxy.nominal).names().filter(move |&name| !proxy.context.has(name) && is_noticed(name))
    }

    #[inline]
    pub(super) fn representative(&self, individual: Id) -> Id {
        self.representative.get(individual).first().copied().unwrap_or(individual)
    }

    /// Joins two classes, and gives the members of the smaller. There are none if the two are one already.
    pub(super) fn unite(&mut self, one: Id, other: Id) -> SmallVec<[Id; 2]> {
        let mut pair = [one, other].map(|individual| self.representative(individual));
        if pair[0] == pair[1] {
            return SmallVec::new();
        }
        pair.sort_by_key(|representative| self.class(representative).len());
        let [smaller, larger] = pair;
        let moved = SmallVec::from_slice(self.class(&smaller));
        if !self.is_merged(larger) {
            self.representative.get_mut(larger).push(larger);
            self.members.get_mut(larger).push(larger);
        }
        self.members.get_mut(smaller).clear();
        self.members.get_mut(larger).extend_from_slice(&moved);
        for &member in &moved {
            *self.representative.get_mut(member) = SmallVec::from_buf([larger]);
        }
        moved
    }

    /// Takes the class of an individual apart, and gives its members. There are none if it stood alone.
    pub(super) fn dissolve(&mut self, individual: Id) -> Vec<Id> {
        if !self.is_merged(individual) {
            return Vec::new();
        }
        let members = std::mem::take(self.members.get_mut(self.representative(individual)));
        for &member in &members {
            self.representative.get_mut(member).clear();
        }
        members.into_vec()
    }

    /// The individuals that a DL-safe rule concludes something of, in no order.
    pub(crate) fn with_conclusions(&self) -> impl Iterator<Item = Id> + '_ {
        self.sightings.concluded.keys()
    }

    /// The values along a link that DL-safe rules give the class of an individual.
    pub(crate) fn concluded_values(&self, individual: Id, link: Link) -> Vec<Id> {
        let facts = self.class(&individual).iter().flat_map(|&member| self.sightings.concluded.get(member));
        let literals = facts.filter_map(|&fact| match fact {
            Fact::Value(own, _, literal) if self.abox.program.links.implies(own, link) => Some(literal),
            _ => None,
        });
        literals.collect()
    }

    /// The assertions that have the individual as their subject, and what DL-safe rules conclude of it.
    pub(super) fn describing(&self, individual: Id) -> impl Iterator<Item = (Ground, Fact)> + '_ {
        let asserted = self.abox.describing(individual).map(|(triple, fact)| (Ground::Asserted(triple), fact));
        let concluded = self.sightings.concluded.get(individual).iter();
        asserted.chain(concluded.map(|&fact| (Ground::Derived(Atom::Concluded(fact)), fact)))
    }

    /// Has DL-safe rules look at an individual again. The probe of a walk is nothing to them.
    #[inline]
    pub(super) fn note_change(&mut self, individual: Id) {
        if !self.abox.program.safe_rules.is_empty() && self.journal.is_none() {
            self.unmatched.push(self.representative(individual));
            self.unmatched.push(individual);
        }
    }

    /// Whether it is declared or mentioned.
    pub(super) fn is_individual(&self, id: Id) -> bool {
        self.label_id(id) != LabelId::default()
    }

    /// The asserted and the derived edges of one individual, and not of those that are the same.
    pub(super) fn neighbours(&self, individual: Id) -> impl Iterator<Item = Neighbour> + '_ {
        let asserted = self.abox.edges(individual);
        let asserted = asserted.map(|(triple, link, to)| Neighbour { link, to, ground: Ground::Asserted(triple) });
        asserted.chain(self.edges.get(individual).iter().map(move |&DerivedEdge { link, to, is_own, .. }| {
            let atom =
                if is_own { Atom::Edge(individual, link, to) } else { Atom::Edge(to, link.inverse(), individual) };
            Neighbour { link, to, ground: Ground::Derived(atom) }
        }))
    }

    #[inline]
    pub(super) fn label_id(&self, individual: Id) -> LabelId {
        self.changed.get(individual).unwrap_or_else(|| self.base.label_of.get(individual))
    }

    /// An individual that nothing mentions still has what every individual has.
    #[inline]
    pub(super) fn label(&self, individual: Id) -> &'a Label {
        let id = self.label_id(individual);
        self.labels.get(if id == LabelId::default() { self.base.plain } else { id })
    }

    #[inline]
    pub(super) fn completed(&self, individual: Id) -> Option<&'a Completed> {
        self.label(individual).completed()
    }

    pub(super) fn set_label(&mut self, individual: Id, label: LabelId) {
        let before = self.label_id(individual);
        let slot = self.changed.entry(individual).replace(label);
        match &mut self.journal {
            Some(journal) => journal.push((individual, before)),
            None if slot.is_none() => self.touched.push(individual),
            None => {}
        }
    }

    /// Undoes the changes in the journal.
    pub(super) fn restore(&mut self) {
        for (individual, label) in self.journal.take().into_iter().flatten().rev() {
            *self.changed.entry(individual) = Some(label);
        }
    }

    #[inline]
    pub(super) fn grown(&mut self, label: LabelId, growth: Growth) -> Result<LabelId, Interrupted> {
        if let Some(&grown) = self.transitions.get(&(label, growth)) {
            return Ok(grown);
        }
        let grown = self.labels.grow(label, growth, self.interrupt)?;
        self.transitions.insert((label, growth), grown);
        Ok(grown)
    }

    pub(super) fn tick(&mut self) -> Result<(), Interrupted> {
        self.steps += 1;
        if self.steps.is_multiple_of(1024) { self.interrupt.check() } else { Ok(()) }
    }

    /// The changes, to be laid onto the base.
    pub(super) fn into_changes(self) -> impl FnOnce(&mut Bound) + use<> {
        let Self { changed, touched, clashing, has_doubts, merges, .. } = self;
        let edges = self.edges.into_changes();
        let representative = self.representative.into_changes();
        let members = self.members.into_changes();
        let keyed = self.keyed.into_changes();
        let proxies = self.proxies.into_changes();
        let sightings = self.sightings.into_changes();
        move |bound| {
            for individual in touched {
                *bound.label_of.entry(individual) = changed.get(individual).unwrap_or_default();
            }
            commit(&mut bound.edges, edges);
            commit(&mut bound.representative, representative);
            commit(&mut bound.members, members);
            commit(&mut bound.keyed, keyed);
            commit(&mut bound.proxies, proxies);
            sightings(&mut bound.sightings);
            bound.clashing = clashing;
            bound.has_doubts = has_doubts;
            bound.has_merged |= merges > 0;
        }
    }
}
