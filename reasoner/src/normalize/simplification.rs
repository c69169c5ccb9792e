//! Rewrites a SWRL rule with one head atom, or none, into an equivalent one that is simpler to match.

use crate::facts::Id;
use crate::model::{Class, DataRange, RuleArgument, RuleAtom};

/// An empty head is a contradiction.
pub(super) struct SingleHeaded {
    pub(super) body: Vec<RuleAtom>,
    pub(super) head: Option<RuleAtom>,
}

impl SingleHeaded {
    /// Leaves no equality in the body, and no difference in the head.
    pub(super) fn without_equality(mut self) -> Self {
        if let Some(RuleAtom::Different(one, other)) = self.head {
            self.body.push(RuleAtom::Same(one, other));
            self.head = None;
        }
        for position in 0..self.body.len() {
            let RuleAtom::Same(one, other) = self.body[position] else { continue };
            match (one, other) {
                (RuleArgument::Constant(_), RuleArgument::Constant(other)) => {
                    self.body[position] = RuleAtom::Class(Class::OneOf(vec![other]), one);
                }
                (variable @ RuleArgument::Variable(_), kept) | (kept, variable) => {
                    self.body[position] = RuleAtom::Class(Class::Named(Id::THING), kept);
                    self.replace(variable, kept);
                }
            }
        }
        self
    }

    fn replace(&mut self, old: RuleArgument, new: RuleArgument) {
        for argument in self.body.iter_mut().chain(&mut self.head).flat_map(RuleAtom::arguments_mut) {
            if *argument == old {
                *argument = new;
            }
        }
    }

    /// Turns a value that nothing else is compared with into a class, which also holds where the value is only known
    /// to exist.
    pub(super) fn with_values_rolled_up(mut self, is_known: impl Fn(Id) -> bool) -> Self {
        let mut rolled_up = Vec::new();
        for position in 0..self.body.len() {
            let RuleAtom::Data(property, subject, value) = self.body[position] else { continue };
            let class = match value {
                RuleArgument::Constant(literal) if is_known(literal) => Class::DataHasValue(property, literal),
                RuleArgument::Variable(_) if self.uses_outside_ranges(value) == 1 => {
                    rolled_up.push(value);
                    Class::DataSome(property, self.range_of(value))
                }
                _ => continue,
            };
            self.body[position] = RuleAtom::Class(class, subject);
        }
        self.body.retain(|atom| !matches!(atom, RuleAtom::Range(_, value) if rolled_up.contains(value)));
        self
    }

    fn uses_outside_ranges(&self, variable: RuleArgument) -> usize {
        let atoms = self.body.iter().filter(|atom| !matches!(atom, RuleAtom::Range(..))).chain(&self.head);
        atoms.flat_map(RuleAtom::arguments).filter(|&argument| argument == variable).count()
    }

    fn range_of(&self, variable: RuleArgument) -> DataRange {
        let mut ranges = Vec::new();
        for atom in &self.body {
            if let RuleAtom::Range(range, value) = atom
                && *value == variable
            {
                ranges.push(range.clone());
            }
        }
        if ranges.len() > 1 { DataRange::And(ranges) } else { ranges.pop().unwrap_or(DataRange::Datatype(Id::LITERAL)) }
    }
}
