//! Evaluates a formula for one solution.

use std::cell::{OnceCell, RefCell};

use oxiri::Iri;
use oxrdf::{BlankNode, Literal, NamedNode, Term, TermRef};
use oxsdatatypes::DateTime;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spargebra::algebra::Function;

use super::formula::Formula;
use super::numeric::Numeric;
use super::regexes::{self, Regexes};
use super::strings::{self, StringLiteral};
use super::temporal::Temporal;
use super::term::{TermCow, simple_text};
use super::value::truth;
use super::{functions, operators};
use crate::error::{Error, Result};

/// Repeated squaring would otherwise fill the memory in one step that cannot be cancelled.
const MAX_DIGITS: usize = 100_000;

/// The solution that a formula is evaluated for.
pub(crate) trait Surroundings<'a> {
    fn term(&self, variable: usize) -> Option<TermRef<'a>>;

    /// Whether the pattern with this number has a solution.
    fn exists(&mut self, pattern: usize) -> Result<bool>;
}

enum NoResult {
    /// It leaves a variable unbound, or fails a filter.
    TypeError,
    /// It ends the request.
    Failed(Box<Error>),
}

use NoResult::TypeError;

impl From<Error> for NoResult {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

/// Turns a type error into `None`.
fn caught<T>(result: Result<T, NoResult>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(TypeError) => Ok(None),
        Err(NoResult::Failed(error)) => Err(*error),
    }
}

/// What the expressions of one query or operation share.
#[derive(Default)]
pub(crate) struct Calculator<'a> {
    base: Option<&'a Iri<String>>,
    now: OnceCell<DateTime>,
    regexes: Regexes,
    /// What `BNODE` has given for each string, in the current solution.
    labelled: RefCell<FxHashMap<String, BlankNode>>,
}

impl<'a> Calculator<'a> {
    pub(crate) fn new(base: Option<&'a Iri<String>>) -> Self {
        Self { base, ..Self::default() }
    }

    /// From here on `BNODE` gives other nodes for the same strings.
    pub(crate) fn start_solution(&self) {
        self.labelled.borrow_mut().clear();
    }

