//! What a request would do, and the choices that are left to the caller.

mod effects;
mod findings;
mod losses;
mod schema;
mod settling;

pub(crate) use findings::Thoroughness;

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use self::findings::Losses;
use super::choice::{Choice, Reason};
use super::fact::{Fact, Names};
use super::knowledge_base::KnowledgeBase;
use crate::plan::{self, Change, Revision, put_in_order};
use crate::planner::{PlanOptions, Recipe};
use crate::store::{Edit, Prefixes, Terms, Triple};

/// Whether a plan can be applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has one outcome.
    Ready,
    /// It has choices that are not settled.
    Tie,
    /// The request cannot be carried out; see [`Plan::refusal`].
    Refused,
    /// Time ran out with a valid change that may not be the best; see [`Plan::accept_best`].
    Unproven,
}

/// The net change that a request would make to a knowledge base.
///
/// An outcome is the shared change plus one option of each [choice](Self::choices). A plan displays as a diff, with
/// long lists summarised; the alternate form `{:#}` lists everything.
#[derive(Clone)]
pub struct Plan {
    pub(crate) version: u64,
    pub(crate) revision: Revision,
    /// The change of a plain update, which is in quads.
    pub(crate) quads: Edit,
    pub(crate) recipe: Recipe,
    pub(crate) limit: usize,
    /// Set once they were looked for, until a choice is settled or reopened.
    pub(crate) losses: Option<Losses>,
    pub(super) planning_time: Duration,
    /// For a repair that does not show the options that it was chosen from: how to plan those.
    pub(super) with_open_ties: Option<Box<PlanOptions>>,
    terms: Arc<Terms>,
    prefixes: Prefixes,
    /// For each choice, the position of the option taken.
    picks: Vec<Option<usize>>,
    is_accepted: bool,
    /// For each assertion, the position of its first cause.
    cause_of: OnceLock<FxHashMap<Triple, usize>>,
}

impl Plan {
    pub(crate) fn new(
        base: &KnowledgeBase,
        prefixes: &Prefixes,
        mut revision: Revision,
        mut recipe: Recipe,
        limit: usize,
    ) -> Self {
        recipe.standing.splice(..0, base.inner.warnings.iter().cloned());
        let warnings: Vec<_> = recipe.standing.iter().cloned().chain(std::mem::take(&mut revision.warnings)).collect();
        put_in_order(&base.inner.terms, &mut revision.choices, limit);
        let mut plan = Self {
            version: base.inner.version,
            picks: vec![None; revision.choices.len()],
            revision,
            quads: Edit::default(),
            recipe,
            limit,
            losses: None,
            planning_time: Duration::ZERO,
            with_open_ties: None,
            terms: Arc::clone(&base.inner.terms),
            prefixes: prefixes.clone(),
            is_accepted: false,
            cause_of: OnceLock::new(),
        };
        plan.warn(warnings);
        plan
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        let mut seen: FxHashSet<_> = self.revision.warnings.iter().cloned().collect();
        self.revision.warnings.extend(warnings.into_iter().filter(|warning| seen.insert(warning.clone())));
    }

