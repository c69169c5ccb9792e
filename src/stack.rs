//! Parsers and evaluators recurse, within stated limits that an ordinary thread's stack does not allow for.

use std::cell::Cell;

use crate::error::{Error, Result};

/// Only the pages that are touched take memory.
pub(crate) const STACK_SIZE: usize = 256 << 20;

thread_local! {
    static IS_LARGE: Cell<bool> = const { Cell::new(false) };
}

/// Declares that this thread has a stack of [`STACK_SIZE`].
pub(crate) fn mark_stack_large() {
    IS_LARGE.set(true);
}

pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if IS_LARGE.get() {
        return work();
    }
    let mut result = Err(Error::Cancelled);
    on_new_thread(Box::new(|| result = work()))?;
    result
}

/// Not generic, so that the code to start a thread is compiled once and not for each caller.
fn on_new_thread(work: Box<dyn FnOnce() + Send + '_>) -> Result<()> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || {
            mark_stack_large();
            work();
        });
        let thread = thread.map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok(())
    })
}
