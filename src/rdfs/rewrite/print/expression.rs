//! Prints expressions and aggregates.

use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function};

use super::Printer;
use crate::error::Result;
use crate::rdfs::rewrite::text::{Lines, block};

impl Printer<'_> {
    pub(super) fn filter(self, condition: &Expression) -> Result<Lines> {
        Ok(match condition {
            Expression::Exists(pattern) => block("FILTER EXISTS", self.counting(false).group(pattern)?),
            Expression::Not(inner) if let Expression::Exists(pattern) = &**inner => {
                block("FILTER NOT EXISTS", self.counting(false).group(pattern)?)
            }
            Expression::And(left, right) => [self.filter(left)?, self.filter(right)?].concat(),
            _ => vec![format!("FILTER({})", self.expression(condition)?)],
        })
    }

    pub(super) fn expression(self, expression: &Expression) -> Result<String> {
        use Expression as E;
        let writer = self.expander.writer;
        let infix = |left, sign: &str, right| Ok(format!("{} {sign} {}", self.operand(left)?, self.operand(right)?));
        match expression {
            E::NamedNode(iri) => Ok(writer.constant(iri.as_ref())),
            E::Literal(literal) => Ok(writer.constant(literal.as_ref())),
            E::Variable(variable) => Ok(self.variable(variable)),
            E::Or(left, right) if matches!(**left, E::Or(..)) => {
                Ok(format!("{} || {}", self.expression(left)?, self.operand(right)?))
            }
            E::Or(left, right) => infix(left, "||", right),
            E::And(left, right) => infix(left, "&&", right),
            E::Equal(left, right) => infix(left, "=", right),
            E::Greater(left, right) => infix(left, ">", right),
            E::GreaterOrEqual(left, right) => infix(left, ">=", right),
            E::Less(left, right) => infix(left, "<", right),
            E::LessOrEqual(left, right) => infix(left, "<=", right),
            E::Add(left, right) => infix(left, "+", right),
            E::Subtract(left, right) => infix(left, "-", right),
            E::Multiply(left, right) => infix(left, "*", right),
            E::Divide(left, right) => infix(left, "/", right),
            E::UnaryPlus(inner) => Ok(format!("+({})", self.expression(inner)?)),
            E::UnaryMinus(inner) => Ok(format!("-({})", self.expression(inner)?)),
            E::Not(inner) if let E::Equal(left, right) = &**inner => infix(left, "!=", right),
            E::Not(inner) => Ok(format!("!{}", self.operand(inner)?)),
            E::In(needle, list) => self.call(&format!("{} IN ", self.operand(needle)?), list),
            E::Exists(pattern) => {
                let lines = block("EXISTS", self.counting(false).group(pattern)?);
                Ok(lines.iter().map(|line| line.trim_start()).collect::<Vec<_>>().join(" "))
            }
            E::Bound(variable) => Ok(format!("BOUND({})", self.variable(variable))),
            E::SameTerm(left, right) => self.call("sameTerm", [&**left, right]),
            E::If(condition, then, otherwise) => self.call("IF", [&**condition, then, otherwise]),
            E::Coalesce(list) => self.call("COALESCE", list),
            E::FunctionCall(Function::Custom(iri), arguments) => self.call(&writer.iri(iri.as_str()), arguments),
            E::FunctionCall(function, arguments) => {
                match function {
                    Function::Iri => writer.needs_base.set(true),
                    Function::Rand | Function::Uuid | Function::StrUuid | Function::BNode => {
                        self.unrepeatable.set(Some("RAND, UUID, STRUUID or BNODE"));
                    }
                    _ => {}
                }
                self.call(&function.to_string(), arguments)
            }
        }
    }

    fn operand(self, expression: &Expression) -> Result<String> {
        use Expression as E;
        let text = self.expression(expression)?;
        let is_term = matches!(expression, E::NamedNode(_) | E::Literal(_) | E::Variable(_));
        let is_call =
            matches!(expression, E::Bound(_) | E::SameTerm(..) | E::If(..) | E::Coalesce(_) | E::FunctionCall(..));
        Ok(if is_term || is_call { text } else { format!("({text})") })
    }

    fn call<'e>(self, name: &str, arguments: impl IntoIterator<Item = &'e Expression>) -> Result<String> {
        let arguments = arguments.into_iter().map(|argument| self.expression(argument));
        Ok(format!("{name}({})", arguments.collect::<Result<Vec<_>>>()?.join(", ")))
    }

    pub(super) fn aggregate(self, aggregate: &AggregateExpression) -> Result<String> {
        let AggregateExpression::FunctionCall { name, expr, distinct } = aggregate else {
            return Ok(aggregate.to_string());
        };
        if matches!(name, AggregateFunction::Sample | AggregateFunction::GroupConcat { .. }) {
            self.unrepeatable.set(Some("SAMPLE or GROUP_CONCAT"));
        }
        let separator = match name {
            AggregateFunction::GroupConcat { separator: Some(text) } => {
                format!("; SEPARATOR = {}", oxrdf::LiteralRef::new_simple_literal(text))
            }
            _ => String::new(),
        };
        Ok(format!("{name}({}{}{separator})", if *distinct { "DISTINCT " } else { "" }, self.expression(expr)?))
    }
}
