//! Closed sets of names, each stored once. Individuals are many and their labels few, so almost every step of
//! saturation is one look-up in a table of transitions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::closure::{Closure, Witnesses};
use crate::program::{Link, Name, Program};

/// The default is the empty label, of something that is no individual.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct LabelId(u32);

#[derive(Debug, Default)]
pub(super) struct Label {
    /// Sorted.
    pub(super) names: Vec<Name>,
    is_loose: bool,
    pub(super) is_wild: bool,
    /// Numbers the set of names that it sends along object properties; 0 if there are none.
    pub(super) senders: u32,
    /// Whether its individuals must be inspected.
    pub(super) constrains: bool,
}

impl Label {
    pub(super) fn has(&self, name: Name) -> bool {
        self.names.binary_search(&name).is_ok()
    }
}

/// A reason for a label to grow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Growth {
    Name(Name),
    /// An edge with this link arrives.
    Arrival(Link),
    /// An edge arrives from a label with these senders.
    Sent(u32, Link),
    Alias(LabelId),
}

#[derive(Debug, Clone)]
pub(super) struct Labels {
    table: Vec<Arc<Label>>,
    ids: FxHashMap<Vec<Name>, LabelId>,
    senders: Vec<Vec<Name>>,
    sender_ids: FxHashMap<Vec<Name>, u32>,
    transitions: FxHashMap<(LabelId, Growth), LabelId>,
    pub(super) witnesses: Witnesses,
    /// Whether a disjunction has fired in any label.
    pub(super) is_loose: bool,
}

impl Default for Labels {
    fn default() -> Self {
        Self {
            table: vec![Arc::default()],
            ids: FxHashMap::default(),
            senders: vec![Vec::new()],
            sender_ids: [(Vec::new(), 0)].into_iter().collect(),
            transitions: FxHashMap::default(),
            witnesses: Witnesses::default(),
            is_loose: false,
        }
    }
}

impl Labels {
    pub(super) fn get(&self, id: LabelId) -> &Arc<Label> {
        &self.table[id.0 as usize]
    }

    /// A shared table is copied only when a transition is new.
    #[inline]
    pub(super) fn grow(self: &mut Arc<Self>, program: &Program, id: LabelId, growth: Growth) -> LabelId {
        match self.transitions.get(&(id, growth)) {
            Some(&grown) => grown,
            None => Arc::make_mut(self).compute(program, id, growth),
        }
    }

    fn compute(&mut self, program: &Program, id: LabelId, growth: Growth) -> LabelId {
        let mut names: Vec<Name> = match growth {
            Growth::Name(name) => vec![name],
            Growth::Arrival(link) => program.pushed(Name::THING, link).collect(),
            Growth::Sent(senders, link) => {
                self.senders[senders as usize].iter().flat_map(|&name| program.pushed(name, link)).collect()
            }
            Growth::Alias(other) => self.get(other).names.clone(),
        };
        let label = Arc::clone(self.get(id));
        names.extend([Name::THING, Name::INDIVIDUAL]);
        names.retain(|&name| !label.has(name));
        let grown = if names.is_empty() {
            id
        } else {
            let Label { is_loose, is_wild, .. } = *label;
            let mut closure = Closure { names: label.names.iter().copied().collect(), is_loose, is_wild };
            self.witnesses.close(program, &mut closure, names);
            self.intern(program, closure)
        };
        self.transitions.insert((id, growth), grown);
        grown
    }

    fn intern(&mut self, program: &Program, Closure { names, is_loose, is_wild }: Closure) -> LabelId {
        let mut names: Vec<Name> = names.into_iter().collect();
        names.sort_unstable();
        *self.ids.entry(names).or_insert_with_key(|names| {
            let sends = |name: Name, data: bool| {
                program.meaning(name).all.iter().any(|all| program.links.of(all.0).is_data == data)
            };
            let senders = names.iter().copied().filter(|&name| sends(name, false)).collect();
            let senders = *self.sender_ids.entry(senders).or_insert_with_key(|senders| {
                self.senders.push(senders.clone());
                self.senders.len() as u32 - 1
            });
            let constrains = |&name: &Name| {
                let meaning = program.meaning(name);
                name == Name::NOTHING
                    || sends(name, true)
                    || !meaning.at_most.is_empty()
                    || !meaning.loops.is_empty()
                    || meaning.nominal.is_some()
                    || program.keys.iter().any(|key| key.class == name)
            };
            let constrains = names.iter().any(constrains);
            self.is_loose |= is_loose;
            self.table.push(Arc::new(Label { names: names.clone(), is_loose, is_wild, senders, constrains }));
            LabelId(self.table.len() as u32 - 1)
        })
    }
}
