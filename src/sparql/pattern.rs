//! One triple, or one triple pattern, as typed on a command line.

use oxrdf::TermRef;
use spargebra::algebra::GraphPattern;
use spargebra::term::{TermPattern, TriplePattern};

use super::parse::{Query, Text};
use crate::error::{Error, Result};
use crate::store::{Id, Prefixes, Terms, Triple};

/// A triple pattern. A blank node label names the blank node of the knowledge base that is printed with it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pattern([Slot; 3]);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Slot {
    Term(Id),
    /// A variable, by the first position that holds it.
    Variable(usize),
}

impl Pattern {
    pub(crate) fn parse(text: &str, terms: &Terms, prefixes: &Prefixes) -> Result<Self> {
        let pattern = parse_one(text, prefixes)?;
        let written = [pattern.subject, pattern.predicate.into(), pattern.object];
        let mut slots = [Slot::Variable(0); 3];
        for (position, term) in written.iter().enumerate() {
            slots[position] = match term {
                TermPattern::NamedNode(iri) => Slot::Term(terms.intern(iri.as_ref())),
                TermPattern::Literal(literal) => Slot::Term(terms.intern(literal.as_ref())),
                TermPattern::BlankNode(node) if text.contains(&node.to_string()) => {
                    let unknown = || Error::Usage(format!("the knowledge base has no blank node {node}"));
                    Slot::Term(terms.find(TermRef::from(node.as_ref())).ok_or_else(unknown)?)
                }
                _ => Slot::Variable(written.iter().position(|other| other == term).unwrap_or(position)),
            };
        }
        Ok(Self(slots))
    }

    /// Parses a triple, which has no variables.
    pub(crate) fn parse_fact(text: &str, terms: &Terms, prefixes: &Prefixes) -> Result<Triple> {
        match Self::parse(text, terms, prefixes)?.0 {
            [Slot::Term(subject), Slot::Term(predicate), Slot::Term(object)] if !terms.is_literal(subject) => {
                Ok(Triple::new(subject, predicate, object))
            }
            _ => {
                Err(Error::Usage(format!("`{text}` is not a fact, which has no variable and no literal for a subject")))
            }
        }
    }

    pub(crate) fn matches(&self, triple: Triple) -> bool {
        let ids = [triple.subject, triple.predicate, triple.object];
        self.0.iter().zip(ids).all(|(slot, id)| match *slot {
            Slot::Term(term) => term == id,
            Slot::Variable(first) => ids[first] == id,
        })
    }

    /// The pattern with full IRIs, which means the same under any prefixes.
    #[cfg(feature = "server")]
    pub(crate) fn in_full(&self, terms: &Terms) -> String {
        let words = self.0.map(|slot| match slot {
            Slot::Term(id) => terms.get(id).to_string(),
            Slot::Variable(position) => ["?s", "?p", "?o"][position].into(),
        });
        words.join(" ")
    }

    /// The subject, predicate and object where they are not variables.
    pub(crate) fn constants(&self) -> [Option<Id>; 3] {
        self.0.map(|slot| if let Slot::Term(id) = slot { Some(id) } else { None })
    }
}

fn parse_one(text: &str, prefixes: &Prefixes) -> Result<TriplePattern> {
    let source = format!("`{text}`");
    let wrapped = format!("ASK {{\n{text}\n}}");
    let query = Query::parse(Text { source: &source, text: &wrapped, base: None }, prefixes).map_err(|error| {
        let Error::Syntax { mut location, message } = error else { return error };
        location.line = location.line.saturating_sub(1);
        if location.line > text.lines().count() {
            let whole = Text { source: &source, text, base: None };
            return whole.error(text.len(), "a triple needs a subject, a predicate and an object");
        }
        Error::Syntax { location, message }
    })?;
    let spargebra::Query::Ask { mut pattern, .. } = query.algebra else { return Err(not_one(text)) };
    if let GraphPattern::Project { inner, .. } = pattern {
        pattern = *inner;
    }
    match pattern {
        GraphPattern::Bgp { patterns } => <[_; 1]>::try_from(patterns).map(|[one]| one).map_err(|_| not_one(text)),
        _ => Err(not_one(text)),
    }
}

fn not_one(text: &str) -> Error {
    Error::Usage(format!("`{text}` is not exactly one triple; repeat the option for several"))
}
