//! The routes, and what each takes. Those under `/page/` serve the web page alone and may change.

mod assets;
mod changes;
mod guidance;
mod history;
mod planning;
mod reading;
mod views;

use std::sync::Arc;

pub(super) use self::assets::asset;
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
    /// Every route takes POST.
    pub(super) takes_get: bool,
    /// The media type of a body that is one parameter, and the name of that.
    pub(super) direct: Option<(&'static str, &'static str)>,
    pub(super) parameters: &'static [&'static [&'static str]],
}

const OPTIONS: &[&str] = PlanOptions::NAMES;
const UPDATE: &[&str] = &["update", "using-graph-uri", "using-named-graph-uri"];
const QUERY: &[&str] = &["query", "default-graph-uri", "named-graph-uri", "entailment", "spreadsheet"];
const KEEPING: &[&str] = &["keep-implied"];
const LOSSES: &[&str] = &["losses"];
const SETTLING: &[&str] = &["plan", "choose", "accept-best"];
/// Clients such as SPARQLWrapper send these beside an `Accept` header that says the same.
const IGNORED: &[&str] = &["format", "output", "results"];

pub(super) fn find(path: &str) -> Option<Route> {
    use Handler::{Read, Stream, Write};
    let post = |handler, parameters| Route { handler, takes_get: false, direct: None, parameters };
    let get = |read, parameters| Route { takes_get: true, ..post(Read(read), parameters) };
    let with_update = |route| Route { direct: Some(("application/sparql-update", "update")), ..route };
    Some(match path {
        "/query" => Route {
            direct: Some(("application/sparql-query", "query")),
            takes_get: true,
            ..post(Stream(reading::query), &[QUERY, IGNORED])
        },
        "/update" => with_update(post(Write(changes::update), &[UPDATE, OPTIONS, KEEPING, LOSSES, IGNORED])),
        "/plan" => with_update(post(Read(planning::plan), &[UPDATE, OPTIONS, KEEPING, LOSSES])),
        "/compare" => with_update(post(Read(planning::compare), &[&["update"], OPTIONS, KEEPING])),
        "/repair" => post(Read(planning::repair), &[OPTIONS, KEEPING, LOSSES]),
        "/apply" => post(Write(changes::apply), &[SETTLING, LOSSES]),
        "/undo" => post(Write(changes::undo), &[&["change"]]),
        "/history" => get(history::history, &[&["before", "limit"]]),
        "/change" => get(history::change, &[&["number"]]),
        "/explain" => get(reading::explain, &[&["fact", "inconsistency", "limit"]]),
        "/export" => get(reading::export, &[&["format"]]),
        "/status" => get(reading::status, &[]),
        "/page/setup" => post(Read(guidance::setup), &[]),
        "/page/check" => post(Read(guidance::check), &[]),
        "/page/plan" => post(Read(guidance::plan), &[&["update", "earlier", "choose"], OPTIONS, KEEPING]),
        "/page/outcome" => post(Read(guidance::outcome), &[SETTLING, &["shown"]]),
        "/page/choice" => post(Read(guidance::choice), &[&["plan", "choice", "options"]]),
        "/page/reasons" => post(Read(guidance::reasons), &[SETTLING, &["choice", "options"]]),
        "/page/lost" => post(Read(guidance::lost), &[SETTLING, LOSSES, &["choice", "options", "shown"]]),
        "/page/compare" => post(Read(guidance::compare), &[&["update"], OPTIONS, KEEPING]),
        _ => return None,
    })
}
