//! OWL axioms as the functional, OWL/XML and Manchester syntaxes spell them, and their mapping to and from triples.

mod constructors;
mod expressions;
mod from_triples;
mod kinds;
mod operands;
mod restatement;
mod target;
mod to_triples;
mod tree;

pub(super) use constructors::{Mapping, Sort};
pub(super) use from_triples::{Reading, read};
pub(crate) use kinds::{Kinds, is_builtin_datatype};
pub(super) use restatement::{NewStatement, Restatement};
pub(super) use to_triples::{Header, Mapper, triples_of};
pub(super) use tree::{Node, Part};