    /// Whether it can be applied, and if not, what stands in the way.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.status(), Status::Tie);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn status(&self) -> Status {
        if self.revision.refusal.is_some() {
            Status::Refused
        } else if self.revision.unproven.is_some() && !self.is_accepted {
            Status::Unproven
        } else if self.picks.contains(&None) {
            Status::Tie
        } else {
            Status::Ready
        }
    }

    /// Why the request is refused: a fixed word such as `inconsistent`, and a message for people.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let options = PlanOptions::new().protect("?x :teaches ?y");
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &options, &Control::new())?;
    /// assert_eq!(plan.refusal().unwrap().0, "protected");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refusal(&self) -> Option<(&str, &str)> {
        self.revision.refusal.as_ref().map(|refusal| (refusal.kind.word(), refusal.message.as_str()))
    }

    /// Things that the caller may not have intended or expected.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("INSERT DATA { :mary a :Staf }", &PlanOptions::new(), &Control::new())?;
    /// assert!(plan.warnings().iter().any(|warning| warning.contains("did you mean :Staff?")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.revision.warnings
    }

    /// If time ran out: the assertions that this change removes or leaves out, and a number that none can go below.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// if let Some((removals, bound)) = plan.unproven() {
    ///     println!("{removals} removals, where {bound} might do");
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unproven(&self) -> Option<(usize, usize)> {
        self.revision.unproven.map(|unproven| (unproven.removals, unproven.lower_bound))
    }

    /// Allows applying a change that is valid but not proven to be the best.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// plan.accept_best();
    /// kb.apply(&plan)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn accept_best(&mut self) {
        self.is_accepted = true;
    }

    /// Why assertions are removed, left out or added unasked, in the shared change and in the options.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.reasons().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reasons(&self) -> impl ExactSizeIterator<Item = Reason<'_>> {
        self.revision.causes.iter().map(|cause| Reason { names: self.names(), cause })
    }

    /// One of the reasons that accounts for a fact of this plan.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert!(plan.removed().all(|fact| plan.reason_for(fact).is_some()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reason_for(&self, fact: Fact<'_>) -> Option<Reason<'_>> {
        let cause_of = self.cause_of.get_or_init(|| {
            let causes = self.revision.causes.iter().enumerate().rev();
            causes.flat_map(|(at, cause)| cause.assertions().iter().map(move |&triple| (triple, at))).collect()
        });
        Some(Reason { names: self.names(), cause: &self.revision.causes[*cause_of.get(&fact.triple())?] })
    }

    pub(crate) fn names(&self) -> Names<'_> {
        Names {
            terms: &self.terms,
            prefixes: &self.prefixes,
            schema: Some(&self.recipe.schema),
            complex: Some(&self.recipe.complex),
        }
    }

    pub(crate) fn open_choices(&self) -> impl Iterator<Item = Choice<'_>> {
        self.choices().filter(|choice| choice.chosen().is_none())
    }

    /// The shared change and the options taken.
    pub(crate) fn change(&self) -> Change {
        let mut change = self.revision.shared.clone();
        for option in self.taken() {
            change.append(&option.change);
        }
        change
    }

    /// Names the request in the warnings that are about it rather than about the knowledge base.
    #[cfg(feature = "cli")]
    pub(crate) fn attribute_warnings(&mut self, request: &str) {
        for warning in self.revision.warnings.iter_mut().filter(|warning| !self.recipe.standing.contains(warning)) {
            *warning = format!("{request}: {warning}");
        }
    }

    /// Folds in a plan that was applied after this one, so that this one reports their net change.
    #[cfg(feature = "cli")]
    pub(crate) fn absorb(&mut self, mut later: Self) {
        let taken: Vec<_> = later.taken().cloned().collect();
        for option in taken {
            later.revision.shared.append(&option.change);
            later.revision.unmet.append(&option.unmet);
            later.revision.kept.extend(option.kept);
        }
        later.revision.choices.clear();
        self.revision.append(later.revision);
        self.quads.remove.extend(later.quads.remove);
        self.quads.add.extend(later.quads.add);
        self.recipe.absorb(later.recipe);
        self.planning_time += later.planning_time;
        self.is_accepted |= later.is_accepted;
    }

    /// Ends a series of calls to `absorb`.
    #[cfg(feature = "cli")]
    pub(crate) fn into_net(mut self) -> Self {
        plan::cancel_out(&mut self.quads.remove, &mut self.quads.add);
        self.revision = self.revision.into_net();
        let warnings = std::mem::take(&mut self.revision.warnings);
        self.warn(warnings);
        self
    }

    fn taken(&self) -> impl Iterator<Item = &plan::Alternative> {
        self.revision.choices.iter().zip(&self.picks).filter_map(|(choice, pick)| choice.options.get((*pick)?))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("status", &self.status())
            .field("choices", &self.picks.len())
            .finish_non_exhaustive()
    }
}
