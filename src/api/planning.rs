//! Making plans, and applying them.

use std::time::Instant;

use super::input::Sparql;
use super::knowledge_base::KnowledgeBase;
use super::plan::{Plan, Status};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::plan::Revision;
use crate::planner::{
    Engine, Method, Owl, PlanOptions, Protection, Recipe, Semantics, Ties, plan_plain, unknown_in_request,
};
use crate::sparql::Request;
use crate::stack::on_large_stack;
use crate::store::Edit;

impl KnowledgeBase {
    /// Works out what a SPARQL Update request would do. A tie or a refusal is a plan too; see [`Plan::status`].
    ///
    /// The operations run in order, each on the result of the one before, and the request is all or nothing.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.status(), Status::Ready);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan(&self, update: impl Into<Sparql>, options: &PlanOptions, control: &Control) -> Result<Plan> {
        let update = update.into();
        on_large_stack(|| self.plan_parsed(&self.inner.namebook().request(update.text())?, options, control))
    }

    pub(crate) fn plan_parsed(&self, request: &Request, options: &PlanOptions, control: &Control) -> Result<Plan> {
        let start = Instant::now();
        let mut plan = self.plan_request(request, options, true, control)?;
        plan.planning_time = start.elapsed();
        plan.warn(unknown_in_request(self.state(), request));
        if plan.status() == Status::Ready && plan.changes_nothing() {
            plan.warn(["the update changes nothing".to_owned()]);
        }
        Ok(plan)
    }

    /// See [`Engine::plan`] for `counts_preparation`.
    pub(super) fn plan_request(
        &self,
        request: &Request,
        options: &PlanOptions,
        counts_preparation: bool,
        control: &Control,
    ) -> Result<Plan> {
        let semantics = options.semantics.unwrap_or_default();
        options.check_revision_of_update(semantics)?;
        let selection = options.selection(semantics)?;
        let listing = options.listing()?;
        let prefixes = &request.prefixes;
        let protection = Protection::new(&self.inner, prefixes, &options.protect)?;
        let new_plan = |revision, mut recipe: Recipe| {
            recipe.standing.extend_from_slice(&protection.warnings);
            Plan::new(self, prefixes, revision, recipe, options.limit.max(1))
        };
        let method = match semantics {
            Semantics::Plain => {
                let (quads, warnings) = plan_plain(&self.inner, request, options, control)?;
                if let Some(refusal) = protection.refuse(quads.remove.iter().map(|quad| quad.triple)) {
                    return Ok(new_plan(refusal, Recipe::default()));
                }
                let mut plan = new_plan(Revision { warnings, ..Revision::default() }, Recipe::default());
                plan.quads = quads;
                return Ok(plan);
            }
            Semantics::Constraints => Method::Constraints,
            _ => match semantics.rdfs() {
                Some(semantics) => Method::Rdfs(semantics),
                None => Method::Owl(Owl::new(&self.inner, selection, options, prefixes, &protection, control)?),
            },
        };
        let engine = Engine::new(&self.inner, request, &method, &protection, listing, options.entailment, control);
        let (revision, recipe) = engine.plan(counts_preparation)?;
        Ok(new_plan(revision, recipe))
    }

    /// Works out which assertions to remove so that the knowledge base becomes consistent.
    ///
    /// The candidates are compared by the criteria for deletions, by default [`Semantics::Maxichoice`].
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// let plan = kb.plan_repair(&PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.removed().next().unwrap().to_string(), ":mary a :Retired");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan_repair(&self, options: &PlanOptions, control: &Control) -> Result<Plan> {
        let semantics = options.semantics.unwrap_or(Semantics::Maxichoice);
        let Some(selection) = options.selection(semantics)? else {
            return Err(Error::Usage(format!("a repair needs one of the OWL semantics that choose, not {semantics}")));
        };
        if options.entailment.is_some() {
            return Err(Error::Usage("a repair has no WHERE clause, so it takes no entailment".into()));
        }
        if options.insert.is_some() || options.insert_priority.is_some() {
            return Err(Error::Usage("a repair inserts nothing; give its criteria with --delete".into()));
        }
        let start = Instant::now();
        on_large_stack(|| {
            let protection = Protection::new(&self.inner, &self.inner.prefixes, &options.protect)?;
            let owl = Owl::new(&self.inner, Some(selection), options, &self.inner.prefixes, &protection, control)?;
            let (revision, recipe) = owl.repair(self.state(), options.listing()?)?;
            let mut plan = Plan::new(self, &self.inner.prefixes, revision, recipe, options.limit.max(1));
            plan.planning_time = start.elapsed();
            if options.ties != Ties::Fail || options.keep_implied {
                let open = options.clone().ties(Ties::Fail).keep_implied(false).limit(options.limit.max(1));
                plan.with_open_ties = Some(Box::new(open));
            }
            plan.warn(protection.warnings.iter().cloned());
            if plan.status() == Status::Ready && plan.removed().next().is_none() {
                let state = if options.coherent { "consistent and coherent" } else { "consistent" };
                plan.warn([format!("the knowledge base is {state}, so there is nothing to repair")]);
            }
            Ok(plan)
        })
    }

    /// Changes the knowledge base in memory. No file is touched until it is [saved](Self::save).
    ///
    /// Fails with [`Error::NotReady`] unless the plan is [ready](Status::Ready), and with [`Error::Stale`] if it was
    /// made for another knowledge base or before another change.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// kb.apply(&plan)?;
    /// assert!(!kb.entails(&[":mary a :Staff"], &Control::new())?.entailed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply(&mut self, plan: &Plan) -> Result<()> {
        self.inner.apply_advancing(self.edit_of(plan)?, &plan.recipe.advances);
        Ok(())
    }

    /// The stored quads that [`apply`](Self::apply) would remove, and those that it would add. It fails as that does.
    ///
    /// They include the other triples of a longer assertion or an axiom, and its annotations. So they keep a copy of
    /// the data in step.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/managers.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :ann a :Employee }", &PlanOptions::new(), &Control::new())?;
    /// let (removed, added) = kb.quads_changed_by(&plan)?;
    /// assert_eq!(removed[0].object.to_string(), "<http://example.org/Manager>");
    /// assert!(added.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn quads_changed_by(&self, plan: &Plan) -> Result<(Vec<oxrdf::QuadRef<'_>>, Vec<oxrdf::QuadRef<'_>>)> {
        let edit = self.edit_of(plan)?;
        Ok((self.typed_quads(edit.remove).collect(), self.typed_quads(edit.add).collect()))
    }

    /// Whether the plan was made for this knowledge base as it now stands.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// kb.apply(&plan)?;
    /// assert!(!kb.is_current(&plan));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_current(&self, plan: &Plan) -> bool {
        plan.version == self.inner.version
    }

    /// The exact quads that applying the plan would remove and add.
    pub(crate) fn edit_of(&self, plan: &Plan) -> Result<Edit> {
        if !self.is_current(plan) {
            return Err(Error::Stale);
        }
        let obstacle = match (plan.status(), plan.refusal()) {
            (_, Some((_, message))) => format!("the request is refused: {message}"),
            (Status::Tie, _) => "the plan has a tie that is not settled".into(),
            (Status::Unproven, _) => "the change is not proven to be the best, and was not accepted".into(),
            _ if plan.quads.is_empty() => {
                return Ok(plan.recipe.edit(&self.inner.terms, &self.inner.dataset, plan.change()));
            }
            _ => return Ok(plan.quads.clone()),
        };
        Err(Error::NotReady(obstacle))
    }

    /// A plan that changes nothing.
    pub(crate) fn empty_plan(&self) -> Plan {
        Plan::new(self, &self.inner.prefixes, Revision::default(), Recipe::default(), PlanOptions::DEFAULT_LIMIT)
    }
}
