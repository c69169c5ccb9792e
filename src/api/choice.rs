//! Views of the parts of a plan.

use std::fmt;

use super::fact::{Fact, Names};
use crate::plan::{self, Cause};
use crate::store::Triple;

/// Equally good ways to carry out one part of a request. Parts that do not interact are separate choices.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) inner: &'a plan::Choice,
    pub(crate) position: usize,
    pub(crate) pick: Option<usize>,
    /// The losses of each option, if they are known.
    pub(crate) lost: &'a [Vec<Triple>],
}

impl<'a> Choice<'a> {
    /// Its number in the plan, from 1.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let choice = plan.choices().next().unwrap();
    /// assert_eq!(choice.number(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn number(&self) -> usize {
        self.position + 1
    }

    /// The options that are listed, those that remove less first.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let choice = plan.choices().next().unwrap();
    /// assert_eq!(choice.options().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn options(&self) -> impl ExactSizeIterator<Item = Alternative<'a>> + use<'a> {
        let Self { names, lost, .. } = *self;
        self.inner.options.iter().enumerate().map(move |(position, inner)| {
            let lost = lost.get(position).map_or(&[][..], Vec::as_slice);
            Alternative { names, inner, position, lost }
        })
    }

    /// Whether every option is listed; see [`PlanOptions::limit`](crate::PlanOptions::limit).
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let choice = plan.choices().next().unwrap();
    /// assert!(choice.is_complete());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_complete(&self) -> bool {
        self.inner.complete
    }

    /// The number of the option that was chosen.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// plan.choose(1, 2)?;
    /// assert_eq!(plan.choices().next().unwrap().chosen(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn chosen(&self) -> Option<usize> {
        self.pick.map(|position| position + 1)
    }
}

/// One option of a [`Choice`]. Its lists hold what it does beyond the shared change.
#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    pub(super) names: Names<'a>,
    pub(super) inner: &'a plan::Alternative,
    position: usize,
    pub(super) lost: &'a [Triple],
}

impl<'a> Alternative<'a> {
    /// Its number in the choice, from 1.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().next().unwrap();
    /// assert_eq!(option.number(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn number(&self) -> usize {
        self.position + 1
    }

    /// What it removes.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().next().unwrap();
    /// assert_eq!(option.removed().next().unwrap().to_string(), ":mary a :GrantHolder");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn removed(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.change.remove)
    }

    /// What it adds.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().next().unwrap();
    /// assert_eq!(option.added().len(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn added(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.change.add)
    }

    /// The facts to delete that stay entailed with it.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().next().unwrap();
    /// assert_eq!(option.still_entailed().len(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn still_entailed(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.unmet.still_entailed)
    }

    /// The facts to insert that do not take effect with it.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().next().unwrap();
    /// assert_eq!(option.not_inserted().len(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let reason = plan.reasons().next().unwrap();
    /// assert_eq!(reason.kind(), ReasonKind::Entails);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> ReasonKind {
        match self.cause {
            Cause::Entails { .. } => ReasonKind::Entails,
            Cause::Conflict { .. } => ReasonKind::Conflict,
            Cause::SideEffect { .. } => ReasonKind::SideEffect,
        }
    }

    /// The assertions that it accounts for.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let reason = plan.reasons().next().unwrap();
    /// assert!(reason.assertions().all(|fact| fact.to_string().starts_with(":mary :teaches")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn assertions(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(self.cause.assertions())
    }

    /// The fact that is entailed, or that causes the side effect.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let reason = plan.reasons().next().unwrap();
    /// assert_eq!(reason.fact().unwrap().to_string(), ":mary a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fact(&self) -> Option<Fact<'a>> {
        self.cause.fact().map(|fact| self.names.fact(fact))
    }

    /// The rule behind a side effect.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let reason = plan.reasons().next().unwrap();
    /// assert_eq!(reason.rule(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
