//! The truth values of atoms, and the reasons for them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::atom::{Atom, Clash, Node, OrClash, Var};
use crate::program::Link;

/// How far a true atom has got into the graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Outside,
    Queued,
    Applied,
}

#[derive(Debug, Clone)]
pub(super) struct VarState {
    pub(super) atom: Atom,
    pub(super) value: Option<bool>,
    pub(super) stage: Stage,
    /// Whether it follows from the fixed facts and assumptions with no choice.
    pub(super) is_deterministic: bool,
    pub(super) is_seen: bool,
    pub(super) level: u32,
    premises: Range<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Assignment {
    entries: Vec<VarState>,
    interned: FxHashMap<Atom, Var>,
    /// Assigned atoms, oldest first.
    pub(super) order: Vec<Var>,
    premises: Vec<Var>,
    lemmas: FxHashMap<Var, Box<[Var]>>,
    /// The lengths of `order` and `premises` at the start of each level.
    level_starts: Vec<(usize, usize)>,
}

impl std::ops::Index<Var> for Assignment {
    type Output = VarState;

    fn index(&self, var: Var) -> &VarState {
        &self.entries[var.0 as usize]
    }
}

impl std::ops::IndexMut<Var> for Assignment {
    fn index_mut(&mut self, var: Var) -> &mut VarState {
        &mut self.entries[var.0 as usize]
    }
}

impl Assignment {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub(super) fn fresh(&mut self, atom: Atom) -> Var {
        let stage = Stage::Outside;
        self.entries.push(VarState {
            atom,
            value: None,
            stage,
            is_deterministic: false,
            is_seen: false,
            level: 0,
            premises: 0..0,
        });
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
        self[var].value = Some(true);
        self[var].is_deterministic = true;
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
        let is_deterministic = self.level_starts.is_empty() || self.are_deterministic(premises);
        let entry = &mut self.entries[var.0 as usize];
        entry.value = Some(value);
        entry.level = self.level_starts.len() as u32;
        entry.is_deterministic = is_deterministic;
        entry.premises = start..self.premises.len() as u32;
        self.order.push(var);
    }

    /// Gives an atom a truth value because of others, unless it has it.
    pub(super) fn conclude(&mut self, var: Var, value: bool, premises: &[Var]) -> OrClash {
        match self[var].value {
            None => self.assign(var, value, premises),
            Some(present) if present == value => {}
            Some(_) => return Err(Clash([premises, &[var]].concat())),
        }
        Ok(())
    }

    pub(super) fn are_deterministic(&self, vars: &[Var]) -> bool {
        vars.iter().all(|&var| self[var].is_deterministic)
    }

    pub(super) fn premises(&self, var: Var) -> &[Var] {
        match &self[var] {
            VarState { atom: Atom::Lemma, .. } => self.lemmas.get(&var).map_or(&[], |premises| premises),
            VarState { premises, .. } => &self.premises[premises.start as usize..premises.end as usize],
        }
    }

    pub(super) fn open_level(&mut self) {
        self.level_starts.push((self.order.len(), self.premises.len()));
    }

    /// How many atoms were assigned above a level.
    pub(super) fn assigned_above(&self, level: usize) -> usize {
        self.level_starts.get(level).map_or(0, |mark| self.order.len() - mark.0)
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let (assigned, premises) = self.level_starts[level];
        for var in self.order.drain(assigned..) {
            self.entries[var.0 as usize].value = None;
        }
        self.premises.truncate(premises);
        self.level_starts.truncate(level);
    }
}
