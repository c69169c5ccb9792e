//! Why facts are entailed.

mod axioms;
mod justification;

use std::ops::ControlFlow;
use std::sync::Arc;

use owlrev_reasoner::model;

pub use self::justification::{ArgumentStep, Explained, Justification};
use super::choice::{Reason, ReasonKind};
use super::fact::{Fact, Names};
use super::knowledge_base::KnowledgeBase;
use super::plan::Plan;
use crate::control::Control;
use crate::entail::{self, Question, Theory};
use crate::error::{Error, Result};
use crate::owl::Meaning;
use crate::plan::Change;
use crate::planner::{State, unknown_in_facts, warnings_of};
use crate::stack::on_large_stack;
use crate::store::{Graph, Triple};

impl KnowledgeBase {
    /// Hands over the justifications of a Turtle triple as they are found; for several, their root justifications.
    ///
    /// A triple may state an axiom. Its justifications are the minimal sets of axioms and assertions that entail it.
    /// Fails with [`Error::Inconsistent`] if the knowledge base is.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let explained = kb.explain(&[":mary a :Staff"], &Control::new(), |justification| {
    ///     println!("{justification}");
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert!(explained.entailed && explained.complete);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain<'a>(
        &'a self,
        facts: &[impl AsRef<str>],
        control: &Control,
        found: impl FnMut(Justification<'a>) -> ControlFlow<()> + Send,
    ) -> Result<Explained> {
        let facts = self.parse_facts(facts)?;
        on_large_stack(|| {
            let ontology = self.state().ontology(control)?;
            if facts.iter().any(|&fact| ontology.meaning(&self.inner.terms, fact) == Meaning::Schema) {
                let mut explained = self.explain_axioms(&facts, control, found)?;
                explained.warnings.extend(unknown_in_facts(self.state(), &self.inner.prefixes, &facts));
                return Ok(explained);
            }
            let answers = self.consistent_theory(control)?.entails(self.inner.dataset.union(), &facts, control)?;
            let (entailed, missing): (Vec<_>, Vec<_>) = facts.iter().zip(answers).partition(|&(_, entailed)| entailed);
            let entailed: Vec<_> = entailed.into_iter().map(|(&fact, _)| fact).collect();
            let mut explained =
                self.justify((!entailed.is_empty()).then_some(Question::Facts(&entailed)), control, found)?;
            if facts.len() > 1 {
                for (&fact, _) in missing {
                    explained.warnings.push(format!("{} is not entailed", self.names().fact(fact)));
                }
            }
            explained.warnings.extend(unknown_in_facts(self.state(), &self.inner.prefixes, &facts));
            Ok(explained)
        })
    }

    /// Hands over the minimal conflicts of the knowledge base as they are found.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// kb.explain_inconsistency(&Control::new(), |conflict| {
    ///     println!("{conflict}");
    ///     std::ops::ControlFlow::Break(()) // one is enough
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain_inconsistency<'a>(
        &'a self,
        control: &Control,
        found: impl FnMut(Justification<'a>) -> ControlFlow<()> + Send,
    ) -> Result<Explained> {
        on_large_stack(|| {
            let is_consistent = self.state().theory(control)?.is_consistent(self.inner.dataset.union(), control)?;
            self.justify((!is_consistent).then_some(Question::Inconsistency), control, found)
        })
    }

