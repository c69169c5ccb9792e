//! The circumstances that decide what a dialogue may say and offer.

use crate::api::{KnowledgeBase, Plan, Thoroughness};
use crate::control::Control;
use crate::error::Result;

/// What a plan is made for.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Occasion<'a> {
    pub(in crate::cli) base: &'a KnowledgeBase,
    /// The plan is carried out once it is settled.
    pub(in crate::cli) writes: bool,
    /// It is one of several requests, so `--choose` cannot repeat the answers.
    pub(in crate::cli) is_in_batch: bool,
    /// The knowledge base is a part of a store, so more may follow from an assertion than it shows.
    pub(in crate::cli) is_partial: bool,
}

impl<'a> Occasion<'a> {
    pub(in crate::cli) fn new(base: &'a KnowledgeBase, writes: bool) -> Self {
        Self { base, writes, is_in_batch: false, is_partial: false }
    }

    pub(in crate::cli) fn add_losses(
        &self,
        plan: &mut Plan,
        thoroughness: Thoroughness,
        control: &Control,
    ) -> Result<()> {
        self.base.add_losses(plan, thoroughness, control)?;
        if let Some(losses) = &mut plan.losses {
            losses.is_of_part = self.is_partial;
        }
        Ok(())
    }
}
