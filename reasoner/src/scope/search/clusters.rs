//! Listing the conflicts of inconsistent assertions, and the justifications of goals among their consistent subsets.
//!
//! One hitting-set tree for n unrelated conflicts has 2^n leaves. So the conflicts are put in clusters, and each
//! cluster is explored alone, on a model of the assertions that are in none. If the models that the leaves of different
//! clusters build on it have footprints that do not overlap, any choice of them adds up to a model of the whole, and no
//! conflict can have been missed. Clusters that do overlap are joined, and explored again.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::assertions::Positions;
use super::found::{Found, LISTING_EFFORT, are_too_many};
use super::tester::Tester;
use crate::facts::Id;
use crate::hitting_tree::Tree;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::Fact;
use crate::sets::{has, sorted, without};
use crate::tableau::{Footprint, Tableau};

/// How much the clusters take in, to keep clear of the choices in the model beneath them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Members,
    Neighbourhoods,
    /// There is one cluster, so footprints do not matter.
    Joined,
}

#[derive(Default)]
struct Cluster {
    free: Positions,
    conflicts: Vec<Positions>,
    goals: Vec<usize>,
    deferred: Vec<Id>,
    footprint: Footprint,
}

enum Ending {
    Through,
    /// A test changed the model beneath it, or more than a footprint can tell.
    Sprawling,
    TooMany,
}

struct Surveyor<'a> {
    tester: &'a mut Tester,
    denials: &'a [&'a [Fact]],
    interrupt: &'a Interrupt,
    conflicts: Vec<Positions>,
    /// For each goal, its justifications that are not known to be conflicts.
    justifications: Vec<Vec<Positions>>,
    /// The assertions that are in some cluster.
    free: Vec<u32>,
    /// Over the positions of the assertions, followed by the goals.
    joined: UnionFind<u32>,
    reach: Reach,
}

pub(super) fn survey(
    tester: &mut Tester,
    denials: &[&[Fact]],
    interrupt: &Interrupt,
) -> Result<Vec<Found>, Interrupted> {
    let joined = UnionFind::new(tester.assertions.triples.len() + denials.len());
    let justifications = vec![Vec::new(); denials.len()];
    let conflicts = Vec::new();
    let free = Vec::new();
    let mut surveyor =
        Surveyor { tester, denials, interrupt, conflicts, justifications, free, joined, reach: Reach::Members };
    let is_complete = surveyor.run()?;
    let sets = denials
        .iter()
        .zip(surveyor.justifications)
        .map(|(denial, own)| if denial.is_empty() { surveyor.conflicts.clone() } else { own });
    Ok(sets.map(|sets| Found { sets, is_complete }).collect())
}

