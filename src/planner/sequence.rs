//! The loop over the operations of a request, for every semantics that works on the union graph.

use std::sync::Arc;

use spargebra::GraphUpdateOperation as Operation;

use super::copying::warn_of_copies;
use super::cuts::warn_of_survivors;
use super::derived::{State, warnings_of};
use super::knowledge::Knowledge;
use super::matching::{Entailment, Matcher};
use super::owl::Owl;
use super::protect::Protection;
use super::recipe::Recipe;
use super::remarks::Remarks;
use super::workspace::Workspace;
use crate::control::Control;
use crate::error::Result;
use crate::plan::{MAX_OUTCOMES, Revision};
use crate::revise::Listing;
use crate::sparql::{Filled, PatternFeatures, Request};
use crate::{constraints, rdfs};

/// A family of semantics, with its settings.
pub(crate) enum Method<'a> {
    Owl(Owl<'a>),
    Rdfs(rdfs::Semantics),
    Constraints,
}

pub(crate) struct Engine<'a> {
    pub(super) method: &'a Method<'a>,
    pub(super) request: &'a Request,
    pub(super) control: &'a Control,
    pub(super) workspace: Workspace<'a>,
    /// How many more outcomes of ties may be followed through the later operations.
    pub(super) budget: usize,
    protection: &'a Protection<'a>,
    base: &'a Knowledge,
    listing: Listing,
    /// What WHERE matches, if the user said.
    entailment: Option<Entailment>,
    recipe: Recipe,
    /// Set once it differs from that of the knowledge base.
    rdfs: Option<rdfs::State>,
}

/// The templates of an operation, or why they could not be filled.
pub(super) enum Filling {
    Filled(Filled),
    Refused(Box<Revision>),
}

impl<'a> Engine<'a> {
    pub(crate) fn new(
        base: &'a Knowledge,
        request: &'a Request,
        method: &'a Method<'a>,
        protection: &'a Protection<'a>,
        listing: Listing,
        entailment: Option<Entailment>,
        control: &'a Control,
    ) -> Self {
        let workspace = Workspace::new(base, matches!(method, Method::Owl(_)));
        let recipe = Recipe::default();
        Self {
            method,
            request,
            control,
            workspace,
            budget: MAX_OUTCOMES,
            protection,
            base,
            listing,
            entailment,
            recipe,
            rdfs: None,
        }
    }

    /// The net revision that the request makes, and how to turn its outcomes into edits.
    ///
    /// The RDFS semantics materialise or reduce first. Without `counts_preparation` the revision starts from there.
    pub(crate) fn plan(mut self, counts_preparation: bool) -> Result<(Revision, Recipe)> {
        let mut total = self.prepare()?;
        if let Some(refusal) = &mut total.refusal {
            refusal.message += &self.protection.about_imports(&refusal.obstacles);
            return Ok((total, self.recipe));
        }
        let mut revision = if self.request.operations.len() == 1 { self.step(0)? } else { self.run_from(0)? };
        if self.request.operations.len() > 1 && self.recipe.ontology.is_some() {
            self.recipe.contract(self.base.dataset.union(), &mut revision);
            // What each operation loses on its own is no count for them all.
            self.recipe.schema.lost.clear();
        }
        if counts_preparation && !total.shared.is_empty() && revision.refusal.is_none() {
            total.append(revision);
            revision = total.into_net();
        }
        Ok((revision, self.recipe))
    }

    /// Makes ready for the first operation, and gives the change that this takes.
    fn prepare(&mut self) -> Result<Revision> {
        let state = self.base.state();
        if self.entailment == Some(Entailment::Owl) && !matches!(self.method, Method::Owl(_)) {
            self.recipe.standing.extend(warnings_of(state.theory(self.control)?));
        }
        match self.method {
            Method::Owl(_) => self.recipe.ontology = Some(Arc::clone(state.ontology(self.control)?)),
            Method::Constraints => self.recipe.standing.extend_from_slice(state.constraints().warnings()),
            &Method::Rdfs(semantics) => {
                self.recipe.standing.extend(self.base.rdfs().schema().warning());
                let has_more = !self.request.operations.is_empty();
                let mut revision = self.rdfs_step(has_more, |state, store| state.prepare(store, semantics))?;
                if has_more && !revision.shared.is_empty() {
                    self.workspace.apply(&revision.shared);
                    revision.warnings.push(match (revision.shared.remove.len(), revision.shared.add.len()) {
                        (0, added) => format!("the input is materialised first; facts that this adds: {added}"),
                        (removed, _) => format!("the input is reduced first; facts that this removes: {removed}"),
                    });
                }
                return Ok(revision);
            }
        }
        Ok(Revision::default())
    }

    fn rdfs(&self) -> &rdfs::State {
        self.rdfs.as_ref().unwrap_or_else(|| self.base.rdfs())
    }

