//! SPARQL queries, and their answers.

mod options;

use std::io::{self, Write};

use oxrdf::Term;
use oxrdfio::{RdfFormat, RdfSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};

pub use self::options::{Entailment, ResultsFormat};
use super::input::Sparql;
use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::planner::{unknown_in_query, with_entailed};
use crate::sparql::{Evaluator, Overlay, Query, Results, Scope};
use crate::stack::on_large_stack;
use crate::store::Prefixes;

/// The whole answer to a query. It displays as a table with prefixed names, as `true` or `false`, or as triples.
#[derive(Debug, Clone)]
pub struct Answer {
    pub(crate) results: Results,
    pub(crate) prefixes: Prefixes,
    warnings: Vec<String>,
}

const TRIPLE_VARIABLES: [&str; 3] = ["subject", "predicate", "object"];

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

    /// Writes the answer. A graph in one of the four results formats is written as a table of its triples.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// answer.write(std::io::stdout(), ResultsFormat::Csv)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, mut writer: impl Write, format: ResultsFormat) -> io::Result<()> {
        let format = match format {
            ResultsFormat::Json => QueryResultsFormat::Json,
            ResultsFormat::Xml => QueryResultsFormat::Xml,
            ResultsFormat::Csv => QueryResultsFormat::Csv,
            ResultsFormat::Tsv => QueryResultsFormat::Tsv,
            ResultsFormat::Turtle => return self.write_graph(writer, RdfFormat::Turtle),
            ResultsFormat::NTriples => return self.write_graph(writer, RdfFormat::NTriples),
            ResultsFormat::RdfXml => return self.write_graph(writer, RdfFormat::RdfXml),
        };
        let serializer = QueryResultsSerializer::from_format(format);
        if let Some(answer) = self.as_bool() {
            return serializer.serialize_boolean_to_writer(&mut writer, answer).map(drop);
        }
        let variables: Vec<_> = self.variables().into_iter().map(oxrdf::Variable::new_unchecked).collect();
        let mut serializer = serializer.serialize_solutions_to_writer(&mut writer, variables.clone())?;
        for row in self.term_rows() {
            serializer.serialize(variables.iter().zip(row).filter_map(|(variable, term)| Some((variable, term?))))?;
        }
        serializer.finish().map(drop)
    }

    fn write_graph(&self, writer: impl Write, format: RdfFormat) -> io::Result<()> {
        let Results::Graph(triples) = &self.results else {
            let message = "only the answer to CONSTRUCT or DESCRIBE can be written as RDF";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        };
        let mut serializer = RdfSerializer::from_format(format);
        if format == RdfFormat::Turtle {
            let prefixed =
                self.prefixes.iter().try_fold(serializer, |it, (name, namespace)| it.with_prefix(name, namespace));
            serializer = prefixed.unwrap_or_else(|_| RdfSerializer::from_format(format));
        }
        let mut serializer = serializer.for_writer(writer);
        for triple in triples {
            serializer.serialize_triple(triple)?;
        }
        serializer.finish().map(drop)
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

impl KnowledgeBase {
    /// Answers a SPARQL 1.1 query.
    ///
    /// Under [`Entailment::Owl`] it fails with [`Error::Inconsistent`](crate::Error::Inconsistent) if the knowledge
    /// base is. Patterns may name a graph only under [`Entailment::None`].
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let answer = kb.query("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new())?;
    /// assert_eq!(answer.rows().count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn query(&self, query: impl Into<Sparql>, entailment: Entailment, control: &Control) -> Result<Answer> {
        let query = query.into();
        on_large_stack(|| self.answer(Query::parse(query.text(), &self.inner.prefixes)?, entailment, control))
    }

    pub(crate) fn answer(&self, query: Query, entailment: Entailment, control: &Control) -> Result<Answer> {
        let run = |algebra: &spargebra::Query, scope: Scope<'_>| {
            control.stage("evaluating the query");
            Evaluator { terms: &self.inner.terms, scope, control }.query(algebra)
        };
        let evaluate = |scope: Scope<'_>| run(&query.algebra, scope);
        let (results, warnings) = match entailment {
            Entailment::Owl => {
                let theory = self.consistent_theory(control)?;
                let results = with_entailed(self.state(), &query.algebra, pattern_of, control, |algebra, facts| {
                    run(algebra, Scope::Union(facts))
                })?;
                (results, self.reasoning_warnings(theory))
            }
            Entailment::Rdfs => {
                let results =
                    evaluate(Scope::Union(&self.inner.rdfs().facts(&self.inner.terms, self.inner.dataset.union())))?;
                (results, self.rdfs_warnings())
            }
            Entailment::None => {
                (evaluate(Scope::Graphs(&Overlay::new(&self.inner.dataset)))?, self.inner.warnings.clone())
            }
        };
        // The general ones come last, where a server that must leave some out keeps them.
        let warnings = [unknown_in_query(self.state(), &query), warnings].concat();
        Ok(Answer { results, prefixes: query.prefixes, warnings })
    }
}

fn pattern_of(query: &mut spargebra::Query) -> Option<&mut spargebra::algebra::GraphPattern> {
    use spargebra::Query::{Ask, Construct, Describe, Select};
    let (Select { pattern, .. } | Construct { pattern, .. } | Describe { pattern, .. } | Ask { pattern, .. }) = query;
    Some(pattern)
}
