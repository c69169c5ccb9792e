//! Putting a query to a knowledge base.

use std::io::Write;
use std::ops::ControlFlow;

use oxrdf::{TermRef, Variable};

use super::options::{Entailment, ResultsFormat};
use super::whole::Answer;
use super::writing::{Pending, RowWriter};
use crate::api::input::Sparql;
use crate::api::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::planner::{unknown_in_query, with_entailed};
use crate::sparql::{Evaluator, Form, Overlay, Query, Results, RowSink, Scope};
use crate::stack::on_large_stack;

impl KnowledgeBase {
    /// Answers a SPARQL 1.1 query.
    ///
    /// Under [`Entailment::Owl`] it fails with [`Error::Inconsistent`] if the knowledge base is. Patterns may name a
    /// graph only under [`Entailment::None`].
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
        on_large_stack(|| {
            let query = self.prepare_query(self.parse_query(&query)?, entailment, control)?;
            let mut results = Results::empty(&query.form);
            query.run(&mut |row| {
                results.push(row);
                ControlFlow::Continue(())
            })?;
            Ok(Answer { results, prefixes: query.query.prefixes, warnings: query.warnings })
        })
    }

    /// Hands over each row of the answer as it is found, with the names of the columns, until told to stop. It gives
    /// the [warnings](Answer::warnings).
    ///
    /// A graph has a row for each triple, and an ASK query has one empty row if it holds.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.query_each("SELECT ?x { ?x a :Staff }", Entailment::Owl, &Control::new(), |variables, row| {
    ///     println!("{} is {:?}", variables[0], row[0]);
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn query_each(
        &self,
        query: impl Into<Sparql>,
        entailment: Entailment,
        control: &Control,
        mut each: impl FnMut(&[Variable], &[Option<TermRef<'_>>]) -> ControlFlow<()> + Send,
    ) -> Result<Vec<String>> {
        let query = query.into();
        on_large_stack(|| {
            let query = self.prepare_query(self.parse_query(&query)?, entailment, control)?;
            let variables = query.form.variables();
            query.run(&mut |row| each(&variables, row))?;
            Ok(query.warnings)
        })
    }

    pub(crate) fn parse_query(&self, query: &Sparql) -> Result<Query> {
        self.inner.namebook().query(query.text())
    }

    /// Does all that can fail, or be warned of, before the first row.
    pub(crate) fn prepare_query<'a>(
        &'a self,
        query: Query,
        entailment: Entailment,
        control: &'a Control,
    ) -> Result<PreparedQuery<'a>> {
        let general = match entailment {
            Entailment::Owl => self.reasoning_warnings(self.consistent_theory(control)?),
            Entailment::Rdfs => self.rdfs_warnings(),
            Entailment::None => self.inner.warnings.clone(),
        };
        // The general ones come last, where a server that must leave some out keeps them.
        let warnings = [unknown_in_query(self.state(), &query), general].concat();
        Ok(PreparedQuery { base: self, form: Form::of(&query.algebra), query, entailment, control, warnings })
    }
}

/// A query that is ready to give its rows. It runs on the caller's stack.
pub(crate) struct PreparedQuery<'a> {
    base: &'a KnowledgeBase,
    pub(crate) query: Query,
    entailment: Entailment,
    control: &'a Control,
    pub(crate) form: Form,
    pub(crate) warnings: Vec<String>,
}

impl PreparedQuery<'_> {
    pub(crate) fn run(&self, sink: RowSink<'_>) -> Result<()> {
        let Self { base, control, .. } = *self;
        let inner = &base.inner;
        let mut run = |algebra: &spargebra::Query, scope: Scope<'_>| {
            control.stage("evaluating the query");
            Evaluator { terms: &inner.terms, scope, control }.rows(algebra, sink)
        };
        let algebra = &self.query.algebra;
        match self.entailment {
            Entailment::Owl => with_entailed(base.state(), algebra, pattern_of, control, |algebra, facts| {
                run(algebra, Scope::Union(facts))
            }),
            Entailment::Rdfs => run(algebra, Scope::Union(&inner.rdfs().facts(&inner.terms, inner.dataset.union()))),
            Entailment::None => run(algebra, Scope::Graphs(&Overlay::new(&inner.dataset))),
        }
    }

    /// Writes each row soon after it is found. After an error, what was written lacks its end.
    pub(crate) fn write(&self, writer: impl Write, name: &str, format: ResultsFormat) -> Result<()> {
        let failed = |error| Error::io(name, error);
        let pending = Pending::default();
        let mut writer = RowWriter::new(writer, &pending, &self.form, format, &self.query.prefixes).map_err(failed)?;
        let mut written = Ok(());
        self.run(&mut |row| {
            written = writer.row(row);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        written.and_then(|()| writer.finish()).map_err(failed)
    }
}

fn pattern_of(query: &mut spargebra::Query) -> Option<&mut spargebra::algebra::GraphPattern> {
    use spargebra::Query::{Ask, Construct, Describe, Select};
    let (Select { pattern, .. } | Construct { pattern, .. } | Describe { pattern, .. } | Ask { pattern, .. }) = query;
    Some(pattern)
}
