//! `owlrev update --endpoint`.

mod outcome;
mod planned;
mod undo;
mod unplanned;

use self::outcome::report;
use self::planned::plan_and_send;
use self::unplanned::send_unplanned;
use super::args::Update;
use super::batch;
use super::exit::Exit;
use super::session::Session;
use crate::api::{PlanOptions, Semantics};
use crate::error::{Error, Result};
use crate::remote::{Address, Client, Credentials};

pub(super) fn update(session: &Session, arguments: &Update, endpoint: &str, options: &PlanOptions) -> Result<Exit> {
    let Update { inputs, remote, outputs, .. } = arguments;
    let queries = Address::parse("--endpoint", endpoint)?;
    let updates = remote.update_endpoint.as_ref().map(|url| Address::parse("--update-endpoint", url)).transpose()?;
    let updates = updates.unwrap_or_else(|| queries.clone());
    let client = Client::new(queries, updates, Credentials::from_environment()?, &session.control())?;
    session.warn(&Vec::from_iter(client.warning()));

    let files = batch::request_files(session, &arguments.updates)?;
    if files.len() > 1 {
        return Err(Error::Usage("--endpoint takes one request".into()));
    }
    outputs.validate(session, inputs, &files, &[])?;
    let sparql = session.sparql(files.first().map(AsRef::as_ref), arguments.text.as_deref())?;
    let base = session.open(inputs)?;
    let outcome = match options.semantics.unwrap_or_default() {
        Semantics::Constraints => return Err(Error::Usage("--semantics constraints works on files only".into())),
        semantics if semantics == Semantics::Plain || semantics.rdfs().is_some() => {
            send_unplanned(session, arguments, client, base, &sparql, options)?
        }
        _ => plan_and_send(session, arguments, client, base, &sparql, options)?,
    };
    report(session, &outcome, remote.apply)
}
