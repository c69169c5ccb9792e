//! A thread beside the work. It shows progress, and ends the process when stopped work does not end by itself.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use console::Term;

use super::exit::Exit;
use crate::control::{Control, Progress};
use crate::error::Error;
use crate::report::{grouped, printable};

const TICK: Duration = Duration::from_millis(50);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);

/// What the command is doing, which decides how long it may take to stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Working,
    /// Files are being written aside. The writer gets longer, as it has temporary files to remove.
    Staging,
    /// Files are being put in place, which is never interrupted.
    Committing,
    /// The files are written, or the answer is known. Only Ctrl-C ends the process, with this code.
    Reporting(Exit),
}

struct Shared {
    control: Control,
    phase: Phase,
    stage: String,
    count: (usize, Option<usize>),
    /// Progress is not shown before this moment, or at all while something else is printed.
    show_from: Option<Instant>,
    is_shown: bool,
}

#[derive(Clone)]
pub(super) struct Monitor(Arc<Mutex<Shared>>);

impl Monitor {
    pub(super) fn new(control: Control) -> Self {
        let show_from = Some(Instant::now() + PROGRESS_AFTER);
        let shared = Shared {
            control,
            phase: Phase::Working,
            stage: "loading".into(),
            count: (0, None),
            show_from,
            is_shown: false,
        };
        Self(Arc::new(Mutex::new(shared)))
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn control(&self) -> Control {
        self.lock().control.clone()
    }

    pub(super) fn change_control(&self, change: impl FnOnce(Control) -> Control) {
        let mut shared = self.lock();
        shared.control = change(shared.control.clone());
    }

    pub(super) fn enter(&self, phase: Phase) {
        self.lock().phase = phase;
    }

    pub(super) fn note(&self, progress: Progress<'_>) {
        let mut shared = self.lock();
        progress.stage.clone_into(&mut shared.stage);
        shared.count = (progress.done, progress.total);
    }

    /// Keeps the progress line off the terminal while `print` runs.
    pub(super) fn without_progress<T>(&self, print: impl FnOnce() -> T) -> T {
        let before = {
            let mut shared = self.lock();
            shared.clear_line();
            shared.show_from.take()
        };
        let result = print();
        self.lock().show_from = before.map(|before| before.max(Instant::now() + 4 * TICK));
        result
    }

    /// Runs until the process ends. `report` prints an error.
    pub(super) fn watch(&self, shows_progress: bool, report: impl FnOnce(&Error) + Send + 'static) {
        let start = Instant::now();
        let mut stopped_at = None;
        loop {
            std::thread::sleep(TICK);
            let mut shared = self.lock();
            let Err(error) = shared.control.check() else {
                stopped_at = None;
                if shows_progress {
                    shared.draw(start.elapsed());
                }
                continue;
            };
            let waited = stopped_at.get_or_insert_with(Instant::now).elapsed();
            let grace = match shared.phase {
                Phase::Reporting(code) if matches!(error, Error::Cancelled) => std::process::exit(code as i32),
                Phase::Reporting(_) | Phase::Committing => continue,
                Phase::Working => Duration::from_millis(700),
                Phase::Staging => Duration::from_secs(10),
            };
            if waited >= grace {
                // The lock is held to the end, so no commit can begin. Printing may block on a full pipe.
                shared.clear_line();
                let code = Exit::of_error(&error);
                std::thread::spawn(move || report(&error));
                std::thread::sleep(2 * TICK);
                std::process::exit(code as i32);
            }
        }
    }
}

impl Shared {
    fn draw(&mut self, elapsed: Duration) {
        if self.show_from.is_none_or(|from| Instant::now() < from) || matches!(self.phase, Phase::Reporting(_)) {
            return;
        }
        let count = match self.count {
            (done, Some(total)) => format!(" {} of {}", grouped(done), grouped(total)),
            (0, None) => String::new(),
            (done, None) => format!(" {}", grouped(done)),
        };
        let terminal = Term::stderr();
        let line = format!("[{} s] {}{count}", elapsed.as_secs(), printable(&self.stage).replace('\n', " "));
        let line = console::truncate_str(&line, usize::from(terminal.size().1).saturating_sub(1), "");
        self.is_shown = terminal.write_str(&format!("\r{line}\x1b[K")).is_ok();
    }

    fn clear_line(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            _ = Term::stderr().clear_line();
        }
    }
}
