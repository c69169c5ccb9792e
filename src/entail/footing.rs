//! What some facts rest on, so that many variants of a graph can be judged without reasoning about each.

use owlrev_reasoner::{Oracle, Scope, Support};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::Control;
use crate::error::Result;
use crate::plan::Bundler;
use crate::store::Triple;

/// The justifications of some goals in a scope that holds the assertions of every variant.
pub(crate) struct Footing<'a> {
    supports: FxHashMap<Triple, Support>,
    control: &'a Control,
}

impl<'a> Footing<'a> {
    pub(crate) fn new(scope: &mut Scope<'_>, goals: &[Triple], control: &'a Control) -> Result<Self> {
        let mut supports = FxHashMap::default();
        for &goal in goals {
            supports.insert(goal, scope.support(goal)?);
        }
        Ok(Self { supports, control })
    }

    /// Lists the justifications that have to be searched for, where they are few. That keeps bundles small.
    pub(crate) fn sharpen(&mut self) -> Result<()> {
        let (goals, oracles): (Vec<Triple>, Vec<&Oracle>) = self.open(self.supports.keys()).into_iter().unzip();
        let surveys = Oracle::survey(&oracles, self.control.interrupt())?;
        for (goal, survey) in goals.into_iter().zip(surveys) {
            if survey.is_complete {
                self.supports.insert(goal, Support::Listed(survey.justifications));
            }
        }
        Ok(())
    }

    /// Ties each of the goals to the triples that it may rest on.
    pub(crate) fn tie(&self, goals: &[Triple], bundler: &mut Bundler<'_>) {
        let mut anchors = FxHashMap::default();
        for &goal in goals {
            match &self.supports[&goal] {
                Support::Listed(sets) => bundler.join(sets.iter().flatten().copied().chain([goal])),
                Support::Open(oracle) => {
                    let searched = oracle.assertions();
                    let anchor =
                        *anchors.entry(searched.as_ptr()).or_insert_with(|| bundler.join(searched.iter().copied()));
                    bundler.join(anchor.into_iter().chain([goal]))
                }
            };
        }
    }

    /// Those of the goals that do not follow once some triples are absent.
    pub(crate) fn failing(&self, goals: &[Triple], absent: &FxHashSet<Triple>) -> Result<Vec<Triple>> {
        self.control.check()?;
        let mut failing = Vec::new();
        for &goal in goals {
            if let Support::Listed(sets) = &self.supports[&goal]
                && sets.iter().all(|set| set.iter().any(|triple| absent.contains(triple)))
            {
                failing.push(goal);
            }
        }
        let (open, oracles): (Vec<Triple>, Vec<&Oracle>) = self.open(goals.iter()).into_iter().unzip();
        let searched: FxHashMap<_, _> = oracles.iter().map(|it| (it.assertions().as_ptr(), it.assertions())).collect();
        let mut removed: Vec<Triple> =
            searched.into_values().flatten().copied().filter(|it| absent.contains(it)).collect();
        removed.sort_unstable();
        removed.dedup();
        for (goal, found) in open.into_iter().zip(Oracle::justifications(&oracles, &removed, self.control.interrupt())?)
        {
            if found.is_none() {
                failing.push(goal);
            }
        }
        Ok(failing)
    }

    fn open<'b>(&self, goals: impl Iterator<Item = &'b Triple>) -> Vec<(Triple, &Oracle)> {
        let mut open = Vec::new();
        for goal in goals {
            if let Support::Open(oracle) = &self.supports[goal] {
                open.push((*goal, oracle));
            }
        }
        open
    }
}
