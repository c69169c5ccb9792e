use crate::error::Result;
use crate::store::{Graph, Id, Triple};

/// Triples that are found as they are asked for.
pub(crate) type TripleStream<'a> = Box<dyn Iterator<Item = Result<Triple>> + 'a>;

/// A graph that patterns are matched against: the stored triples, or all that they entail.
pub(crate) trait Facts {
    /// The triples that fit a pattern, each once.
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>>;

    /// The same triples, for a reader that may stop early, and that makes other lookups between two of them.
    fn stream(&self, [subject, predicate, object]: [Option<Id>; 3]) -> Result<TripleStream<'_>> {
        Ok(Box::new(self.matching(subject, predicate, object)?.into_iter().map(Ok)))
    }
}

impl Facts for Graph {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        Ok(Graph::matching(self, subject, predicate, object).collect())
    }

    fn stream(&self, [subject, predicate, object]: [Option<Id>; 3]) -> Result<TripleStream<'_>> {
        Ok(Box::new(Graph::matching(self, subject, predicate, object).map(Ok)))
    }
}
