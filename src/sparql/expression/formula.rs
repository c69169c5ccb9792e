//! An expression, ready to be evaluated.

use oxrdf::Term;
use spargebra::algebra::Function;

use super::operators::{Arithmetic, Inequality};

/// Variables, and the patterns of EXISTS, are known by their numbers.
#[derive(Debug)]
pub(crate) enum Formula {
    Constant(Term),
    Variable(usize),
    Bound(usize),
    Exists(usize),
    Not(Box<Self>),
    Or(Box<[Self; 2]>),
    And(Box<[Self; 2]>),
    Equal(Box<[Self; 2]>),
    SameTerm(Box<[Self; 2]>),
    Inequality(Inequality, Box<[Self; 2]>),
    In(Box<Self>, Vec<Self>),
    Arithmetic(Arithmetic, Box<[Self; 2]>),
    Signed { is_negated: bool, operand: Box<Self> },
    If(Box<[Self; 3]>),
    Coalesce(Vec<Self>),
    Call(Function, Vec<Self>),
}
