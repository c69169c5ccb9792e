//! What the writers share.

pub(crate) mod layout;
pub(crate) mod names;
