//! Extending each outcome by a largest set of its losses that brings back nothing that was to go.
//!
//! That is a deletion of its own: from the outcome with all its losses added, delete what must not follow, where only
//! the losses may be removed. So the same search does it, part by part and each shape once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assemble::assemble;
use super::base::Base;
use super::evidence::{Evidence, Family};
use super::pruning::prune;
use super::regroup::{branch_of, combinations, regroup};
use super::settings::{Criterion, Listing, Selection, Settings};
use crate::entail::{Delta, Footing};
use crate::error::{Error, Result};
use crate::owl::Meaning;
use crate::plan::{Alternative, Bundle, Bundler, Change, Choice, MAX_OUTCOMES, Revision, Unmet};
use crate::store::{Graph, Id, Triple};

/// Adds to the outcomes of an update what keeps the most of their losses.
pub(crate) fn keep_implied(base: Base<'_>, revision: Revision, listing: Listing) -> Result<Revision> {
    base.control.stage("finding what is lost");
    let at_stake = base.theory.lost(base.graph, &revision.shared.at_worst(&revision.choices), base.control)?;
    // All that was entailed is consistent together, so only an insertion can oppose it.
    let may_conflict = revision.changes().any(|change| !change.add.is_empty());
    Keeper { base, listing, may_conflict }.keep(revision, at_stake)
}

/// The same for a repair. `listed` is that repair with its ties open.
pub(crate) fn keep_implied_in_repair(
    base: Base<'_>,
    revision: Revision,
    listed: &Revision,
    listing: Listing,
) -> Result<Revision> {
    base.control.stage("finding what is lost");
    let at_stake = base.theory.at_stake_in_repair(base.graph, listed, base.control)?;
    Keeper { base, listing, may_conflict: true }.keep(revision, at_stake)
}

struct Keeper<'a> {
    base: Base<'a>,
    listing: Listing,
    may_conflict: bool,
}

