//! What the outcomes of a plan lose: what all of them do, and what each open option adds to that.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{Derived, State};
use super::recipe::Recipe;
use crate::control::Control;
use crate::entail::{Delta, Footing, Theory};
use crate::error::{Error, Result};
use crate::owl::Meaning;
use crate::plan::{Bundle, Bundler, Change, Choice, Revision};
use crate::store::{Graph, Id, Triple};

/// Choices that bear on the same facts are tried in every combination, up to this many.
const MOST_COMBINATIONS: usize = 256;

/// Each list has its most telling facts first.
#[derive(Default)]
pub(crate) struct LossTable {
    pub(crate) shared: Vec<Triple>,
    /// For each open choice and each of its options: what it loses where another option would not.
    pub(crate) options: Vec<Vec<Vec<Triple>>>,
    pub(crate) is_complete: bool,
}

pub(crate) struct LossFinder<'a> {
    pub(crate) state: State<'a>,
    pub(crate) recipe: &'a Recipe,
    /// The change that is settled, the choices that are open, and the facts that were to be deleted.
    pub(crate) revision: &'a Revision,
    /// With a limit, what is found by then is the answer, and is marked as incomplete.
    pub(crate) patience: Option<Duration>,
    pub(crate) control: &'a Control,
}

impl LossFinder<'_> {
    /// `list_repair` gives the plan with all ties open. It is called if the knowledge base is inconsistent.
    pub(crate) fn find(&self, list_repair: impl FnOnce(&Control) -> Result<Revision>) -> Result<LossTable> {
        let Revision { shared, choices, deleted, .. } = self.revision;
        let options = choices.iter().map(|choice| vec![Vec::new(); choice.options.len()]).collect();
        let mut table = LossTable { shared: Vec::new(), options, is_complete: true };
        if self.revision.changes().all(|change| change.remove.is_empty()) {
            return Ok(table);
        }
        self.control.stage("finding what is lost");
        let graph = self.state.graph;
        let theory = self.state.theory(self.control)?;
        let is_repair = !theory.is_consistent(graph, self.control)?;
        let keeps_theory = self.keeps_theory(theory);
        let mut at_stake = Vec::new();
        table.is_complete = self.patiently(|control| match (is_repair, keeps_theory) {
            (false, true) => theory.find_lost(graph, &shared.at_worst(choices), control, &mut at_stake),
            (false, false) => self.find_anew(theory, shared.at_worst(choices), control, &mut at_stake),
            (true, true) => theory.at_stake_in_repair(graph, &list_repair(control)?, control).map(|it| at_stake = it),
            (true, false) => Ok(()),
        })?;
        // Without a consistent state under the same axioms, there is nothing to compare a repair with.
        table.is_complete &= keeps_theory || !is_repair;
        let deleted: FxHashSet<&Triple> = deleted.iter().collect();
        at_stake.retain(|fact| !deleted.contains(fact));
        if at_stake.is_empty() || (choices.is_empty() && !is_repair) {
            table.shared = at_stake;
        } else {
            let is_done = self.patiently(|control| match keeps_theory {
                true => self.attribute(theory, &at_stake, control, &mut table),
                false => self.attribute_anew(theory, &at_stake, control, &mut table),
            })?;
            table.is_complete &= is_done;
        }
        for facts in table.options.iter_mut().flatten().chain([&mut table.shared]) {
            put_telling_first(graph, facts);
        }
        Ok(table)
    }

    /// Tells whether the work was finished. Most of the caller's own time limit is left for writing.
    fn patiently(&self, work: impl FnOnce(&Control) -> Result<()>) -> Result<bool> {
        let Some(mut patience) = self.patience else { return work(self.control).map(|()| true) };
        if let Some(deadline) = self.control.interrupt().deadline() {
            patience = patience.min(deadline.saturating_duration_since(Instant::now()) / 4);
        }
        match work(&self.control.clone().with_timeout(patience)) {
            // A sample only informs, so its failure must not stop the update.
            Err(error) if !matches!(error, Error::Cancelled) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }

    /// Whether the theory of the knowledge base can judge the outcomes: they change no axiom and bring no new expression.
    fn keeps_theory(&self, theory: &Theory) -> bool {
        let ontology = theory.ontology();
        self.revision.changes().flat_map(Change::triples).all(|triple| {
            let is_new = self.recipe.complex.contains_key(&triple) && !ontology.signature.complex.contains_key(&triple);
            !is_new && ontology.meaning(self.state.terms, triple) != Meaning::Schema
        })
    }

    /// Makes the change to a copy, and reads that from the start.
    fn find_anew(&self, theory: &Theory, mut change: Change, control: &Control, lost: &mut Vec<Triple>) -> Result<()> {
        self.recipe.expand(Some(theory.ontology()), self.state.graph, &mut change);
        let mut graph = self.state.graph.clone();
        for triple in change.remove {
            graph.remove(triple);
        }
        graph.extend(change.add);
        let derived = Derived::default();
        let changed = State { graph: &graph, derived: &derived, ..self.state }.theory(control)?;
        theory.find_lost_to(self.state.graph, (changed, &graph), control, lost)
    }

    /// Tells from their justifications which options lose the facts.
    fn attribute(&self, theory: &Theory, facts: &[Triple], control: &Control, table: &mut LossTable) -> Result<()> {
        let Revision { shared, choices, .. } = self.revision;
        let delta = Delta::new(self.state.graph, &shared.at_best(choices));
        let mut footing = Footing::new(&mut theory.scope_after(self.state.graph, &delta, control)?, facts, control)?;
        if choices.len() > 1 {
            footing.sharpen()?;
        }
        let mut bundler = Bundler::new(choices, facts);
        footing.tie(facts, &mut bundler);
        for bundle in bundler.finish().iter().filter(|bundle| !bundle.facts.is_empty()) {
            let lost_with = |picks: &[usize]| {
                let taken = bundle.choices.iter().zip(picks);
                footing.failing(&bundle.facts, &taken.flat_map(|(&at, &pick)| choices[at].absent_with(pick)).collect())
            };
            table.fill(choices, bundle, lost_with)?;
        }
        Ok(())
    }

    /// The same by reading each outcome from the start.
    fn attribute_anew(
        &self,
        theory: &Theory,
        facts: &[Triple],
        control: &Control,
        table: &mut LossTable,
    ) -> Result<()> {
        let Revision { shared, choices, .. } = self.revision;
        let bundle = Bundle { choices: (0..choices.len()).collect(), facts: facts.to_vec() };
        table.fill(choices, &bundle, |picks| {
            let mut change = shared.clone();
            for (choice, &pick) in choices.iter().zip(picks) {
                change.append(&choice.options[pick].change);
            }
            let mut lost = Vec::new();
            self.find_anew(theory, change, control, &mut lost)?;
            lost.retain(|fact| facts.binary_search(fact).is_ok());
            Ok(lost)
        })
    }
}