    /// Nothing after a type error.
    pub(crate) fn value<'t>(
        &self,
        formula: &'t Formula,
        row: &mut dyn Surroundings<'t>,
    ) -> Result<Option<TermCow<'t>>> {
        caught(self.term(formula, row))
    }

    pub(crate) fn holds<'t>(&self, formula: &'t Formula, row: &mut dyn Surroundings<'t>) -> Result<bool> {
        Ok(caught(self.test(formula, row))? == Some(true))
    }

    fn term<'t>(&self, formula: &'t Formula, row: &mut dyn Surroundings<'t>) -> Result<TermCow<'t>, NoResult> {
        match formula {
            Formula::Constant(term) => Ok(TermCow::Borrowed(term.as_ref())),
            Formula::Variable(variable) => row.term(*variable).map(TermCow::Borrowed).ok_or(TypeError),
            Formula::Arithmetic(operator, operands) => {
                let result = self.with_both(operands, row, |left, right| operator.apply(left, right))?;
                if result.value().len() > MAX_DIGITS {
                    return Err(Error::Limit(format!("a computed number has more than {MAX_DIGITS} digits")).into());
                }
                Ok(result.into())
            }
            Formula::Signed { is_negated, operand } => {
                Ok(operators::signed(self.term(operand, row)?.as_ref(), *is_negated).ok_or(TypeError)?.into())
            }
            Formula::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let chosen = if self.test(condition, row)? { then } else { otherwise };
                self.term(chosen, row)
            }
            Formula::Coalesce(options) => {
                for option in options {
                    if let Some(term) = self.value(option, row)? {
                        return Ok(term);
                    }
                }
                Err(TypeError)
            }
            Formula::Call(function, arguments) => {
                let terms: SmallVec<[_; 2]> =
                    arguments.iter().map(|it| self.term(it, row)).collect::<Result<_, _>>()?;
                self.call(function, &terms.iter().map(TermCow::as_ref).collect::<SmallVec<[_; 4]>>())
            }
            Formula::Bound(_)
            | Formula::Exists(_)
            | Formula::Not(_)
            | Formula::Or(_)
            | Formula::And(_)
            | Formula::Equal(_)
            | Formula::SameTerm(_)
            | Formula::Inequality(..)
            | Formula::In(..) => Ok(self.test(formula, row)?.into()),
        }
    }

    /// The effective boolean value.
    fn test<'t>(&self, formula: &'t Formula, row: &mut dyn Surroundings<'t>) -> Result<bool, NoResult> {
        match formula {
            Formula::Bound(variable) => Ok(row.term(*variable).is_some()),
            Formula::Exists(pattern) => {
                let labelled = self.labelled.take();
                let exists = row.exists(*pattern)?;
                self.labelled.replace(labelled);
                Ok(exists)
            }
            Formula::Not(operand) => Ok(!self.test(operand, row)?),
            Formula::Or(operands) => any_is(true, operands.iter().map(|operand| self.test(operand, row))),
            Formula::And(operands) => Ok(!any_is(false, operands.iter().map(|operand| self.test(operand, row)))?),
            Formula::Equal(operands) => self.with_both(operands, row, operators::equal),
            Formula::SameTerm(operands) => {
                self.with_both(operands, row, |left, right| Some(operators::same_term(left, right)))
            }
            Formula::Inequality(operator, operands) => {
                self.with_both(operands, row, |left, right| operator.holds(left, right))
            }
            Formula::In(_, list) if list.is_empty() => Ok(false),
            Formula::In(needle, list) => {
                let needle = self.term(needle, row)?;
                let is_needle =
                    |item| operators::equal(needle.as_ref(), self.term(item, row)?.as_ref()).ok_or(TypeError);
                any_is(true, list.iter().map(is_needle))
            }
            _ => truth(self.term(formula, row)?.as_ref()).ok_or(TypeError),
        }
    }

    fn with_both<'t, T>(
        &self,
        [left, right]: &'t [Formula; 2],
        row: &mut dyn Surroundings<'t>,
        operator: impl FnOnce(TermRef<'_>, TermRef<'_>) -> Option<T>,
    ) -> Result<T, NoResult> {
        let left = self.term(left, row)?;
        let right = self.term(right, row)?;
        operator(left.as_ref(), right.as_ref()).ok_or(TypeError)
    }

    fn call(&self, function: &Function, arguments: &[TermRef<'_>]) -> Result<TermCow<'static>, NoResult> {
        let text = |term| simple_text(term).ok_or(TypeError);
        let flags = |position: usize| arguments.get(position).map_or(Ok(""), |&flags| text(flags));
        let result: Term = match (function, arguments) {
            (Function::Iri, &[TermRef::NamedNode(iri)]) => iri.into(),
            (Function::Iri, &[reference]) => self.resolve(text(reference)?).ok_or(TypeError)?.into(),
            // The label is random, so the node is none of the data's.
            (Function::BNode, []) => BlankNode::default().into(),
            (Function::BNode, &[label]) => {
                self.labelled.borrow_mut().entry(text(label)?.to_owned()).or_default().clone().into()
            }
            (Function::Rand, _) => Numeric::Double(rand::random()).to_literal().into(),
            (Function::Now, _) => Temporal::DateTime(*self.now.get_or_init(DateTime::now)).to_literal().into(),
            (Function::Uuid, _) => NamedNode::new_unchecked(format!("urn:uuid:{}", strings::uuid())).into(),
            (Function::StrUuid, _) => Literal::from(strings::uuid()).into(),
            (Function::Regex, &[whole, pattern, ..]) => {
                let regex = self.regexes.get(text(pattern)?, flags(2)?)?.ok_or(TypeError)?;
                return Ok(regex.is_match(StringLiteral::of(whole).ok_or(TypeError)?.text).into());
            }
            (Function::Replace, &[whole, pattern, replacement, ..]) => {
                let regex = self.regexes.get(text(pattern)?, flags(3)?)?.ok_or(TypeError)?;
                let whole = StringLiteral::of(whole).ok_or(TypeError)?;
                let replaced = regexes::replace(&regex, whole.text, text(replacement)?, flags(3)?);
                whole.with_text(replaced.ok_or(TypeError)?).into()
            }
            _ => return functions::apply(function, arguments).ok_or(TypeError),
        };
        Ok(TermCow::Owned(result))
    }

    fn resolve(&self, reference: &str) -> Option<NamedNode> {
        match self.base {
            Some(base) => base.resolve(reference).ok().map(NamedNode::from),
            None => NamedNode::new(reference).ok(),
        }
    }
}

/// Whether some result is `wanted`. A type error counts only if none is.
fn any_is(wanted: bool, results: impl Iterator<Item = Result<bool, NoResult>>) -> Result<bool, NoResult> {
    let mut otherwise = Ok(false);
    for result in results {
        match caught(result)? {
            Some(truth) if truth == wanted => return Ok(true),
            Some(_) => {}
            None => otherwise = Err(TypeError),
        }
    }
    otherwise
}
