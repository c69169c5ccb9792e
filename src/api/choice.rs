//! Views of the parts of a plan.

use std::fmt;

use super::fact::{Fact, Names};
use crate::plan::{self, Cause};

/// Equally good ways to carry out one part of a request. Parts that do not interact are separate choices.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) inner: &'a plan::Choice,
    pub(crate) position: usize,
    pub(crate) pick: Option<usize>,
}

impl<'a> Choice<'a> {
    /// Its number in the plan, from 1.
    pub fn number(&self) -> usize {
        self.position + 1
    }

    /// The options that are listed, those that remove less first.
    pub fn options(&self) -> impl ExactSizeIterator<Item = Alternative<'a>> + use<'a> {
        let names = self.names;
        self.inner.options.iter().enumerate().map(move |(position, inner)| Alternative { names, inner, position })
    }

    /// Whether every option is listed; see [`PlanOptions::limit`](crate::PlanOptions::limit).
    pub fn is_complete(&self) -> bool {
        self.inner.complete
    }

    /// The number of the option that was chosen.
    pub fn chosen(&self) -> Option<usize> {
        self.pick.map(|position| position + 1)
    }
}

/// One option of a [`Choice`]. Its lists hold what it does beyond the shared change.
#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    names: Names<'a>,
    inner: &'a plan::Alternative,
    position: usize,
}

impl<'a> Alternative<'a> {
    /// Its number in the choice, from 1.
    pub fn number(&self) -> usize {
        self.position + 1
    }

    /// What it removes.
    pub fn removed(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.change.remove)
    }

    /// What it adds.
    pub fn added(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.change.add)
    }

    /// The facts to delete that stay entailed with it.
    pub fn still_entailed(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.unmet.still_entailed)
    }

    /// The facts to insert that do not take effect with it.
    pub fn not_inserted(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.unmet.not_inserted)
    }
}

/// What sort of [`Reason`] it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReasonKind {
    /// With the schema, the assertions entail a fact that is to be deleted.
    Entails,
    /// With the schema, the assertions are inconsistent.
    Conflict,
    /// A rule makes the one assertion go or come, because another fact does.
    SideEffect,
}

/// Why some assertions cannot all stay, or why one is added unasked.
#[derive(Clone, Copy)]
pub struct Reason<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) cause: &'a Cause,
}

impl<'a> Reason<'a> {
    /// What sort of reason it is.
    pub fn kind(&self) -> ReasonKind {
        match self.cause {
            Cause::Entails { .. } => ReasonKind::Entails,
            Cause::Conflict { .. } => ReasonKind::Conflict,
            Cause::SideEffect { .. } => ReasonKind::SideEffect,
        }
    }

    /// The assertions that it accounts for.
    pub fn assertions(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(self.cause.assertions())
    }

    /// The fact that is entailed, or that causes the side effect.
    pub fn fact(&self) -> Option<Fact<'a>> {
        self.cause.fact().map(|fact| self.names.fact(fact))
    }

    /// The rule behind a side effect.
    pub fn rule(&self) -> Option<&'a str> {
        if let Cause::SideEffect { rule, .. } = self.cause { Some(rule) } else { None }
    }
}

impl fmt::Debug for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.options()).finish()
    }
}

impl fmt::Debug for Alternative<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let removed: Vec<_> = self.removed().collect();
        let added: Vec<_> = self.added().collect();
        f.debug_struct("Alternative").field("removed", &removed).field("added", &added).finish_non_exhaustive()
    }
}

impl fmt::Debug for Reason<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let assertions: Vec<_> = self.assertions().collect();
        f.debug_tuple("Reason").field(&self.kind()).field(&assertions).field(&self.fact()).finish()
    }
}
