//! Updates under constraints.
