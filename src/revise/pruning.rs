//! Writing only those kept facts from which the others follow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::base::Base;
use super::regroup::{branch_of, combinations, regroup};
use crate::entail::{Delta, Footing};
use crate::error::Result;
use crate::plan::{Alternative, Bundle, Bundler, Change, Choice, Revision};
use crate::store::{Id, Triple};

const NOT_MINIMAL: &str =
    "the kept facts depend on too many ties together, so some that are added may follow from others";

/// Takes out of the additions each kept fact that follows from the rest of its outcome.
pub(super) fn prune(base: Base<'_>, revision: &mut Revision) -> Result<()> {
    let Base { theory, graph, control, .. } = base;
    control.stage("choosing what to add");
    let in_options: Vec<Triple> = revision.choices.iter().flat_map(kept_by).collect();
    let kept = [&revision.kept[..], &in_options].concat();
    let delta = Delta::new(graph, &revision.shared.at_best(&revision.choices));
    let mut scope = theory.scope_after(graph, &delta, control)?;
    let mut footing = Footing::new(&mut scope, &kept, control)?;
    if revision.choices.len() > 1 {
        footing.sharpen()?;
    }
    // What says least is tried first, so that one class stands for its superclasses and for the values that it implies.
    let mut order = Vec::new();
    for fact in kept {
        let strength = if fact.predicate == Id::TYPE { Some(scope.strength(fact.object)?) } else { None };
        order.push((strength, theory.terms().line(fact), fact));
    }
    order.sort_unstable();
    let rank = order.into_iter().enumerate().map(|(rank, (.., fact))| (fact, rank)).collect();
    let mut pruner = Pruner { footing, rank, absent: FxHashSet::default() };

    let disputed: Vec<Triple> =
        revision.choices.iter().flat_map(|it| it.disputed().triples().collect::<Vec<_>>()).collect();
    pruner.absent.extend(&disputed);
    let needed = pruner.drop_implied(revision.kept.clone())?;
    revision.shared.add.retain(|fact| !pruner.absent.contains(fact));
    if revision.choices.is_empty() {
        return Ok(());
    }
    for triple in &disputed {
        pruner.absent.remove(triple);
    }
    let loose = pruner.each_implied(needed)?;
    pruner.absent.extend(disputed);
    let mut bundler = Bundler::new(&revision.choices, &loose);
    pruner.footing.tie(&[&loose[..], &in_options].concat(), &mut bundler);
    pruner.prune_choices(revision, bundler.finish())
}

fn kept_by(choice: &Choice) -> Vec<Triple> {
    let mut kept: Vec<Triple> = choice.options.iter().flat_map(|option| &option.kept).copied().collect();
    kept.sort_unstable();
    kept.dedup();
    kept
}

struct Pruner<'a> {
    footing: Footing<'a>,
    rank: FxHashMap<Triple, usize>,
    /// The facts that are not written, and between outcomes all that is disputed.
    absent: FxHashSet<Triple>,
}

impl Pruner<'_> {
    /// Makes each fact absent that follows from what is still there, and gives the others.
    fn drop_implied(&mut self, mut facts: Vec<Triple>) -> Result<Vec<Triple>> {
        facts.sort_unstable_by_key(|fact| self.rank[fact]);
        let mut needed = Vec::new();
        for fact in facts {
            self.absent.insert(fact);
            if !self.footing.failing(&[fact], &self.absent)?.is_empty() {
                self.absent.remove(&fact);
                needed.push(fact);
            }
        }
        Ok(needed)
    }

    /// The facts that could go if all the others stayed.
    fn each_implied(&mut self, facts: Vec<Triple>) -> Result<Vec<Triple>> {
        let mut implied = Vec::new();
        for fact in facts {
            self.absent.insert(fact);
            if self.footing.failing(&[fact], &self.absent)?.is_empty() {
                implied.push(fact);
            }
            self.absent.remove(&fact);
        }
        Ok(implied)
    }

    /// A shared fact that only some options imply moves into the options that need it.
    fn prune_choices(&mut self, revision: &mut Revision, bundles: Vec<Bundle>) -> Result<()> {
        let choices = std::mem::take(&mut revision.choices);
        let mut moved = FxHashSet::<Triple>::default();
        let mut parts = Vec::new();
        for Bundle { choices: positions, facts } in bundles.into_iter().skip(1) {
            let members: Vec<&Choice> = positions.iter().map(|&position| &choices[position]).collect();
            if facts.is_empty() && members.iter().all(|choice| kept_by(choice).is_empty()) {
                revision.choices.extend(members.into_iter().cloned());
            } else if let Some(options) = combinations(&choices, &positions) {
                parts.push(self.prune_options(&members, options, &facts)?);
                moved.extend(facts);
            } else {
                revision.warnings.push(NOT_MINIMAL.into());
                for choice in members {
                    parts.push(self.prune_options(&[choice], choice.options.clone(), &[])?);
                }
            }
        }
        revision.shared.add.retain(|fact| !moved.contains(fact));
        for part in parts {
            revision.append(part);
        }
        Ok(())
    }

    fn prune_options(&mut self, choices: &[&Choice], options: Vec<Alternative>, shared: &[Triple]) -> Result<Revision> {
        let mut disputed = Change::default();
        for choice in choices {
            disputed.append(&choice.disputed());
        }
        let mut branches = Vec::new();
        for mut option in options {
            let spared = disputed.remove.iter().filter(|triple| !option.change.remove.contains(triple));
            for triple in spared.chain(&option.change.add) {
                self.absent.remove(triple);
            }
            self.drop_implied([&option.kept[..], shared].concat())?;
            option.change.add.extend(shared);
            option.change.add.retain(|fact| !self.absent.contains(fact));
            for fact in shared {
                self.absent.remove(fact);
            }
            self.absent.extend(disputed.triples());
            branches.push(branch_of(option));
        }
        Ok(regroup(branches, choices.iter().all(|choice| choice.complete)))
    }
}
