//! Growing labels to a fixpoint, on top of a bound that stays as it is.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::labels::{Growth, Label, LabelId, Labels};
use super::{Bound, Membership, Spoiled};
use crate::abox::Abox;
use crate::datatypes::Value;
use crate::program::{Fact, Link, Name};
use crate::{Id, IdMap, Interrupt};

pub(crate) struct Layer<'a> {
    pub(super) abox: Abox<'a>,
    pub(super) interrupt: &'a Interrupt,
    base: &'a Bound,
    pub(super) labels: Arc<Labels>,
    /// `Some` hides the label of the base.
    changed: IdMap<Option<LabelId>>,
    /// Every individual in `changed`, once.
    touched: Vec<Id>,
    /// What to restore after a trial.
    journal: Option<Vec<(Id, LabelId)>>,
    pub(super) pending: Vec<Id>,
    is_pending: IdMap<bool>,
    /// Individuals to inspect whatever their label.
    pub(super) suspects: Vec<Id>,
    pub(super) clashing: BTreeSet<Id>,
    pub(super) has_aliases: bool,
    steps: usize,
}

impl<'a> Layer<'a> {
    pub(super) fn new(abox: Abox<'a>, base: &'a Bound, interrupt: &'a Interrupt) -> Self {
        Self {
            abox,
            interrupt,
            base,
            labels: Arc::clone(&base.labels),
            changed: IdMap::default(),
            touched: Vec::new(),
            journal: None,
            pending: Vec::new(),
            is_pending: IdMap::default(),
            suspects: Vec::new(),
            clashing: base.clashing.clone(),
            has_aliases: abox.may_have_aliases(),
            steps: 0,
        }
    }

    /// The bound of the stored and the added assertions together.
    pub(crate) fn above(abox: Abox<'a>, base: &'a Bound, interrupt: &'a Interrupt) -> Result<Self, Spoiled> {
        let mut layer = Self::new(abox, base, interrupt);
        abox.read(abox.added.iter()).try_for_each(|(_, fact)| layer.assert(fact))?;
        layer.finish()?;
        Ok(layer)
    }

    /// Whether the labels hold just what is entailed, provided that nothing clashes.
    pub(crate) fn is_exact(&self) -> bool {
        !self.labels.is_loose
    }

