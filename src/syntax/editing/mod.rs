//! What the editors share.

pub(crate) mod editor;
pub(super) mod replacements;
pub(crate) mod splice;
