//! Data values, and sets of them.

use crate::Literal;

/// A data value. Two literals denote the same value exactly when their `Value`s are equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Value(String, String);

/// Why a literal has no known value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoValue {
    /// The lexical form is not one of its datatype.
    IllFormed,
    /// The datatype is not supported.
    UnknownDatatype,
}

/// Why a datatype restriction has no meaning, in words for the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadRestriction(pub String);

impl Value {
    /// The value of a literal.
    pub fn parse(literal: Literal<'_>) -> Result<Self, NoValue> {
        Ok(Self(literal.lexical.into(), literal.datatype.into()))
    }

    /// What [`Value::parse`] would say, without allocating for strings.
    pub fn validate(literal: Literal<'_>) -> Result<(), NoValue> {
        Self::parse(literal).map(drop)
    }
}

/// A set of data values, closed under the Boolean operations.
#[derive(Debug, Clone)]
pub struct ValueSet(());

#[allow(missing_docs, unused_variables)]
impl ValueSet {
    pub fn everything() -> Self {
        Self(())
    }
    pub fn nothing() -> Self {
        Self(())
    }
    /// `None` if the datatype is not supported.
    pub fn datatype(iri: &str) -> Option<Self> {
        None
    }
    /// The values of a supported datatype that meet every pair of facet IRI and literal.
    pub fn restriction(datatype: &str, facets: &[(&str, Literal<'_>)]) -> Result<Self, BadRestriction> {
        Err(BadRestriction("facets are not supported".into()))
    }
    pub fn one_of(values: impl IntoIterator<Item = Value>) -> Self {
        Self(())
    }
    pub fn complement(&self) -> Self {
        Self(())
    }
    pub fn intersection(&self, other: &Self) -> Self {
        Self(())
    }
    pub fn union(&self, other: &Self) -> Self {
        Self(())
    }
    pub fn contains(&self, value: &Value) -> bool {
        true
    }
    pub fn is_empty(&self) -> bool {
        false
    }
    /// Every member if there are at most `limit`, otherwise `None`.
    pub fn members(&self, limit: usize) -> Option<Vec<Value>> {
        None
    }
}
