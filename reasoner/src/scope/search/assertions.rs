//! The assertions of a session, and the neighbourhoods among them.

use std::sync::{Arc, OnceLock};

use crate::facts::{Id, Triple};
use crate::program::{Fact, Program};
use crate::reasoner::Reasoner;
use crate::sets::sorted;
use crate::tableau::UNNUMBERED;

/// How many assertions about an individual count as its neighbourhood, for each of its two roles in them.
const NEIGHBOURHOOD: usize = 100;

/// Sorted positions among the assertions of a session.
pub(super) type Positions = Vec<u32>;

/// Assertions that are known by their positions.
pub(super) struct Assertions {
    pub(super) program: Arc<Program>,
    /// Sorted.
    pub(super) triples: Vec<Triple>,
    /// Individuals that take room in a model although no assertion is about them.
    pub(super) bystanders: Vec<Id>,
    /// Each individual with its role in an assertion, and the position of that. Sorted.
    about: OnceLock<Vec<(Id, u8, u32)>>,
}

impl Assertions {
    pub(super) fn new(reasoner: &Reasoner, triples: Vec<Triple>) -> Self {
        let program = &reasoner.program;
        // Nominals can leave too few elements for all unique names. The rule engine gives up wherever they might.
        let may_lack_room = program.unique_names.is_some() && program.has_nominal_heads && reasoner.bound.is_none();
        let bystanders = if may_lack_room { sorted(reasoner.declared.iter().copied()) } else { Vec::new() };
        Self { program: Arc::clone(program), triples: sorted(triples), bystanders, about: OnceLock::new() }
    }

    pub(super) fn positions(&self) -> std::ops::Range<u32> {
        0..self.triples.len() as u32
    }

    pub(super) fn facts(&self, positions: impl IntoIterator<Item = u32>) -> impl Iterator<Item = (u32, Fact)> {
        positions.into_iter().filter_map(|at| Some((at, self.program.read(self.triples[at as usize])?)))
    }

    /// The assertions of the individuals in some facts, and those that point at them, unless they are many.
    pub(super) fn around(&self, facts: impl Iterator<Item = Fact>) -> Positions {
        let individuals = sorted(facts.flat_map(|fact| self.program.individuals(fact).take(2)));
        let groups = individuals.into_iter().flat_map(|id| [self.group(id, 0), self.group(id, 1)]);
        sorted(groups.filter(|group| group.len() <= NEIGHBOURHOOD).flatten().map(|entry| entry.2))
    }

    /// The entries of `about` for an individual in a role.
    fn group(&self, individual: Id, role: u8) -> &[(Id, u8, u32)] {
        let about = self.about.get_or_init(|| {
            let roles = |(at, fact)| self.program.individuals(fact).zip([0, 1]).map(move |(id, role)| (id, role, at));
            let mut about: Vec<_> = self.facts(self.positions()).flat_map(roles).collect();
            about.sort_unstable();
            about
        });
        let from = &about[about.partition_point(|entry| (entry.0, entry.1) < (individual, role))..];
        &from[..from.partition_point(|entry| (entry.0, entry.1) == (individual, role))]
    }

    /// The individuals whose choices are left to the tests that these assertions and denied facts take part in.
    pub(super) fn subjects(&self, free: &[u32], denied: impl IntoIterator<Item = Fact>) -> Vec<Id> {
        let facts = self.facts(free.iter().copied()).map(|(_, fact)| fact).chain(denied);
        let subjects = facts.filter_map(|fact| self.program.individuals(fact).next());
        // Every tree may hang on a nominal.
        sorted(subjects.filter(|subject| !self.program.nominals.contains_key(subject)))
    }

    /// Some assertions and resumed individuals, to be assumed.
    pub(super) fn assumed(&self, kept: impl IntoIterator<Item = u32>, resumed: &[Id]) -> Vec<(u32, Fact)> {
        self.facts(kept).chain(resumed.iter().map(|&individual| (UNNUMBERED, Fact::Resume(individual)))).collect()
    }

    /// Some assertions with their neighbourhoods, which are likely to be removed next.
    pub(super) fn widened(&self, positions: &[u32]) -> Positions {
        let around = self.around(self.facts(positions.iter().copied()).map(|(_, fact)| fact));
        let parallel = positions.iter().flat_map(|&position| self.parallel_to(position));
        sorted(around.into_iter().chain(parallel).chain(positions.iter().copied()))
    }

    /// Some assertions that relate a hub by the same property as this one does, and so could stand in for it.
    fn parallel_to(&self, position: u32) -> Vec<u32> {
        let triple = self.triples[position as usize];
        let mut parallel = Vec::new();
        if let Some(Fact::Edge(..)) = self.program.read(triple) {
            for group in [self.group(triple.subject, 0), self.group(triple.object, 1)] {
                let positions = group.iter().map(|entry| entry.2);
                parallel.extend(
                    positions.filter(|&at| self.triples[at as usize].predicate == triple.predicate).take(NEIGHBOURHOOD),
                );
            }
        }
        parallel
    }
}
