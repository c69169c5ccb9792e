//! Equality. The loser of a merge hands over its atoms, and the tree below it is dropped.

use smallvec::smallvec;

use super::assignment::{Atom, Var};
use super::node::{Edge, Node, State};
use super::propagation::Premises;
use super::trail::Undo;
use super::{Clash, Step, Tableau};

impl Tableau {
    pub(super) fn merge(&mut self, one: Node, other: Node, equality: Var) -> Step {
        if self.nodes[one].value.is_some() && self.nodes[other].value.is_some() {
            return Err(Clash(vec![equality]));
        }
        let rank = |node: Node| (self.nodes[node].value.is_none(), self.nodes[node].depth, node);
        let (winner, loser) = if rank(one) < rank(other) { (one, other) } else { (other, one) };
        self.set_state(loser, State::Merged(winner, equality));
        self.nodes[winner].absorbed.push(loser);
        self.record(Undo::Absorbed(winner));
        self.prune_below(loser);
        let data = &self.nodes[loser];
        let unary: Vec<Var> = data.label.iter().map(|&(_, var)| var).chain(data.marks.iter().copied()).collect();
        for var in unary {
            self.forward(var, loser, loser)?;
        }
        for at in 0..self.nodes[loser].edges.len() {
            let Edge { link, to, var } = self.nodes[loser].edges[at];
            if to == loser || self.nodes[to].is_active() {
                self.derive_edge(link, winner, if to == loser { winner } else { to }, &[var, equality])?;
            }
        }
        Ok(())
    }

    /// Restates an atom for the nodes that its own were merged into.
    pub(super) fn forward(&mut self, var: Var, one: Node, other: Node) -> Step {
        let mut premises: Premises = smallvec![var];
        let (one, other) = (self.canonical(one, &mut premises), self.canonical(other, &mut premises));
        if !self.nodes[one].is_active() || !self.nodes[other].is_active() {
            return Ok(());
        }
        let moved = match self.atoms[var].atom {
            Atom::Member(_, name) => self.member(one, name),
            Atom::Edge(link, ..) => self.atoms.edge(link, one, other),
            Atom::Place(_, group, place) => self.atoms.intern(Atom::Place(one, group, place)),
            Atom::Lacks(_, name) => self.atoms.intern(Atom::Lacks(one, name)),
            _ => return self.derive_equal(one, other, &premises),
        };
        self.derive(moved, &premises)
    }

    fn prune_below(&mut self, node: Node) {
        let mut below = self.nodes[node].children.clone();
        while let Some(child) = below.pop() {
            if self.nodes[child].is_active() {
                self.set_state(child, State::Pruned);
                below.extend_from_slice(&self.nodes[child].children);
            }
        }
    }

    /// The atoms that make two active nodes different, if they plainly are.
    pub(super) fn difference(&self, one: Node, other: Node) -> Option<Premises> {
        let (one, other) = (&self.nodes[one], &self.nodes[other]);
        if one.value.is_some() && other.value.is_some() {
            return Some(Premises::new());
        }
        let mut pairs = one.marks.iter().flat_map(|&mark| other.marks.iter().map(move |&rival| (mark, rival)));
        pairs.find(|&(mark, rival)| self.separates(mark, rival)).map(|(mark, rival)| smallvec![mark, rival])
    }

    /// Makes one of the pairs equal, which the premises demand.
    pub(super) fn equate_some(&mut self, pairs: impl Iterator<Item = (Node, Node)>, mut premises: Vec<Var>) -> Step {
        let mut open = None;
        for (one, other) in pairs {
            if let Some(apart) = self.difference(one, other) {
                premises.extend(apart);
                continue;
            }
            let equality = self.atoms.equal(one, other);
            match (self.atoms[equality].value, open) {
                (Some(false), _) => premises.push(equality),
                (Some(true), _) => return self.activate(other).map(|()| self.install(equality)),
                (None, None) => open = Some((equality, other)),
                (None, Some((first, node))) if first != equality => {
                    self.decide(first);
                    return self.activate(node);
                }
                (None, Some(_)) => {}
            }
        }
        premises.sort_unstable();
        premises.dedup();
        match open {
            Some((equality, node)) => self.activate(node).and_then(|()| self.derive(equality, &premises)),
            None => Err(Clash(premises)),
        }
    }
}
