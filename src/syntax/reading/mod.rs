//! What the parsers share.

pub(crate) mod scan;
pub(crate) mod sink;
