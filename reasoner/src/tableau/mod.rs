//! A hypertableau for SROIQ(D), after Motik, Shearer and Horrocks (JAIR 2009), that searches as a SAT solver does.
//!
//! Each atom keeps the atoms that it follows from. A clash is traced back through them to a learned clause and a
//! backjump or, once no choice is involved, to the assertions behind it. An anonymous node stands for one witness of
//! one restriction and keeps its identity across backtracking, so learned clauses stay true.
//!
//! `graph` is what the `rules` extend, and `search` has the main loop. This file is all that the rest of the crate sees.

mod adjacency;
mod agenda;
mod analysis;
mod assignment;
mod assumptions;
mod atom;
mod blocking;
mod checkpoints;
mod counting;
mod elements;
mod footprint;
mod graph;
mod lifting;
mod load;
mod model;
mod nodes;
mod nogoods;
mod restarts;
mod rules;
mod search;
mod symmetry;
mod trail;

use std::sync::Arc;

use self::atom::Atom;
pub(crate) use self::footprint::Footprint;
use self::graph::CompletionGraph;
use self::nodes::Origin;
use self::rules::disjunctions::PreferredPhases;
use self::search::ModelSearch;
pub(crate) use self::search::Verdict;
use crate::datatypes::Value;
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Focus, Link, Name, Program};

/// The number of assumptions that no core needs to name.
pub(crate) const UNNUMBERED: u32 = u32::MAX;

/// With more doubtful candidates than this, a model that avoids them all at once is worth its cost.
const FEW: usize = 16;

pub(crate) struct Tableau {
    search: ModelSearch,
    /// Where each group of standing assumptions starts.
    group_starts: Vec<usize>,
}

impl Tableau {
    /// Starts from facts that always hold, each with the number that cores will call it by.
    pub(crate) fn new(
        program: &Arc<Program>,
        focus: Focus,
        facts: impl IntoIterator<Item = (u32, Fact)>,
        individuals: impl IntoIterator<Item = Id>,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let mut search = ModelSearch::new(CompletionGraph::new(program, focus));
        load::load(&mut search, facts, individuals, interrupt)?;
        Ok(Self { search, group_starts: Vec::new() })
    }

    pub(crate) fn focus(&self) -> &Focus {
        &self.search.graph.focus
    }

    /// The cores found so far among the fixed facts alone.
    pub(crate) fn refutations(&self) -> &[Vec<u32>] {
        &self.search.refutations
    }

    /// Makes no choice and no successor at an individual until [`Fact::Resume`] is assumed. A choice in the model
    /// beneath a test is dear to take back, so those that tests are likely to need otherwise are left to them.
    pub(crate) fn defer(&mut self, individual: Id) {
        let graph = &mut self.search.graph;
        let node = graph.nodes.of(Origin::Individual(individual));
        graph.agenda.defer(node, graph.atoms.intern(Atom::Resumed(node)));
    }

    /// Makes assumptions stand until they are popped.
    pub(crate) fn push_assumptions(&mut self, assumed: &[(u32, Fact)]) {
        self.group_starts.push(self.search.assumptions.len());
        self.search.assumptions.extend(&mut self.search.graph.atoms, assumed);
    }

    pub(crate) fn pop_assumptions(&mut self) {
        let start = self.group_starts.pop().unwrap_or(0);
        if let Some(level) = self.search.assumptions.level(start) {
            self.search.backtrack(level - 1);
        }
        self.search.assumptions.truncate(start);
    }

    /// Decides the fixed facts and the standing assumptions together with some more.
    pub(crate) fn solve(&mut self, assumed: &[(u32, Fact)], interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        let verdict = self.search.reach_checkpoint(interrupt)?;
        if assumed.is_empty() || verdict != Verdict::Satisfiable {
            return Ok(verdict);
        }
        self.test(assumed, interrupt)
    }

    /// Lays assumptions on the graph at the base level, which need not be a model.
    fn test(&mut self, assumed: &[(u32, Fact)], interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        let search = &mut self.search;
        let standing = search.assumptions.len();
        search.assumptions.extend(&mut search.graph.atoms, assumed);
        let verdict = search.run(interrupt);
        search.assumptions.truncate(standing);
        verdict
    }

