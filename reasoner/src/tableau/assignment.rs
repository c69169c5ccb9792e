//! The truth values of atoms, and the reasons for them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::atom::{Atom, Clash, Node, OrClash, Premises, Var};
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
    /// The level of the latest decision or assumption that it follows from. The rules may have come to it much later.
    pub(super) cause_level: u32,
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
    /// For each level, the premises of the rule that called for its decision.
    occasions: Vec<Premises>,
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
            cause_level: 0,
            premises: 0..0,
        });
        Var(self.entries.len() as u32 - 1)
    }

    pub(super) fn intern(&mut self, atom: Atom) -> Var {
        let next = Var(self.entries.len() as u32);
        let var = *self.interned.entry(atom).or_insert(next);
        if var == next { self.fresh(atom) } else { var }
    }

    /// The atom of an equality, if it is false.
    pub(super) fn denied_equality(&self, one: Node, other: Node) -> Option<Var> {
        self.interned
            .get(&Atom::Equal(one.min(other), one.max(other)))
            .copied()
            .filter(|&var| self[var].value == Some(false))
    }

    /// An atom that is true for good, and stands for some that are.
    pub(super) fn lemma(&mut self, depth: u32, fixed: Vec<Var>) -> Var {
        let var = if fixed.is_empty() { self.intern(Atom::Lemma(depth)) } else { self.fresh(Atom::Lemma(depth)) };
        self.make_permanent(var);
        if !fixed.is_empty() {
            self.lemmas.insert(var, fixed.into());
        }
        var
    }

    pub(super) fn given(&mut self, number: u32) -> Var {
        let var = self.fresh(Atom::Given(number));
        self.make_permanent(var);
        var
    }

    fn make_permanent(&mut self, var: Var) {
        self[var].value = Some(true);
        self[var].is_deterministic = true;
    }

    pub(super) fn edge(&mut self, link: Link, from: Node, to: Node) -> Var {
        self.intern(if link.is_inverse() { Atom::Edge(link.inverse(), to, from) } else { Atom::Edge(link, from, to) })
    }

    pub(super) fn equal(&mut self, one: Node, other: Node) -> Var {
        self.intern(Atom::Equal(one.min(other), one.max(other)))
    }

    pub(super) fn is_applied(&self, var: Var) -> bool {
        self[var].stage == Stage::Applied
    }

    pub(super) fn assign(&mut self, var: Var, value: bool, premises: &[Var]) {
        let start = self.premises.len() as u32;
        self.premises.extend_from_slice(premises);
        let is_deterministic = self.level_starts.is_empty() || self.are_deterministic(premises);
        let cause_level = self.cause_level(premises);
        let entry = &mut self.entries[var.0 as usize];
        entry.cause_level = cause_level;
        entry.value = Some(value);
        entry.level = self.level_starts.len() as u32;
        entry.is_deterministic = is_deterministic;
        entry.premises = start..self.premises.len() as u32;
        self.order.push(var);
    }

    /// Makes an atom true as the first of its level.
    pub(super) fn suppose(&mut self, var: Var, is_deterministic: bool) {
        self.assign(var, true, &[]);
        self[var].is_deterministic = is_deterministic;
        self[var].cause_level = self[var].level;
    }

    pub(super) fn cause_level(&self, vars: &[Var]) -> u32 {
        if self.level_starts.is_empty() {
            return 0;
        }
        vars.iter().map(|&var| self[var].cause_level).max().unwrap_or(0)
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
            VarState { atom: Atom::Lemma(_), .. } => self.lemmas.get(&var).map_or(&[], |premises| premises),
            VarState { premises, .. } => &self.premises[premises.start as usize..premises.end as usize],
        }
    }

    /// Gives an atom of the present level other premises, which must have been assigned before it.
    pub(super) fn replace_premises(&mut self, var: Var, premises: &[Var]) {
        if self[var].level as usize == self.level() {
            let start = self.premises.len() as u32;
            self.premises.extend_from_slice(premises);
            self[var].premises = start..self.premises.len() as u32;
        }
    }

    pub(super) fn is_decision(&self, var: Var) -> bool {
        self[var].premises.is_empty() && !self[var].is_deterministic
    }

    pub(super) fn occasion(&self, decision: Var) -> &[Var] {
        &self.occasions[self[decision].level as usize - 1]
    }

    pub(super) fn open_level(&mut self, occasion: &[Var]) {
        self.occasions.push(occasion.into());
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
        self.occasions.truncate(level);
    }
}
