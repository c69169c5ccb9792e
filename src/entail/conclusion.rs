//! Whether one ontology follows from another.

use owlrev_reasoner::model::{Assertion, Axiom, Class};
use owlrev_reasoner::{Claim, Undecided, judge, roll_up};

use super::theory::Theory;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::{Ontology, Printer};
use crate::store::{Graph, Id, vocab};

impl Theory {
    /// The logical axioms of a conclusion that are not entailed, in functional syntax.
    pub(crate) fn not_entailed(
        &self,
        graph: &Graph,
        conclusion: &Ontology,
        conclusion_graph: &Graph,
        printer: Printer<'_>,
        control: &Control,
    ) -> Result<Vec<String>> {
        let assertions: Vec<Assertion> =
            conclusion_graph.iter().filter_map(|triple| conclusion.assertion(&self.terms, triple)).collect();
        let rolled = roll_up(&*self.terms, &assertions).map_err(|assertion| {
            let reason = "anonymous individuals in a conclusion must form trees of positive assertions";
            Error::Unsupported(vec![format!("{reason}\n{}", printer.functional_assertion(assertion))])
        })?;
        let name = |position: usize| match conclusion.axioms.get(position) {
            Some(axiom) => printer.functional_axiom(axiom),
            None => printer.functional_assertion(rolled[position - conclusion.axioms.len()].1),
        };
        let axioms = conclusion.axioms.iter().cloned().map(Claim::Axiom);
        let claims: Vec<Claim> =
            axioms.chain(rolled.iter().map(|(claim, _)| Claim::Assertion(claim.clone()))).collect();
        for claim in &claims {
            self.admit_names(graph, &supposed_by(claim))?;
        }
        control.stage("checking the conclusion");
        match judge(self.schema(), graph, &claims, control.interrupt()) {
            Ok(verdicts) => Ok((0..claims.len()).filter(|&position| !verdicts[position]).map(name).collect()),
            Err(Undecided::Unsupported(position, reason)) => Err(Error::Unsupported(vec![format!(
                "{}\n{}",
                printer.prefixes.shorten_within(&reason),
                name(position)
            )])),
            Err(Undecided::Interrupted(interrupted)) => Err(interrupted.into()),
        }
    }
}

/// The names that a counterexample to the claim may need to have members.
fn supposed_by(claim: &Claim) -> Vec<Id> {
    match claim {
        Claim::Axiom(Axiom::SubClassOf(sub, Class::Named(_))) => {
            Axiom::SubClassOf(sub.clone(), Class::Named(vocab::THING)).entities()
        }
        Claim::Axiom(axiom) => axiom.entities(),
        Claim::Assertion(Assertion::Class(Class::Named(_), _) | Assertion::Object(..) | Assertion::Data(..)) => {
            Vec::new()
        }
        Claim::Assertion(assertion) => assertion.entities(),
    }
}
