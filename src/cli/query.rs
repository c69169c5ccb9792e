//! `owlrev query`. Rows are printed as they are found, except under `--json`, where the report is whole or an error.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::args::Query;
use super::exit::Exit;
use super::session::Session;
use crate::api::{Answer, PreparedQuery, ResultsFormat};
use crate::error::{Error, Result};
use crate::sparql::{Form, Results};

/// The table is printed in parts, each as wide as its rows need. A part ends at this many rows, or after this long.
const PART_ROWS: usize = 10_000;
const PART_TIME: Duration = Duration::from_millis(300);

pub(super) fn query(session: &Session, arguments: &Query) -> Result<Exit> {
    let format = match arguments.format {
        Some(format) if session.flags.json && format != ResultsFormat::Json => {
            return Err(Error::Usage(format!("--json cannot be combined with --format {format}")));
        }
        format => format.or(session.flags.json.then_some(ResultsFormat::Json)),
    };
    let query = session.sparql(arguments.query.as_deref(), arguments.text.as_deref())?;
    let base = session.open(&arguments.inputs)?;
    let control = session.control();
    let query = ManuallyDrop::new(base.prepare_query(base.parse_query(&query)?, arguments.entailment, &control)?);
    if let Some(format) = format.filter(|format| format.is_rdf() && query.form != Form::Graph) {
        return Err(Error::Usage(format!("--format {format} is for the answers to CONSTRUCT and DESCRIBE")));
    }
    let printed = match format {
        None => print_table(session, &query),
        Some(format) => print_in_format(session, &query, format),
    };
    match printed {
        Err(Error::Io { source, .. }) if source.kind() == io::ErrorKind::BrokenPipe => {}
        other => other?,
    }
    let exit = session.answer(Exit::Done);
    session.warn(&query.warnings);
    Ok(exit)
}

const OUTPUT: &str = "standard output";

/// Standard output, clear of the progress line.
struct Output<'a>(&'a Session);

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.monitor.without_progress(|| io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn print_in_format(session: &Session, query: &PreparedQuery<'_>, format: ResultsFormat) -> Result<()> {
    let mut rest = Vec::new();
    if session.flags.json {
        query.write(&mut rest, OUTPUT, format)?;
    } else {
        query.write(Output(session), OUTPUT, format)?;
    }
    if matches!(format, ResultsFormat::Json | ResultsFormat::Xml | ResultsFormat::JsonLd) {
        rest.push(b'\n');
    }
    session.answer(Exit::Done);
    Output(session).write_all(&rest).map_err(|error| Error::io(OUTPUT, error))
}

struct Table<'a> {
    output: Output<'a>,
    /// The rows that have not been printed.
    part: Answer,
    /// `None` until the heading is printed.
    widths: Option<Vec<usize>>,
    printed: io::Result<()>,
}

impl Table<'_> {
    fn print(&mut self) {
        if self.printed.is_ok() {
            self.printed = self.output.write_all(self.part.table(&mut self.widths).as_bytes());
        }
        self.part.results = Results::empty(&self.part.results.form());
    }
}

fn print_table(session: &Session, query: &PreparedQuery<'_>) -> Result<()> {
    let results = Results::empty(&query.form);
    let part = Answer { results, prefixes: query.query.prefixes.clone(), warnings: Vec::new() };
    let table = Mutex::new(Table { output: Output(session), part, widths: None, printed: Ok(()) });
    let lock = || table.lock().unwrap_or_else(PoisonError::into_inner);
    let (running, until_done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // The next row may be long in coming, so another thread prints those that wait.
        scope.spawn(move || {
            while until_done.recv_timeout(PART_TIME) == Err(RecvTimeoutError::Timeout) {
                let mut table = lock();
                if table.part.results.len() > 0 && table.part.as_bool().is_none() {
                    table.print();
                }
            }
        });
        let outcome = query.run(&mut |row| {
            let mut table = lock();
            table.part.results.push(row);
            if table.part.results.len() >= PART_ROWS {
                table.print();
            }
            if table.printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        drop(running);
        outcome
    })?;
    session.answer(Exit::Done);
    let mut table = table.into_inner().unwrap_or_else(PoisonError::into_inner);
    table.print();
    table.printed.map_err(|error| Error::io(OUTPUT, error))
}