impl Surveyor<'_> {
    /// Tells whether it found everything.
    fn run(&mut self) -> Result<bool, Interrupted> {
        loop {
            self.free = sorted(std::mem::take(&mut self.free));
            let free = self.free.clone();
            let deferred = self.tester.assertions.subjects(&self.free, self.denials.concat());
            let mut tableau = self.tester.fixing_all_but(&free, &deferred, self.interrupt)?;
            if !tableau.refutations().is_empty() {
                self.take_refutations(&tableau)?;
                if self.is_hopeless() {
                    return Ok(true);
                }
                continue;
            }
            // Joining clusters leaves the model beneath them as it is.
            while self.free.len() == free.len() {
                let mut clusters = self.clusters();
                match self.explore_all(&mut tableau, &mut clusters)? {
                    _ if self.is_hopeless() => return Ok(true),
                    Ending::TooMany => return Ok(false),
                    Ending::Sprawling => self.reach_further(&clusters),
                    Ending::Through if self.free.len() > free.len() => {}
                    Ending::Through if !self.join_overlapping(&clusters) => return Ok(true),
                    Ending::Through => {}
                }
            }
        }
    }

    /// Whether the schema is inconsistent by itself.
    fn is_hopeless(&self) -> bool {
        self.conflicts.iter().any(Vec::is_empty)
    }

    fn take_refutations(&mut self, tableau: &Tableau) -> Result<(), Interrupted> {
        let mut new = Vec::new();
        for core in tableau.refutations() {
            new.push(self.tester.shrink(&[], core.clone(), self.interrupt)?);
        }
        for conflict in sorted(new) {
            self.join(conflict.iter().copied());
            self.free.extend(&conflict);
            self.conflicts.push(conflict);
        }
        Ok(())
    }

    fn item_of(&self, goal: usize) -> u32 {
        (self.tester.assertions.triples.len() + goal) as u32
    }

    fn goals(&self) -> impl Iterator<Item = usize> {
        (0..self.denials.len()).filter(|&goal| !self.denials[goal].is_empty())
    }

    /// An item that stands for the cluster in `joined`.
    fn first_item(&self, cluster: &Cluster) -> Option<u32> {
        cluster.free.first().copied().or_else(|| Some(self.item_of(*cluster.goals.first()?)))
    }

    fn denied(&self, cluster: &Cluster) -> impl Iterator<Item = Fact> {
        cluster.goals.iter().flat_map(|&goal| self.denials[goal]).copied()
    }

    fn join(&mut self, items: impl IntoIterator<Item = u32>) -> bool {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return false };
        let mut has_joined = false;
        for item in items {
            has_joined |= self.joined.union(first, item);
        }
        has_joined
    }

    fn clusters(&self) -> Vec<Cluster> {
        let mut clusters = BTreeMap::<u32, Cluster>::new();
        let root = |item: u32| if self.reach == Reach::Joined { 0 } else { self.joined.find(item) };
        for &position in &self.free {
            clusters.entry(root(position)).or_default().free.push(position);
        }
        for set in &self.conflicts {
            clusters.entry(root(set[0])).or_default().conflicts.push(set.clone());
        }
        for goal in self.goals() {
            clusters.entry(root(self.item_of(goal))).or_default().goals.push(goal);
        }
        for cluster in clusters.values_mut() {
            cluster.deferred = self.tester.assertions.subjects(&cluster.free, self.denied(cluster));
        }
        clusters.into_values().collect()
    }

    fn explore_all(&mut self, tableau: &mut Tableau, clusters: &mut [Cluster]) -> Result<Ending, Interrupted> {
        let is_alone = clusters.len() == 1;
        let was_free = std::mem::take(&mut self.free);
        let mut newly_free = Vec::new();
        let mut ending = Ending::Through;
        'clusters: for cluster in clusters {
            for goal in [None].into_iter().chain(cluster.goals.clone().into_iter().map(Some)) {
                let new;
                (ending, new) = self.explore(tableau, cluster, goal, is_alone)?;
                let members = sorted(new.iter().flatten().copied());
                self.join(self.first_item(cluster).into_iter().chain(members.iter().copied()));
                newly_free.extend(without(&members, &was_free));
                match goal {
                    Some(goal) => self.justifications[goal].extend(new),
                    None => {
                        cluster.conflicts.extend(new.iter().cloned());
                        self.conflicts.extend(new);
                    }
                }
                if !matches!(ending, Ending::Through) {
                    break 'clusters;
                }
            }
        }
        self.free = sorted(was_free.into_iter().chain(newly_free));
        Ok(ending)
    }

    /// Explores the conflicts of a cluster, or the justifications of one of its goals. Gives those that are new.
    fn explore(
        &mut self,
        tableau: &mut Tableau,
        Cluster { free, conflicts, deferred, footprint, .. }: &mut Cluster,
        goal: Option<usize>,
        is_alone: bool,
    ) -> Result<(Ending, Vec<Positions>), Interrupted> {
        let (denial, own) = goal.map_or((&[][..], &[][..]), |goal| (self.denials[goal], &self.justifications[goal]));
        let mut tree = Tree::knowing([conflicts, own].concat());
        let known = tree.justifications.len();
        let interrupt = self.interrupt;
        let mut is_sprawling = false;
        let find = |known: &[Positions], removed: &[u32]| {
            if is_sprawling || are_too_many(known) {
                return Ok(ControlFlow::Break(()));
            }
            let found = self.tester.justification(tableau, denial, without(free, removed), deferred, interrupt)?;
            is_sprawling =
                !is_alone && !(tableau.is_base_intact() && (found.is_some() || tableau.add_footprint(footprint)));
            Ok(ControlFlow::Continue(found))
        };
        let is_through = tree.explore(LISTING_EFFORT, |position| has(free, position), find, || interrupt.check())?;
        let ending = match (is_sprawling, is_through) {
            (true, _) => Ending::Sprawling,
            (false, true) => Ending::Through,
            (false, false) => Ending::TooMany,
        };
        Ok((ending, tree.justifications.split_off(known)))
    }

    fn reach_further(&mut self, clusters: &[Cluster]) {
        if self.reach != Reach::Members {
            self.reach = Reach::Joined;
            return;
        }
        self.reach = Reach::Neighbourhoods;
        for cluster in clusters {
            let assertions = &self.tester.assertions;
            let more = [assertions.widened(&cluster.free), assertions.around(self.denied(cluster))].concat();
            self.join(self.first_item(cluster).into_iter().chain(more.iter().copied()));
            self.free.extend(more);
        }
        self.free = sorted(std::mem::take(&mut self.free));
    }

    /// Tells whether any clusters were joined.
    fn join_overlapping(&mut self, clusters: &[Cluster]) -> bool {
        let firsts: Vec<u32> = clusters.iter().filter_map(|cluster| self.first_item(cluster)).collect();
        let mut changed_by = FxHashMap::default();
        for (cluster, &item) in clusters.iter().zip(&firsts) {
            changed_by.extend(cluster.footprint.changed.iter().map(|&tree| (tree, item)));
        }
        let mut is_joined = false;
        for (Cluster { footprint, .. }, &item) in clusters.iter().zip(&firsts) {
            let others = footprint.changed.union(&footprint.relied_on).filter_map(|tree| changed_by.get(tree));
            is_joined |= self.join(others.copied().chain([item]));
        }
        is_joined
    }
}
