//! The contexts, each stored once, and those among them that are still growing.

use std::collections::VecDeque;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{Context, ContextId, Mode, Traits};
use super::index::RuleIndex;
use crate::program::{Name, Program};

enum Slot {
    Growing(Box<Growing>),
    Saturated(Arc<Context>),
}

struct Growing {
    context: Context,
    /// The contexts that have it as a successor.
    parents: Vec<ContextId>,
    /// What its parents last saw of it.
    published: u64,
    is_queued: bool,
}

/// Firm contexts never depend on completions, so they are saturated first, and each kind has an agenda.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tier {
    Firm,
    Completed,
}

#[derive(Default)]
struct Agenda {
    queue: VecDeque<ContextId>,
    growing: Vec<ContextId>,
}

pub(super) struct Table {
    pub(super) program: Arc<Program>,
    index: RuleIndex,
    slots: Vec<Slot>,
    by_core: FxHashMap<Box<[Name]>, ContextId>,
    completions: FxHashMap<(ContextId, Mode), ContextId>,
    agendas: [Agenda; 2],
    /// The number of names that were ever stored.
    pub(super) stored: usize,
}

impl Index<ContextId> for Table {
    type Output = Context;

    #[inline]
    fn index(&self, id: ContextId) -> &Context {
        match &self.slots[id.0 as usize] {
            Slot::Growing(growing) => &growing.context,
            Slot::Saturated(context) => context,
        }
    }
}

impl Table {
    /// The context with no names, from which all others are extended.
    pub(super) const EMPTY: ContextId = ContextId(0);

    pub(super) fn new(program: &Arc<Program>) -> Self {
        Self {
            program: Arc::clone(program),
            index: RuleIndex::new(program),
            slots: vec![Slot::Saturated(Arc::default())],
            by_core: FxHashMap::default(),
            completions: FxHashMap::default(),
            agendas: Default::default(),
            stored: 0,
        }
    }

    /// A handle that outlives the lock on the table.
    pub(super) fn share(&self, id: ContextId) -> Arc<Context> {
        match &self.slots[id.0 as usize] {
            Slot::Growing(growing) => Arc::new(growing.context.clone()),
            Slot::Saturated(context) => Arc::clone(context),
        }
    }

    #[inline]
    pub(super) fn get_mut(&mut self, id: ContextId) -> &mut Context {
        match &mut self.slots[id.0 as usize] {
            Slot::Growing(growing) => &mut growing.context,
            Slot::Saturated(context) => Arc::make_mut(context),
        }
    }

    /// Gives a growing context more names, and tells whether any was new.
    pub(super) fn add(&mut self, id: ContextId, names: Vec<Name>) -> bool {
        let Slot::Growing(growing) = &mut self.slots[id.0 as usize] else { return false };
        let before = growing.context.len();
        let grew = growing.context.add(&self.program, &self.index, names);
        self.stored += growing.context.len() - before;
        grew
    }

    /// The firm context whose core is that of another with some more names. Those that it has anyway make no new one.
    pub(super) fn extend(&mut self, smaller: ContextId, names: impl IntoIterator<Item = Name>) -> ContextId {
        let known = &self[smaller];
        let missing: Vec<Name> = names.into_iter().filter(|&name| !known.has(name)).collect();
        if missing.is_empty() {
            return smaller;
        }
        let mut core = [&known.core, &missing[..]].concat();
        core.sort_unstable();
        core.dedup();
        if let Some(&id) = self.by_core.get(&core[..]) {
            return id;
        }
        let id = self.copy(smaller, None);
        let context = self.get_mut(id);
        context.firm = id;
        context.core = core[..].into();
        self.by_core.insert(core.into(), id);
        self.add(id, missing);
        id
    }

    /// The completion of a saturated firm context, which is that context itself if it leaves nothing open.
    pub(super) fn completion(&mut self, firm: ContextId, mode: Mode) -> ContextId {
        if !self[firm].needs_completion(mode.policy) {
            return firm;
        }
        if let Some(&id) = self.completions.get(&(firm, mode)) {
            return id;
        }
        let id = self.copy(firm, Some(mode));
        self.completions.insert((firm, mode), id);
        id
    }

    fn copy(&mut self, original: ContextId, mode: Option<Mode>) -> ContextId {
        let mut context = self[original].clone();
        context.mode = mode;
        context.traits = Traits::default();
        for successor in &mut context.successors {
            successor.is_subscribed = false;
        }
        self.stored += context.len() + context.successors.len();
        let id = ContextId(self.slots.len() as u32);
        let agenda = &mut self.agendas[tier_of(&context) as usize];
        agenda.queue.push_front(id);
        agenda.growing.push(id);
        let growing = Growing { context, parents: Vec::new(), published: 0, is_queued: true };
        self.slots.push(Slot::Growing(Box::new(growing)));
        id
    }

    /// Has the parent visited again whenever the child changes.
    pub(super) fn subscribe(&mut self, parent: ContextId, child: ContextId) {
        if let Slot::Growing(growing) = &mut self.slots[child.0 as usize] {
            growing.parents.push(parent);
        }
    }

    /// Queues the parents of a context unless they have seen it with this summary.
    pub(super) fn publish(&mut self, id: ContextId, summary: u64) {
        let Slot::Growing(growing) = &mut self.slots[id.0 as usize] else { return };
        if std::mem::replace(&mut growing.published, summary) == summary {
            return;
        }
        let parents = std::mem::take(&mut growing.parents);
        for &parent in &parents {
            self.enqueue(parent);
        }
        if let Slot::Growing(growing) = &mut self.slots[id.0 as usize] {
            growing.parents = parents;
        }
    }

    pub(super) fn enqueue(&mut self, id: ContextId) {
        if let Slot::Growing(growing) = &mut self.slots[id.0 as usize]
            && !std::mem::replace(&mut growing.is_queued, true)
        {
            self.agendas[tier_of(&growing.context) as usize].queue.push_back(id);
        }
    }

    pub(super) fn next(&mut self, tier: Tier) -> Option<ContextId> {
        let id = self.agendas[tier as usize].queue.pop_front()?;
        if let Slot::Growing(growing) = &mut self.slots[id.0 as usize] {
            growing.is_queued = false;
        }
        Some(id)
    }

    /// Freezes the growing contexts of a tier. If any still awaits a visit, all are marked incomplete.
    pub(super) fn freeze(&mut self, tier: Tier) {
        let agenda = &mut self.agendas[tier as usize];
        let is_cut_short = !agenda.queue.is_empty();
        agenda.queue.clear();
        for id in agenda.growing.drain(..) {
            let slot = &mut self.slots[id.0 as usize];
            if let Slot::Growing(growing) = slot {
                let mut context = std::mem::take(&mut growing.context);
                context.traits.is_incomplete |= is_cut_short;
                *slot = Slot::Saturated(Arc::new(context));
            }
        }
    }
}

fn tier_of(context: &Context) -> Tier {
    if context.mode.is_none() { Tier::Firm } else { Tier::Completed }
}
