//! One operation under the OWL semantics, and the edges around the search for the best change.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{State, warnings_of};
use super::knowledge::Knowledge;
use super::nearness::Vicinity;
use super::options::PlanOptions;
use super::priority::Priorities;
use super::protect::Protection;
use super::recipe::Recipe;
use crate::control::Control;
use crate::entail::Theory;
use crate::error::Result;
use crate::owl::{Printer, Requested};
use crate::plan::{Cause, Change, RefusalKind, Revision};
use crate::revise::{self, Base, Criterion, Listing, Selection, Settings};
use crate::sparql::Filled;
use crate::store::{Graph, Prefixes, Triple};

const SHOWN_TRIPLES: usize = 5;

pub(crate) struct Owl<'a> {
    /// `None` is the `simple` baseline.
    pub(super) selection: Option<Selection>,
    priorities: Priorities<'a>,
    pub(super) options: &'a PlanOptions,
    knowledge: &'a Knowledge,
    pub(super) prefixes: &'a Prefixes,
    pub(super) protection: &'a Protection<'a>,
    pub(super) control: &'a Control,
}

impl<'a> Owl<'a> {
    pub(crate) fn new(
        base: &'a Knowledge,
        selection: Option<Selection>,
        options: &'a PlanOptions,
        prefixes: &'a Prefixes,
        protection: &'a Protection<'a>,
        control: &'a Control,
    ) -> Result<Self> {
        let priorities = Priorities::new(base, prefixes, options)?;
        Ok(Self { selection, priorities, options, knowledge: base, prefixes, protection, control })
    }

