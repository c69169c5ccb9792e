//! Atoms, their truth values, and the reasons for them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::node::Node;
use crate::program::{Link, Name};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Var(pub(super) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Member(Node, Name),
    /// The link is never an inverse.
    Edge(Link, Node, Node),
    /// The first node is the smaller.
    Equal(Node, Node),
    /// The node has a place in a group whose places are pairwise different.
    Place(Node, u32, u32),
    /// Unlike a false `Member`, this follows the node through merges.
    Lacks(Node, Name),
    /// The node is no longer put off.
    Resumed(Node),
    /// Turns on the assumption at this position.
    Switch(u32),
    /// The fixed fact with this number.
    Given(u32),
    /// Stands for the fixed atoms that a learned clause rests on.
    Lemma,
}

impl Atom {
    /// The nodes that it is about, which may be one node twice.
    pub(super) fn ends(self) -> Option<[Node; 2]> {
        match self {
            Self::Member(node, _) | Self::Place(node, ..) | Self::Lacks(node, _) | Self::Resumed(node) => {
                Some([node, node])
            }
            Self::Edge(_, one, other) | Self::Equal(one, other) => Some([one, other]),
            Self::Switch(_) | Self::Given(_) | Self::Lemma => None,
        }
    }
}

/// How far a true atom has got into the graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Outside,
    Queued,
    Applied,
}

#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub(super) atom: Atom,
    pub(super) value: Option<bool>,
    pub(super) stage: Stage,
    /// Whether it follows from the fixed facts and assumptions with no choice.
    pub(super) is_firm: bool,
    pub(super) is_seen: bool,
    pub(super) level: u32,
    premises: Range<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Assignment {
    entries: Vec<Entry>,
    interned: FxHashMap<Atom, Var>,
    /// Assigned atoms, oldest first.
    pub(super) order: Vec<Var>,
    premises: Vec<Var>,
    lemmas: FxHashMap<Var, Box<[Var]>>,
    /// The lengths of `order` and `premises` at the start of each level.
    marks: Vec<(usize, usize)>,
}

impl std::ops::Index<Var> for Assignment {
    type Output = Entry;

    fn index(&self, var: Var) -> &Entry {
        &self.entries[var.0 as usize]
    }
}

impl std::ops::IndexMut<Var> for Assignment {
    fn index_mut(&mut self, var: Var) -> &mut Entry {
        &mut self.entries[var.0 as usize]
    }
}

impl Assignment {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn level(&self) -> usize {
        self.marks.len()
    }

    pub(super) fn fresh(&mut self, atom: Atom) -> Var {
        let stage = Stage::Outside;
        self.entries.push(Entry { atom, value: None, stage, is_firm: false, is_seen: false, level: 0, premises: 0..0 });
        Var(self.entries.len() as u32 - 1)
    }

    pub(super) fn intern(&mut self, atom: Atom) -> Var {
        let next = Var(self.entries.len() as u32);
        let var = *self.interned.entry(atom).or_insert(next);
        if var == next { self.fresh(atom) } else { var }
    }

    pub(super) fn edge(&mut self, link: Link, from: Node, to: Node) -> Var {
        self.intern(if link.is_inverse() { Atom::Edge(link.inverse(), to, from) } else { Atom::Edge(link, from, to) })
    }

    pub(super) fn equal(&mut self, one: Node, other: Node) -> Var {
        self.intern(Atom::Equal(one.min(other), one.max(other)))
    }

    /// An atom that is true for good.
    pub(super) fn permanent(&mut self, atom: Atom, premises: Vec<Var>) -> Var {
        let var = self.fresh(atom);
        (self[var].value, self[var].is_firm) = (Some(true), true);
        if !premises.is_empty() {
            self.lemmas.insert(var, premises.into());
        }
        var
    }

    pub(super) fn is_applied(&self, var: Var) -> bool {
        self[var].stage == Stage::Applied
    }

    pub(super) fn assign(&mut self, var: Var, value: bool, premises: &[Var]) {
        let start = self.premises.len() as u32;
        self.premises.extend_from_slice(premises);
        let is_firm = self.marks.is_empty() || premises.iter().all(|&premise| self[premise].is_firm);
        let (level, end) = (self.level() as u32, self.premises.len() as u32);
        let entry = &mut self[var];
        (entry.value, entry.level, entry.is_firm, entry.premises) = (Some(value), level, is_firm, start..end);
        self.order.push(var);
    }

    pub(super) fn premises(&self, var: Var) -> &[Var] {
        match &self[var] {
            Entry { atom: Atom::Lemma, .. } => self.lemmas.get(&var).map_or(&[], |premises| premises),
            Entry { premises, .. } => &self.premises[premises.start as usize..premises.end as usize],
        }
    }

    pub(super) fn open_level(&mut self) {
        self.marks.push((self.order.len(), self.premises.len()));
    }

    /// How many atoms were assigned above a level.
    pub(super) fn assigned_above(&self, level: usize) -> usize {
        self.marks.get(level).map_or(0, |mark| self.order.len() - mark.0)
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let (assigned, premises) = self.marks[level];
        for var in self.order.drain(assigned..) {
            self.entries[var.0 as usize].value = None;
        }
        self.premises.truncate(premises);
        self.marks.truncate(level);
    }
}
