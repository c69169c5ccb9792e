//! Prints SPARQL algebra as readable SPARQL, expanding each triple pattern on the way.

mod expression;

use std::cell::Cell;

use oxrdf::Variable;
use spargebra::algebra::{GraphPattern as Pattern, OrderExpression};
use spargebra::term::{GroundTerm, TriplePattern};

use super::expand::{Expander, Gaps};
use super::text::{Lines, block, braces, union, values};
use super::writer::{Term, impossible};
use crate::error::{Error, Result};

pub(super) fn named_graphs() -> Error {
    impossible("the RDFS semantics work on the default graph, so GRAPH, WITH, USING and FROM cannot be used")
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub(super) expander: Expander<'a>,
    /// Set to the first construct whose result may differ from one evaluation to the next.
    pub(super) unrepeatable: &'a Cell<Option<&'static str>>,
}

impl Printer<'_> {
    pub(super) fn counting(self, counts: bool) -> Self {
        Self { expander: Expander { counts, ..self.expander }, ..self }
    }

    fn variable(self, variable: &Variable) -> String {
        self.expander.writer.show(&self.expander.writer.variable(variable))
    }

    fn variables(self, variables: &[Variable]) -> Vec<String> {
        variables.iter().map(|variable| self.variable(variable)).collect()
    }

    /// The whole content of a group.
    pub(super) fn group(self, pattern: &Pattern) -> Result<Lines> {
        match pattern {
            Pattern::Filter { expr, inner } => Ok([self.elements(inner)?, self.filter(expr)?].concat()),
            Pattern::Group { inner, variables, aggregates } => {
                let keys = self.variables(variables);
                let mut head = keys.clone();
                for (variable, aggregate) in aggregates {
                    head.push(format!("({} AS {})", self.aggregate(aggregate)?, self.variable(variable)));
                }
                let mut lines = block(&format!("SELECT {} WHERE", head.join(" ")), self.counting(true).group(inner)?);
                if !keys.is_empty() {
                    lines.push(format!("GROUP BY {}", keys.join(" ")));
                }
                Ok(lines)
            }
            _ if is_select(pattern) => self.select(pattern),
            _ => self.elements(pattern),
        }
    }

    /// The start of a group, so that what follows applies to the solutions of the pattern.
    pub(super) fn elements(self, mut pattern: &Pattern) -> Result<Lines> {
        // A group of many elements leans to the left, and is walked without recursion.
        let mut backwards = Vec::new();
        loop {
            let (left, element) = match pattern {
                Pattern::Join { left, right } if is_sequence(right) => (left, braces(self.group(right)?)),
                Pattern::Join { left, right } => (left, self.elements(right)?),
                Pattern::LeftJoin { left, right, expression } => {
                    let filter = expression.as_ref().map(|it| self.filter(it)).transpose()?.unwrap_or_default();
                    (left, block("OPTIONAL", [self.elements(right)?, filter].concat()))
                }
                Pattern::Minus { left, right } => (left, block("MINUS", self.counting(false).group(right)?)),
                Pattern::Extend { inner, variable, expression } => {
                    (inner, vec![format!("BIND({} AS {})", self.expression(expression)?, self.variable(variable))])
                }
                _ => break,
            };
            backwards.push(element);
            pattern = left;
        }
        backwards.push(self.element(pattern)?);
        Ok(backwards.into_iter().rev().flatten().collect())
    }

    fn element(self, mut pattern: &Pattern) -> Result<Lines> {
        let writer = self.expander.writer;
        Ok(match pattern {
            Pattern::Bgp { patterns } => self.triples(patterns),
            Pattern::Path { subject, path, object } => {
                self.expander.path(&writer.term(subject), path, &writer.term(object))?
            }
            Pattern::Union { .. } => {
                let mut backwards = Vec::new();
                while let Pattern::Union { left, right } = pattern {
                    backwards.push(&**right);
                    pattern = left;
                }
                let branches = [pattern].into_iter().chain(backwards.into_iter().rev());
                union(branches.map(|branch| self.group(branch)).collect::<Result<_>>()?)
            }
            Pattern::Values { variables, bindings } => {
                let cell = |cell: &Option<GroundTerm>| match cell {
                    Some(GroundTerm::NamedNode(iri)) => writer.constant(iri.as_ref()),
                    Some(GroundTerm::Literal(literal)) => writer.constant(literal.as_ref()),
                    None => "UNDEF".into(),
                };
                values(&self.variables(variables), bindings.iter().map(|row| row.iter().map(cell).collect()))
            }
            Pattern::Service { name, inner, silent } => {
                let elsewhere = Printer { expander: Expander { gaps: &Gaps::default(), ..self.expander }, ..self };
                let name = writer.show(&writer.term(&name.clone().into()));
                block(&format!("SERVICE {}{name}", if *silent { "SILENT " } else { "" }), elsewhere.group(inner)?)
            }
            Pattern::Graph { .. } => return Err(named_graphs()),
            Pattern::Lateral { .. } => return Err(impossible("LATERAL is not part of SPARQL 1.1")),
            _ => braces(self.group(pattern)?),
        })
    }

    /// Patterns that stay as they are come first, as they are likely to be the more selective.
    fn triples(self, patterns: &[TriplePattern]) -> Lines {
        let writer = self.expander.writer;
        let mut plain = Lines::new();
        let mut expanded = Lines::new();
        for TriplePattern { subject, predicate, object } in patterns {
            let triple: [Term; 3] = [subject, &predicate.clone().into(), object].map(|term| writer.term(term));
            match self.expander.expanded(triple.each_ref()) {
                Some(lines) => expanded.extend(lines),
                None => plain.push(writer.triple(triple.each_ref())),
            }
        }
        [plain, expanded].concat()
    }

    pub(super) fn select(mut self, mut pattern: &Pattern) -> Result<Lines> {
        let mut head = vec!["SELECT".to_owned()];
        let mut modifiers = Lines::new();
        if let Pattern::Slice { inner, start, length } = pattern {
            modifiers.extend(length.map(|length| format!("LIMIT {length}")));
            if *start > 0 {
                modifiers.push(format!("OFFSET {start}"));
            }
            self.unrepeatable.set(Some("LIMIT or OFFSET"));
            (self, pattern) = (self.counting(true), inner);
        }
        if let Pattern::Distinct { inner } | Pattern::Reduced { inner } = pattern {
            // REDUCED may drop any number of repeats, so dropping all is right too.
            head.push("DISTINCT".into());
            (self, pattern) = (self.counting(false), inner);
        }
        let mut projection = Vec::new();
        if let Pattern::Project { inner, variables } = pattern {
            (projection, pattern) = (self.variables(variables), inner);
        }
        if projection.is_empty() {
            self = self.counting(true);
            projection.push("*".into());
        }
        if let Pattern::OrderBy { inner, expression } = pattern {
            let keys = expression.iter().map(|key| match key {
                OrderExpression::Asc(key) => Ok(format!("ASC({})", self.expression(key)?)),
                OrderExpression::Desc(key) => Ok(format!("DESC({})", self.expression(key)?)),
            });
            modifiers.insert(0, format!("ORDER BY {}", keys.collect::<Result<Vec<_>>>()?.join(" ")));
            pattern = inner;
        }
        let head = format!("{} {} WHERE", head.join(" "), projection.join(" "));
        Ok([block(&head, self.group(pattern)?), modifiers].concat())
    }
}

fn is_select(pattern: &Pattern) -> bool {
    use Pattern as P;
    matches!(pattern, P::Slice { .. } | P::Distinct { .. } | P::Reduced { .. } | P::Project { .. } | P::OrderBy { .. })
}

/// Whether the pattern prints as elements that would reach back to those before them.
fn is_sequence(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Join { .. } | Pattern::LeftJoin { .. } | Pattern::Minus { .. } | Pattern::Extend { .. })
}
