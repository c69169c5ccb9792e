//! Whether facts and axioms are entailed.

use super::input::Source;
use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::entail::Theory;
use crate::error::{Error, Result};
use crate::files;
use crate::owl::Meaning;
use crate::planner::unknown_in_facts;
use crate::stack::on_large_stack;
use crate::store::{Graph, Triple};

/// Whether something follows from a knowledge base.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether all of it does.
    pub entailed: bool,
    /// The facts that do not follow, in N-Triples, or the axioms, in OWL functional syntax.
    pub not_entailed: Vec<String>,
    /// Things to know about the answer.
    pub warnings: Vec<String>,
    /// `not_entailed` with prefixed names.
    pub(crate) shortened: Vec<String>,
}

impl KnowledgeBase {
    /// Whether OWL 2 DL entails each of some Turtle triples, which state assertions or axioms. An inconsistent
    /// knowledge base entails everything.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert!(kb.entails(&[":mary a :Investigator"], &Control::new())?.entailed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entails(&self, facts: &[impl AsRef<str>], control: &Control) -> Result<Verdict> {
        let facts = self.parse_facts(facts)?;
        let mut verdict = self.verdict(control, |theory, graph| {
            let mut missing = Vec::new();
            for (&fact, is_entailed) in facts.iter().zip(theory.entails(graph, &facts, control)?) {
                if !is_entailed && !self.follows_as_axiom(theory, fact, control)? {
                    missing.push(self.names().fact(fact));
                }
            }
            Ok(missing.iter().map(|fact| (fact.canonical(), fact.to_string())).unzip())
        })?;
        verdict.warnings.extend(unknown_in_facts(self.state(), &self.inner.prefixes, &facts));
        Ok(verdict)
    }

    /// Whether OWL 2 DL entails every logical axiom of a document.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert!(!kb.entails_document("ontologies/conflict.ttl", &Control::new())?.entailed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entails_document(&self, conclusion: impl Into<Source>, control: &Control) -> Result<Verdict> {
        let source = conclusion.into();
        let (loaded, conclusion) = on_large_stack(|| {
            let loaded = files::load_beside(&self.inner.terms, &source.0, None, control)?;
            let read = self.state().ontology(control)?.read_beside(
                &self.inner.terms,
                loaded.dataset.union(),
                &loaded.hints,
            )?;
            Ok((loaded, read))
        })?;
        if !conclusion.unsupported.is_empty() && !self.state().ignore_unsupported {
            let faults = conclusion.unsupported.iter().map(|it| format!("{}\n{}", it.cause, it.excerpt));
            return Err(Error::Unsupported(faults.map(|fault| self.inner.prefixes.shorten_within(&fault)).collect()));
        }
        let mut verdict = self.verdict(control, |theory, graph| {
            let missing = self
                .names()
                .in_full(|printer| theory.not_entailed(graph, &conclusion, loaded.dataset.union(), printer, control))?;
            let shortened = missing.iter().map(|axiom| self.inner.prefixes.shorten_within(axiom)).collect();
            Ok((missing, shortened))
        })?;
        verdict.warnings.extend(loaded.warnings);
        verdict
            .warnings
            .extend(conclusion.unsupported.iter().map(|it| format!("not checked, of the conclusion: {it}")));
        if !conclusion.ignored.is_empty() {
            let count = conclusion.ignored.len();
            verdict
                .warnings
                .push(format!("triples of the conclusion with no logical meaning were not checked: {count}"));
        }
        Ok(verdict)
    }

    /// The reasoner looks a triple of the schema up, unless it is put to it as an axiom.
    fn follows_as_axiom(&self, theory: &Theory, triple: Triple, control: &Control) -> Result<bool> {
        let ontology = theory.ontology();
        let graph = self.inner.dataset.union();
        if ontology.meaning(&self.inner.terms, triple) != Meaning::Schema {
            return Ok(false);
        }
        let Some((claim, spelled)) = ontology.read_claim(&self.inner.terms, graph, triple)? else {
            return Err(Error::Usage(format!(
                "{} is neither an assertion nor a whole axiom of OWL 2 DL; give a longer axiom with --conclusion",
                self.names().fact(triple)
            )));
        };
        Ok(theory.not_entailed(graph, &claim, &spelled, self.names().printer(), control)?.is_empty())
    }

    fn verdict(
        &self,
        control: &Control,
        missing: impl FnOnce(&Theory, &Graph) -> Result<(Vec<String>, Vec<String>)> + Send,
    ) -> Result<Verdict> {
        on_large_stack(|| {
            let theory = self.state().theory(control)?;
            let graph = self.inner.dataset.union();
            let mut warnings = self.reasoning_warnings(theory);
            let (mut not_entailed, mut shortened) = if theory.is_consistent(graph, control)? {
                missing(theory, graph)?
            } else {
                warnings.push("the knowledge base is inconsistent, so it entails everything".into());
                Default::default()
            };
            not_entailed.sort();
            shortened.sort();
            Ok(Verdict { entailed: not_entailed.is_empty(), not_entailed, warnings, shortened })
        })
    }
}
