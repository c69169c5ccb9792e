//! What a graph entails under OWL 2 DL.

mod clash;
mod conclusion;
mod dormancy;
mod effects;
mod footing;
mod hierarchy;
mod justify;
mod losses;
mod retyping;
mod theory;
mod view;

pub(crate) use footing::Footing;
pub(crate) use justify::{Justification, Question};
pub(crate) use losses::Delta;
pub(crate) use retyping::Retyping;
pub(crate) use theory::Theory;
