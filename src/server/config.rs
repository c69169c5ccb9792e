//! What is fixed when the server starts.

use std::time::Duration;

use super::guard::Access;
use super::origins::Origins;
use crate::api::{Entailment, OpenOptions, PlanOptions};

pub(crate) struct Config {
    pub(crate) access: Access,
    pub(crate) origins: Origins,
    pub(crate) allows_save: bool,
    pub(crate) limits: Limits,
    /// The defaults for updates.
    pub(crate) options: PlanOptions,
    /// The default for queries.
    pub(crate) entailment: Entailment,
    /// The files as they were named, or none if the data came from a store.
    pub(crate) files: Vec<String>,
    pub(crate) opening: OpenOptions,
    /// The files of constraints.
    pub(crate) constraints: Vec<String>,
}

/// What one request may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) time: Duration,
    pub(crate) body_bytes: usize,
    pub(crate) memory_bytes: usize,
}
