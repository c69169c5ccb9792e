//! Whether a cut in a hierarchy, which heeds RDFS alone, leaves the deleted link entailed under OWL.

use std::sync::Arc;
use std::time::Duration;

use owlrev_reasoner::Thesis;

use super::derived::State;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::Ontology;
use crate::plan::Revision;
use crate::store::{Prefixes, Triple, vocab};

const PATIENCE: Duration = Duration::from_secs(5);
const SHOWN: usize = 5;

pub(super) fn warn_of_survivors(
    state: State<'_>,
    prefixes: &Prefixes,
    deleted: &[Triple],
    revision: &mut Revision,
    control: &Control,
) -> Result<()> {
    let is_link = |triple: &Triple| matches!(triple.predicate, vocab::SUB_CLASS_OF | vocab::SUB_PROPERTY_OF);
    let unmet = &revision.unmet.still_entailed;
    let links: Vec<Triple> = deleted.iter().copied().filter(|it| is_link(it) && !unmet.contains(it)).collect();
    if links.is_empty() || revision.refusal.is_some() {
        return Ok(());
    }
    match survivors(state, &links, revision, &control.within(PATIENCE)) {
        Ok(survivors) => revision.warnings.extend(survivors.into_iter().map(|link| {
            format!(
                "{} is still entailed under OWL, by axioms that the cut does not heed; \
                 --revise schema under the default semantics deletes it",
                prefixes.triple(state.terms, link)
            )
        })),
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        Err(error) => revision.warnings.push(format!("whether OWL still entails what is cut is not known: {error}")),
    }
    Ok(())
}

/// The first few links that the axioms still entail after a revision.
fn survivors(state: State<'_>, links: &[Triple], revision: &Revision, control: &Control) -> Result<Vec<Triple>> {
    let mut graph = state.graph.clone();
    for &triple in &revision.shared.remove {
        graph.remove(triple);
    }
    graph.extend(revision.shared.add.iter().copied());
    let ontology = Arc::new(Ontology::read(state.terms, &graph, state.hints)?);
    let no_data = State { graph: &Default::default(), ignore_unsupported: true, ..state };
    let theory = no_data.theory_of(Arc::clone(&ontology), control)?;
    let mut survivors = Vec::new();
    for &link in links {
        let Some((claim, _)) = ontology.read_claim(state.terms, &graph, link)? else { continue };
        if survivors.len() < SHOWN && theory.schema_proves(&Thesis::Axioms(claim.axioms), control)? {
            survivors.push(link);
        }
    }
    Ok(survivors)
}
