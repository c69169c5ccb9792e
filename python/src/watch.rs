//! Runs a long call without the GIL, while the calling thread handles signals and reports progress.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use owlrev::{Control, Error};
use pyo3::prelude::*;

use crate::errors::raise;

const TICK: Duration = Duration::from_millis(50);

const FIRST_TRY: Duration = Duration::from_millis(5);

/// That of a main thread.
const STACK_SIZE: usize = 8 << 20;

/// The step, the units of it that are done, and their number.
type Report = (String, usize, Option<usize>);

/// The `timeout` and `progress` arguments of a call.
#[derive(FromPyObject, Default)]
pub(crate) struct Watch {
    #[pyo3(item(0))]
    timeout: Option<f64>,
    #[pyo3(item(1))]
    progress: Option<Py<PyAny>>,
}

impl Watch {
    /// An exception from a signal handler or the progress function cancels the work, and is raised once that has ended.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        refuse_forked_process().map_err(raise)?;
        let latest = Arc::new(Mutex::new(None));
        let control = self.control(&latest).map_err(raise)?;
        py.detach(|| {
            std::thread::scope(|scope| {
                let (sender, receiver) = mpsc::sync_channel(1);
                let control = &control;
                std::thread::Builder::new()
                    .stack_size(STACK_SIZE)
                    .spawn_scoped(scope, move || _ = sender.send(work(control)))?;
                loop {
                    match receiver.recv_timeout(TICK) {
                        Ok(result) => {
                            self.report(&latest)?;
                            return result.map_err(raise);
                        }
                        // The worker has panicked, which the end of the scope passes on.
                        Err(RecvTimeoutError::Disconnected) => return Err(raise(Error::Cancelled)),
                        Err(RecvTimeoutError::Timeout) => {
                            let heard = Python::attach(|py| py.check_signals()).and_then(|()| self.report(&latest));
                            heard.inspect_err(|_| control.cancel())?;
                        }
                    }
                }
            })
        })
    }

    /// For work that changes nothing and is mostly over in a moment, where handing it to a thread would cost half as much
    /// again. It is first tried on this thread, and a result counts only if the short time limit had no part in it.
    pub(crate) fn run_small<T: Send>(
        &self,
        py: Python<'_>,
        work: impl Fn(&Control) -> Result<T, Error> + Sync,
    ) -> PyResult<T> {
        refuse_forked_process().map_err(raise)?;
        if self.progress.is_none() && self.timeout.is_none_or(|seconds| seconds > FIRST_TRY.as_secs_f64()) {
            let in_time = py.detach(|| {
                let start = Instant::now();
                let result = work(&Control::new().with_timeout(FIRST_TRY));
                (start.elapsed() < FIRST_TRY).then_some(result)
            });
            if let Some(result) = in_time {
                return result.map_err(raise);
            }
        }
        self.run(py, &work)
    }

    fn control(&self, latest: &Arc<Mutex<Option<Report>>>) -> Result<Control, Error> {
        let mut control = Control::new();
        if let Some(seconds) = self.timeout {
            if seconds.is_nan() || seconds < 0.0 {
                return Err(Error::Usage(format!("timeout is a number of seconds, and cannot be {seconds}")));
            }
            control = control.with_timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if self.progress.is_some() {
            let latest = Arc::clone(latest);
            control = control.with_progress(move |progress| {
                let report = (progress.stage.to_owned(), progress.done, progress.total);
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(report);
            });
        }
        Ok(control)
    }

    fn report(&self, latest: &Mutex<Option<Report>>) -> PyResult<()> {
        let report = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        match (&self.progress, report) {
            (Some(progress), Some(report)) => Python::attach(|py| progress.call1(py, report).map(drop)),
            _ => Ok(()),
        }
    }
}

/// A fork copies the pool of worker threads without its threads, so work sent there would wait for ever.
fn refuse_forked_process() -> Result<(), Error> {
    static FIRST_USER: OnceLock<u32> = OnceLock::new();
    let process = std::process::id();
    if *FIRST_USER.get_or_init(|| process) == process {
        return Ok(());
    }
    let advice = "use threads, or multiprocessing.get_context(\"spawn\")";
    Err(Error::Usage(format!("this process was forked from one that had used owlrev; {advice}")))
}
