//! Materialising, reducing and rewriting under RDFS.

use oxrdf::NamedNode;

use super::input::{Source, Sparql};
use super::knowledge_base::KnowledgeBase;
use super::plan::Plan;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::files;
use crate::planner::{PlanOptions, Semantics, next_version};
use crate::rdfs::{Rewriter, UpdateTarget};
use crate::sparql::{Request, is_query};
use crate::stack::on_large_stack;

/// Standard SPARQL 1.1 that does on a store without reasoning what the original does under RDFS.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rewriting {
    /// The request or query, with its prefixes declared.
    pub text: String,
    /// Things to know about it, such as how many axioms RDFS ignores.
    pub warnings: Vec<String>,
}

impl KnowledgeBase {
    /// Plans adding every fact that follows by subclasses, sub-properties, domains and ranges.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/family.ttl"])?;
    /// assert_eq!(kb.plan_materialize(&Control::new())?.added().count(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan_materialize(&self, control: &Control) -> Result<Plan> {
        self.plan_no_operation(Semantics::Mat0, control)
    }

    /// Plans removing every fact that follows from another by subclasses, sub-properties, domains and ranges.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/papers.ttl"])?;
    /// assert_eq!(kb.plan_reduce(&Control::new())?.removed().count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan_reduce(&self, control: &Control) -> Result<Plan> {
        self.plan_no_operation(Semantics::Red0, control)
    }

    /// Rewrites an update, or a query, using only the schema. The target store must hold that schema.
    ///
    /// The store must be reduced for [`Semantics::Red1`] and otherwise materialised. Only `Mat2`, `Red1`, `MatBrave`,
    /// `MatCautious`, `Outcut` and `Incut` have rewritings. A query is rewritten for a reduced store, whatever the
    /// semantics.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/family.ttl"])?;
    /// let rewriting = kb.rewrite("DELETE DATA { :joe a :Child }", Semantics::Mat2, &Control::new())?;
    /// assert!(rewriting.text.contains(":hasMother"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rewrite(&self, sparql: impl Into<Sparql>, semantics: Semantics, control: &Control) -> Result<Rewriting> {
        let sparql = sparql.into();
        if is_query(sparql.text().text) {
            return self
                .with_rewriter(None, control, |rewriter| rewriter.query(&self.inner.namebook().query(sparql.text())?));
        }
        self.rewrite_update_for(None, &sparql, semantics, control)
    }

    /// Rewrites an update for a named graph of a store, or for its default graph.
    pub(crate) fn rewrite_update_for(
        &self,
        target: Option<&NamedNode>,
        sparql: &Sparql,
        semantics: Semantics,
        control: &Control,
    ) -> Result<Rewriting> {
        self.with_rewriter(target, control, |rewriter| {
            let semantics = semantics.rdfs().ok_or_else(|| {
                Error::Usage(format!(
                    "{semantics} has no rewriting; use mat2, red1, mat-brave, mat-cautious, outcut or incut"
                ))
            })?;
            rewriter.update(&self.inner.namebook().request(sparql.text())?, semantics)
        })
    }

    /// The ASK query that is true when some solution of the update inserts facts of disjoint classes.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let check = kb.rewrite_check("INSERT DATA { :ann a :Staff , :Retired }", &Control::new())?;
    /// assert!(check.text.contains("ASK"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rewrite_check(&self, update: impl Into<Sparql>, control: &Control) -> Result<Rewriting> {
        self.rewrite_check_for(None, &update.into(), control)
    }

    pub(crate) fn rewrite_check_for(
        &self,
        target: Option<&NamedNode>,
        update: &Sparql,
        control: &Control,
    ) -> Result<Rewriting> {
        self.with_rewriter(target, control, |rewriter| rewriter.check(&self.inner.namebook().request(update.text())?))
    }

    /// Takes up the explicit set that [`Saving::explicit`](crate::Saving::explicit) wrote in an earlier run.
    ///
    /// Otherwise [`Semantics::Mat1b`] and [`Semantics::Mat3b`] take every loaded fact to be explicit.
    ///
    /// ```
    /// # use owlrev::*;
    /// let mut kb = KnowledgeBase::open(["ontologies/family.ttl"])?;
    /// kb.apply(&kb.plan_materialize(&Control::new())?)?;
    /// kb.resume_explicit("ontologies/family.ttl", &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_explicit(&mut self, saved: impl Into<Source>, control: &Control) -> Result<()> {
        let source = saved.into();
        let saved = on_large_stack(|| files::load_beside(&self.inner.terms, &source.0, None, control))?;
        let terms = &self.inner.terms;
        let graph = self.inner.dataset.union();
        let prefixes = &self.inner.prefixes;
        let mut state = self.inner.rdfs().clone();
        state.resume(
            &UpdateTarget { terms, graph, prefixes, is_protected: &|_| false, control },
            saved.dataset.union(),
        )?;
        (self.inner.rdfs, self.inner.version) = (state.into(), next_version());
        Ok(())
    }

    pub(super) fn rdfs_warnings(&self) -> Vec<String> {
        self.inner.warnings.iter().cloned().chain(self.inner.rdfs().schema().warning()).collect()
    }

    /// The RDFS semantics bring the store into their form before the first operation.
    fn plan_no_operation(&self, semantics: Semantics, control: &Control) -> Result<Plan> {
        let request = Request { operations: Vec::new(), base: None, prefixes: self.inner.prefixes.clone() };
        on_large_stack(|| self.plan_request(&request, &PlanOptions::new().semantics(semantics), true, control))
    }

    fn with_rewriter(
        &self,
        target: Option<&NamedNode>,
        control: &Control,
        rewrite: impl FnOnce(&Rewriter<'_>) -> Result<String> + Send,
    ) -> Result<Rewriting> {
        let terms = &self.inner.terms;
        let graph = self.inner.dataset.union();
        let text = on_large_stack(|| {
            rewrite(&Rewriter { terms, graph, schema: self.inner.rdfs().schema(), target, control })
        })?;
        Ok(Rewriting { text, warnings: self.rdfs_warnings() })
    }
}
