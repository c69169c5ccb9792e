//! Reading entailments off models. What a model lacks is not entailed, and what it has without any choice is.

use super::assignment::{Atom, Var};
use super::node::{Node, Origin, State};
use super::{Tableau, Verdict};
use crate::datatypes::Value;
use crate::program::{Fact, Link, Name};
use crate::{Id, Interrupt, Interrupted};

/// With more doubtful candidates than this, a model that avoids them all at once is worth its cost.
const FEW: usize = 16;

/// The number of assumptions that no core needs to name.
pub(crate) const UNNUMBERED: u32 = u32::MAX;

impl Tableau {
    /// The individuals that have a node.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = Id> + '_ {
        self.nodes.iter().filter(|data| data.state != State::Unborn).filter_map(|data| match data.origin {
            Origin::Individual(id) => Some(id),
            _ => None,
        })
    }

    /// The names of an individual in the last model.
    pub(crate) fn names_of(&self, individual: Id) -> impl Iterator<Item = Name> + '_ {
        let node = self.existing(individual).map(|node| self.canonical(node, &mut Vec::new()));
        node.into_iter().flat_map(|node| self.nodes[node].label.iter().map(|&(name, _)| name))
    }

    /// The values of an individual along a link in the last model, and whether each is there without any choice.
    pub(crate) fn values_of(&self, individual: Id, link: Link) -> Vec<(Value, bool)> {
        let mut equalities = Vec::new();
        let Some(node) = self.existing(individual).map(|node| self.canonical(node, &mut equalities)) else {
            return Vec::new();
        };
        let is_firm = equalities.iter().all(|&var| self.atoms[var].is_firm);
        let constants =
            self.neighbours(node, link).filter_map(|edge| Some((self.nodes[edge.to].value.as_deref()?, edge.var)));
        constants.map(|(value, var)| (value.clone(), is_firm && self.atoms[var].is_firm)).collect()
    }

    /// The individuals that the last model joins to one along a simple link, or merges with it if there is no link.
    /// Each comes with whether that needs no choice.
    pub(crate) fn reached(&self, individual: Id, link: Option<Link>) -> Vec<(Id, bool)> {
        let mut equalities = Vec::new();
        let Some(node) = self.existing(individual).map(|node| self.canonical(node, &mut equalities)) else {
            return Vec::new();
        };
        let is_firm = equalities.iter().all(|&var| self.atoms[var].is_firm);
        match link {
            Some(link) => self.behind(
                self.neighbours(node, link).map(|edge| (edge.to, is_firm && self.atoms[edge.var].is_firm)).collect(),
            ),
            None => self.behind(vec![(node, is_firm)]),
        }
    }

    /// The individuals that the last model gives the marker.
    pub(crate) fn marked(&self) -> Vec<Id> {
        let above_floor = &self.atoms.order[self.atoms.order.len() - self.atoms.assigned_above(self.floors.ground)..];
        let marked = above_floor.iter().filter_map(|&var| match self.atoms[var].atom {
            Atom::Member(node, Name::MARKER) if self.atoms.is_applied(var) && self.nodes[node].is_active() => {
                Some((node, true))
            }
            _ => None,
        });
        self.behind(marked.collect()).into_iter().map(|(individual, _)| individual).collect()
    }

    /// The individuals that nodes stand for. Each stays firm only if the merges on the way are.
    fn behind(&self, mut open: Vec<(Node, bool)>) -> Vec<(Id, bool)> {
        let mut found = Vec::new();
        while let Some((node, is_firm)) = open.pop() {
            if let Origin::Individual(individual) = self.nodes[node].origin {
                found.push((individual, is_firm));
            }
            let by_firm_merge =
                |loser: Node| matches!(self.nodes[loser].state, State::Merged(_, var) if self.atoms[var].is_firm);
            open.extend(self.nodes[node].absorbed.iter().map(|&loser| (loser, is_firm && by_firm_merge(loser))));
        }
        found
    }

    /// The candidates that follow from the fixed facts and the assumed ones. The last model must be one of those.
    pub(crate) fn certain(
        &mut self,
        assumed: &[(u32, Fact)],
        mut doubtful: Vec<(Id, Name)>,
        interrupt: &Interrupt,
    ) -> Result<Vec<(Id, Name)>, Interrupted> {
        let mut certain = Vec::new();
        self.sift(&mut doubtful, &mut certain);
        while assumed.is_empty() && doubtful.len() > FEW {
            let before = doubtful.len();
            let wishing = self.wish_away(&doubtful);
            let sifted = self.solve(&[], interrupt).map(|_| self.sift(&mut doubtful, &mut certain));
            wishing.into_iter().for_each(|node| self.nodes[node].wishes.clear());
            sifted?;
            if before - doubtful.len() < FEW {
                break;
            }
        }
        while let Some((individual, name)) = doubtful.pop() {
            match self.solve(&[assumed, &[(UNNUMBERED, Fact::Lacks(individual, name))]].concat(), interrupt)? {
                Verdict::Satisfiable => self.sift(&mut doubtful, &mut certain),
                Verdict::Unsatisfiable(_) => certain.push((individual, name)),
            }
        }
        Ok(certain)
    }

    pub(super) fn existing(&self, individual: Id) -> Option<Node> {
        self.origins.get(&Origin::Individual(individual)).copied()
    }

    fn sift(&self, doubtful: &mut Vec<(Id, Name)>, certain: &mut Vec<(Id, Name)>) {
        doubtful.retain(|&(individual, name)| {
            let mut atoms = Vec::new();
            let node = self.existing(individual).map(|node| self.canonical(node, &mut atoms));
            let Some((node, member)) = node.and_then(|node| Some((node, self.holding(node, name)?))) else {
                return false;
            };
            let is_refused = |&wish: &Var| {
                let entry = &self.atoms[wish];
                entry.atom == Atom::Lacks(node, name) && entry.value == Some(false) && entry.is_firm
            };
            let is_firm = atoms.iter().all(|&var| self.atoms[var].is_firm)
                && (self.atoms[member].is_firm || self.nodes[node].wishes.iter().any(is_refused));
            certain.extend(is_firm.then_some((individual, name)));
            !is_firm
        });
    }

    /// Makes the next model start afresh and try to do without each of the memberships.
    fn wish_away(&mut self, memberships: &[(Id, Name)]) -> Vec<Node> {
        self.backtrack(0);
        self.floors.intact.clear();
        let mut wishing = Vec::new();
        for &(individual, name) in memberships {
            if let Some(node) = self.existing(individual).map(|node| self.canonical(node, &mut Vec::new())) {
                let wish = self.atoms.intern(Atom::Lacks(node, name));
                self.nodes[node].wishes.push(wish);
                self.schedule(node);
                wishing.push(node);
            }
        }
        wishing
    }
}