    /// Whether the last test left the model beneath it as it was.
    pub(crate) fn is_base_intact(&self) -> bool {
        self.search.checkpoints.is_base_intact()
    }

    /// Adds the footprint of the last test, which found a model. Tells whether it has one short of the whole graph.
    pub(crate) fn add_footprint(&self, footprint: &mut Footprint) -> bool {
        let Some(changes) = self.search.checkpoints.changes() else { return false };
        self.is_base_intact() && footprint.add(&self.search.graph, changes)
    }

    /// The individuals that have a node.
    pub(crate) fn individuals(&self) -> impl Iterator<Item = Id> + '_ {
        model::individuals(&self.search.graph)
    }

    /// The names of an individual in the last model.
    pub(crate) fn names_of(&self, individual: Id) -> impl Iterator<Item = Name> + '_ {
        model::names_of(&self.search.graph, individual)
    }

    /// The values of an individual along a link in the last model, and whether each is there without any choice.
    pub(crate) fn values_of(&self, individual: Id, link: Link) -> Vec<(Value, bool)> {
        model::values_of(&self.search.graph, individual, link)
    }

    /// The individuals that the last model joins to one along a simple link, or merges with it if there is no link.
    /// Each comes with whether that needs no choice.
    pub(crate) fn reached(&self, individual: Id, link: Option<Link>) -> Vec<(Id, bool)> {
        model::reached(&self.search.graph, individual, link)
    }

    /// The individuals that the last model gives the marker.
    pub(crate) fn marked(&self) -> Vec<Id> {
        model::marked(&self.search.graph, self.search.checkpoints.base_level())
    }

    /// The candidates that follow from the fixed facts and the assumed ones. The last model must be one of those.
    pub(crate) fn certain(
        &mut self,
        assumed: &[(u32, Fact)],
        mut doubtful: Vec<(Id, Name)>,
        interrupt: &Interrupt,
    ) -> Result<Vec<(Id, Name)>, Interrupted> {
        let mut certain = Vec::new();
        self.sift(&mut doubtful, &mut certain);
        while assumed.is_empty() && doubtful.len() > FEW {
            let before = doubtful.len();
            self.avoid(&doubtful);
            let verdict = self.solve(&[], interrupt);
            if verdict.is_ok() {
                self.sift(&mut doubtful, &mut certain);
            }
            self.search.phases = PreferredPhases::default();
            verdict?;
            if before - doubtful.len() < FEW {
                break;
            }
        }
        while let Some((individual, name)) = doubtful.pop() {
            let denied = [assumed, &[(UNNUMBERED, Fact::Lacks(individual, name))]].concat();
            let verdict = if assumed.is_empty() {
                // The candidate rests on a choice of the model, so each test would tear a new model down again.
                self.search.return_to_base();
                self.test(&denied, interrupt)?
            } else {
                self.solve(&denied, interrupt)?
            };
            match verdict {
                Verdict::Satisfiable => self.sift(&mut doubtful, &mut certain),
                Verdict::Unsatisfiable(_) => certain.push((individual, name)),
            }
        }
        Ok(certain)
    }

    /// Takes out of doubt what the last model decides.
    fn sift(&self, doubtful: &mut Vec<(Id, Name)>, certain: &mut Vec<(Id, Name)>) {
        for (individual, name) in std::mem::take(doubtful) {
            match model::decides(&self.search.graph, &self.search.phases, individual, name) {
                Some(true) => certain.push((individual, name)),
                Some(false) => {}
                None => doubtful.push((individual, name)),
            }
        }
    }

    /// Makes the next model start afresh and try to do without each of the memberships.
    fn avoid(&mut self, memberships: &[(Id, Name)]) {
        let search = &mut self.search;
        search.start_afresh();
        for &(individual, name) in memberships {
            if let Some(node) = search.graph.nodes.representative(individual, &mut Vec::new()) {
                search.phases.avoid(&mut search.graph, node, name);
            }
        }
    }
}
