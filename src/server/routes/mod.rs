//! The routes, and what each takes. Those under `/page/` serve the web page alone and may change.

mod assets;
mod changes;
mod classes;
mod coherence;
mod conflicts;
mod description;
mod entities;
mod entity;
mod guidance;
mod history;
mod planning;
mod reading;
mod retraction;
mod saving;
mod search;
mod summary;
mod views;

use std::sync::Arc;

pub(super) use self::assets::asset;
pub(super) use self::description::prefers_description;
use super::app::Turn;
use super::call::Call;
use super::copies::Snapshot;
use super::reply::Reply;
use super::streaming::Outgoing;
use crate::api::PlanOptions;

#[derive(Clone, Copy)]
pub(super) enum Handler {
    Read(fn(&Call, &Snapshot) -> Reply),
    /// It reads, and its body may be long.
    Stream(fn(&Call, &Snapshot, Outgoing) -> Reply),
    Write(fn(&Call, Arc<Snapshot>, &Turn) -> Reply),
}

pub(super) struct Route {
    pub(super) handler: Handler,
    /// What answers a GET with no parameters, if not the handler.
    pub(super) bare: Option<Handler>,
    /// Every route takes POST.
    pub(super) takes_get: bool,
    /// The media type of a body that is one parameter, and the name of that.
    pub(super) direct: Option<(&'static str, &'static str)>,
    pub(super) parameters: &'static [&'static [&'static str]],
}

const OPTIONS: &[&str] = PlanOptions::NAMES;
const UPDATE: &[&str] = &["update", "using-graph-uri", "using-named-graph-uri"];
const QUERY: &[&str] = &["query", "default-graph-uri", "named-graph-uri", "entailment", "infer", "spreadsheet"];
const KEEPING: &[&str] = &["keep-implied"];
const LOSSES: &[&str] = &["losses"];
const SETTLING: &[&str] = &["plan", "choose", "accept-best"];
/// Clients such as SPARQLWrapper send these beside an `Accept` header that says the same.
const IGNORED: &[&str] = &["format", "output", "results"];

/// It takes queries and updates alike.
pub(super) const ENDPOINT: &str = "/sparql";
const UPDATE_TYPE: &str = "application/sparql-update";

fn post(handler: Handler, parameters: &'static [&'static [&'static str]]) -> Route {
    Route { handler, bare: None, takes_get: false, direct: None, parameters }
}

fn with_update(route: Route) -> Route {
    Route { direct: Some((UPDATE_TYPE, "update")), ..route }
}

pub(super) fn update() -> Route {
    with_update(post(Handler::Write(changes::update), &[UPDATE, OPTIONS, KEEPING, LOSSES, IGNORED]))
}

pub(super) fn find(path: &str, content_type: &str) -> Option<Route> {
    use Handler::{Read, Stream, Write};
    let get = |read, parameters| Route { takes_get: true, ..post(Read(read), parameters) };
    Some(match path {
        ENDPOINT if content_type.to_ascii_lowercase().starts_with(UPDATE_TYPE) => update(),
        "/query" | ENDPOINT => Route {
            bare: Some(Read(description::describe)),
            direct: Some(("application/sparql-query", "query")),
            takes_get: true,
            ..post(Stream(reading::query), &[QUERY, IGNORED])
        },
        "/update" => update(),
        "/plan" => with_update(post(Read(planning::plan), &[UPDATE, OPTIONS, KEEPING, LOSSES])),
        "/compare" => with_update(post(Read(planning::compare), &[&["update"], OPTIONS, KEEPING])),
        "/repair" => post(Read(planning::repair), &[OPTIONS, KEEPING, LOSSES]),
        "/apply" => post(Write(changes::apply), &[SETTLING, LOSSES]),
        "/undo" => post(Write(changes::undo), &[&["change"]]),
        "/history" => get(history::history, &[&["before", "limit"]]),
        "/change" => get(history::change, &[&["number"]]),
        "/explain" => get(reading::explain, &[&["fact", "inconsistency", "unsatisfiable", "limit"]]),
        "/coherence" => get(coherence::coherence, &[]),
        "/export" => get(reading::export, &[&["format"]]),
        "/file" => get(saving::file, &[&["number"]]),
        "/save" => post(Write(saving::save), &[&["version"]]),
        "/page/files" => post(Read(saving::files), &[]),
        "/status" => get(reading::status, &[]),
        "/page/setup" => post(Read(guidance::setup), &[]),
        "/page/summary" => post(Read(summary::summary), &[]),
        "/page/search" => post(Read(search::search), &[&["text", "kind"]]),
        "/page/labels" => post(Read(search::labels), &[&["iri"]]),
        "/page/subclasses" => post(Read(classes::subclasses), &[&["parent", "inferred", "reveal", "shown"]]),
        "/page/members" => post(Read(classes::members), &[&["class", "inferred"]]),
        "/page/entity" => post(Read(entity::entity), &[&["iri", "inferred", "expand"]]),
        "/page/conflicts" => post(Read(conflicts::conflicts), &[&["all"]]),
        "/page/check" => post(Read(guidance::check), &[]),
        "/page/coherence" => post(Read(coherence::overview), &[]),
        "/page/why" => post(Read(coherence::why), &[&["fact"]]),
        "/page/plan" => post(Read(guidance::plan), &[&["update", "earlier", "choose"], OPTIONS, KEEPING]),
        "/page/outcome" => post(Read(guidance::outcome), &[SETTLING, &["shown"]]),
        "/page/choice" => post(Read(guidance::choice), &[&["plan", "choice", "options"]]),
        "/page/reasons" => post(Read(guidance::reasons), &[SETTLING, &["choice", "options"]]),
        "/page/lost" => post(Read(guidance::lost), &[SETTLING, LOSSES, &["choice", "options", "shown"]]),
        "/page/compare" => post(Read(guidance::compare), &[&["update"], OPTIONS, KEEPING]),
        _ => return None,
    })
}
