use crate::error::Result;
use crate::store::{Graph, Id, Triple};

/// A graph that patterns are matched against: the stored triples, or all that they entail.
pub(crate) trait Facts {
    /// The triples that fit a pattern, each once.
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>>;
}

impl Facts for Graph {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        Ok(Graph::matching(self, subject, predicate, object).collect())
    }
}
