//! The connected parts of an ABox. Without nominals and keys, no justification spans two of them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::{Session, Shared};
use crate::abox::Abox;
use crate::facts::{Id, Triple};
use crate::reasoner::Reasoner;
use crate::sets::has;

/// The sessions made so far, so that the goals of one part share its tableau.
#[derive(Default)]
pub(super) struct Parts {
    whole: Option<Shared>,
    of_individual: FxHashMap<Id, Shared>,
}

/// The allowed assertions that a path of allowed assertions joins to the individuals, skipping those already seen.
fn connected(
    abox: Abox<'_>,
    individuals: impl Iterator<Item = Id>,
    is_allowed: impl Fn(Triple) -> bool,
    seen: &mut FxHashSet<Id>,
) -> Vec<Triple> {
    let mut open: Vec<Id> = individuals.filter(|&individual| seen.insert(individual)).collect();
    let mut triples = FxHashSet::default();
    while let Some(individual) = open.pop() {
        for (_, fact) in abox.about(individual).filter(|&(triple, _)| is_allowed(triple) && triples.insert(triple)) {
            open.extend(abox.program.individuals(fact).filter(|&other| seen.insert(other)));
        }
    }
    triples.into_iter().collect()
}

/// A session for each part of some sorted assertions.
pub(super) fn within(reasoner: &Reasoner, abox: Abox<'_>, assertions: &[Triple]) -> Vec<Shared> {
    if !abox.program.is_local() {
        return vec![Session::shared(reasoner, assertions.to_vec())];
    }
    let mut seen = FxHashSet::default();
    let is_allowed = |triple: Triple| has(assertions, triple);
    let parts = abox
        .read(assertions.iter().copied())
        .map(|(_, fact)| connected(abox, abox.program.individuals(fact), is_allowed, &mut seen));
    let mut parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    // The schema may be inconsistent by itself.
    if parts.is_empty() {
        parts.push(Vec::new());
    }
    parts.into_iter().map(|part| Session::shared(reasoner, part)).collect()
}

impl Parts {
    /// The session for all that can bear on the individuals.
    pub(super) fn around(
        &mut self,
        reasoner: &Reasoner,
        abox: Abox<'_>,
        individuals: impl Iterator<Item = Id>,
    ) -> Shared {
        if !abox.program.is_local() {
            let all = || Session::shared(reasoner, abox.all().map(|(triple, _)| triple).collect());
            return Arc::clone(self.whole.get_or_insert_with(all));
        }
        let individuals: Vec<Id> = individuals.collect();
        if let Some(session) = individuals.first().and_then(|first| self.of_individual.get(first))
            && individuals
                .iter()
                .all(|other| self.of_individual.get(other).is_some_and(|other| Arc::ptr_eq(session, other)))
        {
            return Arc::clone(session);
        }
        let mut members = FxHashSet::default();
        let session = Session::shared(reasoner, connected(abox, individuals.into_iter(), |_| true, &mut members));
        self.of_individual.extend(members.into_iter().map(|member| (member, Arc::clone(&session))));
        session
    }

    /// The sessions that may hold a conflict: those that added triples touch or, with none added, all.
    pub(super) fn suspected(&mut self, reasoner: &Reasoner, abox: Abox<'_>) -> Vec<Shared> {
        let suspects = if abox.added.is_empty() { abox.stored } else { abox.added };
        let mut sessions = Vec::new();
        let mut listed = FxHashSet::default();
        for (_, fact) in abox.read(suspects.iter()) {
            let session = self.around(reasoner, abox, abox.program.individuals(fact));
            if listed.insert(Arc::as_ptr(&session)) {
                sessions.push(session);
            }
        }
        if sessions.is_empty() && abox.added.is_empty() {
            sessions.push(self.around(reasoner, abox, std::iter::empty()));
        }
        sessions
    }
}
