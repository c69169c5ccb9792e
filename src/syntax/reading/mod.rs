//! What the parsers share.

pub(crate) mod content;
mod escapes;
pub(crate) mod scan;
pub(crate) mod sink;
