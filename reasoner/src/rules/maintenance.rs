//! Building a bound, and keeping it in step with a changing graph.
//!
//! Removal deletes too much and derives again. It stops at names that an individual's own assertions give it, so
//! it does not run through a well-connected individual into the rest of the data.

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{Growth, LabelId};
use super::{Bound, Layer, Spoiled};
use crate::abox::Abox;
use crate::program::{Fact, Name, is_fresh};
use crate::{Id, Interrupt, Triple};

impl Bound {
    pub(crate) fn new(abox: Abox<'_>, declared: &FxHashSet<Id>, interrupt: &Interrupt) -> Result<Self, Spoiled> {
        let mut bound = Self::default();
        let mut layer = Layer::new(abox, &bound, interrupt);
        // The domain is never empty, and an id that can name no individual stands for its first element.
        let anything = layer.label(Id::TYPE);
        if anything.is_wild || anything.has(Name::NOTHING) || layer.inspect(Id::TYPE).is_err() {
            return Err(Spoiled::ByEquality);
        }
        let nominals = abox.program.nominals.iter().filter(|(individual, _)| !is_fresh(**individual));
        let given = nominals.map(|(&individual, &name)| (individual, name));
        for (individual, name) in given.chain(declared.iter().map(|&individual| (individual, Name::THING))) {
            layer.grow(individual, Growth::Name(name))?;
        }
        abox.all().try_for_each(|(_, fact)| layer.assert(fact))?;
        layer.finish()?;
        layer.into_changes()(&mut bound);
        Ok(bound)
    }

    /// Catches up with a change that the graph has already undergone.
    pub(crate) fn update(
        &mut self,
        abox: Abox<'_>,
        declared: &FxHashSet<Id>,
        removed: &[Triple],
        added: &[Triple],
    ) -> Result<(), Spoiled> {
        let interrupt = Interrupt::default();
        let mut layer = Layer::new(abox, self, &interrupt);
        layer.retract(abox.read(removed.iter().copied()).map(|(_, fact)| fact), declared)?;
        abox.read(added.iter().copied()).try_for_each(|(_, fact)| layer.assert(fact))?;
        layer.finish()?;
        layer.into_changes()(self);
        Ok(())
    }
}

impl Layer<'_> {
    fn retract(&mut self, facts: impl Iterator<Item = Fact>, declared: &FxHashSet<Id>) -> Result<(), Spoiled> {
        let abox = self.abox;
        let mut doubted: Vec<Id> = facts.flat_map(|fact| abox.program.individuals(fact)).collect();
        let mut solid = FxHashMap::<Id, LabelId>::default();
        let mut reset = Vec::new();
        let mut is_reset = FxHashSet::default();
        while let Some(individual) = doubted.pop() {
            if !is_reset.insert(individual) {
                continue;
            }
            let before = self.label(individual);
            let kept = *solid.entry(individual).or_insert_with(|| self.solid_label(individual, declared));
            self.suspects.push(individual);
            if kept == self.label_id(individual) {
                continue;
            }
            self.set_label(individual, kept);
            reset.push(individual);
            // Assertions that came with the same change may have given it more than it had.
            if self.labels.get(kept).names.iter().any(|&name| !before.has(name)) {
                self.enqueue(individual);
            }
            let lost: Vec<Name> =
                before.names.iter().copied().filter(|&name| !self.labels.get(kept).has(name)).collect();
            if lost.is_empty() {
                continue;
            }
            doubted.extend(abox.aliases(individual).map(|(_, alias)| alias));
            if before.senders == self.labels.get(kept).senders {
                continue;
            }
            for (_, link, to) in abox.edges(individual) {
                let mut fillers = lost.iter().flat_map(|&name| abox.program.pushed(name, link)).peekable();
                if fillers.peek().is_some() {
                    let theirs = *solid.entry(to).or_insert_with(|| self.solid_label(to, declared));
                    doubted.extend(fillers.any(|filler| !self.labels.get(theirs).has(filler)).then_some(to));
                }
            }
        }
        for &individual in &reset {
            if self.labels.get(self.label_id(individual)).is_wild {
                return Err(Spoiled::ByEquality);
            }
            abox.edges(individual).try_for_each(|(_, link, from)| self.send(from, link.inverse(), individual))?;
            abox.aliases(individual).for_each(|(_, alias)| self.enqueue(alias));
        }
        Ok(())
    }

    /// The label that an individual has from its own assertions.
    fn solid_label(&mut self, individual: Id, declared: &FxHashSet<Id>) -> LabelId {
        let (abox, program) = (self.abox, self.abox.program);
        let mut growths = Vec::new();
        growths.extend(program.nominals.get(&individual).map(|&name| Growth::Name(name)));
        growths.extend(declared.contains(&individual).then_some(Growth::Name(Name::THING)));
        let label = growths.into_iter().fold(LabelId::default(), |label, it| self.labels.grow(program, label, it));
        let label = self.grown_by(label, individual, abox.describing(individual));
        // What points at an individual can be a great deal, and is not looked at if nothing is missing.
        if label == self.label_id(individual) {
            label
        } else {
            self.grown_by(label, individual, abox.pointing_at(individual))
        }
    }

    fn grown_by(&mut self, label: LabelId, individual: Id, facts: impl Iterator<Item = (Triple, Fact)>) -> LabelId {
        let mut growths = Vec::new();
        for (_, fact) in facts {
            self.direct_growth(fact, individual, |growth| {
                if growths.last() != Some(&growth) {
                    growths.push(growth);
                }
            });
        }
        growths.into_iter().fold(label, |label, growth| self.labels.grow(self.abox.program, label, growth))
    }
}
