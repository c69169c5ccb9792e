//! Routes that answer questions: queries, explanations, the data, and the state of the server.

use std::ops::ControlFlow;

use axum::http::header::VARY;
use serde_json::{Map, json};
use spargebra::Query;

use super::planning::dataset;
use crate::api::{Entailment, Justification, PlanOptions, ResultsFormat, Semantics};
use crate::error::Error;
use crate::report::JustificationJson;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::negotiate::negotiate;
use crate::server::reply::{self, Failure, Reply};
use crate::server::streaming::Outgoing;
use crate::syntax::Format;

const TABLES: &[(&str, ResultsFormat)] = &[
    ("application/sparql-results+json", ResultsFormat::Json),
    ("application/sparql-results+xml", ResultsFormat::Xml),
    ("text/csv", ResultsFormat::Csv),
    ("text/tab-separated-values", ResultsFormat::Tsv),
    ("application/json", ResultsFormat::Json),
    ("application/xml", ResultsFormat::Xml),
];

const GRAPHS: &[(&str, ResultsFormat)] = &[
    ("text/turtle", ResultsFormat::Turtle),
    ("application/n-triples", ResultsFormat::NTriples),
    ("application/rdf+xml", ResultsFormat::RdfXml),
    ("application/ld+json", ResultsFormat::JsonLd),
];

pub(super) fn query(call: &Call, snapshot: &Snapshot, body: Outgoing) -> Reply {
    let entailment = entailment(call)?;
    let mut query = snapshot.base.parse_query(&call.sparql("query")?)?;
    let (offers, own_dataset) = match &mut query.algebra {
        Query::Select { dataset, .. } | Query::Ask { dataset, .. } => (TABLES.to_vec(), dataset),
        // A graph can be had as a table of its triples, by those who take nothing else.
        Query::Construct { dataset, .. } | Query::Describe { dataset, .. }
            if negotiate(&call.accept, GRAPHS).is_ok() =>
        {
            (GRAPHS.to_vec(), dataset)
        }
        Query::Construct { dataset, .. } | Query::Describe { dataset, .. } => ([GRAPHS, TABLES].concat(), dataset),
    };
    let (media_type, format) = if call.parameters.flag("spreadsheet")? {
        ("text/csv", ResultsFormat::Spreadsheet)
    } else {
        negotiate(&call.accept, &offers)?
    };
    if let Some(given) = dataset(call, "default-graph-uri", "named-graph-uri")? {
        *own_dataset = Some(given);
    }
    let query = snapshot.base.prepare_query(query, entailment, &call.control)?;
    let response = negotiated(media_type, Vec::new(), &query.warnings)?;
    body.begin(&response);
    match query.write(body, "the answer", format) {
        Err(Error::Io { source, .. }) => {
            Err(Error::Input(format!("the answer does not fit {format}: {source}")).into())
        }
        written => Ok(written.map(|()| response)?),
    }
}

/// `infer` is how the clients of RDF4J and GraphDB ask.
fn entailment(call: &Call) -> Result<Entailment, Failure> {
    let usual = call.app.config.entailment;
    match (call.parameters.optional("entailment")?, call.parameters.optional("infer")?) {
        (Some(_), Some(_)) => Err(Failure::usage("give `entailment` or `infer`, and not both")),
        (Some(name), None) => Ok(name.parse()?),
        (None, None) => Ok(usual),
        (None, Some(_)) if !call.parameters.flag("infer")? => Ok(Entailment::None),
        (None, Some(_)) => Ok(if usual == Entailment::None { Entailment::Owl } else { usual }),
    }
}

pub(super) fn export(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let format = match call.parameters.optional("format")? {
        Some(name) => name.parse()?,
        None => {
            let has_graphs = base.dataset().graph_names().next().is_some();
            let usual = base.documents().next().map_or(Format::Turtle, |document| document.format);
            let formats = [usual, Format::TriG].into_iter().chain(Format::ALL.iter().copied());
            let fitting = formats.filter(|format| format.holds_named_graphs() || !has_graphs);
            negotiate(&call.accept, &fitting.map(|format| (format.media_type(), format)).collect::<Vec<_>>())?.1
        }
    };
    let mut body = Vec::new();
    let notices = base.write(&mut body, Some(format), &call.control)?;
    negotiated(format.media_type(), body, &notices)
}

fn negotiated(media_type: &str, body: Vec<u8>, warnings: &[String]) -> Reply {
    let mut response = reply::with_warnings(reply::bytes(media_type, body), warnings);
    response.headers_mut().extend(reply::header(VARY, "Accept"));
    Ok(response)
}

pub(super) fn explain(call: &Call, snapshot: &Snapshot) -> Reply {
    let facts: Vec<_> = call.parameters.all("fact").collect();
    let limit = call.parameters.number("limit")?.unwrap_or(PlanOptions::DEFAULT_LIMIT);
    let mut justifications = Vec::new();
    // The search goes one beyond the limit, which tells whether the list is complete.
    let found = |justification: Justification<'_>| {
        if justifications.len() == limit {
            return ControlFlow::Break(());
        }
        justifications.push(JustificationJson::from(&justification));
        ControlFlow::Continue(())
    };
    let explained =
        match (facts.is_empty(), call.parameters.flag("inconsistency")?, call.parameters.flag("unsatisfiable")?) {
            (true, false, true) => snapshot.base.explain_unsatisfiable(&call.control, found)?,
            (true, true, false) => snapshot.base.explain_inconsistency(&call.control, found)?,
            (false, false, false) => snapshot.base.explain(&facts, &call.control, found)?,
            _ => return Err(Failure::usage("give one of `fact`, `inconsistency=true` and `unsatisfiable=true`")),
        };
    justifications.sort();
    reply::ok(&json!({
        "entailed": explained.entailed,
        "justifications": justifications,
        "complete": explained.complete,
        "warnings": explained.warnings,
    }))
}

pub(super) fn status(call: &Call, snapshot: &Snapshot) -> Reply {
    let config = &call.app.config;
    let base = &snapshot.base;
    let prefixes: Map<_, _> = base.prefixes().map(|(name, namespace)| (name.into(), namespace.into())).collect();
    reply::ok(&json!({
        "owlrev": env!("CARGO_PKG_VERSION"),
        "triples": base.len(),
        "version": snapshot.position.version,
        "durable": call.app.store.is_durable(),
        "semantics": config.options.semantics_or(Semantics::default()).name(),
        "entailment": config.entailment.name(),
        "unique_names": base.hints().unique_names,
        "prefixes": prefixes,
        "limits": {
            "seconds": config.limits.time.as_secs_f64(),
            "body_bytes": config.limits.body_bytes,
            "memory_bytes": config.limits.memory_bytes,
        },
        "warnings": base.warnings(),
    }))
}
