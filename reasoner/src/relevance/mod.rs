//! Which assertions of a store can matter to some goals and insertions, found without seeing the rest.
//!
//! A justification or a conflict is a minimal unsatisfiable set of ground clauses, and all clauses of such a set are
//! joined by paths that enter each clause by one literal and leave it by another (Plaisted's alternating paths). So
//! the walk marks memberships as *needed*, which leads to the clauses that conclude them, or as *given*, which leads to
//! those that use them. That holds with disjunction too. Anonymous successors are folded into their individual, which
//! can only add paths. Where individuals may be equal they *may merge*, and everything of them is needed and given.
//! With DL-safe rules every individual that the walk meets is treated so, and so are those that a body can join to it.

mod marks;
mod tables;
mod walk;
mod wanted;

use crate::facts::Graph;
use crate::interrupt::{Interrupt, Interrupted};
use crate::reasoner::Reasoner;
use tables::Tables;
use walk::Walk;
pub use wanted::{Lookup, Relevant, Unbounded};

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
        for &lookup in lookups {
            walk.look_up(lookup);
        }
        for fact in inserted.iter().filter_map(|triple| self.program.read(triple)) {
            walk.insert(fact);
        }
        walk.finish(interrupt)
    }
}
