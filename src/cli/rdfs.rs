//! `owlrev materialize`, `owlrev reduce` and `owlrev rewrite`.

use serde::Serialize;

use super::args::{Normalize, Rewrite};
use super::exit::Exit;
use super::output::carry_out;
use super::session::Session;
use crate::api::{KnowledgeBase, Plan};
use crate::control::Control;
use crate::error::Result;

pub(super) fn normalize(
    session: &Session,
    Normalize { inputs, outputs }: &Normalize,
    plan: fn(&KnowledgeBase, &Control) -> Result<Plan>,
) -> Result<Exit> {
    outputs.validate(session, inputs, &[], &[])?;
    let base = session.open(inputs)?;
    let plan = plan(base, &session.control())?;
    carry_out(session, base, plan, outputs, None)
}

#[derive(Serialize)]
struct Report<'a> {
    rewriting: &'a str,
    warnings: &'a [String],
}

pub(super) fn rewrite(session: &Session, arguments: &Rewrite) -> Result<Exit> {
    let file = arguments.update.as_deref().or(arguments.query.as_deref());
    let sparql = session.sparql(file, arguments.text.as_deref())?;
    let base = session.open(&arguments.inputs)?;
    let rewriting = if arguments.check {
        base.rewrite_check(sparql, &session.control())?
    } else {
        base.rewrite(sparql, arguments.semantics, &session.control())?
    };
    let exit = session.answer(Exit::Done);
    if session.flags.json {
        session.print_json(&Report { rewriting: &rewriting.text, warnings: &rewriting.warnings })?;
    } else {
        session.print(|out| writeln!(out, "{}", rewriting.text.trim_end()))?;
    }
    session.warn(&rewriting.warnings);
    Ok(exit)
}
