//! Updates and repairs in which axioms may go. An axiom is known by its main triple, just as an assertion is.

use std::sync::Arc;

use owlrev_reasoner::{Inquiry, PremisePool, Thesis};

use super::assemble::assemble;
use super::base::Base;
use super::evidence::{Evidence, Family, OpenGoal, Reason};
use super::searcher::{Searcher, sighting};
use super::settings::{Criterion, Selection, Settings};
use crate::error::Result;
use crate::plan::Revision;
use crate::store::{Graph, Triple};

/// How many premises one step may compile in all while it tries to list its justifications.
const LISTING_EFFORT: usize = 1_000_000;

/// Plans one operation on a consistent knowledge base.
///
/// The theory of `base` and the pool are those of `whole`, which is its graph with all that the request inserts.
pub(crate) fn update_schema(
    base: Base<'_>,
    (whole, pool): (&Graph, &Arc<PremisePool>),
    delete: &[(Triple, Thesis)],
    insert: &[Triple],
    settings: &Settings<'_>,
) -> Result<Revision> {
    let inserted: Graph = insert.iter().copied().collect();
    let new: Arc<[Triple]> = inserted.iter().filter(|&triple| !base.graph.contains(triple)).collect();
    let inquiries = |absent: &Arc<[Triple]>| {
        delete.iter().map(|(fact, thesis)| (Some(*fact), Inquiry::of(pool, thesis.clone(), absent))).collect()
    };
    base.control.stage("finding justifications");
    let mut evidence = Evidence { deletions: survey(base, inquiries(&new), settings)?, ..Evidence::default() };
    if !new.is_empty() {
        evidence.conflicts = survey(base, conflicts(base, whole, pool)?, settings)?;
    }
    if !insert.is_empty() {
        evidence.revivals = survey(base, inquiries(&Arc::default()), settings)?;
        // A deletion breaks every justification that nothing inserted takes part in.
        evidence.revivals.reasons.retain(|reason| reason.assertions.iter().any(|&triple| inserted.contains(triple)));
    }
    assemble(base, evidence, &inserted, settings)
}

/// Plans the deletion of ⊥ and, for a coherent result, of each class being unsatisfiable.
pub(crate) fn repair_schema(
    base: Base<'_>,
    pool: &Arc<PremisePool>,
    is_coherent: bool,
    settings: &Settings<'_>,
) -> Result<Revision> {
    let mut inquiries = conflicts(base, base.graph, pool)?;
    if is_coherent {
        let classes = base.theory.unsatisfiable(base.graph, base.control)?;
        if !classes.is_empty() {
            base.theory.admit_names(base.graph, &classes)?;
            inquiries.push((None, Inquiry::of_incoherence(pool, classes)));
        }
    }
    base.control.stage("finding justifications");
    let evidence = Evidence { deletions: survey(base, inquiries, settings)?, ..Evidence::default() };
    let selection =
        Selection { delete: settings.selection.delete.clone(), insert: vec![Criterion::Any], weights: None };
    assemble(base, evidence, &Graph::default(), &Settings { selection, ..*settings })
}

fn conflicts(base: Base<'_>, graph: &Graph, pool: &Arc<PremisePool>) -> Result<Vec<(Option<Triple>, Inquiry)>> {
    let mut scope = base.theory.scope(graph, base.control)?;
    let inquiries = Inquiry::of_conflicts(pool, &mut scope, base.control.interrupt())?;
    Ok(inquiries.into_iter().map(|inquiry| (None, inquiry)).collect())
}

fn survey(base: Base<'_>, inquiries: Vec<(Option<Triple>, Inquiry)>, settings: &Settings<'_>) -> Result<Family> {
    let may_remove = |triple: Triple| !(settings.is_protected)(triple);
    let mut effort = LISTING_EFFORT;
    let mut family = Family::default();
    for (fact, inquiry) in inquiries {
        let (proofs, is_complete) = inquiry.survey(&may_remove, &mut effort, base.control.interrupt())?;
        for (assertions, own) in proofs.into_iter().map(sighting) {
            family.reasons.push(Reason { assertions, fact: own.or(fact) });
        }
        if !is_complete {
            family.open.push(OpenGoal { oracle: Searcher::Premises(inquiry), fact });
        }
    }
    Ok(family)
}
