//! `owlrev update --endpoint`.

mod outcome;
mod planned;
mod undo;
mod unplanned;

use std::time::Duration;

use self::outcome::report;
use self::planned::plan_and_send;
use self::unplanned::send_unplanned;
use super::args::Update;
use super::batch;
use super::exit::Exit;
use super::session::Session;
use crate::api::{KnowledgeBase, PlanOptions, Semantics, Sparql};
use crate::error::{Error, Result};
use crate::remote::{Address, Client, Credentials, StoreLabels};
use crate::report::{Page, Style};
use crate::sparql::Text;

const PATIENCE_FOR_LABELS: Duration = Duration::from_secs(3);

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
    let mut labels = StoreLabels::new(client.clone(), remote.graph.clone(), base);
    let (sparql, options) = &with_exact_names(session, &mut labels, base, sparql, options)?;
    let outcome = match options.semantics.unwrap_or_default() {
        Semantics::Constraints => return Err(Error::Usage("--semantics constraints works on files only".into())),
        semantics if semantics == Semantics::Plain || semantics.rdfs().is_some() => {
            send_unplanned(session, arguments, client, base, sparql, options)?
        }
        _ => plan_and_send(session, arguments, client, base, sparql, options)?,
    };
    if let Some(plan) = &outcome.plan
        && !session.flags.json
    {
        let text = Page::render(Style { colour: false, full: session.flags.full }, |page| plan.show(page));
        let names = session.flags.labels.labeller(labels.book(base)).for_plan(plan).candidates(&text);
        // The store may have changed by now, so nothing may keep the report back. Exact names will do.
        _ = labels.fetch_for(base, &names, &session.control().with_timeout(PATIENCE_FOR_LABELS));
    }
    report(session, labels.book(base), &outcome, remote.apply)
}

/// The request and the options with IRIs for their labels, which the fetched part of the store need not hold.
fn with_exact_names(
    session: &Session,
    labels: &mut StoreLabels,
    base: &KnowledgeBase,
    mut sparql: Sparql,
    options: &PlanOptions,
) -> Result<(Sparql, PlanOptions)> {
    let control = session.control();
    let exact = labels.spell_out(base, sparql.text(), &control)?;
    if exact != sparql.text().text {
        // Only here does a syntax error get its place in the text as it was written.
        labels.book(base).request(sparql.text())?;
        let relative_to = sparql.text().base;
        sparql = relative_to.into_iter().fold(Sparql::new(sparql.name(), exact), Sparql::with_base);
    }
    let mut options = options.clone();
    let patterns = options.protect.iter_mut().map(|protected| ("--protect", &mut protected.text));
    for (source, text) in patterns.chain(options.priority_by.iter_mut().map(|name| ("--priority-by", name))) {
        // An OBO id is left for later, as the request may declare its prefix.
        if text.contains('`') {
            *text = labels.spell_out(base, Text { source, text, base: None }, &control)?;
        }
    }
    Ok((sparql, options))
}
