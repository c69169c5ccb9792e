//! The one result type of every semantics.

mod revision;

pub(crate) use revision::{Alternative, Cause, Change, Choice, Refusal, Revision, Unmet, Unproven};