    pub(super) fn base<'b>(&'b self, theory: &'b Theory, graph: &'b Graph) -> Base<'b> {
        Base { theory, graph, prefixes: self.prefixes, control: self.control }
    }

    /// `simple` needs a consistent knowledge base only to evaluate a pattern.
    pub(super) fn refuse_inconsistent(&self, state: State<'_>, reads_facts: bool) -> Result<Option<Revision>> {
        if self.selection.is_none() && !reads_facts {
            return Ok(None);
        }
        let theory = state.theory(self.control)?;
        let advise = |conflict: &[Triple]| self.knowledge.advice_on(theory, conflict, self.control);
        revise::refuse_inconsistent(self.base(theory, state.graph), advise)
    }

    /// Whether the names that an operation links end all conflicts with unique names.
    pub(super) fn is_mended_by_links(&self, state: State<'_>, filled: &Filled) -> Result<bool> {
        let Some(linked) = state.ontology(self.control)?.linked_by(state.terms, &filled.inserted()) else {
            return Ok(false);
        };
        state.theory_of(Arc::new(linked), self.control)?.is_consistent(state.graph, self.control)
    }

    pub(crate) fn repair(&self, state: State<'_>, listing: Listing) -> Result<(Revision, Recipe)> {
        let theory = state.theory(self.control)?;
        let mut recipe = Recipe { ontology: Some(Arc::clone(theory.ontology())), ..Recipe::default() };
        if self.options.searches_axioms() {
            return Ok((self.repair_axioms(state, listing, &mut recipe)?, recipe));
        }
        let base = self.base(theory, state.graph);
        let mut revision = self.search(base, &[], listing, &mut recipe, revise::repair)?;
        if self.options.keep_implied && revision.refusal.is_none() {
            let open = Listing::Options(self.options.limit.max(1));
            let listed = if listing == open {
                revision.clone()
            } else {
                self.search(base, &[], open, &mut recipe, revise::repair)?
            };
            revision = revise::keep_implied_in_repair(base, revision, &listed, listing)?;
        }
        if revision.unproven.is_none() {
            revision.warnings.extend(self.knowledge.advice_on_repair(theory, &revision.causes, self.control)?);
        }
        if let Some(refusal) = &mut revision.refusal {
            refusal.message += &self.protection.about_imports(&refusal.obstacles);
        }
        Ok((revision, recipe))
    }

    pub(super) fn revise(
        &self,
        state: State<'_>,
        filled: &Filled,
        listing: Listing,
        recipe: &mut Recipe,
    ) -> Result<Revision> {
        if self.options.searches_axioms() {
            return self.revise_axioms(state, filled, listing, recipe);
        }
        let ontology = state.ontology(self.control)?;
        let mut insert = ontology.sort_request(state.terms, state.graph, &filled.inserted())?;
        let linked = insert.extended.as_ref().unwrap_or(ontology).linked_by(state.terms, &insert.assertions);
        insert.extended = linked.or(insert.extended);
        let reading = insert.extended.as_ref().unwrap_or(ontology);
        let mut delete = reading.sort_request(state.terms, state.graph, &filled.deleted())?;
        if let Some(refusal) = self.refuse_schema(state, &delete, &insert) {
            return Ok(refusal);
        }
        // The annotations of an inserted assertion come only if it does.
        let attached: FxHashSet<_> = insert.parts.values().flatten().collect();
        insert.as_written.retain(|triple| state.graph.contains(*triple) || !attached.contains(triple));
        let written = as_written(state.graph, &delete.as_written, &insert.as_written);
        if let Some(refusal) = self.protection.refuse(written.remove.iter().copied()) {
            return Ok(refusal);
        }
        let extended = delete.extended.take().or(insert.extended.take()).map(Arc::new);
        let own_theory = extended.clone().map(|ontology| state.theory_of(ontology, self.control)).transpose()?;
        let theory = own_theory.as_ref().map_or_else(|| state.theory(self.control), Ok)?;
        recipe.extended = extended.or(recipe.extended.take());

        let plan = if self.selection.is_some() { revise::update } else { revise::simple };
        let requested = [&delete.assertions[..], &insert.assertions];
        let mut revision =
            self.search(self.base(theory, state.graph), &requested, listing, recipe, |base, settings| {
                plan(base, &delete.assertions, &insert.assertions, settings)
            })?;
        if revision.refusal.is_none() {
            revision.deleted = delete.assertions;
            if self.options.keep_implied {
                revision = revise::keep_implied(self.base(theory, state.graph), revision, listing)?;
            }
            revision.shared.append(&written);
            revision.warnings.extend(insert.ignored.iter().take(SHOWN_TRIPLES).map(|&triple| {
                format!("{} has no meaning in OWL, and is added as written", self.prefixes.triple(state.terms, triple))
            }));
            add_parts(state.graph, insert.parts, &mut revision, recipe);
        }
        Ok(revision)
    }

    pub(super) fn search(
        &self,
        base: Base<'_>,
        requested: &[&[Triple]],
        listing: Listing,
        recipe: &mut Recipe,
        run: impl FnOnce(Base<'_>, &Settings<'_>) -> Result<Revision>,
    ) -> Result<Revision> {
        let any = || Selection { delete: vec![Criterion::Any], insert: vec![Criterion::Any], weights: None };
        let selection = self.selection.clone().unwrap_or_else(any);
        let ontology = base.theory.ontology();
        let by_priority = selection.uses(Criterion::Priority);
        let annotated =
            if by_priority { self.priorities.annotated(ontology, base.graph)? } else { FxHashMap::default() };
        let vicinity = Vicinity::new(base.theory, requested);
        let settings = Settings {
            selection,
            listing,
            is_protected: &|triple| self.protection.covers(triple),
            is_far: &|triple| vicinity.is_far(triple),
            priority: &|triple, is_inserted| self.priorities.level(&annotated, triple, is_inserted),
        };
        let mut revision = run(base, &settings)?;
        if let Some(refusal) = &mut revision.refusal
            && matches!(refusal.kind, RefusalKind::EntailedBySchema | RefusalKind::Inconsistent)
            && !self.options.searches_axioms()
        {
            refusal.message += "\nLet axioms go with --revise schema.";
        }
        if revision.unproven.is_none() && !self.options.searches_axioms() {
            recipe.schema.blame(base.theory, self.prefixes, &mut revision, self.control)?;
            revision.warnings.extend(self.data_clashes(base.theory, &revision.causes)?);
        }
        if !settings.selection.uses(Criterion::Near) {
            revision.warnings.extend(vicinity.warning(&revision, self.prefixes));
        }
        recipe.keeps_implied = self.selection.is_some().then_some(self.options.keep_implied);
        recipe.remember(ontology, revision.triples());
        recipe.standing = warnings_of(base.theory).collect();
        let about_priorities = match &self.options.priority_by {
            _ if !by_priority && self.options.ranks_assertions() => {
                "priorities have no effect without --semantics priority, or priority in --delete or --insert".into()
            }
            Some(name) if annotated.is_empty() => format!("no assertion has the annotation {name}"),
            _ => return Ok(revision),
        };
        recipe.standing.push(about_priorities);
        Ok(revision)
    }

    /// The first conflicts over data values in plain words, as their assertions alone seldom show what is wrong.
    fn data_clashes(&self, theory: &Theory, causes: &[Cause]) -> Result<Vec<String>> {
        let printer = Printer { terms: theory.terms(), prefixes: self.prefixes };
        let conflicts = causes.iter().filter(|cause| matches!(cause, Cause::Conflict { .. })).map(Cause::assertions);
        let over_data = conflicts.filter(|conflict| conflict.iter().any(|it| printer.terms.is_literal(it.object)));
        let words = over_data.take(SHOWN_TRIPLES).map(|it| theory.describe_clash(it, printer, self.control));
        words.filter_map(Result::transpose).collect()
    }

    fn refuse_schema(&self, state: State<'_>, delete: &Requested, insert: &Requested) -> Option<Revision> {
        let count = delete.schema.len() + insert.schema.len();
        (count > 0).then(|| {
            let shown = delete.schema.iter().chain(&insert.schema).take(SHOWN_TRIPLES);
            let mut lines: Vec<_> = shown.map(|&triple| self.prefixes.triple(state.terms, triple)).collect();
            if count > lines.len() {
                lines.push(format!("and {} more", count - lines.len()));
            }
            let message = format!(
                "by default the OWL semantics change assertions only, and the update names triples of the schema:\n  {}\n\
                 Change axioms with --revise schema or --revise all, or edit their triples with --semantics plain.",
                lines.join("\n  ")
            );
            Revision::refused(RefusalKind::Schema, message)
        })
    }
}

