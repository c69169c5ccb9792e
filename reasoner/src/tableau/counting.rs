//! Upper bounds on the number of neighbours.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::assignment::{Atom, Var};
use super::node::Node;
use super::{Clash, Step, Tableau};
use crate::program::{Count, Link};
use crate::sets::pairs;

/// A neighbour that a bound counts, with the atoms of its edge and its filler.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub(super) node: Node,
    pub(super) because: [Var; 2],
}

impl Tableau {
    /// Reopens a node if one of its upper bounds may now count a neighbour.
    pub(super) fn recount(&mut self, node: Node, link: Link, neighbour: Node) {
        if !self.is_counting(node, link) {
            return;
        }
        if self.is_stranger(node, neighbour) { self.schedule_first(node) } else { self.schedule(node) }
    }

    pub(super) fn is_counting(&self, node: Node, link: Link) -> bool {
        let program = &self.program;
        let mut bounds = self.nodes[node].demands.iter().flat_map(|&(name, _)| &program.meaning(name).at_most);
        bounds.any(|bound| program.links.implies(link, bound.link))
    }

    pub(super) fn counted(&self, node: Node, count: Count) -> Vec<Counted> {
        let with_filler = self.neighbours(node, count.link).filter_map(|edge| {
            Some(Counted { node: edge.to, because: [edge.var, self.holding(edge.to, count.filler)?] })
        });
        let mut counted: Vec<_> = with_filler.collect();
        counted.sort_by_key(|neighbour| neighbour.node);
        counted.dedup_by_key(|neighbour| neighbour.node);
        counted
    }

    /// The most neighbours that are pairwise different by one group, with the atoms of their places.
    pub(super) fn largest_group(&self, neighbours: &[Counted]) -> Vec<(Counted, Var)> {
        let mut groups = FxHashMap::<u32, Vec<(u32, Counted, Var)>>::default();
        for &neighbour in neighbours {
            for &mark in &self.nodes[neighbour.node].marks {
                if let Atom::Place(_, group, place) = self.atoms[mark].atom {
                    groups.entry(group).or_default().push((place, neighbour, mark));
                }
            }
        }
        for members in groups.values_mut() {
            members.sort_by_key(|member| member.0);
            members.dedup_by_key(|member| member.0);
        }
        let largest = groups.into_iter().max_by_key(|(group, members)| (members.len(), *group));
        largest.into_iter().flat_map(|(_, members)| members).map(|(_, neighbour, mark)| (neighbour, mark)).collect()
    }

    /// Takes one step towards meeting the node's upper bounds, and tells whether one was needed.
    pub(super) fn enforce_upper_bounds(&mut self, node: Node) -> Step<bool> {
        let program = Arc::clone(&self.program);
        for at in 0..self.nodes[node].demands.len() {
            let (name, holder) = self.nodes[node].demands[at];
            for &bound in &program.meaning(name).at_most {
                let neighbours = self.counted(node, bound);
                if neighbours.len() > bound.number as usize {
                    self.reject_surplus(bound, holder, &neighbours)?;
                }
                if let Some(&stranger) = neighbours.iter().find(|neighbour| self.is_stranger(node, neighbour.node)) {
                    return self.make_nominal(node, bound, holder, stranger).map(|()| true);
                }
                if neighbours.len() > bound.number as usize {
                    return self.merge_two(bound, holder, neighbours).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    /// Spares the search a pigeonhole problem when one group alone is too large.
    fn reject_surplus(&self, bound: Count, holder: Var, neighbours: &[Counted]) -> Step {
        match self.largest_group(neighbours).get(..=bound.number as usize) {
            Some(surplus) => {
                let atoms =
                    surplus.iter().flat_map(|&(Counted { because: [edge, filler], .. }, mark)| [edge, filler, mark]);
                Err(Clash(atoms.chain([holder]).collect()))
            }
            None => Ok(()),
        }
    }

    fn merge_two(&mut self, bound: Count, holder: Var, mut neighbours: Vec<Counted>) -> Step {
        // Anonymous nodes are merged before two named individuals are.
        if bound.number > 1 {
            neighbours
                .sort_by_key(|neighbour| (self.nodes[neighbour.node].is_root(), std::cmp::Reverse(neighbour.node)));
            let last = neighbours.len() - 1;
            neighbours.swap(1, last);
        }
        let chosen = &neighbours[..=bound.number as usize];
        let premises = chosen.iter().flat_map(|neighbour| neighbour.because).chain([holder]).collect();
        self.equate_some(pairs(chosen).map(|(one, other)| (one.node, other.node)), premises)
    }
}
