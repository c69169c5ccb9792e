//! The one result type of every semantics, and how the results of several operations combine.

mod bundle;
mod count;
mod factor;
mod net;
mod order;
mod revision;

pub(crate) use bundle::{Bundle, Bundler};
pub(crate) use count::product;
pub(crate) use factor::{MAX_OUTCOMES, merge_branches, outcomes};
pub(crate) use net::cancel_out;
pub(crate) use order::put_in_order;
pub(crate) use revision::{Alternative, Cause, Change, Choice, RefusalKind, Revision, Unmet, Unproven};
