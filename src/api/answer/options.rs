//! What a query matches, and how its answer is written.

pub use crate::planner::Entailment;
use crate::planner::named;

/// A syntax for the answer to a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResultsFormat {
    /// SPARQL Query Results JSON.
    Json,
    /// SPARQL Query Results XML.
    Xml,
    /// SPARQL Query Results CSV.
    Csv,
    /// SPARQL Query Results TSV.
    Tsv,
    /// Turtle, for CONSTRUCT and DESCRIBE.
    Turtle,
    /// N-Triples, for CONSTRUCT and DESCRIBE.
    NTriples,
    /// RDF/XML, for CONSTRUCT and DESCRIBE.
    RdfXml,
    /// JSON-LD, for CONSTRUCT and DESCRIBE.
    JsonLd,
    /// CSV in which a cell that starts with `=`, `+`, `-` or `@` has an apostrophe in front, and so stays text.
    Spreadsheet,
}

named! { ResultsFormat, "results format":
    Json = "json", Xml = "xml", Csv = "csv", Tsv = "tsv", Turtle = "turtle", NTriples = "ntriples", RdfXml = "rdfxml",
    JsonLd = "jsonld", Spreadsheet = "spreadsheet",
}

impl ResultsFormat {
    /// Whether it is a syntax for graphs, and so only for the answers to CONSTRUCT and DESCRIBE.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert!(ResultsFormat::Turtle.is_rdf() && !ResultsFormat::Csv.is_rdf());
    /// ```
    pub fn is_rdf(self) -> bool {
        matches!(self, Self::Turtle | Self::NTriples | Self::RdfXml | Self::JsonLd)
    }
}
