//! A change in a form that can be made to any copy of a knowledge base, stored, and inverted.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::{KnowledgeBase, Plan};
use crate::error::Result;
use crate::plan::Change;
use crate::planner::next_version;
use crate::rdfs::Advance;
use crate::store::{Edit, Triple};

#[derive(Debug, Default)]
pub(crate) struct Transition {
    pub(crate) edit: Edit,
    /// The change to the set of facts that mat1b and mat3b hold to be implied rather than explicit.
    pub(crate) implied: Change,
    /// These only save work.
    advances: Vec<Advance>,
}

impl Transition {
    pub(crate) fn new(edit: Edit, implied: Change) -> Self {
        Self { edit, implied, advances: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.edit.remove.len() + self.edit.add.len() + self.implied.remove.len() + self.implied.add.len()
    }

    pub(crate) fn inverse(&self) -> Self {
        Self::new(self.edit.inverse(), self.implied.clone().inverse())
    }

    pub(crate) fn change_implied(&self, implied: &mut FxHashSet<Triple>) {
        for fact in &self.implied.remove {
            implied.remove(fact);
        }
        implied.extend(&self.implied.add);
    }
}

impl KnowledgeBase {
    /// What [`apply`](Self::apply) would do. It fails as that does.
    pub(crate) fn transition_of(&self, plan: &Plan) -> Result<Transition> {
        let edit = self.edit_of(plan)?;
        let advances = plan.recipe.advances.clone();
        let before = self.inner.rdfs.get().map(|state| Arc::clone(&state.implicit)).unwrap_or_default();
        let all_explicit = || before.iter().map(|&fact| (fact, false)).collect();
        let mut after = if advances.is_empty() && !edit.is_empty() { all_explicit() } else { FxHashMap::default() };
        for advance in &advances {
            match &advance.implicit {
                Some(changes) => after.extend(changes),
                None => after = all_explicit(),
            }
        }
        let mut implied = Change::default();
        for (fact, is_implied) in after.into_iter().filter(|(fact, is_implied)| before.contains(fact) != *is_implied) {
            if is_implied { &mut implied.add } else { &mut implied.remove }.push(fact);
        }
        Ok(Transition { edit, implied, advances })
    }

    /// Takes a transition that was made for the state that this copy is in.
    pub(crate) fn take_transition(&mut self, transition: &Transition) {
        let mut implied =
            self.inner.rdfs.get_mut().map(|state| std::mem::take(&mut state.implicit)).unwrap_or_default();
        self.inner.apply_advancing(transition.edit.clone(), &transition.advances);
        if !transition.implied.is_empty() {
            transition.change_implied(Arc::make_mut(&mut implied));
        }
        self.set_implied(implied);
        self.inner.version = next_version();
    }

    pub(super) fn set_implied(&mut self, implied: Arc<FxHashSet<Triple>>) {
        if !implied.is_empty() {
            self.inner.rdfs();
        }
        if let Some(state) = self.inner.rdfs.get_mut() {
            state.implicit = implied;
        }
    }
}
