//! The subsumptions between named classes that a revision of the schema loses.

use std::time::Duration;

use owlrev_reasoner::{Interrupted, PremisePool};
use rustc_hash::FxHashSet;

use super::axiom_request::subsumption;
use super::schema_notes::SchemaNotes;
use crate::control::Control;
use crate::error::Result;
use crate::plan::{Change, Revision, Unmet};
use crate::store::{Graph, Triple, vocab};

/// Counting is a courtesy, so it is given up after this long, and not begun for more classes than this.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_CLASSES: usize = 5_000;

/// The premises that an outcome lacks.
fn lacking(change: &Change, unmet: &Unmet) -> Vec<Triple> {
    sorted([&change.remove[..], &unmet.not_inserted].concat())
}

fn sorted(mut triples: Vec<Triple>) -> Vec<Triple> {
    triples.sort_unstable();
    triples.dedup();
    triples
}

impl SchemaNotes {
    /// Notes what each option loses with the shared change, or what that loses if there is no choice.
    ///
    /// The other choices are taken to have their first options, since a conflict that is left entails everything.
    pub(super) fn count_losses(
        &mut self,
        pool: &PremisePool,
        stored: &Graph,
        revision: &Revision,
        control: &Control,
    ) -> Result<()> {
        let brief = control.within(PATIENCE);
        let shared = lacking(&revision.shared, &revision.unmet);
        let options: Vec<Vec<Vec<Triple>>> = match &revision.choices[..] {
            [] => vec![vec![Vec::new()]],
            choices => {
                choices.iter().map(|it| it.options.iter().map(|it| lacking(&it.change, &it.unmet)).collect()).collect()
            }
        };
        let new: Vec<Triple> = revision.triples().filter(|&triple| !stored.contains(triple)).collect();
        let requested: FxHashSet<&Triple> = revision.deleted.iter().collect();
        for (number, own) in options.iter().enumerate() {
            let changed =
                sorted(own.iter().flatten().chain(&shared).copied().filter(|&it| stored.contains(it)).collect());
            let classes = pool.classes_affected_by(&changed);
            if classes.len() > MOST_CLASSES {
                continue;
            }
            let others = options.iter().enumerate().filter(|(other, _)| *other != number);
            let others: Vec<Triple> = others.flat_map(|(_, theirs)| theirs[0].iter().copied()).collect();
            let mut removals: Vec<_> = own.iter().map(|gone| sorted([&gone[..], &shared, &others].concat())).collect();
            removals.push(sorted([&others[..], &new].concat()));
            let mut after = match pool.hierarchies(&classes, &removals, brief.interrupt()) {
                Err(Interrupted::TimedOut | Interrupted::TooLarge) => return Ok(()),
                found => found?,
            };
            let before = after.pop().unwrap_or_default();
            for ((gone, removal), hierarchy) in own.iter().zip(&removals).zip(&after) {
                let mut lost = Vec::new();
                for (&class, kept) in hierarchy {
                    // An unsatisfiable class lay below everything, so what counts is what another option keeps.
                    let rivals = if before.contains_key(&class) { std::slice::from_ref(&before) } else { &after };
                    let supers = rivals.iter().filter_map(|rival| rival.get(&class)).flatten();
                    let missing = supers.filter(|sup| kept.binary_search(sup).is_err());
                    lost.extend(missing.map(|&sup| Triple::new(class, vocab::SUB_CLASS_OF, sup)));
                }
                lost.retain(|triple| !requested.contains(triple) && removal.binary_search(triple).is_err());
                let lost = sorted(lost);
                self.axioms.extend(lost.iter().map(|&triple| (triple, subsumption(triple))));
                self.lost.insert(if revision.choices.is_empty() { None } else { Some(gone.clone()) }, lost);
            }
        }
        Ok(())
    }
}
