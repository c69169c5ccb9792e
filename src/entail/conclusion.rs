//! Whether one ontology follows from another.

use owlrev_reasoner::model::{Assertion, Axiom, Class};
use owlrev_reasoner::{Claim, Inquiry, Undecided, judge, roll_up};

use rustc_hash::FxHashSet;

use super::axiom_table::AxiomTable;
use super::theory::Theory;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::{Ontology, Printer};
use crate::store::{Graph, Id, vocab};

/// One tableau judges all claims about a schema up to this size. It stalls on some that are larger.
const SMALL_SCHEMA: usize = 500;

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
        match self.judge_claims(graph, &claims, control) {
            Ok(verdicts) => Ok((0..claims.len()).filter(|&position| !verdicts[position]).map(name).collect()),
            Err(Undecided::Unsupported(position, reason)) => Err(Error::Unsupported(vec![format!(
                "{}\n{}",
                printer.prefixes.shorten_within(&reason),
                name(position)
            )])),
            Err(Undecided::Interrupted(interrupted)) => Err(interrupted.into()),
        }
    }

    fn judge_claims(&self, graph: &Graph, claims: &[Claim], control: &Control) -> Result<Vec<bool>, Undecided> {
        let interrupt = control.interrupt();
        // The axioms come first.
        let count = claims.iter().take_while(|claim| matches!(claim, Claim::Axiom(_))).count();
        if count == 0 || self.ontology().axioms.len() <= SMALL_SCHEMA {
            return judge(self.schema(), graph, claims, interrupt);
        }
        let stated: FxHashSet<&Axiom> = self.ontology().axioms.iter().collect();
        let classes = &self.ontology().signature.classes;
        let mut scope = self.reasoner.schema_scope(graph, interrupt);
        let mut table = None;
        let mut verdicts = Vec::new();
        let counted_from = |first: usize| {
            move |undecided| match undecided {
                Undecided::Unsupported(position, reason) => Undecided::Unsupported(first + position, reason),
                interrupted => interrupted,
            }
        };
        for claim in claims {
            let Claim::Axiom(axiom) = claim else { break };
            verdicts.push(match axiom {
                _ if stated.contains(axiom) => true,
                Axiom::SubClassOf(Class::Named(sub), Class::Named(sup))
                    if classes.contains(sub) && classes.contains(sup) =>
                {
                    sub == sup || scope.super_classes(*sub)?.contains(sup)
                }
                _ => {
                    let pool = &table.get_or_insert_with(|| AxiomTable::new(self, graph, graph)).pool;
                    Inquiry::is_entailed(pool, vec![axiom.clone()], interrupt).map_err(counted_from(verdicts.len()))?
                }
            });
        }
        if count < claims.len() {
            verdicts.extend(judge(self.schema(), graph, &claims[count..], interrupt).map_err(counted_from(count))?);
        }
        Ok(verdicts)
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
