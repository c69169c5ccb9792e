//! Root justifications, and the axioms that link their assertions.

use std::ops::ControlFlow;

use owlrev_reasoner::sets::keep_minimal;
use owlrev_reasoner::{Prover, Support, Thesis};
use rustc_hash::FxHashSet;

use super::theory::Theory;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::Meaning;
use crate::store::{Graph, Triple};

/// What is to be explained.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Question<'a> {
    /// The root justifications of these facts.
    Facts(&'a [Triple]),
    Inconsistency,
}

/// A minimal set of assertions that entails a fact, or that is inconsistent.
#[derive(Debug, Clone)]
pub(crate) struct Justification {
    pub(crate) fact: Option<Triple>,
    /// Sorted.
    pub(crate) assertions: Vec<Triple>,
}

impl Justification {
    pub(crate) fn thesis(&self) -> Thesis {
        self.fact.map_or(Thesis::Inconsistency, Thesis::Fact)
    }
}

impl AsRef<[Triple]> for Justification {
    fn as_ref(&self) -> &[Triple] {
        &self.assertions
    }
}

impl Theory {
    /// Hands over each justification as it is found. Tells whether all of them were handed over.
    pub(crate) fn justify(
        &self,
        graph: &Graph,
        question: Question<'_>,
        control: &Control,
        found: &mut dyn FnMut(Justification) -> ControlFlow<()>,
    ) -> Result<bool> {
        control.stage("finding justifications");
        let supports = self.supports(graph, question, control)?;
        let is_single = supports.len() == 1;
        let mut listed = Vec::new();
        let mut open = Vec::new();
        for (fact, support) in supports {
            match support {
                Support::Listed(sets) => {
                    listed.extend(sets.into_iter().map(|set| Justification { fact, assertions: set.into_vec() }))
                }
                Support::Open(oracle) => open.push((fact, oracle)),
            }
        }
        keep_minimal(&mut listed);
        let are_all_roots = is_single || open.is_empty();
        let mut seen = FxHashSet::default();
        let mut offer = |justification: Justification| -> Result<ControlFlow<()>> {
            let assertions = &justification.assertions;
            let is_new_root =
                are_all_roots || (seen.insert(assertions.clone()) && self.is_root(assertions, question, control)?);
            Ok(if is_new_root { found(justification) } else { ControlFlow::Continue(()) })
        };
        for justification in listed {
            if offer(justification)?.is_break() {
                return Ok(false);
            }
        }
        for (fact, oracle) in open {
            if !oracle.enumerate(control.interrupt(), |set| offer(Justification { fact, assertions: set.to_vec() }))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A minimal set of axioms, as positions in the ontology, that links the assertions to the fact or the clash.
    ///
    /// A reason of a plan that revises the schema lists its own axioms, and needs no more.
    pub(crate) fn axioms_for(&self, justification: &Justification, control: &Control) -> Result<Vec<usize>> {
        let Justification { fact, assertions } = justification;
        if assertions.iter().chain(fact).any(|&triple| self.ontology().meaning(&self.terms, triple) == Meaning::Schema)
        {
            return Ok(Vec::new());
        }
        let is_usable = |position: usize| !self.rejected.contains(&position);
        Ok(self.prover(control).link(is_usable, assertions, &justification.thesis())?.unwrap_or_default())
    }

    /// Whether the axioms prove it with no assertion.
    pub(crate) fn schema_proves(&self, thesis: &Thesis, control: &Control) -> Result<bool> {
        Ok(self.prover(control).proves(|position| !self.rejected.contains(&position), &[], thesis)?)
    }

    pub(crate) fn prover<'a>(&'a self, control: &'a Control) -> Prover<'a> {
        Prover { schema: self.schema(), locality: self.locality(), interrupt: control.interrupt() }
    }

    fn supports(
        &self,
        graph: &Graph,
        question: Question<'_>,
        control: &Control,
    ) -> Result<Vec<(Option<Triple>, Support)>> {
        match (question, self.is_consistent(graph, control)?) {
            (Question::Inconsistency, true) => Ok(Vec::new()),
            (Question::Inconsistency, false) => Ok(self.scope(graph, control)?.conflicts()?.into_iter().map(|support| (None, support)).collect()),
            (Question::Facts(facts), true) => {
                let mut scope = self.scope(graph, control)?;
                facts.iter().map(|&fact| Ok((Some(fact), scope.support(fact)?))).collect()
            }
            (Question::Facts(_), false) => Err(Error::Inconsistent(
                "the knowledge base is inconsistent, so it entails everything; see `owlrev explain --inconsistency` and `owlrev repair`".into(),
            )),
        }
    }

    /// Whether no proper subset answers the question.
    fn is_root(&self, assertions: &[Triple], question: Question<'_>, control: &Control) -> Result<bool> {
        for left_out in assertions {
            let rest: Graph = assertions.iter().copied().filter(|triple| triple != left_out).collect();
            let reasoner = self.reasoner.without_rules();
            let mut scope = reasoner.scope(&rest, control.interrupt())?;
            let suffices = match question {
                Question::Facts(facts) => scope.entails(facts)?.contains(&true),
                Question::Inconsistency => !scope.is_consistent()?,
            };
            if suffices {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
