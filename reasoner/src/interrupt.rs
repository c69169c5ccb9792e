//! Stopping a search from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Why a search ended without an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Interrupted {
    /// [`Interrupt::cancel`] was called.
    #[error("the search was cancelled")]
    Cancelled,
    /// The deadline passed.
    #[error("the time limit was reached")]
    TimedOut,
    /// The search outgrew the memory set aside for it.
    #[error("the search outgrew its size limit")]
    TooLarge,
    /// Rules seem to compute new values without end.
    #[error(
        "rules went past the limit on what they may compute: 1,000 values for one individual, \
         a string of 100,000 bytes, or a number of 4,096 bits"
    )]
    TooManyValues,
}

/// A deadline and a cancel switch. Clones share the switch.
#[derive(Debug, Clone, Default)]
pub struct Interrupt {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Interrupt {
    /// The same switch with another deadline.
    pub fn with_deadline(&self, deadline: Option<Instant>) -> Self {
        Self { cancelled: Arc::clone(&self.cancelled), deadline }
    }

    /// The moment at which searches give up.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Stops every search that holds a clone.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once the search should stop. It reads the clock, so tight loops call it every few hundred steps.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Interrupted::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Interrupted::TimedOut)
        } else {
            Ok(())
        }
    }
}
