//! Routes that work out a change and make none.

use std::sync::Arc;

use axum::http::StatusCode;
use oxrdf::NamedNode;
use serde::Serialize;
use spargebra::GraphUpdateOperation;
use spargebra::algebra::QueryDataset;

use crate::api::{Comparison, Semantics};
use crate::report::{ComparisonJson, PlanJson};
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::plans::Proposal;
use crate::server::rdflib;
use crate::server::reply::{self, Failure, Reply};
use crate::sparql::{Request, find_keyword};

/// The report of the command, and where the plan stands in the server.
#[derive(Serialize)]
pub(super) struct Report<'a> {
    #[serde(flatten)]
    pub(super) json: PlanJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) plan: Option<&'a str>,
    pub(super) version: u64,
}

pub(super) fn plan(call: &Call, snapshot: &Snapshot) -> Reply {
    offer(call, snapshot, StatusCode::OK, propose_update(call, snapshot)?)
}

pub(super) fn repair(call: &Call, snapshot: &Snapshot) -> Reply {
    offer(call, snapshot, StatusCode::OK, propose_repair(call, snapshot)?)
}

pub(super) fn compare(call: &Call, snapshot: &Snapshot) -> Reply {
    reply::ok(&ComparisonJson::from(&comparison(call, snapshot)?))
}

pub(super) fn comparison(call: &Call, snapshot: &Snapshot) -> Result<Comparison, Failure> {
    let options = call.options(call.app.config.options.clone())?;
    Ok(snapshot.base.compare(call.sparql("update")?, &options, &call.control)?)
}

/// Reports a plan, and keeps it for `/apply`.
pub(super) fn offer(call: &Call, snapshot: &Snapshot, status: StatusCode, proposal: Proposal) -> Reply {
    let proposal = Arc::new(proposal);
    let name = call.app.plans.keep(Arc::clone(&proposal));
    let json = PlanJson::from(&proposal.plan);
    let version = snapshot.position.version;
    Ok(reply::json(status, &Report { json, plan: Some(&name), version }))
}

pub(super) fn propose_update(call: &Call, snapshot: &Snapshot) -> Result<Proposal, Failure> {
    let options = call.options(call.app.config.options.clone())?;
    let text = call.parameters.required("update")?;
    let mut request = snapshot.base.parse_request(&call.sparql("update")?)?;
    for operation in &mut request.operations {
        rdflib::unname_default_graph(operation);
    }
    if let Some(dataset) = dataset(call, "using-graph-uri", "using-named-graph-uri")? {
        set_using(&mut request, text, &dataset)?;
    }
    let mut plan = snapshot.base.plan_parsed(&request, &options, &call.control)?;
    call.list_losses(snapshot, &mut plan)?;
    Ok(Proposal { plan, semantics: options.semantics_or(Semantics::default()), options, request: Some(text.into()) })
}

pub(super) fn propose_repair(call: &Call, snapshot: &Snapshot) -> Result<Proposal, Failure> {
    let options = call.options(call.app.config.options.clone().for_repair())?;
    let mut plan = snapshot.base.plan_repair(&options, &call.control)?;
    call.list_losses(snapshot, &mut plan)?;
    Ok(Proposal { plan, semantics: options.semantics_or(Semantics::Maxichoice), options, request: None })
}

/// The dataset that two parameters of the protocol give.
pub(super) fn dataset(call: &Call, default: &str, named: &str) -> Result<Option<QueryDataset>, Failure> {
    let graphs = |name| {
        // Forms send the field even when it is left blank.
        let iris = call.parameters.all(name).filter(|iri| !iri.is_empty()).map(NamedNode::new);
        iris.collect::<Result<Vec<_>, _>>().map_err(|error| Failure::usage(format!("`{name}` takes an IRI: {error}")))
    };
    let mut default = graphs(default)?;
    let named = graphs(named)?;
    if named.is_empty() && default.iter().all(|graph| graph.as_str() == rdflib::DEFAULT_GRAPH) {
        default.clear();
    }
    Ok((!default.is_empty() || !named.is_empty()).then_some(QueryDataset { default, named: Some(named) }))
}

fn set_using(request: &mut Request, text: &str, dataset: &QueryDataset) -> Result<(), Failure> {
    // The parser turns the last three into patterns, which would read the wrong graphs under another dataset.
    if let Some(word) = find_keyword(text, &["USING", "WITH", "ADD", "COPY", "MOVE"]) {
        return Err(Failure::usage(format!("using-graph-uri and using-named-graph-uri do not go with {word}")));
    }
    for operation in &mut request.operations {
        if let GraphUpdateOperation::DeleteInsert { using, .. } = operation {
            *using = Some(dataset.clone());
        }
    }
    Ok(())
}
