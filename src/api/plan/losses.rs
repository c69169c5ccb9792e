//! What else stops being entailed with a plan, and what is kept of that.

use std::time::Duration;

use super::Plan;
use super::findings::{Losses, Thoroughness};
use crate::api::choice::Alternative;
use crate::api::fact::Fact;
use crate::api::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::plan::Revision;
use crate::planner::{LossFinder, State};
use crate::stack::on_large_stack;

/// A sample may always take this long, and as long as planning did.
const LEAST_PATIENCE: Duration = Duration::from_secs(1);

impl KnowledgeBase {
    /// Works out what else stops being entailed with a plan of the OWL semantics, anywhere in the knowledge base.
    ///
    /// The plan and its open options then give that as `lost`, display it, and list it in JSON. Settling or reopening
    /// a choice drops it again. Fails with [`Error::Usage`] for a plan of another family of semantics.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE WHERE { :mary :teaches ?course }", &PlanOptions::new(), &Control::new())?;
    /// kb.find_losses(&mut plan, &Control::new())?;
    /// assert_eq!(plan.lost().next().unwrap().to_string(), ":mary a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_losses(&self, plan: &mut Plan, control: &Control) -> Result<()> {
        self.add_losses(plan, Thoroughness::All, control)
    }

    /// The same for a person who waits: the search ends once it has taken a second, and longer than planning did.
    ///
    /// JSON does not list such a sample, and a plan of another family of semantics is left as it is.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE WHERE { :mary :teaches ?course }", &PlanOptions::new(), &Control::new())?;
    /// kb.sample_losses(&mut plan, &Control::new())?;
    /// assert!(plan.to_string().contains(":mary a :Staff"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sample_losses(&self, plan: &mut Plan, control: &Control) -> Result<()> {
        self.add_losses(plan, Thoroughness::Sample, control)
    }

    pub(crate) fn add_losses(&self, plan: &mut Plan, thoroughness: Thoroughness, control: &Control) -> Result<()> {
        if !self.is_current(plan) {
            return Err(Error::Stale);
        }
        self.add_losses_in(self.state(), plan, thoroughness, control)
    }

    /// The plan starts from `state`, which this knowledge base may have left behind.
    pub(crate) fn add_losses_in(
        &self,
        state: State<'_>,
        plan: &mut Plan,
        thoroughness: Thoroughness,
        control: &Control,
    ) -> Result<()> {
        let is_owl = plan.recipe.ontology.is_some();
        if plan.refusal().is_some() || (!is_owl && thoroughness == Thoroughness::Sample) {
            return Ok(());
        }
        if !is_owl {
            return Err(Error::Usage("losses are listed for the OWL semantics, and this plan is of another".into()));
        }
        let choices = plan.open_choices().map(|choice| choice.inner.clone()).collect();
        let deleted = plan.revision.deleted.clone();
        let revision = Revision { shared: plan.change(), choices, deleted, ..Revision::default() };
        // A plan that ran out of time has used up what its caller would wait.
        let earned = if plan.unproven().is_some() { Duration::ZERO } else { plan.planning_time };
        let patience = (thoroughness == Thoroughness::Sample).then(|| earned.max(LEAST_PATIENCE));
        let finder = LossFinder { state, recipe: &plan.recipe, revision: &revision, patience, control };
        let mut is_relative = false;
        let list_repair = |control: &Control| {
            is_relative = true;
            match &plan.with_open_ties {
                Some(options) => Ok(self.plan_repair(options, control)?.revision),
                None => Ok(plan.revision.clone()),
            }
        };
        let table = on_large_stack(|| finder.find(list_repair))?;
        let mut of_open = table.options.into_iter();
        let of_options = plan.picks.iter().map(|pick| if pick.is_none() { of_open.next() } else { None });
        plan.losses = Some(Losses {
            facts: table.shared,
            of_options: of_options.map(Option::unwrap_or_default).collect(),
            is_complete: table.is_complete,
            thoroughness,
            is_relative,
            is_of_part: false,
        });
        Ok(())
    }
}

impl Plan {
    /// The other facts that every remaining outcome no longer entails, the most telling first.
    ///
    /// It is empty until [`KnowledgeBase::find_losses`] or [`KnowledgeBase::sample_losses`] has looked.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :GrantHolder }", &PlanOptions::new(), &Control::new())?;
    /// kb.find_losses(&mut plan, &Control::new())?;
    /// assert_eq!(plan.lost().next().unwrap().to_string(), ":mary a :Investigator");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lost(&self) -> impl ExactSizeIterator<Item = Fact<'_>> {
        self.names().facts(self.losses.as_ref().map_or(&[], |losses| &losses.facts))
    }

    /// Whether the losses were looked for, and the search came to its end.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :GrantHolder }", &PlanOptions::new(), &Control::new())?;
    /// assert!(!plan.knows_all_losses());
    /// kb.find_losses(&mut plan, &Control::new())?;
    /// assert!(plan.knows_all_losses());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn knows_all_losses(&self) -> bool {
        self.losses.as_ref().is_some_and(|losses| losses.is_complete)
    }

    /// The facts that every remaining outcome keeps under [`PlanOptions::keep_implied`](crate::PlanOptions::keep_implied).
    /// Some are [added](Self::added), and the rest follow from those.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let options = PlanOptions::new().keep_implied(true);
    /// let plan = kb.plan("DELETE WHERE { :mary :teaches ?course }", &options, &Control::new())?;
    /// assert_eq!(plan.kept().next().unwrap().to_string(), ":mary a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kept(&self) -> impl Iterator<Item = Fact<'_>> {
        self.settled(&self.revision.kept, |option| &option.kept)
    }
}

impl<'a> Alternative<'a> {
    /// The facts that are lost with it where another option would keep them, once the plan's losses were looked for.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let options = PlanOptions::new().semantics(Semantics::All);
    /// let mut plan = kb.plan("INSERT DATA { :mary a :Retired }", &options, &Control::new())?;
    /// kb.find_losses(&mut plan, &Control::new())?;
    /// let option = plan.choices().next().unwrap().options().last().unwrap();
    /// assert_eq!(option.lost().next().unwrap().to_string(), ":mary a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lost(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(self.lost)
    }

    /// The implied facts that it keeps, beyond [those of every outcome](Plan::kept).
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let options = PlanOptions::new().keep_implied(true);
    /// let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &options, &Control::new())?;
    /// assert!(plan.choices().flat_map(|choice| choice.options()).all(|option| option.kept().len() == 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kept(&self) -> impl ExactSizeIterator<Item = Fact<'a>> + use<'a> {
        self.names.facts(&self.inner.kept)
    }
}
