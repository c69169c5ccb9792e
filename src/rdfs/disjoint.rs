//! Unsafe solutions: those whose insertions contradict the insertions of some solution.

use rustc_hash::FxHashSet;

use super::rules::Rules;
use super::store::UpdateTarget;
use crate::error::Result;
use crate::sparql::Filled;
use crate::store::Triple;

/// The facts to delete and to insert, each once.
#[derive(Debug, Default)]
pub(super) struct Requested {
    pub(super) delete: Vec<Triple>,
    pub(super) insert: Vec<Triple>,
    pub(super) warning: Option<String>,
}

impl Requested {
    pub(super) fn all(filled: &Filled) -> Self {
        Self { delete: filled.deleted(), insert: filled.inserted(), warning: None }
    }

    /// What the safe solutions ask for, with a warning about the others.
    pub(super) fn safe(store: &UpdateTarget<'_>, rules: Rules<'_>, filled: &Filled) -> Result<Self> {
        let mut contested = FxHashSet::default();
        store.visit_each(&filled.insert, |&fact| {
            contested.extend(rules.effects(fact).filter(|&effect| rules.opposed(effect).next().is_some()));
        })?;
        let clash = |fact| Some((fact, rules.opposed(fact).find(|other| contested.contains(other))?));
        let mut safe = Self::default();
        let mut dropped = 0;
        let mut example = None;
        store.visit_each(filled.solutions(), |(delete, insert)| {
            if let Some(found) = insert.iter().flat_map(|&fact| rules.effects(fact)).find_map(clash) {
                dropped += 1;
                example.get_or_insert(found);
            } else {
                safe.delete.extend(delete);
                safe.insert.extend(insert);
            }
        })?;
        for facts in [&mut safe.delete, &mut safe.insert] {
            facts.sort_unstable();
            facts.dedup();
        }
        safe.warning = example.map(|(fact, other)| {
let fact = store.show(fact);
let other = store.show(other);
let plural = if dropped == 1 { "" } else { "s" };
            format!("dropped {dropped} unsafe solution{plural}: the insertions imply both {fact} and {other}, and these classes are disjoint")
        });
        Ok(safe)
    }
}
