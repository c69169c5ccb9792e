//! What a graph entails under OWL 2 DL.

mod axiom_table;
mod blame;
mod clash;
mod coherence;
mod conclusion;
mod dormancy;
mod equals;
mod footing;
mod hierarchy;
mod justify;
mod losses;
mod retyping;
mod theory;
mod view;

pub(crate) use axiom_table::AxiomTable;
pub(crate) use footing::Footing;
pub(crate) use justify::{Justification, Question};
pub(crate) use losses::Delta;
pub(crate) use retyping::Retyping;
pub(crate) use theory::Theory;
