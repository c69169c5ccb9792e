//! What every command needs: the knowledge base, a way to be stopped, and somewhere to print.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde::Serialize;

use super::exit::Exit;
use super::flags::{Common, Inputs, is_dash};
use super::monitor::{Monitor, Phase};
use crate::api::{KnowledgeBase, Source, Sparql};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::{ErrorJson, Page, Style, WarningBudget, printable};
use crate::stack::STACK_SIZE;

const MAX_THREADS: usize = 1024;

#[derive(Clone)]
pub(super) struct Session {
    pub(super) flags: Common,
    /// The command line as it was given.
    pub(super) words: Arc<[OsString]>,
    pub(super) monitor: Monitor,
    /// Standard output carries a file, so reports go to standard error.
    is_output_taken: Arc<AtomicBool>,
    is_input_taken: Arc<AtomicBool>,
    warning_budget: Arc<Mutex<WarningBudget>>,
}

impl Session {
    pub(super) fn new(flags: &Common, words: &[OsString]) -> Self {
        let monitor = Monitor::new(flags.timeout.into_iter().fold(Control::new(), Control::with_timeout));
        Self {
            flags: flags.clone(),
            words: words.into(),
            monitor,
            is_output_taken: Arc::default(),
            is_input_taken: Arc::default(),
            warning_budget: Arc::default(),
        }
    }

    /// Sets up the threads, Ctrl-C, the time limit and progress.
    pub(super) fn start(&self) -> Result<()> {
        self.start_threads()?;
        let control = self.control();
        // Without a handler the signal ends the process at once, which is as safe as a kill.
        _ = ctrlc::set_handler(move || control.cancel());
        let shows_progress = !self.flags.quiet && io::stderr().is_terminal();
        if shows_progress {
            let monitor = self.monitor.clone();
            self.monitor.change_control(|control| control.with_progress(move |progress| monitor.note(progress)));
        }
        let monitor = self.monitor.clone();
        let session = self.clone();
        let watch = move || monitor.watch(shows_progress, move |error| session.print_error(error));
        std::thread::Builder::new().spawn(watch).map(drop).map_err(|error| no_threads(&error))
    }

