//! Successors for lower bounds on the number of neighbours.

use std::sync::Arc;

use super::assignment::{Atom, Var};
use super::node::{Group, Node, Origin};
use super::{Clash, Step, Tableau};
use crate::datatypes::ValueSet;
use crate::program::Count;

impl Tableau {
    pub(super) fn expand(&mut self, node: Node) -> Step {
        if self.seems_blocked(node) {
            return Ok(());
        }
        let Some((bound, holder)) = self.unmet_lower_bound(node) else { return Ok(()) };
        // One bound at a time, since its witnesses may meet the next one too.
        self.schedule(node);
        let program = Arc::clone(&self.program);
        let too_few_values = |values: &ValueSet| values.members(bound.number as usize - 1).is_some();
        if program.meaning(bound.filler).range.as_ref().is_some_and(too_few_values) {
            return Err(Clash(vec![holder]));
        }
        let group = (bound.number > 1).then(|| self.group(Group::Witnesses(node, bound)));
        for place in 0..bound.number {
            let witness = self.node(Origin::Witness(node, bound, place));
            self.activate(witness)?;
            self.derive_edge(bound.link, node, witness, &[holder])?;
            self.derive_member(witness, bound.filler, &[holder])?;
            if let Some(group) = group {
                let mark = self.atoms.intern(Atom::Place(witness, group, place));
                self.derive(mark, &[holder])?;
            }
        }
        Ok(())
    }

    pub(super) fn unmet_lower_bound(&self, node: Node) -> Option<(Count, Var)> {
        let demands = self.nodes[node].demands.iter();
        let mut bounds =
            demands.flat_map(|&(name, var)| self.program.meaning(name).at_least.iter().map(move |&bound| (bound, var)));
        bounds.find(|&(bound, _)| !self.meets(node, bound))
    }

    /// Strangers do not count, because they may be blocked and so be missing from the model.
    pub(super) fn meets(&self, node: Node, bound: Count) -> bool {
        if bound.number == 1 {
            let mut neighbours = self.neighbours(node, bound.link);
            return neighbours
                .any(|edge| self.holding(edge.to, bound.filler).is_some() && !self.is_stranger(node, edge.to));
        }
        let mut neighbours = self.counted(node, bound);
        neighbours.retain(|neighbour| !self.is_stranger(node, neighbour.node));
        let needed = bound.number as usize;
        let constants = neighbours.iter().filter(|neighbour| self.nodes[neighbour.node].value.is_some());
        neighbours.len() >= needed && (constants.count() >= needed || self.largest_group(&neighbours).len() >= needed)
    }
}