    /// Adds to a reason of a plan under an OWL semantics the axioms that link its assertions.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let reason = plan.reasons().next().unwrap();
    /// assert_eq!(kb.explain_reason(&plan, reason, &Control::new())?.axioms.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain_reason<'a>(
        &'a self,
        plan: &'a Plan,
        reason: Reason<'a>,
        control: &Control,
    ) -> Result<Justification<'a>> {
        let reading = match plan.recipe.extended.as_ref().or(plan.recipe.ontology.as_ref()) {
            Some(reading) if reason.kind() != ReasonKind::SideEffect => reading,
            _ => return Err(Error::Usage("only the reasons of the OWL semantics rest on OWL axioms".into())),
        };
        if !self.is_current(plan) {
            return Err(Error::Stale);
        }
        let found = entail::Justification { fact: reason.cause.fact(), assertions: reason.cause.assertions().to_vec() };
        on_large_stack(|| {
            let state = self.state();
            if Arc::ptr_eq(reading, state.ontology(control)?) {
                return complete(state.theory(control)?, &reading.axioms, plan.names(), &found, control);
            }
            let graph: Graph = found.assertions.iter().copied().collect();
            let theory = State { graph: &graph, ..state }.theory_of(Arc::clone(reading), control)?;
            complete(&theory, &reading.axioms, plan.names(), &found, control)
        })
    }

    /// The facts that OWL 2 DL entails now, and would no longer without these assertions.
    ///
    /// The assertions are facts of this knowledge base or of one of its plans, such as those an option removes.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let lost = kb.lost_with(plan.removed(), &Control::new())?;
    /// assert!(lost.iter().any(|fact| fact.to_string() == ":mary a :Staff"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lost_with<'a>(
        &self,
        removed: impl IntoIterator<Item = Fact<'a>>,
        control: &Control,
    ) -> Result<Vec<Fact<'_>>> {
        let is_ours = |fact: Fact<'_>| std::ptr::eq(fact.names.terms, &*self.inner.terms).then(|| fact.triple());
        let removed: Vec<_> =
            removed.into_iter().map(|fact| is_ours(fact).ok_or(Error::Stale)).collect::<Result<_>>()?;
        let lost = on_large_stack(|| {
            let change = Change { remove: removed, add: Vec::new() };
            self.consistent_theory(control)?.lost(self.inner.dataset.union(), &change, control)
        })?;
        Ok(lost.into_iter().map(|fact| self.names().fact(fact)).collect())
    }

    pub(super) fn consistent_theory(&self, control: &Control) -> Result<&Theory> {
        let theory = self.state().theory(control)?;
        if theory.is_consistent(self.inner.dataset.union(), control)? {
            return Ok(theory);
        }
        Err(Error::Inconsistent(
            "the knowledge base is inconsistent, so it entails everything; \
             see why with `owlrev explain --inconsistency`, and correct the data with `--semantics plain`, or run `owlrev repair`"
                .into(),
        ))
    }

    pub(super) fn reasoning_warnings(&self, theory: &Theory) -> Vec<String> {
        self.inner.warnings.iter().cloned().chain(warnings_of(theory)).collect()
    }

    pub(super) fn parse_facts(&self, texts: &[impl AsRef<str>]) -> Result<Vec<Triple>> {
        let texts: Vec<_> = texts.iter().map(AsRef::as_ref).collect();
        on_large_stack(|| texts.iter().map(|text| self.inner.namebook().fact(text)).collect())
    }

    fn justify<'a>(
        &'a self,
        question: Option<Question<'_>>,
        control: &Control,
        mut found: impl FnMut(Justification<'a>) -> ControlFlow<()>,
    ) -> Result<Explained> {
        let theory = self.state().theory(control)?;
        let warnings = self.reasoning_warnings(theory);
        let Some(question) = question else { return Ok(Explained { entailed: false, complete: true, warnings }) };
        let mut failure = None;
        let mut is_stopped = false;
        control.stage("finding justifications");
        let is_complete = theory.justify(self.inner.dataset.union(), question, control, &mut |justification| {
            match complete(theory, &theory.ontology().axioms, self.names(), &justification, control) {
                Ok(justification) => is_stopped = found(justification).is_break(),
                Err(error) => (failure, is_stopped) = (Some(error), true),
            }
            if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        failure.map_or(Ok(Explained { entailed: true, complete: is_complete && !is_stopped, warnings }), Err)
    }
}

fn complete<'a>(
    theory: &Theory,
    axioms: &'a [model::Axiom],
    names: Names<'a>,
    found: &entail::Justification,
    control: &Control,
) -> Result<Justification<'a>> {
    let positions = theory.axioms_for(found, control)?;
    let query = (found.fact, found.thesis());
    let mut justification =
        Justification::new(theory, axioms, names, &query, found.assertions.clone(), positions, control)?;
    if found.fact.is_none() {
        justification.clash = theory.describe_clash(&found.assertions, names.printer(), control)?;
    }
    Ok(justification)
}