impl LossTable {
    /// Varies one choice of a bundle at a time. `lost_with` takes the position of an option for each of its choices.
    fn fill(
        &mut self,
        choices: &[Choice],
        bundle: &Bundle,
        lost_with: impl Fn(&[usize]) -> Result<Vec<Triple>>,
    ) -> Result<()> {
        if bundle.choices.is_empty() {
            self.shared.extend(lost_with(&[])?);
            return Ok(());
        }
        let sizes: Vec<usize> = bundle.choices.iter().map(|&at| choices[at].options.len()).collect();
        let all = all_picks(&sizes);
        let is_exhaustive = all.is_some();
        self.is_complete &= is_exhaustive;
        let ends = || vec![vec![0; sizes.len()], sizes.iter().map(|size| size - 1).collect()];
        let mut always: FxHashSet<Triple> = bundle.facts.iter().copied().collect();
        for start in all.unwrap_or_else(ends) {
            for (place, &position) in bundle.choices.iter().enumerate() {
                if is_exhaustive && start[place] != 0 {
                    continue;
                }
                let mut picks = start.clone();
                let mut by_option = Vec::new();
                for pick in 0..sizes[place] {
                    picks[place] = pick;
                    by_option.push(FxHashSet::from_iter(lost_with(&picks)?));
                }
                let is_anyway = |fact: &Triple| by_option.iter().all(|lost| lost.contains(fact));
                always.retain(is_anyway);
                for (own, lost) in self.options[position].iter_mut().zip(&by_option) {
                    own.extend(lost.iter().filter(|fact| !is_anyway(fact)));
                }
            }
        }
        if is_exhaustive {
            self.shared.extend(always);
        } else {
            self.shared.extend(lost_with(&[])?);
        }
        Ok(())
    }
}

/// Every way to take one option of each choice, unless several choices make them too many.
fn all_picks(sizes: &[usize]) -> Option<Vec<Vec<usize>>> {
    let mut all = vec![Vec::new()];
    for &size in sizes {
        if sizes.len() > 1 && all.len() * size > MOST_COMBINATIONS {
            return None;
        }
        all = all.iter().flat_map(|picks| (0..size).map(move |pick| [&picks[..], &[pick]].concat())).collect();
    }
    Some(all)
}

/// One fact of each class or property comes before a second of any. Memberships lead, and then the names that the
/// knowledge base uses most.
fn put_telling_first(graph: &Graph, facts: &mut Vec<Triple>) {
    facts.sort_unstable();
    facts.dedup();
    let mut seen = FxHashMap::<Id, usize>::default();
    facts.sort_by_cached_key(|fact| {
        let name = if fact.predicate == Id::TYPE { fact.object } else { fact.predicate };
        let earlier = seen.entry(name).or_default();
        *earlier += 1;
        let uses = graph.estimate(None, Some(name), None) + graph.estimate(None, None, Some(name));
        (*earlier, fact.predicate != Id::TYPE, Reverse(uses))
    });
}
