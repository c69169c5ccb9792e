//! From the parser's expressions to formulas.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};

use super::pipeline::VariableUse;
use crate::error::{Error, Result};
use crate::sparql::expression::{Arithmetic, Formula, Inequality, is_cast};

/// Gives numbers to what an expression refers to.
pub(super) trait Numberer<'a> {
    fn variable(&mut self, variable: &'a Variable) -> usize;

    fn exists(&mut self, pattern: &'a GraphPattern, uses: &mut VariableUse) -> Result<usize>;
}

/// Adds to `uses` what the expression reads.
pub(super) fn formula<'a>(
    expression: &'a Expression,
    numberer: &mut dyn Numberer<'a>,
    uses: &mut VariableUse,
) -> Result<Formula> {
    FormulaBuilder { numberer, uses }.one(expression)
}

/// Whether `LANG` is compared with a string or with another `LANG`. Stores differ in the case of the tags that they
/// give, so that comparison ignores it.
fn compares_tags(tag: &Expression, other: &Expression) -> bool {
    let is_tag = |expression: &Expression| matches!(expression, Expression::FunctionCall(Function::Lang, _));
    is_tag(tag) && (is_tag(other) || matches!(other, Expression::Literal(text) if text.datatype() == xsd::STRING))
}

struct FormulaBuilder<'a, 'b> {
    numberer: &'b mut dyn Numberer<'a>,
    uses: &'b mut VariableUse,
}

impl<'a> FormulaBuilder<'a, '_> {
    fn one(&mut self, expression: &'a Expression) -> Result<Formula> {
        use Expression as E;
        Ok(match expression {
            E::NamedNode(iri) => Formula::Constant(iri.clone().into()),
            E::Literal(literal) => Formula::Constant(literal.clone().into()),
            E::Variable(variable) => Formula::Variable(self.variable(variable)),
            E::Bound(variable) => Formula::Bound(self.variable(variable)),
            E::Exists(pattern) => Formula::Exists(self.numberer.exists(pattern, self.uses)?),
            E::Not(operand) => Formula::Not(Box::new(self.one(operand)?)),
            E::Or(left, right) => Formula::Or(self.two(left, right)?),
            E::And(left, right) => Formula::And(self.two(left, right)?),
            E::Equal(left, right) if compares_tags(left, right) || compares_tags(right, left) => {
                Formula::Equal(Box::new([self.lowered(left)?, self.lowered(right)?]))
            }
            E::Equal(left, right) => Formula::Equal(self.two(left, right)?),
            E::SameTerm(left, right) => Formula::SameTerm(self.two(left, right)?),
            E::Less(left, right) => Formula::Inequality(Inequality::Less, self.two(left, right)?),
            E::LessOrEqual(left, right) => Formula::Inequality(Inequality::LessOrEqual, self.two(left, right)?),
            E::Greater(left, right) => Formula::Inequality(Inequality::Greater, self.two(left, right)?),
            E::GreaterOrEqual(left, right) => Formula::Inequality(Inequality::GreaterOrEqual, self.two(left, right)?),
            E::In(needle, list) if !list.is_empty() && list.iter().all(|item| compares_tags(needle, item)) => {
                let list = list.iter().map(|item| self.lowered(item)).collect::<Result<_>>()?;
                Formula::In(Box::new(self.lowered(needle)?), list)
            }
            E::In(needle, list) => Formula::In(Box::new(self.one(needle)?), self.many(list)?),
            E::Add(left, right) => Formula::Arithmetic(Arithmetic::Add, self.two(left, right)?),
            E::Subtract(left, right) => Formula::Arithmetic(Arithmetic::Subtract, self.two(left, right)?),
            E::Multiply(left, right) => Formula::Arithmetic(Arithmetic::Multiply, self.two(left, right)?),
            E::Divide(left, right) => Formula::Arithmetic(Arithmetic::Divide, self.two(left, right)?),
            E::UnaryPlus(operand) => self.signed('+', operand)?,
            E::UnaryMinus(operand) => self.signed('-', operand)?,
            E::If(condition, then, otherwise) => {
                Formula::If(Box::new([self.one(condition)?, self.one(then)?, self.one(otherwise)?]))
            }
            E::Coalesce(options) => Formula::Coalesce(self.many(options)?),
            E::FunctionCall(function, arguments) => self.call(function, arguments)?,
        })
    }

    fn two(&mut self, left: &'a Expression, right: &'a Expression) -> Result<Box<[Formula; 2]>> {
        Ok(Box::new([self.one(left)?, self.one(right)?]))
    }

    fn lowered(&mut self, expression: &'a Expression) -> Result<Formula> {
        Ok(Formula::Call(Function::LCase, vec![self.one(expression)?]))
    }

    fn many(&mut self, expressions: &'a [Expression]) -> Result<Vec<Formula>> {
        expressions.iter().map(|expression| self.one(expression)).collect()
    }

    fn variable(&mut self, variable: &'a Variable) -> usize {
        let number = self.numberer.variable(variable);
        self.uses.mentioned.push(number);
        number
    }

    /// The parser reads `-1.50` as a sign and a number. In SPARQL it is one literal, which keeps its spelling.
    fn signed(&mut self, sign: char, operand: &'a Expression) -> Result<Formula> {
        if let Expression::Literal(number) = operand
            && [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE].contains(&number.datatype())
            && number.value().starts_with(|first: char| first.is_ascii_digit() || first == '.')
        {
            let literal = Literal::new_typed_literal(format!("{sign}{}", number.value()), number.datatype());
            return Ok(Formula::Constant(literal.into()));
        }
        Ok(Formula::Signed { is_negated: sign == '-', operand: Box::new(self.one(operand)?) })
    }

    fn call(&mut self, function: &Function, arguments: &'a [Expression]) -> Result<Formula> {
        if let Function::Custom(name) = function {
            if !is_cast(name.as_ref()) {
                return Err(Error::Input(format!(
                    "the pattern cannot be evaluated: the function {name} is not supported"
                )));
            }
            if arguments.len() != 1 {
                return Err(Error::Input(format!("the pattern cannot be evaluated: {name} takes one argument")));
            }
        }
        self.uses.is_volatile |=
            matches!(function, Function::BNode | Function::Rand | Function::Uuid | Function::StrUuid);
        Ok(Formula::Call(function.clone(), self.many(arguments)?))
    }
}
