//! `owlrev check`.

use std::fmt;

use serde::Serialize;

use super::args::Check;
use super::exit::Exit;
use super::session::Session;
use crate::api::KnowledgeBase;
use crate::api::report::{JustificationJson, Page, Tone, counted, sorted};
use crate::error::Result;

const SHOWN: usize = 20;

#[derive(Serialize)]
struct Report<'a, T> {
    consistent: bool,
    files: Vec<File<'a>>,
    triples: usize,
    #[serde(flatten)]
    details: T,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct File<'a> {
    name: &'a str,
    format: &'static str,
    triples: usize,
    imported: bool,
}

#[derive(Serialize)]
struct UnderOwl {
    axioms: usize,
    ignored: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<JustificationJson>,
}

pub(super) fn check(session: &Session, arguments: &Check) -> Result<Exit> {
    let base = session.open(&arguments.inputs)?;
    let check = base.check(&session.control())?;
    let json = || UnderOwl {
        axioms: check.axioms,
        ignored: sorted(check.ignored.iter().copied()),
        conflict: check.conflict.as_ref().map(JustificationJson::from),
    };
    report(session, base, check.consistent, &check.warnings, json, |page| {
        let (triples, axioms) = (counted(base.len(), "triple"), counted(check.axioms, "axiom"));
        page.line(0, Tone::Plain, format_args!("{triples} in all, with {axioms}."))?;
        if !check.ignored.is_empty() {
            let count = counted(check.ignored.len(), "triple");
            page.line(0, Tone::Notice, format_args!("{count} with no logical meaning, kept and ignored:"))?;
            list(page, check.ignored.iter())?;
        }
        if check.consistent {
            return page.line(0, Tone::Heading, "Consistent.");
        }
        page.line(0, Tone::Heading, "Inconsistent. One conflict:")?;
        check.conflict.iter().try_for_each(|conflict| conflict.show(page, 2))?;
        page.line(0, Tone::Aside, "See all with `owlrev explain --inconsistency`, and mend them with `owlrev repair`.")
    })
}

fn list(page: &mut Page<'_>, items: impl ExactSizeIterator<Item = impl fmt::Display>) -> fmt::Result {
    let (len, shown) = (items.len(), page.shown(items.len(), SHOWN));
    items.take(shown).try_for_each(|item| page.line(2, Tone::Plain, item))?;
    page.left_out(2, len - shown)
}

fn report<T: Serialize>(
    session: &Session,
    base: &KnowledgeBase,
    consistent: bool,
    warnings: &[String],
    json: impl FnOnce() -> T,
    text: impl FnOnce(&mut Page<'_>) -> fmt::Result,
) -> Result<Exit> {
    let exit = session.answer(Exit::of_answer(consistent));
    let files = base.documents().map(|it| File {
        name: it.name,
        format: it.format.name(),
        triples: it.triples,
        imported: it.is_import,
    });
    if session.flags.json {
        let files = files.collect();
        session.print_json(&Report { consistent, files, triples: base.len(), details: json(), warnings })?;
    } else {
        session.print_page(|page| {
            for File { name, format, triples, imported } in files {
                let (triples, remark) = (counted(triples, "triple"), if imported { ", imported" } else { "" });
                page.line(0, Tone::Plain, format_args!("{name}: {triples} ({format}{remark})"))?;
            }
            text(page)
        })?;
    }
    session.warn(warnings);
    Ok(exit)
}
