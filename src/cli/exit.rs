//! Exit codes.

use crate::api::Status;
use crate::error::Error;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Done = 0,
    No = 1,
    Usage = 2,
    Tie = 3,
    Unknown = 4,
    /// What a shell reports for a command that Ctrl-C ended.
    Interrupted = 130,
}

impl Exit {
    pub(super) fn of_answer(is_yes: bool) -> Self {
        if is_yes { Self::Done } else { Self::No }
    }

    pub(super) fn of_status(status: Status) -> Self {
        match status {
            Status::Ready => Self::Done,
            Status::Refused => Self::No,
            Status::Tie => Self::Tie,
            Status::Unproven => Self::Unknown,
        }
    }

    pub(super) fn of_error(error: &Error) -> Self {
        match error {
            Error::Inconsistent(_) => Self::No,
            Error::Limit(_) | Error::TimedOut => Self::Unknown,
            Error::Cancelled => Self::Interrupted,
            _ => Self::Usage,
        }
    }
}
