//! A unary counter over literals, encoded only as far as it is asked about.

use batsat::Lit;

use super::sat::Sat;

pub(super) struct Totalizer {
    inputs: usize,
    /// The literal at `k` is forced when more than `k` inputs hold.
    exceeds: Vec<Lit>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub(super) fn new(inputs: &[Lit]) -> Self {
        if inputs.len() <= 1 {
            return Self { inputs: inputs.len(), exceeds: inputs.to_vec(), halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        Self { inputs: inputs.len(), exceeds: Vec::new(), halves: Some(Box::new([Self::new(left), Self::new(right)])) }
    }

    /// The literal for "more than `count` inputs hold", unless there are not that many.
    pub(super) fn exceeds(&mut self, sat: &mut Sat, count: usize) -> Option<Lit> {
        if let Some([left, right]) = self.halves.as_deref_mut() {
            while self.exceeds.len() <= count.min(self.inputs - 1) {
                let total = self.exceeds.len() + 1;
                let output = sat.fresh();
                left.exceeds(sat, total - 1);
                right.exceeds(sat, total - 1);
                for from_left in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                    let at_least = |half: &Self, count: usize| count.checked_sub(1).map(|below| !half.exceeds[below]);
                    sat.require(
                        at_least(left, from_left).into_iter().chain(at_least(right, total - from_left)).chain([output]),
                    );
                }
                self.exceeds.push(output);
            }
        }
        self.exceeds.get(count).copied()
    }
}
