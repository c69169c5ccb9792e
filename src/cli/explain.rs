//! `owlrev explain` and `owlrev entails`.

use std::ops::ControlFlow;

use serde::Serialize;

use super::args::{Entails, Explain};
use super::exit::Exit;
use super::session::Session;
use crate::api::Justification;
use crate::error::Result;
use crate::report::{JustificationJson, Tone, counted};

#[derive(Serialize)]
struct Explanation<'a> {
    entailed: bool,
    justifications: Vec<JustificationJson>,
    complete: bool,
    warnings: &'a [String],
}

pub(super) fn explain(session: &Session, arguments: &Explain) -> Result<Exit> {
    let base = &*session.open(&arguments.inputs)?;
    let noun = if arguments.inconsistency { "Conflict" } else { "Justification" };
    let labeller = session.flags.labels.labeller(base.inner.namebook());
    let mut justifications = Vec::new();
    let mut count = 0;
    let mut failure = None;
    // The search goes one beyond the limit, which tells whether the list is complete.
    let found = |justification: Justification<'_>| {
        if count == arguments.limit {
            return ControlFlow::Break(());
        }
        count += 1;
        if session.flags.json {
            justifications.push(JustificationJson::from(&justification));
            return ControlFlow::Continue(());
        }
        let printed = session.print_page(|page| {
            page.reworded(&|line| labeller.reword(line), |page| {
                let subject = justification.conclusion().map(|fact| format!(" of {fact}")).unwrap_or_default();
                page.line(0, Tone::Heading, format_args!("{noun} {count}{subject}"))?;
                justification.show(page, 2)?;
                page.gap()
            })
        });
        match printed {
            Ok(true) => ControlFlow::Continue(()),
            other => {
                failure = other.err();
                ControlFlow::Break(())
            }
        }
    };
    let explained = if arguments.inconsistency {
        base.explain_inconsistency(&session.control(), found)?
    } else if arguments.unsatisfiable {
        base.explain_unsatisfiable(&session.control(), found)?
    } else if let Some(path) = &arguments.conclusion {
        base.explain_document(session.source(path)?, &session.control(), found)?
    } else {
        base.explain(&arguments.facts, &session.control(), found)?
    };
    failure.map_or(Ok(()), Err)?;
    let exit = session.answer(Exit::of_answer(explained.entailed));
    if session.flags.json {
        justifications.sort();
        let entailed = explained.entailed;
        let complete = explained.complete;
        session.print_json(&Explanation { entailed, justifications, complete, warnings: &explained.warnings })?;
    } else {
        let listed = counted(count, &noun.to_lowercase());
        let summary = match (explained.entailed, explained.complete) {
            (false, _) if arguments.inconsistency => "The knowledge base is consistent.".into(),
            (false, _) if arguments.unsatisfiable => "No class is unsatisfiable.".into(),
            (false, _) => "Not entailed.".into(),
            (true, true) if count == 0 => "It is stored as it is, and takes no part in reasoning.".into(),
            (true, true) => format!("{listed}."),
            (true, false) => format!("{listed} listed; there are more, and --limit lists them."),
        };
        session.print_page(|page| {
            page.line(0, Tone::Plain, summary)?;
            page.legend(&labeller)
        })?;
    }
    session.warn(&labeller.annotate_all(&explained.warnings));
    Ok(exit)
}

#[derive(Serialize)]
struct Entailment<'a> {
    entailed: bool,
    not_entailed: &'a [String],
    warnings: &'a [String],
}

pub(super) fn entails(session: &Session, arguments: &Entails) -> Result<Exit> {
    let base = session.open(&arguments.inputs)?;
    let verdict = match &arguments.conclusion {
        Some(path) => base.entails_document(session.source(path)?, &session.control())?,
        None => base.entails(&arguments.facts, &session.control())?,
    };
    let exit = session.answer(Exit::of_answer(verdict.entailed));
    if session.flags.json {
        let not_entailed = &verdict.not_entailed;
        let warnings = &verdict.warnings;
        session.print_json(&Entailment { entailed: verdict.entailed, not_entailed, warnings })?;
    } else {
        let labeller = session.flags.labels.labeller(base.inner.namebook());
        session.print(|out| write!(out, "{}", labeller.annotate(&verdict.to_string())))?;
    }
    session.warn(&verdict.warnings);
    Ok(exit)
}
