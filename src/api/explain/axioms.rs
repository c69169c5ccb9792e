//! Why axioms are entailed, and why classes are unsatisfiable.

use std::ops::ControlFlow;
use std::sync::Arc;

use owlrev_reasoner::{Inquiry, Thesis};
use rustc_hash::FxHashSet;

use super::justification::{Explained, Explanandum, Justification};
use crate::api::input::Source;
use crate::api::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::entail::{AxiomTable, Theory};
use crate::error::{Error, Result};
use crate::files;
use crate::owl::Meaning;
use crate::stack::on_large_stack;
use crate::store::{Id, Triple, vocab};

impl KnowledgeBase {
    /// Hands over the justifications of the root unsatisfiable classes: one for each, and then the others.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let explained = kb.explain_unsatisfiable(&Control::new(), |justification| {
    ///     assert_eq!(justification.axioms.len(), 5);
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert!(explained.entailed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain_unsatisfiable<'a>(
        &'a self,
        control: &Control,
        found: impl FnMut(Justification<'a>) -> ControlFlow<()> + Send,
    ) -> Result<Explained> {
        on_large_stack(|| {
            let theory = self.consistent_theory(control)?;
            let mut roots = theory.roots(&theory.unsatisfiable(self.inner.dataset.union(), control)?);
            roots.sort_by_key(|&class| self.inner.terms.iri(class));
            let query =
                |class| (Some(Triple::new(class, vocab::SUB_CLASS_OF, Id::NOTHING)), Thesis::unsatisfiable(class));
            self.explain_each(&Vec::from_iter(roots.into_iter().map(query)), false, control, found)
        })
    }

    /// Hands over the justifications of each axiom of a document: one for each, and then the others.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let explained = kb.explain_document("ontologies/garden.ttl", &Control::new(), |justification| {
    ///     println!("{:?} follows from\n{justification}", justification.conclusion());
    ///     std::ops::ControlFlow::Break(())
    /// })?;
    /// assert!(explained.entailed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain_document<'a>(
        &'a self,
        conclusion: impl Into<Source>,
        control: &Control,
        found: impl FnMut(Justification<'a>) -> ControlFlow<()> + Send,
    ) -> Result<Explained> {
        let source = conclusion.into();
        on_large_stack(|| {
            let terms = &self.inner.terms;
            let loaded = files::load_beside(terms, &source.0, None, control)?;
            let graph = loaded.dataset.union();
            let read = self.state().ontology(control)?.read_beside(terms, graph, &loaded.hints)?;
            let queries: Vec<Explanandum> =
                read.axioms.iter().map(|it| (None, Thesis::Axioms(vec![it.clone()]))).collect();
            let mut explained = self.explain_each(&queries, false, control, found)?;
            explained.warnings.extend(loaded.warnings);
            explained.warnings.extend(read.unsupported.iter().map(|it| format!("not explained: {it}")));
            if graph.iter().any(|triple| read.meaning(terms, triple) == Meaning::Assertion) {
                explained
                    .warnings
                    .push("the assertions of the conclusion are not explained; give them with --fact".into());
            }
            Ok(explained)
        })
    }

    /// The root justifications of triples among which are axioms.
    pub(super) fn explain_axioms<'a>(
        &'a self,
        triples: &[Triple],
        control: &Control,
        found: impl FnMut(Justification<'a>) -> ControlFlow<()>,
    ) -> Result<Explained> {
        let ontology = self.state().ontology(control)?;
        let mut queries = Vec::new();
        for &triple in triples {
            if ontology.meaning(&self.inner.terms, triple) != Meaning::Schema {
                queries.push((Some(triple), Thesis::Fact(triple)));
                continue;
            }
            match ontology.read_claim(&self.inner.terms, self.inner.dataset.union(), triple)? {
                Some((claim, _)) if !claim.axioms.is_empty() => {
                    queries.push((Some(triple), Thesis::Axioms(claim.axioms)))
                }
                _ => {
                    return Err(Error::Usage(format!(
                        "{} is neither an assertion nor a whole axiom of OWL 2 DL; give a longer axiom with --conclusion",
                        self.names().fact(triple)
                    )));
                }
            }
        }
        self.explain_each(&queries, true, control, found)
    }

    fn explain_each<'a>(
        &'a self,
        queries: &[Explanandum],
        only_roots: bool,
        control: &Control,
        mut found: impl FnMut(Justification<'a>) -> ControlFlow<()>,
    ) -> Result<Explained> {
        let theory = self.consistent_theory(control)?;
        let graph = self.inner.dataset.union();
        let mut explained = Explained { entailed: false, complete: true, warnings: self.reasoning_warnings(theory) };
        control.stage("finding justifications");
        let table = AxiomTable::new(theory, graph, graph);
        let mut seen = FxHashSet::default();
        let mut is_entailed = vec![true; queries.len()];
        // Where there are several, each gets its first justification before any gets a second.
        for wants_all in if queries.len() == 1 { &[true][..] } else { &[false, true] } {
            for (number, query @ (_, thesis)) in queries.iter().enumerate() {
                if !std::mem::take(&mut is_entailed[number]) {
                    continue;
                }
                theory.admit_names(graph, &thesis.names(&theory.ontology().signature))?;
                Inquiry::of(&table.pool, thesis.clone(), &Arc::default()).enumerate(
                    control.interrupt(),
                    |premises| {
                        is_entailed[number] = true;
                        if seen.insert((if only_roots { 0 } else { number }, premises.to_vec()))
                            && !(only_roots && has_smaller(theory, &table, premises, queries, control)?)
                        {
                            let positions = premises.iter().filter_map(|&triple| table.position(triple)).collect();
                            let assertions =
                                premises.iter().copied().filter(|&it| table.position(it).is_none()).collect();
                            let axioms = &theory.ontology().axioms;
                            let justification = Justification::new(
                                theory,
                                axioms,
                                self.names(),
                                query,
                                assertions,
                                positions,
                                control,
                            )?;
                            explained.complete = found(justification).is_continue();
                        }
                        let goes_on = explained.complete && *wants_all;
                        Ok::<_, Error>(if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
                    },
                )?;
                explained.entailed |= is_entailed[number];
                if !explained.complete {
                    return Ok(explained);
                }
                if !is_entailed[number] && queries.len() > 1 {
                    let axiom = thesis.axiom().map(|axiom| self.names().printer().manchester_axiom(axiom));
                    let words = axiom.or_else(|| Some(self.names().fact(query.0?).to_string())).unwrap_or_default();
                    explained.warnings.push(format!("{words} is not entailed"));
                }
            }
        }
        Ok(explained)
    }
}

/// Whether a proper part of a justification answers one of several queries.
fn has_smaller(
    theory: &Theory,
    table: &AxiomTable,
    premises: &[Triple],
    queries: &[Explanandum],
    control: &Control,
) -> Result<bool> {
    if queries.len() == 1 {
        return Ok(false);
    }
    let sources = &theory.ontology().sources;
    for left_out in premises {
        let rest = premises.iter().copied().filter(|premise| premise != left_out);
        let (axioms, assertions): (Vec<_>, Vec<_>) = rest.partition(|&triple| table.position(triple).is_some());
        for (_, thesis) in queries {
            if theory.prover(control).proves(|position| axioms.contains(&sources[position]), &assertions, thesis)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