    pub(super) fn start_threads(&self) -> Result<()> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.flags.threads.map_or(0, usize::from).min(MAX_THREADS));
        pool.stack_size(STACK_SIZE / 8).build_global().map_err(|error| no_threads(&error))
    }

    pub(super) fn control(&self) -> Control {
        self.monitor.control()
    }

    /// What was found in the time allowed is worth the time that it takes to report and write it.
    pub(super) fn lift_time_limit(&self) {
        self.monitor.change_control(|control| control.with_timeout(Duration::MAX));
    }

    /// The knowledge base is never dropped: the system frees it much faster when the process ends.
    pub(super) fn open(&self, inputs: &Inputs) -> Result<&'static mut KnowledgeBase> {
        let sources = inputs.files.iter().map(|path| self.source(path)).collect::<Result<Vec<_>>>()?;
        Ok(Box::leak(Box::new(KnowledgeBase::open_with(sources, &inputs.options(), &self.control())?)))
    }

    pub(super) fn add_constraints(&self, base: &mut KnowledgeBase, paths: &[PathBuf]) -> Result<()> {
        for path in paths {
            self.take_input(path).and_then(|_| base.read_constraints(path))?;
        }
        Ok(())
    }

    pub(super) fn source(&self, path: &Path) -> Result<Source> {
        Ok(if self.take_input(path)? { Source::stdin() } else { Source::file(path) })
    }

    /// The SPARQL in a file, or else the text of `-e`.
    pub(super) fn sparql(&self, path: Option<&Path>, text: Option<&str>) -> Result<Sparql> {
        let Some(path) = path else {
            let text = text.unwrap_or_default();
            if !text.contains(['{', ' ']) && Path::new(text).exists() {
                return Err(Error::Usage(format!("-e takes SPARQL text; give the file {text} with -u, or with -q")));
            }
            return Ok(Sparql::new("-e", text));
        };
        if path.to_string_lossy().contains('{') && !path.exists() {
            return Err(Error::Usage(format!("there is no file `{}`; give SPARQL text with -e", path.display())));
        }
        self.take_input(path)?;
        Sparql::read(path)
    }

    fn take_input(&self, path: &Path) -> Result<bool> {
        if is_dash(path) && self.is_input_taken.swap(true, Ordering::Relaxed) {
            return Err(Error::Usage("standard input (-) can be read only once".into()));
        }
        Ok(is_dash(path))
    }

    pub(super) fn take_output(&self) -> Result<()> {
        if self.is_output_taken.swap(true, Ordering::Relaxed) {
            return Err(Error::Usage("only one output can go to standard output (-)".into()));
        }
        Ok(())
    }

    pub(super) fn warn(&self, warnings: &[String]) {
        if self.flags.quiet || warnings.is_empty() {
            return;
        }
        let lines = if self.flags.full {
            warnings.to_vec()
        } else {
            self.warning_budget.lock().unwrap_or_else(PoisonError::into_inner).lines(warnings)
        };
        let text: String = lines.iter().map(|line| format!("warning: {}\n", printable(line))).collect();
        _ = self.monitor.without_progress(|| io::stderr().write_all(text.as_bytes()));
    }

    /// The answer is known, so the time limit no longer matters.
    pub(super) fn answer(&self, exit: Exit) -> Exit {
        self.monitor.enter(Phase::Reporting(if exit == Exit::Done { Exit::Interrupted } else { exit }));
        exit
    }

    /// Tells whether anybody is still reading.
    pub(super) fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool> {
        match self.monitor.without_progress(|| self.write_report(write)) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            result => result.map(|()| true).map_err(|error| Error::io("standard output", error)),
        }
    }

    fn write_report(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let stream: Box<dyn Write> =
            if self.is_output_taken.load(Ordering::Relaxed) { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
        let mut stream = BufWriter::with_capacity(1 << 16, stream);
        write(&mut stream).and_then(|()| stream.flush())
    }

    pub(super) fn print_json(&self, report: &impl Serialize) -> Result<bool> {
        self.print(|out| write_json(out, report))
    }

    pub(super) fn print_page(&self, fill: impl FnOnce(&mut Page<'_>) -> fmt::Result) -> Result<bool> {
        let is_terminal = if self.is_output_taken.load(Ordering::Relaxed) {
            io::stderr().is_terminal()
        } else {
            io::stdout().is_terminal()
        };
        let colour = is_terminal && Self::allows_colour();
        let text = Page::render(Style { colour, full: self.flags.full }, fill);
        self.print(|out| out.write_all(text.as_bytes()))
    }

    pub(super) fn allows_colour() -> bool {
        let is_set = |name, unless: &str| std::env::var_os(name).is_some_and(|value| value != unless);
        !is_set("NO_COLOR", "") && is_set("TERM", "dumb")
    }

    pub(super) fn fail(&self, error: &Error) -> Exit {
        let exit = Exit::of_error(error);
        self.monitor.enter(Phase::Reporting(exit));
        self.monitor.without_progress(|| self.print_error(error));
        exit
    }

    /// It takes no lock, as the monitor calls it holding its own.
    fn print_error(&self, error: &Error) {
        if self.flags.json {
            _ = self.write_report(|out| write_json(out, &ErrorJson::from(error)));
        }
        if !(self.flags.json && self.is_output_taken.load(Ordering::Relaxed)) {
            self.complain(&if self.flags.full { format!("{error:#}") } else { error.to_string() });
        }
    }

    pub(super) fn complain(&self, message: &str) {
        _ = writeln!(io::stderr(), "error: {}", printable(message));
    }
}

fn write_json(out: &mut dyn Write, report: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, report)?;
    writeln!(out)
}

fn no_threads(error: &dyn std::error::Error) -> Error {
    Error::Limit(format!("cannot start a thread: {error}"))
}