    pub(crate) fn clashing(&self) -> impl Iterator<Item = Id> + '_ {
        self.clashing.iter().copied()
    }

    pub(crate) fn names(&mut self, individual: Id) -> Vec<Name> {
        self.label(individual).names.clone()
    }

    pub(crate) fn has(&mut self, (individual, name): Membership) -> bool {
        self.label(individual).has(name)
    }

    /// The individuals of the base that have a name, in order.
    pub(crate) fn members(&self, name: Name) -> impl Iterator<Item = Id> + '_ {
        let members = self.base.label_of.iter().filter(move |&(_, label)| self.labels.get(label).has(name));
        members.map(|(individual, _)| individual)
    }

    /// Gives an individual one more name for the length of a call, which is told whose labels grew.
    pub(crate) fn with<T>(
        &mut self,
        (individual, name): Membership,
        call: impl FnOnce(&mut Self, &[Id]) -> T,
    ) -> Result<T, Spoiled> {
        self.journal = Some(Vec::new());
        let outcome = self.grow(individual, Growth::Name(name)).and_then(|()| self.spread());
        let journal = self.journal.take().unwrap_or_default();
        let mut grown: Vec<Id> = journal.iter().map(|&(individual, _)| individual).collect();
        grown.sort_unstable();
        grown.dedup();
        let outcome = outcome.map(|()| call(self, &grown));
        for (individual, label) in journal.into_iter().rev() {
            *self.changed.entry(individual) = Some(label);
        }
        outcome
    }

    #[inline]
    pub(super) fn label_id(&self, individual: Id) -> LabelId {
        self.changed.get(individual).unwrap_or_else(|| self.base.label_of.get(individual))
    }

    /// An individual that nothing mentions still has what every individual has.
    pub(super) fn label(&mut self, individual: Id) -> Arc<Label> {
        let mut id = self.label_id(individual);
        if id == LabelId::default() {
            id = self.labels.grow(self.abox.program, id, Growth::Name(Name::THING));
        }
        Arc::clone(self.labels.get(id))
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

    #[inline]
    pub(super) fn grow(&mut self, individual: Id, growth: Growth) -> Result<(), Spoiled> {
        let before = self.label_id(individual);
        let after = self.labels.grow(self.abox.program, before, growth);
        if after != before {
            self.set_label(individual, after);
            let label = self.labels.get(after);
            if label.is_wild {
                return Err(Spoiled::ByEquality);
            }
            if self.has_aliases || label.senders != self.labels.get(before).senders {
                self.enqueue(individual);
            }
        }
        Ok(())
    }

    pub(super) fn enqueue(&mut self, individual: Id) {
        if !std::mem::replace(self.is_pending.entry(individual), true) {
            self.pending.push(individual);
        }
    }

    pub(super) fn tick(&mut self) -> Result<(), Spoiled> {
        self.steps += 1;
        if self.steps.is_multiple_of(1024) { Ok(self.interrupt.check()?) } else { Ok(()) }
    }

    /// What an assertion gives one of its individuals by itself, whatever the other labels are.
    pub(super) fn direct_growth(&self, fact: Fact, individual: Id, mut grow: impl FnMut(Growth)) {
        let program = self.abox.program;
        match fact {
            Fact::Member(_, name) => grow(Growth::Name(name)),
            Fact::Edge(link, from, to) => {
                if individual == from {
                    grow(Growth::Arrival(link.inverse()));
                }
                if individual == to {
                    grow(Growth::Arrival(link));
                }
                if from == to {
                    program.links.of(link).on_loop.iter().for_each(|&name| grow(Growth::Name(name)));
                }
            }
            Fact::Value(link, _, literal) => {
                grow(Growth::Arrival(link.inverse()));
                self.passed_tests(link, literal).for_each(|name| grow(Growth::Name(name)));
            }
            _ => grow(Growth::Name(Name::THING)),
        }
    }

    /// The names that a value gives its owner by lying in some range.
    pub(super) fn passed_tests(&self, link: Link, literal: Id) -> impl Iterator<Item = Name> + 'a {
        let program = self.abox.program;
        let tests = &program.links.of(link).value_tests;
        let value: Option<Value> = if tests.is_empty() { None } else { program.value(literal).ok() };
        let is_outside = move |name: Name| {
            program
                .meaning(name)
                .range
                .as_ref()
                .zip(value.as_ref())
                .is_some_and(|(range, value)| !range.contains(value))
        };
        tests.iter().filter(move |test| is_outside(test.0)).map(|test| test.1)
    }

    pub(super) fn assert(&mut self, fact: Fact) -> Result<(), Spoiled> {
        self.tick()?;
        let program = self.abox.program;
        let is_suspect = self.is_suspect(fact);
        for individual in program.individuals(fact) {
            let mut growths = smallvec::SmallVec::<[Growth; 2]>::new();
            self.direct_growth(fact, individual, |growth| growths.push(growth));
            growths.into_iter().try_for_each(|growth| self.grow(individual, growth))?;
            if is_suspect || self.labels.get(self.base.label_of.get(individual)).constrains {
                self.suspects.push(individual);
            }
        }
        match fact {
            Fact::Edge(link, from, to) => self.send(from, link, to).and_then(|()| self.send(to, link.inverse(), from)),
            Fact::Same(one, other) => {
                [one, other].into_iter().for_each(|individual| self.enqueue(individual));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// A pending sender will cover all of its edges later.
    #[inline]
    pub(super) fn send(&mut self, from: Id, link: Link, to: Id) -> Result<(), Spoiled> {
        match self.labels.get(self.label_id(from)).senders {
            senders if senders == 0 || self.is_pending.get(from) => Ok(()),
            senders => self.grow(to, Growth::Sent(senders, link)),
        }
    }

    fn spread(&mut self) -> Result<(), Spoiled> {
        let abox = self.abox;
        while let Some(individual) = self.pending.pop() {
            self.tick()?;
            *self.is_pending.entry(individual) = false;
            if self.labels.get(self.label_id(individual)).senders != 0 {
                abox.edges(individual).try_for_each(|(_, link, to)| self.send(individual, link, to))?;
            }
            if self.has_aliases {
                abox.aliases(individual)
                    .try_for_each(|(_, alias)| self.grow(alias, Growth::Alias(self.label_id(individual))))?;
            }
        }
        Ok(())
    }

    /// Reaches the fixpoint and inspects what may have changed.
    pub(super) fn finish(&mut self) -> Result<(), Spoiled> {
        self.spread()?;
        let mut suspects = std::mem::take(&mut self.suspects);
        for &individual in &self.touched {
            let is_suspect = self.labels.get(self.label_id(individual)).constrains
                || self.base.label_of.get(individual) != LabelId::default() && self.abox.program.has_denials;
            suspects.extend(is_suspect.then_some(individual));
        }
        suspects.sort_unstable();
        suspects.dedup();
        for individual in suspects {
            self.tick()?;
            if self.has((individual, Name::NOTHING)) | !self.inspect(individual)?.is_empty() {
                self.clashing.insert(individual);
            } else {
                self.clashing.remove(&individual);
            }
        }
        Ok(())
    }

    /// The changes, to be laid onto the base.
    pub(super) fn into_changes(self) -> impl FnOnce(&mut Bound) + use<> {
        let Self { labels, changed, touched, clashing, .. } = self;
        move |bound| {
            for individual in touched {
                *bound.label_of.entry(individual) = changed.get(individual).unwrap_or_default();
            }
            (bound.labels, bound.clashing) = (labels, clashing);
        }
    }
}
