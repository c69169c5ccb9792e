//! The individuals that are entailed to be the same.

use rustc_hash::FxHashSet;

use super::state::{Answer, Scope};
use crate::facts::Id;
use crate::sets::sorted;

impl Scope<'_> {
    /// Hands over sorted groups of equal individuals, among them each that rests on more than `owl:sameAs`.
    ///
    /// Where the rule engine has a bound, this costs no more than the merges in it.
    pub fn equals(&mut self, mut found: impl FnMut(Vec<Id>)) -> Answer<()> {
        let candidates = match &self.layer {
            Some(layer) if !layer.has_derived_classes() => return Ok(()),
            Some(layer) => sorted(layer.merged()),
            None => sorted(self.individuals()?),
        };
        let mut seen = FxHashSet::default();
        for individual in candidates {
            if seen.contains(&individual) {
                continue;
            }
            let group = match &self.layer {
                Some(layer) if layer.is_exact() => sorted(layer.class(&individual).iter().copied()),
                _ => self.same_as(individual)?,
            };
            if group.len() > 1 {
                seen.extend(group.iter().copied());
                found(group);
            }
        }
        Ok(())
    }
}