    fn rdfs_step(
        &mut self,
        has_more: bool,
        plan: impl FnOnce(&rdfs::State, &rdfs::UpdateTarget<'_>) -> Result<rdfs::PlannedChange>,
    ) -> Result<Revision> {
        let State { terms, graph, .. } = self.workspace.state();
        let prefixes = &self.request.prefixes;
        let is_protected = &|triple| self.protection.covers(triple);
        let step =
            plan(self.rdfs(), &rdfs::UpdateTarget { terms, graph, prefixes, is_protected, control: self.control })?;
        if has_more {
            self.rdfs.get_or_insert_with(|| self.base.rdfs().clone()).advance(step.advance.clone());
        }
        self.recipe.advances.push(step.advance);
        Ok(step.revision)
    }

    /// The net revision, in exact triples, that the operations from `start` on make to the workspace as it stands.
    pub(super) fn run_from(&mut self, start: usize) -> Result<Revision> {
        let mut total = Revision::default();
        let end = self.request.operations.len();
        for position in start..end {
            let mut step = self.step(position)?;
            if step.refusal.is_some() {
                return Ok(step);
            }
            self.spell_out(&mut step)?;
            if position + 1 == end {
                total.append(step);
                break;
            }
            self.workspace.apply(&step.shared);
            let tie = std::mem::take(&mut step.choices);
            total.append(step);
            if !tie.is_empty() {
                let rest = self.run_after_tie(tie, position + 1)?;
                if rest.refusal.is_some() {
                    return Ok(rest);
                }
                total.append(rest);
                break;
            }
        }
        Ok(total.into_net())
    }

    /// Lists every triple of each assertion, as later operations may touch any of them.
    pub(super) fn spell_out(&self, revision: &mut Revision) -> Result<()> {
        if matches!(self.method, Method::Owl(_)) {
            let state = self.workspace.state();
            let ontology = state.ontology(self.control)?;
            for change in revision.changes_mut() {
                self.recipe.expand(Some(ontology), state.graph, change);
            }
        }
        Ok(())
    }

    fn step(&mut self, position: usize) -> Result<Revision> {
        match self.fill(position)? {
            Filling::Filled(filled) => self.revise(position, &filled),
            Filling::Refused(refusal) => Ok(self.attributed(position, *refusal)),
        }
    }

    pub(super) fn operation(&self, position: usize) -> &'a Operation {
        &self.request.operations[position]
    }

    /// The first operation matches the input, and not what an RDFS semantics has made of it.
    fn matcher(&self, position: usize) -> Matcher<'_> {
        let is_first = position == 0;
        Matcher {
            state: if is_first { self.base.state() } else { self.workspace.state() },
            dataset: is_first.then_some(&self.base.dataset),
            request: self.request,
            operation: self.operation(position),
            control: self.control,
        }
    }

    pub(super) fn fill(&self, position: usize) -> Result<Filling> {
        self.control.check()?;
        let state = self.workspace.state();
        let matcher = self.matcher(position);
        let filled = match (self.method, self.entailment) {
            (Method::Owl(owl), entailment) => {
                let entailment = entailment.unwrap_or(Entailment::Owl);
                let reads_facts = PatternFeatures::of_operation(matcher.operation).reads_facts;
                if let Some(refusal) = owl.refuse_inconsistent(state, reads_facts && entailment == Entailment::Owl)? {
                    if state.hints.unique_names && !reads_facts {
                        let filled = matcher.fill_from(state.graph)?;
                        if owl.is_mended_by_links(state, &filled)? {
                            return Ok(Filling::Filled(filled));
                        }
                    }
                    return Ok(Filling::Refused(Box::new(refusal)));
                }
                matcher.fill(entailment)?
            }
            (Method::Rdfs(_), None | Some(Entailment::Rdfs)) => {
                matcher.fill_from(&self.rdfs().facts(state.terms, state.graph))?
            }
            (Method::Constraints, None) => matcher.fill_from(state.graph)?,
            (_, Some(entailment)) => matcher.fill(entailment)?,
        };
        Ok(Filling::Filled(filled))
    }

    pub(super) fn revise(&mut self, position: usize, filled: &Filled) -> Result<Revision> {
        self.control.stage("planning the change");
        let state = self.workspace.state();
        // Later operations are run on each outcome, so all of them must be known.
        let listing = match self.listing {
            Listing::Options(limit) if self.request.operations.len() > 1 => Listing::Options(limit.max(MAX_OUTCOMES)),
            listing => listing,
        };
        let revision = match self.method {
            Method::Owl(owl) => owl.revise(state, filled, listing, &mut self.recipe)?,
            &Method::Rdfs(semantics) => {
                let has_more = position + 1 < self.request.operations.len();
                let mut revision = self.rdfs_step(has_more, |state, store| state.plan(store, semantics, filled))?;
                let state = self.workspace.state();
                warn_of_survivors(state, &self.request.prefixes, &filled.deleted(), &mut revision, self.control)?;
                revision
            }
            Method::Constraints => {
                let prefixes = &self.request.prefixes;
                let control = self.control;
                let store = constraints::StoredFacts { terms: state.terms, graph: state.graph, prefixes, control };
                state.constraints().revise(store, &filled.delete, &filled.insert, &|it| self.protection.covers(it))?
            }
        };
        let revision = self.protection.refuse(revision.shared.remove.iter().copied()).unwrap_or(revision);
        let mut revision = self.attributed(position, revision);
        if revision.refusal.is_none() {
            let remarks = self.remarks(position);
            revision.warnings.extend(remarks.on_solutions(filled));
            if self.entailment.is_none() && matches!(self.method, Method::Owl(_)) {
                let warning = warn_of_copies(self.matcher(position), filled)?;
                revision.warnings.extend(warning.map(|message| remarks.about(&message)));
            }
            revision
                .warnings
                .extend(self.recipe.place(self.workspace.state().graph, filled).map(|message| remarks.about(message)));
        }
        Ok(revision)
    }

    pub(super) fn remarks(&self, position: usize) -> Remarks {
        Remarks { position, of: self.request.operations.len() }
    }

    fn attributed(&self, position: usize, mut revision: Revision) -> Revision {
        if let Some(refusal) = &mut revision.refusal {
            refusal.message += &self.protection.about_imports(&std::mem::take(&mut refusal.obstacles));
            refusal.message = self.remarks(position).about(&refusal.message);
        }
        revision
    }
}
