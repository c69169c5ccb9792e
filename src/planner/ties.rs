//! A tie in an operation that is not the last: the rest of the request runs on each of its outcomes.

use super::sequence::{Engine, Filling, Method};
use crate::error::{Error, Result};
use crate::plan::{Change, Choice, MAX_OUTCOMES, Revision, merge_branches, outcomes};
use crate::revise::Criterion;
use crate::sparql::{Filled, PatternFeatures};
use crate::store::Triple;

/// Up to this many outcomes, following each costs no more than showing that they do not matter.
const FEW_OUTCOMES: usize = 4;

impl Engine<'_> {
    /// The net revision of an open tie followed by the operations from `next` on.
    pub(super) fn run_after_tie(&mut self, tie: Vec<Choice>, next: usize) -> Result<Revision> {
        let mark = self.workspace.mark();
        let outcomes = outcomes(&tie).filter(|outcomes| outcomes.len() <= self.budget);
        if outcomes.as_ref().is_none_or(|outcomes| outcomes.len() > FEW_OUTCOMES) {
            if let Some(revision) = self.run_unaffected(tie, next)? {
                return Ok(revision.into_net());
            }
            self.workspace.roll_back(mark);
        }
        let outcomes = outcomes.ok_or_else(|| too_many(next))?;
        self.budget -= outcomes.len();
        let mut branches = Vec::new();
        let mut refusals = Vec::new();
        for outcome in outcomes {
            self.workspace.apply(&outcome.change);
            let rest = self.run_from(next)?;
            self.workspace.roll_back(mark);
            if let Some(refusal) = rest.refusal {
                refusals.push(refusal);
                continue;
            }
            let mut branch =
                Revision { shared: outcome.change, unmet: outcome.unmet, kept: outcome.kept, ..Revision::default() };
            branch.append(rest);
            branches.push(branch.into_net());
        }
        if branches.is_empty() {
            return Ok(Revision { refusal: refusals.into_iter().next(), ..Revision::default() });
        }
        let mut merged = merge_branches(branches).ok_or_else(|| too_many(next))?;
        if let Some(refusal) = refusals.first() {
            let message = format!(
                "{} of its outcomes are not offered, because the request is then refused: {}",
                refusals.len(),
                refusal.message
            );
            merged.warnings.push(self.remarks(next - 1).about(&message));
        }
        Ok(merged)
    }

    /// Keeps the choices as they are, if it can be shown that no later operation depends on them.
    ///
    /// Every outcome lies between the state that has none of the disputed triples and the one that has them all.
    /// Entailment is monotone, so the candidate changes of any outcome lie between those of these two. When both
    /// have the same best changes, so has each outcome.
    fn run_unaffected(&mut self, mut tie: Vec<Choice>, next: usize) -> Result<Option<Revision>> {
        let Method::Owl(owl) = self.method else { return Ok(None) };
        let mut criteria = owl.selection.iter().flat_map(|it| it.delete.iter().chain(&it.insert));
        // What is kept depends on all that is entailed, and not just on the candidate changes.
        if owl.options.keep_implied || criteria.any(|&criterion| criterion == Criterion::Meet) {
            return Ok(None);
        }
        let mut total = Revision::default();
        let mut disputed = Change::default();
        for position in next..self.request.operations.len() {
            let features = PatternFeatures::of_operation(self.operation(position));
            if features.is_non_monotone || tie.iter().any(|choice| !choice.complete) {
                return Ok(None);
            }
            let mut newly = Change::default();
            for choice in &tie {
                newly.append(&choice.disputed());
            }
            disputed.add.extend(newly.triples());
            self.workspace.apply(&Change { remove: newly.remove, add: Vec::new() });
            total.choices.append(&mut tie);

            let Some(mut step) = self.step_between(position, features, &disputed)? else { return Ok(None) };
            self.workspace.apply(&step.shared);
            tie = std::mem::take(&mut step.choices);
            total.append(step);
        }
        total.choices.append(&mut tie);
        Ok(Some(total))
    }

    /// The revision of one operation, if it is the same without the disputed triples and with them.
    fn step_between(
        &mut self,
        position: usize,
        features: PatternFeatures,
        disputed: &Change,
    ) -> Result<Option<Revision>> {
        let Filling::Filled(filled) = self.fill(position)? else { return Ok(None) };
        let mut lower = self.revise(position, &filled)?;
        let mark = self.workspace.mark();
        self.workspace.apply(disputed);
        let Filling::Filled(refilled) = self.fill(position)? else { return Ok(None) };
        let mut upper = self.revise(position, &filled)?;
        let (delete, insert) = requested(&filled);
        // With both templates, the choice of a deletion and of a repair interact, unless nothing has to be chosen.
        let is_forced =
            upper.choices.is_empty() && upper.shared.remove.iter().all(|it| delete.binary_search(it).is_ok());
        self.spell_out(&mut upper)?;
        self.workspace.roll_back(mark);
        self.spell_out(&mut lower)?;
        let is_same = (delete.is_empty() || insert.is_empty() || is_forced)
            && (!features.reads_facts || requested(&refilled) == (delete, insert))
            && [&lower, &upper].iter().all(|it| is_clean(it))
            && canonical(&lower) == canonical(&upper);
        Ok(is_same.then_some(lower))
    }
}

fn too_many(operation: usize) -> Error {
    Error::Limit(format!(
        "operation {operation} ends in a tie that later operations may depend on, and there are more than \
         {MAX_OUTCOMES} outcomes to follow. Settle ties as they arise with --ties first or --ties meet, or run the \
         operations as separate requests."
    ))
}

fn requested(filled: &Filled) -> (Vec<Triple>, Vec<Triple>) {
    let mut both = Change { remove: filled.deleted(), add: filled.inserted() };
    both.sort();
    (both.remove, both.add)
}

/// Everything asked for takes effect, and every best outcome is known.
fn is_clean(revision: &Revision) -> bool {
    let is_met = |choice: &Choice| choice.complete && choice.options.iter().all(|option| option.unmet.is_empty());
    revision.refusal.is_none()
        && revision.unproven.is_none()
        && revision.unmet.is_empty()
        && revision.choices.iter().all(is_met)
}

fn canonical(revision: &Revision) -> (Change, Vec<Vec<Change>>) {
    let mut shared = revision.shared.clone();
    shared.sort();
    let mut choices: Vec<_> = revision.choices.iter().map(Choice::sorted_changes).collect();
    choices.sort();
    (shared, choices)
}
