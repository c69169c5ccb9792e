//! The shape of a query's answer, and the answer held whole.

use std::ops::ControlFlow;

use oxrdf::{Term, TermRef, Variable};
use spargebra::algebra::GraphPattern;

pub(crate) const TRIPLE_VARIABLES: [&str; 3] = ["subject", "predicate", "object"];

/// Takes a row of an answer, and may end the run.
pub(crate) type RowSink<'a> = &'a mut dyn FnMut(&[Option<TermRef<'_>>]) -> ControlFlow<()>;

/// What the rows of an answer are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Form {
    /// One empty row for yes, and none for no.
    Boolean,
    Table(Vec<Variable>),
    /// One for each triple.
    Graph,
}

impl Form {
    pub(crate) fn of(query: &spargebra::Query) -> Self {
        match query {
            spargebra::Query::Ask { .. } => Self::Boolean,
            spargebra::Query::Select { pattern, .. } => Self::Table(in_scope(pattern).into_iter().cloned().collect()),
            spargebra::Query::Construct { .. } | spargebra::Query::Describe { .. } => Self::Graph,
        }
    }

    pub(crate) fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Boolean => Vec::new(),
            Self::Table(variables) => variables.clone(),
            Self::Graph => TRIPLE_VARIABLES.map(Variable::new_unchecked).into(),
        }
    }
}

/// The whole answer to a query.
#[derive(Debug, Clone)]
pub(crate) enum Results {
    Boolean(bool),
    Solutions { variables: Vec<Variable>, rows: Vec<Vec<Option<Term>>> },
    Graph(Vec<oxrdf::Triple>),
}

impl Results {
    pub(crate) fn empty(form: &Form) -> Self {
        match form {
            Form::Boolean => Self::Boolean(false),
            Form::Table(variables) => Self::Solutions { variables: variables.clone(), rows: Vec::new() },
            Form::Graph => Self::Graph(Vec::new()),
        }
    }

    pub(crate) fn form(&self) -> Form {
        match self {
            Self::Boolean(_) => Form::Boolean,
            Self::Solutions { variables, .. } => Form::Table(variables.clone()),
            Self::Graph(_) => Form::Graph,
        }
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Boolean(answer) => usize::from(*answer),
            Self::Solutions { rows, .. } => rows.len(),
            Self::Graph(triples) => triples.len(),
        }
    }

    pub(crate) fn push(&mut self, row: &[Option<TermRef<'_>>]) {
        match self {
            Self::Boolean(answer) => *answer = true,
            Self::Solutions { rows, .. } => rows.push(row.iter().map(|term| term.map(TermRef::into_owned)).collect()),
            Self::Graph(triples) => {
                if let [Some(subject), Some(predicate), Some(object)] = *row {
                    triples.extend(oxrdf::Triple::from_terms(subject, predicate, object));
                }
            }
        }
    }
}

/// The variables that a query selects, in their order.
pub(super) fn in_scope(pattern: &GraphPattern) -> Vec<&Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| variables.push(variable));
    variables
}
