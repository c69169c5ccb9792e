//! The set functions.

use std::cmp::Ordering;

use oxrdf::{Literal, Term, TermRef};
use spargebra::algebra::AggregateFunction;

use super::numeric::Numeric;
use super::ordering::SortKey;
use super::term::spelling;
use super::value::number;

/// An aggregate over the values of one group, so far.
#[derive(Clone)]
pub(crate) struct Accumulator<'a> {
    count: u64,
    running: RunningValue<'a>,
}

#[derive(Clone)]
enum RunningValue<'a> {
    Count,
    Sum(Numeric),
    Average(Numeric),
    /// A value replaces the best one if it compares to it in this way.
    Extreme(Ordering, Option<(SortKey, Term)>),
    Sample(Option<Term>),
    Concatenation {
        separator: &'a str,
        text: String,
    },
    TypeError,
}

impl<'a> Accumulator<'a> {
    /// Nothing for a function that SPARQL 1.1 does not have.
    pub(crate) fn new(function: &'a AggregateFunction) -> Option<Self> {
        let running = match function {
            AggregateFunction::Count => RunningValue::Count,
            AggregateFunction::Sum => RunningValue::Sum(Numeric::integer(0)),
            AggregateFunction::Avg => RunningValue::Average(Numeric::integer(0)),
            AggregateFunction::Min => RunningValue::Extreme(Ordering::Less, None),
            AggregateFunction::Max => RunningValue::Extreme(Ordering::Greater, None),
            AggregateFunction::Sample => RunningValue::Sample(None),
            AggregateFunction::GroupConcat { separator } => {
                RunningValue::Concatenation { separator: separator.as_deref().unwrap_or(" "), text: String::new() }
            }
            AggregateFunction::Custom(_) => return None,
        };
        Some(Self { count: 0, running })
    }

    /// For `COUNT(*)`, which looks at no value.
    pub(crate) fn count_solution(&mut self) {
        self.count += 1;
    }

    /// `None` is an unbound variable or a type error. COUNT and SAMPLE pass over it, and it spoils the others.
    pub(crate) fn add(&mut self, term: Option<TermRef<'_>>) {
        if term.is_none() && matches!(self.running, RunningValue::Count | RunningValue::Sample(_)) {
            return;
        }
        if term.and_then(|term| self.fold(term)).is_none() {
            self.running = RunningValue::TypeError;
        }
        self.count += 1;
    }

    fn fold(&mut self, term: TermRef<'_>) -> Option<()> {
        match &mut self.running {
            RunningValue::Sum(sum) | RunningValue::Average(sum) => *sum = sum.plus(&number(term)?),
            RunningValue::Extreme(better, best) => {
                let key = SortKey::of(Some(term));
                if best.as_ref().is_none_or(|(best, _)| key.cmp(best) == *better) {
                    *best = Some((key, term.into_owned()));
                }
            }
            RunningValue::Sample(sample @ None) => *sample = Some(term.into_owned()),
            RunningValue::Concatenation { separator, text } => {
                if self.count > 0 {
                    text.push_str(separator);
                }
                text.push_str(spelling(term)?);
            }
            RunningValue::Count | RunningValue::Sample(Some(_)) | RunningValue::TypeError => {}
        }
        Some(())
    }

    pub(crate) fn finish(self) -> Option<Term> {
        Some(match self.running {
            RunningValue::Count => Literal::from(self.count).into(),
            RunningValue::Average(sum) if self.count > 0 => {
                sum.divided_by(&Numeric::integer(self.count))?.to_literal().into()
            }
            RunningValue::Sum(sum) | RunningValue::Average(sum) => sum.to_literal().into(),
            RunningValue::Extreme(_, best) => best?.1,
            RunningValue::Sample(sample) => sample?,
            RunningValue::Concatenation { text, .. } => Literal::from(text).into(),
            RunningValue::TypeError => return None,
        })
    }
}
