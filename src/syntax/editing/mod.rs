//! What the editors share.

pub(crate) mod editor;
pub(crate) mod splice;
