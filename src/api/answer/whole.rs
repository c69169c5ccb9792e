//! The answer to a query, held whole.

use std::io::{self, Write};

use oxrdf::Term;

use super::options::ResultsFormat;
use super::writing::{Pending, RowWriter};
use crate::sparql::{Results, TRIPLE_VARIABLES};
use crate::store::Prefixes;

/// The whole answer to a query. It displays as a table with prefixed names, as `true` or `false`, or as triples.
#[derive(Debug, Clone)]
pub struct Answer {
    pub(crate) results: Results,
    pub(crate) prefixes: Prefixes,
    pub(crate) warnings: Vec<String>,
}

impl Answer {
    /// The answer to an ASK query.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("ASK { :mary a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert_eq!(answer.as_bool(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_bool(&self) -> Option<bool> {
        if let Results::Boolean(answer) = self.results { Some(answer) } else { None }
    }

    /// Whether it is the answer to a CONSTRUCT or DESCRIBE query.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("CONSTRUCT WHERE { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert!(answer.is_graph());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_graph(&self) -> bool {
        matches!(self.results, Results::Graph(_))
    }

    /// The triples of the answer to a CONSTRUCT or DESCRIBE query.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("CONSTRUCT WHERE { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert_eq!(answer.as_graph().unwrap()[0].predicate, oxrdf::vocab::rdf::TYPE);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_graph(&self) -> Option<&[oxrdf::Triple]> {
        if let Results::Graph(triples) = &self.results { Some(triples) } else { None }
    }

    /// The names of the columns. A graph has `subject`, `predicate` and `object`.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert_eq!(answer.variables(), ["x"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn variables(&self) -> Vec<&str> {
        match &self.results {
            Results::Boolean(_) => Vec::new(),
            Results::Solutions { variables, .. } => variables.iter().map(|variable| variable.as_str()).collect(),
            Results::Graph(_) => TRIPLE_VARIABLES.into(),
        }
    }

    /// The solutions or triples, with each term in N-Triples syntax and `None` where a variable is unbound.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert_eq!(answer.rows().next(), Some(vec![Some("<http://example.org/mary>".to_owned())]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rows(&self) -> impl Iterator<Item = Vec<Option<String>>> {
        self.term_rows().map(|row| row.into_iter().map(|term| Some(term?.to_string())).collect())
    }

    /// Things to know about the answer.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("ASK { :mary a :Staf }", Entailment::Owl, &Control::new())?;
    /// assert!(answer.warnings()[0].contains("did you mean :Staff?"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the answer. A graph in a format for tables is written as a table of its triples.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// answer.write(std::io::stdout(), ResultsFormat::Csv)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, writer: impl Write, format: ResultsFormat) -> io::Result<()> {
        let pending = Pending::default();
        let mut writer = RowWriter::new(writer, &pending, &self.results.form(), format, &self.prefixes)?;
        if self.as_bool() == Some(true) {
            writer.row(&[])?;
        }
        for row in self.term_rows() {
            writer.row(&row)?;
        }
        writer.finish()
    }

    /// The solutions or triples as RDF terms, with `None` where a variable is unbound.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// let mary = oxrdf::NamedNodeRef::new("http://example.org/mary")?;
    /// assert_eq!(answer.term_rows().next(), Some(vec![Some(mary.into())]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn term_rows(&self) -> impl Iterator<Item = Vec<Option<oxrdf::TermRef<'_>>>> {
        let (rows, triples) = match &self.results {
            Results::Boolean(_) => (&[][..], &[][..]),
            Results::Solutions { rows, .. } => (&rows[..], &[][..]),
            Results::Graph(triples) => (&[][..], &triples[..]),
        };
        let rows = rows.iter().map(|row| row.iter().map(|term| term.as_ref().map(Term::as_ref)).collect());
        rows.chain(triples.iter().map(|it| {
            vec![Some(it.subject.as_ref().into()), Some(it.predicate.as_ref().into()), Some(it.object.as_ref())]
        }))
    }
}