pub(super) fn as_written(graph: &Graph, delete: &[Triple], insert: &[Triple]) -> Change {
    let kept: FxHashSet<_> = insert.iter().collect();
    Change {
        remove: delete.iter().copied().filter(|triple| graph.contains(*triple) && !kept.contains(triple)).collect(),
        add: insert.iter().copied().filter(|&triple| !graph.contains(triple)).collect(),
    }
}

/// A new assertion brings its other triples. One that is already stored gains them in the outcomes that keep it.
pub(super) fn add_parts(
    graph: &Graph,
    parts: FxHashMap<Triple, Vec<Triple>>,
    revision: &mut Revision,
    recipe: &mut Recipe,
) {
    let (stored, new): (FxHashMap<_, _>, FxHashMap<_, _>) =
        parts.into_iter().partition(|&(main, _)| graph.contains(main));
    recipe.parts.extend(new);
    if stored.is_empty() {
        return;
    }
    let mut gains: FxHashMap<_, Vec<_>> = stored;
    for parts in gains.values_mut() {
        parts.retain(|&part| !graph.contains(part));
    }
    for main in &revision.shared.remove {
        gains.remove(main);
    }
    for choice in &mut revision.choices {
        for (main, parts) in choice.disputed().remove.iter().filter_map(|main| gains.remove_entry(main)) {
            let keeping = choice.options.iter_mut().filter(|option| !option.change.remove.contains(&main));
            for option in keeping {
                option.change.add.extend(&parts);
            }
        }
    }
    let mut gained: Vec<_> = gains.into_values().flatten().collect();
    gained.sort_unstable();
    gained.dedup();
    revision.shared.add.extend(gained);
}
