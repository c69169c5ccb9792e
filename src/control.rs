//! Cancelling work, limiting its time, and watching its progress.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use owlrev_reasoner::Interrupt;

use crate::error::Result;

/// What a long call is doing.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The current step, in a few words.
    pub stage: &'a str,
    /// The units of the step that are done.
    pub done: usize,
    /// The units in the step, where that is known.
    pub total: Option<usize>,
}

type Watcher = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// Stops a call, or reports on it, from outside. Clones share one cancel switch.
#[derive(Clone, Default)]
pub struct Control {
    interrupt: Interrupt,
    watcher: Option<Watcher>,
}

impl Control {
    /// No time limit and no watcher.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.check(&Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives up once this much time has passed, counted from now.
    ///
    /// ```
    /// # use owlrev::*;
    /// let control = Control::new().with_timeout(std::time::Duration::from_secs(30));
    /// ```
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.interrupt = self.interrupt.with_deadline(Instant::now().checked_add(timeout));
        self
    }

    /// Calls `watcher` as work goes on, from any thread.
    ///
    /// ```
    /// # use owlrev::*;
    /// let control = Control::new().with_progress(|progress| eprintln!("{}", progress.stage));
    /// ```
    #[must_use]
    pub fn with_progress(mut self, watcher: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        self.watcher = Some(Arc::new(watcher));
        self
    }

    /// Makes every call that holds a clone end with [`Error::Cancelled`](crate::Error::Cancelled).
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let control = Control::new();
    /// control.clone().cancel();
    /// assert!(matches!(kb.check(&control), Err(Error::Cancelled)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cancel(&self) {
        self.interrupt.cancel();
    }

    /// The same, but giving up after this long if that is sooner.
    pub(crate) fn within(&self, time: Duration) -> Self {
        let deadline = self.interrupt.deadline().into_iter().chain(Instant::now().checked_add(time)).min();
        Self { interrupt: self.interrupt.with_deadline(deadline), ..self.clone() }
    }

    pub(crate) fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    pub(crate) fn check(&self) -> Result<()> {
        Ok(self.interrupt.check()?)
    }

    pub(crate) fn stage(&self, stage: &str) {
        self.report(stage, 0, None);
    }

    pub(crate) fn report(&self, stage: &str, done: usize, total: Option<usize>) {
        if let Some(watcher) = &self.watcher {
            watcher(Progress { stage, done, total });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("interrupt", &self.interrupt).finish_non_exhaustive()
    }
}
