//! Disjunctions.

use std::sync::Arc;

use super::assignment::{Atom, Stage, Var};
use super::node::Node;
use super::propagation::Premises;
use super::{Clash, Step, Tableau};
use crate::program::{Name, Rule};

impl Tableau {
    pub(super) fn grant_wish(&mut self, node: Node) -> bool {
        let is_open = |&&wish: &&Var| match self.atoms[wish].atom {
            Atom::Lacks(_, name) => self.atoms[wish].value.is_none() && self.holding(node, name).is_none(),
            _ => false,
        };
        let wish = self.nodes[node].wishes.iter().find(is_open).copied();
        wish.map(|wish| self.decide(wish)).is_some()
    }

    /// Settles the node's disjunction with the fewest options left, and tells whether there was one.
    pub(super) fn choose_disjunct(&mut self, node: Node) -> Step<bool> {
        let program = Arc::clone(&self.program);
        let mut tightest: Option<((usize, bool), &Rule)> = None;
        for at in 0..self.nodes[node].disjunctions.len() {
            let rule = &program.rules[self.nodes[node].disjunctions[at] as usize];
            if rule.head.iter().any(|&head| self.holding(node, head).is_some()) {
                continue;
            }
            let open = rule.head.iter().filter(|&&head| self.is_possible(node, head)).count();
            // Where successors are at stake the choice comes first, before an idle one can force them.
            let rank = (open, rule.head.iter().all(|&head| program.meaning(head).weight == 0));
            if tightest.is_none_or(|(best, _)| rank < best) {
                tightest = Some((rank, rule));
            }
            if open <= 1 {
                break;
            }
        }
        tightest.map_or(Ok(false), |(_, rule)| self.choose_head(node, rule).map(|()| true))
    }

    fn choose_head(&mut self, node: Node, rule: &Rule) -> Step {
        let mut premises = self.holding_all(node, &rule.body).unwrap_or_default();
        let mut open = Vec::new();
        for &head in &rule.head {
            let var = self.member(node, head);
            match self.atoms[var].value {
                Some(true) if self.atoms[var].stage == Stage::Outside => return self.derive(var, &[]),
                Some(false) => premises.push(var),
                _ => match self.obstacle(node, head) {
                    Some(obstacle) => premises.extend(obstacle),
                    None => {
                        let weight = self.program.meaning(head).weight;
                        open.push((self.restarts.rank(head, self.cost(node, head), weight), var));
                    }
                },
            }
        }
        match (open.len(), open.iter().min_by_key(|option| option.0)) {
            (_, None) => return Err(Clash(premises.into_vec())),
            (1, Some(&(_, var))) => self.derive(var, &premises)?,
            (_, Some(&(_, var))) => self.decide(var),
        }
        Ok(())
    }

    fn is_possible(&self, node: Node, name: Name) -> bool {
        self.nodes[node].members.get(&name).is_none_or(|&var| self.atoms[var].value != Some(false))
            && self.obstacle(node, name).is_none()
    }

    /// The atoms that a name would clash with at once, if it would.
    fn obstacle(&self, node: Node, name: Name) -> Option<Premises> {
        let meaning = self.program.meaning(name);
        if let (Some(range), Some(value)) = (&meaning.range, &self.nodes[node].value)
            && !range.contains(value)
        {
            return Some(Premises::new());
        }
        if let Some(individual) = meaning.nominal {
            let mut premises = Premises::new();
            let own = self.canonical(self.existing(individual)?, &mut premises);
            return self.difference(node, own).map(|apart| premises.into_iter().chain(apart).collect());
        }
        meaning.rivals.iter().find_map(|&rival| self.holding_all(node, &[rival]))
    }

    /// A guess at how much a name would add to the model. Small models are quick, and refute more candidates.
    fn cost(&self, node: Node, name: Name) -> u32 {
        let meaning = self.program.meaning(name);
        let spreads = |&(link, filler): &(_, Name)| {
            self.neighbours(node, link).any(|edge| self.holding(edge.to, filler).is_none())
        };
        if meaning.at_most.iter().any(|&bound| self.counted(node, bound).len() > bound.number as usize) {
            5
        } else if meaning.nominal.is_some() || !meaning.has_value.is_empty() {
            4
        } else if meaning.weight > 0
            && (meaning.at_least.is_empty() || meaning.at_least.iter().any(|&bound| !self.meets(node, bound)))
        {
            3
        } else if meaning.all.iter().any(spreads) {
            2
        } else {
            u32::from(meaning.class.is_some() || (meaning.range.is_none() && !meaning.triggers.is_empty()))
        }
    }
}
