//! Data values. A literal is a constant node, and a witness of a data restriction is a variable.
//!
//! A variable with more possible values than it has rivals can always differ from them all, so it stays open. Any
//! other is merged with one of its constants, and the usual rules do the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assignment::{Atom, Var};
use super::footprint::Disturbed;
use super::node::Node;
use super::{Clash, Step, Tableau};
use crate::datatypes::{Value, ValueSet};
use crate::program::Name;

impl Tableau {
    pub(super) fn check_ranges(&mut self, node: Node, name: Name, var: Var) -> Step {
        if let Some(value) = &self.nodes[node].value {
            let fits = self.program.meaning(name).range.as_ref().is_none_or(|range| range.contains(value));
            return if fits { Ok(()) } else { Err(Clash(vec![var])) };
        }
        match self.possible_values(node).members(1) {
            Some(none) if none.is_empty() => return Err(Clash(self.range_atoms(node))),
            Some(_) => self.demand_pick(node),
            None => {}
        }
        Ok(())
    }

    /// Flags the variables that cannot stay open, and tells whether there are any.
    pub(super) fn review_values(&mut self, disturbed: Option<&Disturbed>) -> bool {
        let is_open = |&node: &Node| self.nodes[node].is_data && self.nodes[node].is_active();
        let disturbed = disturbed.filter(|disturbed| self.program.keys.is_empty() || disturbed.roots.is_empty());
        let generated = disturbed.map_or(&self.generated, |disturbed| &disturbed.generated);
        let variables: Vec<Node> = generated.iter().copied().filter(is_open).collect();
        let mut values_of_label = FxHashMap::<(Vec<Name>, usize), bool>::default();
        let mut found = false;
        for node in variables {
            let label = self.nodes[node].label.iter().map(|&(name, _)| name).collect();
            if *values_of_label.entry((label, self.rivals(node))).or_insert_with(|| self.few_values(node).is_some()) {
                self.demand_pick(node);
                found = true;
            }
        }
        found
    }

    /// Gives a flagged variable a value, and tells whether it needed one.
    pub(super) fn pick_value(&mut self, node: Node) -> Step<bool> {
        let Some(values) = self.nodes[node].must_pick.then(|| self.few_values(node)).flatten() else {
            return Ok(false);
        };
        self.reject_crowding(node, values.len())?;
        let constants: Vec<Node> = values.into_iter().map(|value| self.constant(value)).collect();
        self.equate_some(constants.into_iter().map(|constant| (node, constant)), self.range_atoms(node))?;
        Ok(true)
    }

    /// Spares the search a pigeonhole problem when different siblings have too few values between them.
    fn reject_crowding(&self, node: Node, own_values: usize) -> Step {
        let Some(parent) = self.nodes[node].parent() else { return Ok(()) };
        for &mark in &self.nodes[node].marks {
            let Atom::Place(_, group, _) = self.atoms[mark].atom else { continue };
            let mut places = FxHashMap::default();
            for edge in self.nodes[parent].edges.iter().filter(|edge| self.nodes[edge.to].is_active()) {
                for &other in &self.nodes[edge.to].marks {
                    if let Atom::Place(sibling, same, place) = self.atoms[other].atom
                        && same == group
                        && self.has_same_ranges(node, sibling)
                    {
                        places.insert(place, (sibling, other));
                    }
                }
            }
            if places.len() > own_values {
                let atoms = places
                    .into_values()
                    .flat_map(|(sibling, mark)| self.range_atoms(sibling).into_iter().chain([mark]));
                return Err(Clash(atoms.collect()));
            }
        }
        Ok(())
    }

    fn has_same_ranges(&self, node: Node, sibling: Node) -> bool {
        let mut ranges = self.nodes[node].label.iter().filter(|(name, _)| self.program.meaning(*name).range.is_some());
        ranges.all(|&(name, _)| self.holding(sibling, name).is_some())
    }

    fn demand_pick(&mut self, node: Node) {
        self.nodes[node].must_pick = true;
        self.schedule(node);
    }

    fn few_values(&self, node: Node) -> Option<Vec<Value>> {
        self.possible_values(node).members(self.rivals(node))
    }

    /// How many values a variable may have to differ from, itself included. Keys compare values across individuals.
    fn rivals(&self, node: Node) -> usize {
        match self.nodes[node].parent() {
            Some(parent) if self.program.keys.is_empty() || !self.nodes[parent].is_root() => {
                let values = self.nodes[parent].edges.iter().map(|edge| edge.to).filter(|&to| self.nodes[to].is_data);
                values.collect::<FxHashSet<_>>().len().max(1)
            }
            _ => self.constants.len() + self.generated.len(),
        }
    }

    fn possible_values(&self, node: Node) -> ValueSet {
        self.program.common_values(self.nodes[node].label.iter().map(|&(name, _)| name))
    }

    fn range_atoms(&self, node: Node) -> Vec<Var> {
        let ranges = self.nodes[node].label.iter().filter(|(name, _)| self.program.meaning(*name).range.is_some());
        ranges.map(|&(_, var)| var).collect()
    }
}
