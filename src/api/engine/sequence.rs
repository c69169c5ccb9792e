//! The loop over the operations of a request, for every semantics that works on the union graph.

use std::sync::Arc;

use spargebra::GraphUpdateOperation as Operation;

use super::owl::Owl;
use super::protect::Protection;
use super::recipe::Recipe;
use super::remarks::Remarks;
use super::workspace::Workspace;
use crate::api::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::plan::{MAX_OUTCOMES, Revision};
use crate::revise::Listing;
use crate::sparql::{Evaluator, Facts, Filled, Request, Scope, Shape};

/// A family of semantics, with its settings.
pub(in crate::api) enum Method<'a> {
    Owl(Owl<'a>),
}

pub(in crate::api) struct Engine<'a> {
    pub(super) method: &'a Method<'a>,
    pub(super) request: &'a Request,
    pub(super) control: &'a Control,
    pub(super) workspace: Workspace<'a>,
    /// How many more outcomes of ties may be followed through the later operations.
    pub(super) budget: usize,
    protection: &'a Protection<'a>,
    listing: Listing,
    recipe: Recipe,
}

/// The templates of an operation, or why they could not be filled.
pub(super) enum Filling {
    Filled(Filled),
    Refused(Box<Revision>),
}

impl<'a> Engine<'a> {
    /// The net revision that a request makes, and how to turn its outcomes into edits.
    pub(in crate::api) fn plan(
        base: &'a KnowledgeBase,
        request: &'a Request,
        method: &'a Method<'a>,
        protection: &'a Protection<'a>,
        listing: Listing,
        control: &'a Control,
    ) -> Result<(Revision, Recipe)> {
        let mut recipe = Recipe::default();
        if matches!(method, Method::Owl(_)) {
            recipe.ontology = Some(Arc::clone(base.state().ontology(control)?));
        }
        let workspace = Workspace::new(base);
        let mut engine =
            Self { method, request, control, workspace, budget: MAX_OUTCOMES, protection, listing, recipe };
        if request.operations.len() == 1 {
            return Ok((engine.step(0)?, engine.recipe));
        }
        let mut revision = engine.run_from(0)?;
        engine.recipe.contract(base.dataset.union(), &mut revision);
        Ok((revision, engine.recipe))
    }

    /// The net revision, in exact triples, that the operations from `start` on make to the workspace as it stands.
    pub(super) fn run_from(&mut self, start: usize) -> Result<Revision> {
        let (mut total, end) = (Revision::default(), self.request.operations.len());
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
            revision.changes_mut().for_each(|change| self.recipe.expand(Some(ontology), state.graph, change));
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

    pub(super) fn fill(&self, position: usize) -> Result<Filling> {
        self.control.check()?;
        let (state, operation) = (self.workspace.state(), self.operation(position));
        let fill = |facts: &dyn Facts| {
            self.control.stage("evaluating the pattern");
            let evaluator = Evaluator { terms: state.terms, scope: Scope::Union(facts), control: self.control };
            evaluator.fill(self.request, operation).map(Filling::Filled)
        };
        let reads_facts = Shape::of_operation(operation).reads_facts;
        match self.method {
            Method::Owl(owl) => match owl.refuse_inconsistent(state, reads_facts)? {
                Some(refusal) => Ok(Filling::Refused(Box::new(refusal))),
                None if reads_facts => fill(&state.theory(self.control)?.view(state.graph, self.control)),
                None => fill(state.graph),
            },
        }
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
        };
        let revision = self.protection.refuse(revision.shared.remove.iter().copied()).unwrap_or(revision);
        let mut revision = self.attributed(position, revision);
        if revision.refusal.is_none() {
            let remarks = self.remarks(position);
            revision.warnings.extend(remarks.on_solutions(filled));
            revision.warnings.extend(self.place_in_graphs(filled).map(|message| remarks.about(message)));
        }
        Ok(revision)
    }

    /// Notes the named graphs of insertions. Gives a warning where a graph name cannot be honoured.
    fn place_in_graphs(&mut self, filled: &Filled) -> Option<&'static str> {
        let mut is_stored = false;
        for quad in filled.inserted_quads().take_while(|_| filled.inserts_into_named_graphs()) {
            is_stored |= quad.graph.is_some() && self.workspace.state().graph.contains(quad.triple);
            let graphs = self.recipe.graphs.entry(quad.triple).or_default();
            if !graphs.contains(&quad.graph) {
                graphs.push(quad.graph);
            }
        }
        if filled.deletes_from_named_graphs() {
            return Some("a fact is deleted from every graph, not only from the one that the update names");
        }
        is_stored
            .then_some("a fact that some graph already holds is not copied to another, except by --semantics plain")
    }

    pub(super) fn remarks(&self, position: usize) -> Remarks {
        Remarks { position, of: self.request.operations.len() }
    }

    fn attributed(&self, position: usize, mut revision: Revision) -> Revision {
        if let Some(refusal) = &mut revision.refusal {
            refusal.message = self.remarks(position).about(&refusal.message);
        }
        revision
    }
}
