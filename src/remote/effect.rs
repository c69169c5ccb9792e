//! What became of an update.

/// The variants that carry a message are failures.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Effect {
    NotSent,
    /// The store said yes, and what it did cannot be checked.
    Acknowledged,
    /// The store was seen to hold the change.
    Applied,
    /// The guard found an assertion gone, so nothing changed.
    Stale(String),
    Unknown(String),
}

impl Effect {
    /// The word for it in the JSON report.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::NotSent => "not-sent",
            Self::Acknowledged => "acknowledged",
            Self::Applied => "applied",
            Self::Stale(_) => "stale",
            Self::Unknown(_) => "unknown",
        }
    }

    pub(crate) fn is_written(&self) -> bool {
        matches!(self, Self::Acknowledged | Self::Applied)
    }
}
