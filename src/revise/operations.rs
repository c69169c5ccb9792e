use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::assemble::assemble;
use super::base::Base;
use super::evidence::{Evidence, Family};
use super::settings::{Criterion, Selection, Settings};
use crate::entail::Question;
use crate::error::Result;
use crate::plan::{Change, RefusalKind, Revision, Unmet};
use crate::store::{Graph, Triple};

/// Looking for equalities costs a consistency check per outcome, so only small graphs get more than one.
const SMALL_GRAPH: usize = 20_000;
const OUTCOMES_INSPECTED: usize = 8;

/// The refusal of an update on an inconsistent knowledge base, showing one conflict; `None` if it is consistent.
pub(crate) fn refuse_inconsistent(
    base: Base<'_>,
    advise: impl Fn(&[Triple]) -> Result<String>,
) -> Result<Option<Revision>> {
    let mut conflict = None;
    base.theory.justify(base.graph, Question::Inconsistency, base.control, &mut |found| {
        conflict = Some(found.assertions);
        ControlFlow::Break(())
    })?;
    let message = match conflict {
        None => return Ok(None),
        Some(assertions) if assertions.is_empty() => {
            "the schema is inconsistent by itself; `owlrev explain --inconsistency` shows the axioms".into()
        }
        Some(assertions) => format!(
            "the knowledge base is inconsistent, so it entails everything. One conflict:{}\n{}",
            base.show_conflict(&assertions)?,
            advise(&assertions)?
        ),
    };
    Ok(Some(Revision::refused(RefusalKind::Inconsistent, message)))
}

/// Plans one operation on a consistent knowledge base. Both lists hold assertions only.
pub(crate) fn update(
    base: Base<'_>,
    delete: &[Triple],
    insert: &[Triple],
    settings: &Settings<'_>,
) -> Result<Revision> {
    let Base { theory, graph, control, .. } = base;
    let inserted: Graph = insert.iter().copied().collect();
    theory.admit_change(graph, delete, insert)?;
    let mut evidence = Evidence::default();
    evidence.deletions.gather(&mut theory.scope(graph, control)?, delete, control)?;
    let mut may_infer_equality = false;
    if !insert.is_empty() {
        let added: Graph = inserted.iter().filter(|&triple| !graph.contains(triple)).collect();
        let mut scope = theory.scope_with(graph, &added, control)?;
        if !added.is_empty() {
            evidence.conflicts = Family::of_conflicts(&mut scope, control)?;
            may_infer_equality = !theory.ontology().has_unique_names() && scope.may_infer_equality()?;
        }
        evidence.revivals.gather(&mut scope, delete, control)?;
        // A deletion breaks every justification that no inserted assertion takes part in.
        evidence.revivals.reasons.retain(|reason| reason.assertions.iter().any(|&triple| inserted.contains(triple)));
    }
    let mut revision = assemble(base, evidence, &inserted, settings)?;
    if may_infer_equality && revision.refusal.is_none() && revision.unproven.is_none() {
        revision.warnings = equality_warnings(base, &revision)?;
    }
    Ok(revision)
}

/// Plans the deletion of ⊥, by the criteria for deletions.
pub(crate) fn repair(base: Base<'_>, settings: &Settings<'_>) -> Result<Revision> {
    if base.theory.is_consistent(base.graph, base.control)? {
        return Ok(Revision::default());
    }
    let deletions = Family::of_conflicts(&mut base.theory.scope(base.graph, base.control)?, base.control)?;
    let selection =
        Selection { delete: settings.selection.delete.clone(), insert: vec![Criterion::Any], weights: None };
    assemble(
        base,
        Evidence { deletions, ..Evidence::default() },
        &Graph::default(),
        &Settings { selection, ..*settings },
    )
}

/// The `simple` baseline: removes and adds as written, and warns of what that fails to achieve.
pub(crate) fn simple(
    base: Base<'_>,
    delete: &[Triple],
    insert: &[Triple],
    settings: &Settings<'_>,
) -> Result<Revision> {
    let deleted: Graph = delete.iter().copied().collect();
    let inserted: Graph = insert.iter().copied().collect();
    let remove: Vec<Triple> =
        deleted.iter().filter(|&triple| base.graph.contains(triple) && !inserted.contains(triple)).collect();
    let add: Vec<Triple> = inserted.iter().filter(|&triple| !base.graph.contains(triple)).collect();
    if let Some(&kept) = remove.iter().find(|&&triple| (settings.is_protected)(triple)) {
        return Ok(Revision::obstructed(&[kept], format!("{} is protected", base.theory.show(base.prefixes, kept))));
    }
    let (graph, theory) = base.theory.changed(base.graph, &remove, &add);
    let mut revision = Revision { shared: Change { remove, add }, ..Revision::default() };
    if !theory.is_consistent(&graph, base.control)? {
        revision.warnings.push("the result is inconsistent".into());
        return Ok(revision);
    }
    let facts: Vec<Triple> = deleted.iter().collect();
    let entailed = facts.iter().zip(theory.entails(&graph, &facts, base.control)?);
    let still_entailed: Vec<Triple> = entailed.filter(|(_, is_entailed)| *is_entailed).map(|(&fact, _)| fact).collect();
    if !still_entailed.is_empty() {
        revision.warnings.push(format!("the result still entails {} of the deleted facts", still_entailed.len()));
    }
    Ok(Revision { unmet: Unmet { still_entailed, not_inserted: Vec::new() }, ..revision })
}

fn equality_warnings(base: Base<'_>, revision: &Revision) -> Result<Vec<String>> {
    let widest = revision.choices.iter().map(|choice| choice.options.len()).max().unwrap_or(1);
    let inspected = if base.graph.len() <= SMALL_GRAPH { widest.min(OUTCOMES_INSPECTED) } else { 1 };
    let mut outcomes = Vec::new();
    for pick in 0..inspected {
        let options = revision.choices.iter().map(|choice| &choice.options[pick % choice.options.len()].change);
        let changes = || options.clone().chain([&revision.shared]);
        let removed: Vec<Triple> = changes().flat_map(|change| &change.remove).copied().collect();
        let added: Vec<Triple> = changes().flat_map(|change| &change.add).copied().collect();
        outcomes.push(if added.is_empty() {
            Vec::new()
        } else {
            base.theory.newly_equal(base.graph, &removed, &added, base.control)?
        });
    }
    let mut told = FxHashSet::default();
    let warnings = outcomes.iter().flatten().filter(|&&pair| told.insert(pair)).map(|pair| {
        let [one, other] = [pair.0, pair.1].map(|id| base.prefixes.term(base.theory.terms(), id));
        let when = if outcomes.iter().all(|pairs| pairs.contains(pair)) { "" } else { "with some options, " };
        format!("{when}the update makes {one} and {other} the same individual")
    });
    let mut warnings: Vec<String> = warnings.collect();
    if let Some(first) = warnings.first_mut() {
        *first += "; with --unique-names that is a conflict, and a new value displaces the old one";
    }
    Ok(warnings)
}
