//! `owlrev update` and `owlrev repair`.

use std::mem::ManuallyDrop;

use super::args::{Repair, Update};
use super::batch;
use super::exit::Exit;
use super::flags::Outputs;
use super::output::{Written, report};
use super::session::Session;
use super::settle::settle;
use crate::api::{KnowledgeBase, Plan, Status};
use crate::error::Result;

pub(super) fn update(session: &Session, arguments: &Update) -> Result<Exit> {
    let Update { inputs, updates, text, planning, outputs, .. } = arguments;
    let options = planning.options()?;
    let files = batch::request_files(session, updates)?;
    outputs.validate(session, inputs, &files, &Vec::from_iter(arguments.report.as_deref()))?;
    let mut requests = files.iter().map(|file| session.sparql(Some(file), None)).collect::<Result<Vec<_>>>()?;
    if text.is_some() {
        requests.push(session.sparql(None, text.as_deref())?);
    }
    let base = session.open(inputs)?;
    match requests.as_slice() {
        [request] if !arguments.keep_going && arguments.report.is_none() => {
            let plan = settle(session, planning, &options, |options| base.plan(request, options, &session.control()))?;
            carry_out(session, base, plan, outputs)
        }
        _ => batch::run(session, base, &requests, &options, arguments),
    }
}

pub(super) fn repair(session: &Session, Repair { inputs, planning, outputs }: &Repair) -> Result<Exit> {
    let options = planning.options()?;
    outputs.validate(session, inputs, &[], &[])?;
    let base = session.open(inputs)?;
    let plan = settle(session, planning, &options, |options| base.plan_repair(options, &session.control()))?;
    carry_out(session, base, plan, outputs)
}

/// Applies and writes a plan if it is ready and a write was asked for, and reports it.
pub(super) fn carry_out(session: &Session, base: &mut KnowledgeBase, plan: Plan, outputs: &Outputs) -> Result<Exit> {
    let plan = ManuallyDrop::new(plan);
    let mut written = Written::default();
    if plan.status() == Status::Ready && outputs.writes_anything() {
        base.forget_conclusions();
        base.apply(&plan)?;
        written = outputs.write(session, base, Vec::new())?;
    }
    report(session, &plan, &written, ())
}
