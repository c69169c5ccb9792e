//! `owlrev query`.

use std::mem::ManuallyDrop;

use super::args::Query;
use super::exit::Exit;
use super::session::Session;
use crate::api::ResultsFormat;
use crate::error::{Error, Result};

pub(super) fn query(session: &Session, arguments: &Query) -> Result<Exit> {
    let format = match arguments.format {
        Some(format) if session.flags.json && format != ResultsFormat::Json => {
            return Err(Error::Usage(format!("--json cannot be combined with --format {format}")));
        }
        format => format.or(session.flags.json.then_some(ResultsFormat::Json)),
    };
    let query = session.sparql(arguments.query.as_deref(), arguments.text.as_deref())?;
    let base = session.open(&arguments.inputs)?;
    let answer = ManuallyDrop::new(base.query(query, arguments.entailment, &session.control())?);
    if let Some(format) = format.filter(|format| format.is_rdf() && !answer.is_graph()) {
        return Err(Error::Usage(format!("--format {format} is for the answers to CONSTRUCT and DESCRIBE")));
    }
    let exit = session.answer(Exit::Done);
    session.print(|out| match format {
        None => write!(out, "{}", *answer),
        Some(format @ (ResultsFormat::Json | ResultsFormat::Xml)) => {
            answer.write(&mut *out, format).and_then(|()| writeln!(out))
        }
        Some(format) => answer.write(out, format),
    })?;
    session.warn(answer.warnings());
    Ok(exit)
}
