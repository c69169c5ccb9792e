//! `plain` and the RDFS rewritings.

use super::outcome::{Outcome, rule_out_inference, sending};
use crate::api::{Entailment, KnowledgeBase, PlanOptions, Semantics, Sparql};
use crate::cli::args::Update;
use crate::cli::session::Session;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::remote::{Client, Effect, RemoteGraph, Survey, read_structure};
use crate::sparql::Request;

/// The store works out the change itself, from the request or from its rewriting.
pub(super) fn send_unplanned(
    session: &Session,
    Update { inputs, remote, outputs, planning, .. }: &Update,
    client: Client,
    base: &mut KnowledgeBase,
    sparql: &Sparql,
    options: &PlanOptions,
) -> Result<Outcome> {
    let semantics = options.semantics.unwrap_or_default();
    let control = session.control();
    options.selection(semantics)?;
    if outputs.writes_anything() || !options.protect.is_empty() || !planning.choose.is_empty() {
        return Err(Error::Usage(format!(
            "under {semantics} the store works out the change, so there is none to --protect, --choose, --patch or --undo"
        )));
    }
    let own = if semantics == Semantics::Plain { Entailment::None } else { Entailment::Rdfs };
    if options.entailment.is_some_and(|entailment| entailment != own) {
        return Err(Error::Usage(format!(
            "under {semantics} the store evaluates WHERE, so --entailment can only be {own}"
        )));
    }
    let mut warnings = Vec::new();
    let (client, request) = if semantics == Semantics::Plain {
        if remote.graph.is_some() {
            return Err(Error::Usage(
                "plain sends the request as it is; name the graph in it, not with --graph".into(),
            ));
        }
        (client, self_contained(base, sparql)?)
    } else {
        // A faulty request is reported before the store is troubled.
        Request::parse(sparql.text(), &base.inner.prefixes)?;
        let mut graph = RemoteGraph::new(client, remote.graph.clone(), &control)?;
        if inputs.files.is_empty() {
            warnings = read_structure(&mut graph, base, None, &control)?;
        }
        let rewriting = base.rewrite_update_for(graph.name(), sparql, semantics, &control)?;
        warnings.extend(rewriting.warnings);
        let survey = Survey::new(&graph, base, &control)?;
        if semantics != Semantics::Red1 {
            warnings.extend(survey.expect_materialised(&graph, &control)?);
        }
        if remote.apply {
            warnings.extend(rule_out_inference(session, &survey, &graph)?);
        }
        warnings.extend(disjointness_warnings(&graph, base, sparql, semantics, &control)?);
        (graph.client, rewriting.text)
    };
    let effect = if remote.apply { sending(session, |it| client.update(&request, it))? } else { Effect::NotSent };
    let fetched = if inputs.files.is_empty() { base.len() } else { 0 };
    Ok(Outcome { plan: None, request: Some(request), effect, warnings, fetched })
}

/// The request as it is, after the declarations that the store would not know of.
fn self_contained(base: &KnowledgeBase, sparql: &Sparql) -> Result<String> {
    let text = sparql.text();
    let parses = |prologue: &str| spargebra::SparqlParser::new().parse_update(&[prologue, text.text].concat()).is_ok();
    let used = base.prefixes().filter(|(name, _)| text.text.contains(&format!("{name}:")));
    let prefixes: String = used.map(|(name, namespace)| format!("PREFIX {name}: <{namespace}>\n")).collect();
    Request::parse(text, &base.inner.prefixes)?;
    let with_base = text.base.map(|iri| format!("BASE <{iri}>\n{prefixes}"));
    let prologue = [String::new(), prefixes.clone()].into_iter().chain(with_base).find(|prologue| parses(prologue));
    Ok(format!("{}{}\n", prologue.unwrap_or(prefixes), text.text.trim_end()))
}

/// A store cannot tell what a rewriting dropped or refused.
fn disjointness_warnings(
    graph: &RemoteGraph,
    base: &KnowledgeBase,
    sparql: &Sparql,
    semantics: Semantics,
    control: &Control,
) -> Result<Vec<String>> {
    if !matches!(semantics, Semantics::MatBrave | Semantics::MatCautious) {
        return Ok(Vec::new());
    }
    let unsafe_solutions = match base.rewrite_check_for(graph.name(), sparql, control) {
        Ok(check) => graph.ask(&check.text, control)?.then_some("some solutions are unsafe, and are dropped"),
        Err(Error::Usage(_)) => Some("unsafe solutions are dropped, and it is not known whether there are any"),
        Err(error) => return Err(error),
    };
    let conflicts = (semantics == Semantics::MatCautious)
        .then_some("on a conflict the update does nothing, and the store does not say so");
    Ok(unsafe_solutions.into_iter().chain(conflicts).map(String::from).collect())
}
