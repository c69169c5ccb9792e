//! What a graph entails under OWL 2 DL.

mod clash;
mod conclusion;
mod dormancy;
mod effects;
mod hierarchy;
mod justify;
mod theory;
mod view;

pub(crate) use justify::{Justification, Question};
pub(crate) use theory::Theory;
