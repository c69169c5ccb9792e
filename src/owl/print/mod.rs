//! Axioms and assertions as text.

mod functional;
mod manchester;
mod printer;

pub(crate) use printer::Printer;