impl Keeper<'_> {
    fn keep(&self, mut revision: Revision, mut at_stake: Vec<Triple>) -> Result<Revision> {
        let theory = self.base.theory;
        let mut unwanted = revision.shared.at_worst(&revision.choices).remove;
        unwanted.extend(&revision.deleted);
        let given_up = [&at_stake[..], &unwanted].concat();
        let deleted: FxHashSet<&Triple> = revision.deleted.iter().collect();
        let is_assertion = |fact: Triple| theory.ontology().meaning(theory.terms(), fact) == Meaning::Assertion;
        at_stake.retain(|fact| fact.predicate != Id::SAME_AS && !deleted.contains(fact) && is_assertion(*fact));
        if !at_stake.is_empty() {
            let bundles = self.bundles(&revision, &at_stake, &unwanted)?;
            self.extend(&mut revision, bundles)?;
            prune(self.base, &mut revision)?;
        }
        let kept: FxHashSet<&Triple> = revision.kept.iter().collect();
        revision.given_up = given_up.into_iter().filter(|fact| !kept.contains(fact)).collect();
        Ok(revision)
    }

    /// Choices belong together if they bear on the same losses, or on losses that cannot all be kept.
    fn bundles(&self, revision: &Revision, at_stake: &[Triple], unwanted: &[Triple]) -> Result<Vec<Bundle>> {
        let Base { theory, graph, control, .. } = self.base;
        let mut bundler = Bundler::new(&revision.choices, at_stake);
        if revision.choices.is_empty() {
            return Ok(bundler.finish());
        }
        let mut everything = revision.shared.at_best(&revision.choices);
        everything.add.extend(at_stake);
        let delta = Delta::new(graph, &everything);
        let mut scope = theory.scope_after(graph, &delta, control)?;
        let goals = [at_stake, unwanted].concat();
        let mut footing = Footing::new(&mut scope, &goals, control)?;
        if revision.choices.len() > 1 {
            footing.sharpen()?;
        }
        footing.tie(&goals, &mut bundler);
        if self.may_conflict {
            let Family { reasons, open } = Family::of_conflicts(&mut scope, control)?;
            for conflict in reasons {
                bundler.join(conflict.assertions);
            }
            for goal in open {
                bundler.join(goal.oracle.assertions().iter().copied());
            }
        }
        Ok(bundler.finish())
    }

    /// Bundles are independent, so one round tries a combination of options in each of them.
    fn extend(&self, revision: &mut Revision, mut bundles: Vec<Bundle>) -> Result<()> {
        bundles.retain(|bundle| !bundle.facts.is_empty());
        let mut to_try = Vec::new();
        let mut idle: Vec<Option<&Choice>> = revision.choices.iter().map(Some).collect();
        for bundle in &bundles {
            to_try.push(combinations(&revision.choices, &bundle.choices).ok_or_else(too_many)?);
            for &position in &bundle.choices {
                idle[position] = None;
            }
        }
        let idle: Vec<Choice> = idle.into_iter().flatten().cloned().collect();
        let mut branches = vec![Vec::new(); bundles.len()];
        for round in 0..to_try.iter().map(Vec::len).max().unwrap_or(0) {
            let mut outcome = revision.shared.clone();
            for choice in &idle {
                outcome.append(&choice.options[0].change);
            }
            let mut bundle_of = FxHashMap::default();
            for (number, options) in to_try.iter().enumerate() {
                outcome.append(&options.get(round).unwrap_or(&options[0]).change);
                if let Some(option) = options.get(round) {
                    bundle_of.extend(bundles[number].facts.iter().map(|&fact| (fact, number)));
                    branches[number].push(branch_of(option.clone()));
                }
            }
            let (kept, choices) = self.largest_sets(outcome, &revision.deleted, bundle_of.keys().copied().collect())?;
            for fact in kept {
                let branch = &mut branches[bundle_of[&fact]][round];
                branch.shared.add.push(fact);
                branch.kept.push(fact);
            }
            for (fact, choice) in choices {
                branches[bundle_of[&fact]][round].choices.push(choice);
            }
        }
        let before = std::mem::replace(&mut revision.choices, idle);
        for (bundle, branches) in bundles.iter().zip(branches) {
            revision.append(regroup(branches, bundle.choices.iter().all(|&position| before[position].complete)));
        }
        Ok(())
    }

    /// For one outcome: the losses that all largest sets keep, and the ties, each with a fact that is at stake in it.
    #[expect(clippy::type_complexity, reason = "it is taken apart at once")]
    fn largest_sets(
        &self,
        mut outcome: Change,
        deleted: &[Triple],
        mut at_stake: Vec<Triple>,
    ) -> Result<(Vec<Triple>, Vec<(Triple, Choice)>)> {
        let Base { theory, graph, control, .. } = self.base;
        at_stake.sort_unstable();
        let mut unwanted = [deleted, &outcome.remove].concat();
        unwanted.sort_unstable();
        unwanted.dedup();
        let mut lost = at_stake;
        {
            let delta = Delta::new(graph, &outcome);
            let mut scope = theory.scope_after(graph, &delta, control)?;
            for facts in [&mut lost, &mut unwanted] {
                let mut is_entailed = scope.entails(facts)?.into_iter();
                facts.retain(|_| is_entailed.next() == Some(false));
            }
        }
        if lost.is_empty() {
            return Ok((lost, Vec::new()));
        }
        outcome.add.extend(&lost);
        let delta = Delta::new(graph, &outcome);
        let mut scope = theory.scope_after(graph, &delta, control)?;
        let mut deletions =
            if self.may_conflict { Family::of_conflicts(&mut scope, control)? } else { Family::default() };
        deletions.gather(&mut scope, &unwanted, control)?;
        let dropped = self.fewest_to_drop(deletions, &lost)?;
        let is_unsure: FxHashSet<Triple> = dropped.changes().flat_map(Change::triples).collect();
        lost.retain(|fact| !is_unsure.contains(fact));
        Ok((lost, dropped.choices.iter().filter_map(as_additions).collect()))
    }

    fn fewest_to_drop(&self, deletions: Family, lost: &[Triple]) -> Result<Revision> {
        let settings = Settings {
            selection: Selection { delete: vec![Criterion::Maxichoice], insert: vec![Criterion::Any], weights: None },
            listing: self.listing,
            is_protected: &|triple| lost.binary_search(&triple).is_err(),
            is_far: &|_| false,
            priority: &|_, _| 0,
        };
        let evidence = Evidence { deletions, ..Evidence::default() };
        let dropped = assemble(self.base, evidence, &Graph::default(), &settings)?;
        match dropped.refusal {
            Some(refusal) => Err(Error::Limit(format!("what is implied could not be kept: {}", refusal.message))),
            None if dropped.unproven.is_some() => Err(Error::TimedOut),
            None => Ok(dropped),
        }
    }
}

/// Turns a choice of losses to drop into one of losses to keep.
fn as_additions(choice: &Choice) -> Option<(Triple, Choice)> {
    let disputed = choice.disputed().remove;
    let mut options = Vec::new();
    for option in &choice.options {
        let kept: Vec<Triple> = disputed.iter().copied().filter(|fact| !option.change.remove.contains(fact)).collect();
        options.push(Alternative {
            change: Change { remove: Vec::new(), add: kept.clone() },
            kept,
            unmet: Unmet::default(),
        });
    }
    Some((*disputed.first()?, Choice { options, complete: choice.complete }))
}

fn too_many() -> Error {
    Error::Limit(format!(
        "what --keep-implied can keep depends on several ties together, and they have more outcomes than are listed or \
         than the {MAX_OUTCOMES} that can be followed. Settle them with --ties first or --ties meet, narrow them with \
         --protect, or update fewer facts at a time."
    ))
}
