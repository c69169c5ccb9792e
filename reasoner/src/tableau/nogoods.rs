//! Learned clauses, each watched at two of its literals.

use rustc_hash::FxHashMap;

use super::assignment::Assignment;
use super::atom::{Clash, OrClash, Var};

/// Forgetting starts at this many clauses, and each time at a little more.
const FIRST_CAPACITY: usize = 20_000;

/// An atom with a truth value.
type SignedVar = (Var, bool);

/// Literals that cannot all hold, given a lemma. The first two are watched.
struct Nogood {
    literals: Vec<SignedVar>,
    lemma: Var,
    is_used: bool,
}

#[derive(Default)]
pub(super) struct Nogoods {
    nogoods: Vec<Nogood>,
    watchers: FxHashMap<SignedVar, Vec<u32>>,
    /// How much of the assignment the watchers have seen.
    seen: usize,
    extra_capacity: usize,
    /// Nogoods of one literal, each after the position in the assignment where it took effect.
    units: Vec<(usize, SignedVar, Var)>,
    /// Those that backtracking has undone.
    undone_units: Vec<(SignedVar, Var)>,
}

impl Nogoods {
    /// Takes literals with the two that were assigned last in front, and the present length of the assignment.
    pub(super) fn add(&mut self, literals: Vec<SignedVar>, lemma: Var, assigned: usize) {
        if let [literal] = literals[..] {
            self.units.push((assigned, literal, lemma));
            return;
        }
        if self.nogoods.len() >= FIRST_CAPACITY + self.extra_capacity {
            self.forget();
        }
        for &literal in &literals[..2] {
            self.watchers.entry(literal).or_default().push(self.nogoods.len() as u32);
        }
        self.nogoods.push(Nogood { literals, lemma, is_used: true });
    }

    pub(super) fn is_up_to_date(&self, atoms: &Assignment) -> bool {
        self.seen == atoms.order.len() && self.undone_units.is_empty()
    }

    pub(super) fn rewind(&mut self, assigned: usize) {
        self.seen = self.seen.min(assigned);
        while let Some((_, literal, lemma)) = self.units.pop_if(|unit| unit.0 >= assigned) {
            self.undone_units.push((literal, lemma));
        }
    }

    pub(super) fn propagate(&mut self, atoms: &mut Assignment) -> OrClash {
        while let Some((literal @ (var, forbidden), lemma)) = self.undone_units.pop() {
            if atoms.level() > 0 {
                self.units.push((atoms.order.len(), literal, lemma));
            }
            atoms.conclude(var, !forbidden, &[lemma])?;
        }
        if self.nogoods.is_empty() {
            self.seen = atoms.order.len();
        }
        while let Some(&var) = atoms.order.get(self.seen) {
            self.seen += 1;
            let literal = (var, atoms[var].value == Some(true));
            let Some(mut watching) = self.watchers.get_mut(&literal).map(std::mem::take) else { continue };
            let mut result = Ok(());
            watching.retain(|&number| {
                result.is_err()
                    || self.wake(number, literal, atoms).unwrap_or_else(|clash| {
                        result = Err(clash);
                        true
                    })
            });
            self.watchers.insert(literal, watching);
            result?;
        }
        Ok(())
    }

    /// Tells whether the nogood goes on watching the literal that came true.
    fn wake(&mut self, number: u32, literal: SignedVar, atoms: &mut Assignment) -> OrClash<bool> {
        let Nogood { literals, lemma, is_used } = &mut self.nogoods[number as usize];
        if literals[0] == literal {
            literals.swap(0, 1);
        }
        let (last, forbidden) = literals[0];
        if atoms[last].value == Some(!forbidden) {
            return Ok(true);
        }
        if let Some(at) = (2..literals.len()).find(|&at| atoms[literals[at].0].value != Some(literals[at].1)) {
            literals.swap(1, at);
            self.watchers.entry(literals[1]).or_default().push(number);
            return Ok(false);
        }
        *is_used = true;
        let mut premises: Vec<Var> = literals[1..].iter().map(|literal| literal.0).chain([*lemma]).collect();
        if atoms[last].value.is_some() {
            premises.push(last);
            return Err(Clash(premises));
        }
        atoms.assign(last, !forbidden, &premises);
        Ok(true)
    }

    fn forget(&mut self) {
        self.nogoods.retain_mut(|nogood| std::mem::take(&mut nogood.is_used) || nogood.literals.len() <= 3);
        self.extra_capacity = self.nogoods.len();
        self.watchers.clear();
        for (number, nogood) in (0..).zip(&self.nogoods) {
            for &literal in &nogood.literals[..2] {
                self.watchers.entry(literal).or_default().push(number);
            }
        }
    }
}
