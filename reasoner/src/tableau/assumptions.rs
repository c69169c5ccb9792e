//! Facts that come and go. Each has a selector atom, which is turned on at a decision level of its own.

use rustc_hash::FxHashMap;

use super::assignment::Assignment;
use super::atom::{Atom, Var};
use super::graph::CompletionGraph;
use crate::program::Fact;

#[derive(Default)]
pub(super) struct Assumptions {
    /// Every fact that was ever assumed, with its number, at the position that its selector names.
    facts: Vec<(u32, Fact)>,
    selector_of: FxHashMap<(u32, Fact), Var>,
    /// The selectors of the standing assumptions, and during a test its own.
    selectors: Vec<Var>,
    /// The level of each selector that is on.
    levels: Vec<usize>,
}

impl Assumptions {
    pub(super) fn len(&self) -> usize {
        self.selectors.len()
    }

    pub(super) fn fact(&self, position: u32) -> (u32, Fact) {
        self.facts[position as usize]
    }

    pub(super) fn extend(&mut self, atoms: &mut Assignment, assumed: &[(u32, Fact)]) {
        for &fact in assumed {
            let selector = self.selector_of.entry(fact).or_insert_with(|| {
                self.facts.push(fact);
                atoms.fresh(Atom::Selector(self.facts.len() as u32 - 1))
            });
            self.selectors.push(*selector);
        }
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.selectors.truncate(length);
    }

    /// The level of the assumption at an index, if it is on.
    pub(super) fn level(&self, index: usize) -> Option<usize> {
        self.levels.get(index).copied()
    }

    /// The first selector that is not on.
    pub(super) fn pending(&self) -> Option<Var> {
        self.selectors.get(self.levels.len()).copied()
    }

    /// Takes the pending selector, which must not be false.
    pub(super) fn turn_on(&mut self, graph: &mut CompletionGraph, selector: Var) {
        graph.open_level(&[]);
        self.levels.push(graph.atoms.level());
        if graph.atoms[selector].value.is_none() {
            // What follows from denying a goal is no entailment.
            let is_denial =
                matches!(graph.atoms[selector].atom, Atom::Selector(at) if matches!(self.fact(at).1, Fact::Lacks(..)));
            graph.atoms.suppose(selector, !is_denial);
        }
        graph.install(selector);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        self.levels.truncate(self.levels.partition_point(|&own| own <= level));
    }
}
