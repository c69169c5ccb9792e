//! Which assertions of a store can matter to some goals and insertions, found without seeing the rest.
//!
//! A justification or a conflict is a minimal unsatisfiable set of ground clauses, and all clauses of such a set are
//! joined by paths that enter each clause by one literal and leave it by another (Plaisted's alternating paths). So
//! the walk marks memberships as *needed*, which leads to the clauses that conclude them, or as *given*, which leads to
//! those that use them. That holds with disjunction too. Anonymous successors are folded into their individual, which
//! can only add paths. Where individuals may be equal they are *melted*: everything of them is needed and given.

mod marks;
mod tables;
mod walk;

use std::collections::BTreeSet;

use crate::program::Fact;
use crate::{Graph, Id, Interrupt, Interrupted, Reasoner, Triple};
use tables::Tables;
use walk::Walk;

/// The subject, predicate and object of a triple, each of which may be left open.
pub type Lookup = [Option<Id>; 3];

/// What a store has to be asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Relevant {
    /// The triples that match these patterns. They may lead to more, so ask again once they are known.
    Matching(BTreeSet<Lookup>),
    /// No part short of the whole is known to be enough.
    Everything(Unbounded),
}

/// Why everything may matter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unbounded {
    /// Nominals can join any individual to a given one.
    Nominals,
    /// Keys can make individuals equal that no edge joins.
    Keys,
    /// An upper bound on this property can merge anonymous individuals.
    Merging(Option<Id>),
    /// A pattern ranges over all individuals, or may hold of one of which nothing is asserted.
    AllIndividuals,
    /// This assertion matters, and has a blank node, by which a store cannot be asked for more.
    Blank(Triple),
}

impl Reasoner {
    /// What must be known of a consistent store to find every answer to the `lookups` with all its justifications, and
    /// every conflict that `inserted` brings.
    ///
    /// `known` is the part at hand, and holds all longer assertions. It is enough once it has all that this asks for.
    pub fn relevant(
        &self,
        known: &Graph,
        inserted: &Graph,
        lookups: &[Lookup],
        interrupt: &Interrupt,
    ) -> Result<Relevant, Interrupted> {
        let tables = match Tables::new(&self.program) {
            Ok(tables) => tables,
            Err(reason) => return Ok(Relevant::Everything(reason)),
        };
        let mut walk = Walk::new(&tables, known, inserted);
        lookups.iter().for_each(|&lookup| walk.look_up(lookup));
        let facts = inserted.iter().filter_map(|triple| self.program.read(triple));
        facts.for_each(|fact: Fact| walk.insert(fact));
        walk.finish(interrupt)
    }
}
