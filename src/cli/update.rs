//! `owlrev update` and `owlrev repair`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::args::{Repair, Update};
use super::ask::Occasion;
use super::batch;
use super::exit::Exit;
use super::flags::is_dash;
use super::output::carry_out;
use super::session::Session;
use super::settle::settle;
use crate::api::{KnowledgeBase, PlanOptions, Semantics, Sparql};
use crate::error::{Error, Result};
use crate::report::ComparisonJson;

pub(super) fn update(session: &Session, arguments: &Update) -> Result<Exit> {
    let Update { inputs, updates, text, planning, outputs, .. } = arguments;
    let options = options(arguments)?;
    #[cfg(feature = "remote")]
    if let Some(endpoint) = &arguments.remote.endpoint {
        if planning.losses || options.keep_implied {
            let message = "--losses and --keep-implied need the whole knowledge base, and --endpoint fetches a part";
            return Err(Error::Usage(message.into()));
        }
        if options.searches_axioms() {
            return Err(Error::Usage(
                "--revise needs the whole knowledge base, so it does not go with --endpoint".into(),
            ));
        }
        return super::remote::update(session, arguments, endpoint, &options);
    }
    let files = batch::request_files(session, updates)?;
    let written: Vec<_> = arguments.report.iter().chain(&arguments.explicit_out).map(PathBuf::as_path).collect();
    outputs.validate(session, inputs, &[&files[..], &arguments.constraints].concat(), &written)?;
    let mut requests = files.iter().map(|file| session.sparql(Some(file), None)).collect::<Result<Vec<_>>>()?;
    if text.is_some() {
        requests.push(session.sparql(None, text.as_deref())?);
    }
    let base = session.open(inputs)?;
    session.add_constraints(base, &arguments.constraints)?;
    if let Some(path) = &arguments.explicit {
        base.resume_explicit(session.source(path)?, &session.control())?;
    }
    match requests.as_slice() {
        _ if arguments.compare && planning.losses => Err(Error::Usage("--losses does not go with --compare".into())),
        [request] if arguments.compare => compare(session, base, request, &options),
        _ if arguments.compare => Err(Error::Usage("--compare takes one request".into())),
        [request] if !arguments.keep_going && arguments.report.is_none() => {
            let occasion = Occasion::new(base, outputs.writes_anything());
            let plan_with = |options: &_| base.plan(request, options, &session.control());
            let plan = settle(session, occasion, planning, &options, plan_with)?;
            carry_out(session, base, plan, outputs, arguments.explicit_out.as_deref())
        }
        _ => batch::run(session, base, &requests, &options, arguments),
    }
}

fn options(arguments: &Update) -> Result<PlanOptions> {
    let options = arguments.entailment.into_iter().fold(arguments.planning.options()?, PlanOptions::entailment);
    let semantics = arguments.planning.semantics;
    let tracks_explicit = arguments.compare || matches!(semantics, Some(Semantics::Mat1b | Semantics::Mat3b));
    if arguments.explicit.as_ref().or(arguments.explicit_out.as_ref()).is_some() && !tracks_explicit {
        return Err(Error::Usage("--explicit and --explicit-out go with --semantics mat1b or mat3b".into()));
    }
    if arguments.explicit_out.as_deref().is_some_and(is_dash) {
        return Err(Error::Usage("--explicit-out takes a file, not standard output".into()));
    }
    match semantics {
        _ if arguments.constraints.is_empty() || arguments.compare => Ok(options),
        None | Some(Semantics::Constraints) => Ok(options.semantics(Semantics::Constraints)),
        Some(other) => Err(Error::Usage(format!("--constraints goes with --semantics constraints, not with {other}"))),
    }
}

fn compare(session: &Session, base: &KnowledgeBase, request: &Sparql, options: &PlanOptions) -> Result<Exit> {
    let comparison = ManuallyDrop::new(base.compare(request, options, &session.control())?);
    let exit = session.answer(Exit::Done);
    if session.flags.json {
        session.print_json(&ComparisonJson::from(&*comparison))?;
    } else {
        let mut labeller = session.flags.labels.labeller(base.inner.namebook());
        if let Some(plan) = comparison.results().find_map(|(_, plan)| plan.ok()) {
            labeller = labeller.for_plan(plan);
        }
        session.print_page(|page| page.with_legend(&labeller, |page| comparison.show(page)))?;
    }
    session.warn(comparison.warnings());
    Ok(exit)
}

pub(super) fn repair(session: &Session, Repair { inputs, coherent, planning, outputs }: &Repair) -> Result<Exit> {
    let options = planning.options()?.coherent(*coherent);
    outputs.validate(session, inputs, &[], &[])?;
    let base = session.open(inputs)?;
    let occasion = Occasion::new(base, outputs.writes_anything());
    let plan = settle(session, occasion, planning, &options, |options| base.plan_repair(options, &session.control()))?;
    carry_out(session, base, plan, outputs, None)
}
