//! `owlrev check`.

use std::fmt;

use serde::Serialize;

use super::args::Check;
use super::exit::Exit;
use super::session::Session;
use crate::api::KnowledgeBase;
use crate::error::{Result, abridged};
use crate::report::{CoherenceJson, JustificationJson, Page, Tone, counted, sorted};

const SHOWN: usize = 20;
const SHOWN_AXIOMS: usize = 5;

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
struct UnderOwl<'a> {
    axioms: usize,
    ignored: Vec<String>,
    inferred_same: Vec<String>,
    dormant: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<JustificationJson>,
    #[serde(flatten)]
    coherence: Option<CoherenceJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mend: Option<String>,
}

pub(super) fn check(session: &Session, arguments: &Check) -> Result<Exit> {
    let base = session.open(&arguments.inputs)?;
    if arguments.strict_schema || !arguments.constraints.is_empty() {
        session.add_constraints(base, &arguments.constraints)?;
        return under_constraints(session, base, arguments);
    }
    let check = base.check(&session.control())?;
    let coherence = match (arguments.coherent, check.consistent) {
        (true, _) => Some(base.coherence(&session.control())?),
        (false, true) => base.coherence_at_a_glance(&session.control())?,
        (false, false) => None,
    };
    let is_coherent = coherence.as_ref().is_some_and(|it| it.unsatisfiable.is_empty());
    let is_yes = check.consistent && (is_coherent || !arguments.coherent);
    let json = || UnderOwl {
        coherence: coherence.as_ref().map(|it| it.json(arguments.coherent)),
        axioms: check.axioms,
        ignored: sorted(check.ignored.iter().copied()),
        inferred_same: sorted(check.inferred_same.iter().copied()),
        dormant: check.dormant.clone(),
        conflict: check.conflict.as_ref().map(JustificationJson::from),
        mend: check.mend.clone(),
    };
    report(session, base, [check.consistent, is_yes], &check.warnings, json, |page| {
        let triples = counted(base.len(), "triple");
        let axioms = counted(check.axioms, "axiom");
        page.line(0, Tone::Plain, format_args!("{triples} in all, with {axioms}."))?;
        if !check.ignored.is_empty() {
            let count = counted(check.ignored.len(), "triple");
            page.line(0, Tone::Notice, format_args!("{count} with no logical meaning, kept and ignored:"))?;
            list(page, SHOWN, check.ignored.iter())?;
        }
        // The warning names the first.
        if check.dormant.len() > 1 || (page.style.full && !check.dormant.is_empty()) {
            let count = counted(check.dormant.len(), "axiom");
            page.line(0, Tone::Notice, format_args!("{count} outside OWL 2 DL, dormant until something wakes one:"))?;
            let is_full = page.style.full;
            list(
                page,
                SHOWN_AXIOMS,
                check.dormant.iter().map(|axiom| if is_full { axiom.clone() } else { abridged(axiom) }),
            )?;
        }
        if !check.inferred_same.is_empty() {
            page.line(0, Tone::Notice, "Inferred to be the same individual, which --unique-names makes a conflict:")?;
            list(page, SHOWN, check.inferred_same.iter())?;
        }
        if check.consistent {
            match &coherence {
                Some(coherence) => coherence.show(page)?,
                None => {
                    page.line(0, Tone::Aside, "Unsatisfiable classes were not looked for; --coherent does that.")?
                }
            }
            let verdict = match (arguments.coherent, is_coherent) {
                (false, _) => "Consistent.",
                (true, true) => "Consistent and coherent.",
                (true, false) => "Consistent, but not coherent.",
            };
            return page.line(0, Tone::Heading, verdict);
        }
        page.line(0, Tone::Heading, "Inconsistent. One conflict:")?;
        if let Some(conflict) = &check.conflict {
            conflict.show(page, 2)?;
        }
        if let Some(update) = &check.mend {
            page.line(0, Tone::Plain, "To keep the value, run this with `owlrev update --semantics plain`:")?;
            page.line(2, Tone::Plain, update)?;
        }
        page.line(0, Tone::Aside, "See all with `owlrev explain --inconsistency`, and mend them with `owlrev repair`.")
    })
}

#[derive(Serialize)]
struct UnderConstraints<'a> {
    constraints: usize,
    violation_count: usize,
    violations: Vec<ViolationJson<'a>>,
    complete: bool,
    schema_faults: &'a [String],
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct ViolationJson<'a> {
    constraint: &'a str,
    facts: Vec<String>,
    message: &'a str,
}

fn under_constraints(session: &Session, base: &KnowledgeBase, arguments: &Check) -> Result<Exit> {
    let found = base.violations(arguments.limit, &session.control())?;
    let faults = if arguments.strict_schema { base.strict_schema_faults(&session.control())? } else { Vec::new() };
    let complete = found.listed.len() == found.count;
    let json = || {
        let violations = found.listed.iter().map(|it| ViolationJson {
            constraint: &it.constraint,
            facts: sorted(it.facts.iter().copied()),
            message: &it.message,
        });
        let mut violations: Vec<_> = violations.collect();
        violations.sort();
        let constraints = found.constraints;
        let violation_count = found.count;
        UnderConstraints { constraints, violation_count, violations, complete, schema_faults: &faults }
    };
    report(session, base, [found.count == 0 && faults.is_empty(); 2], &found.warnings, json, |page| {
        let constraints = counted(found.constraints, "constraint");
        if found.count == 0 {
            page.line(0, Tone::Heading, format_args!("No violations of {constraints}."))?;
        } else {
            page.line(0, Tone::Heading, format_args!("{} of {constraints}:", counted(found.count, "violation")))?;
            for violation in &found.listed {
                page.line(2, Tone::Plain, &violation.message)?;
            }
        }
        if !complete {
            page.line(2, Tone::Aside, "... and more (--limit lists more)")?;
        }
        if !faults.is_empty() {
            page.line(0, Tone::Heading, format_args!("{} in the schema:", counted(faults.len(), "fault")))?;
        } else if arguments.strict_schema {
            page.line(0, Tone::Heading, "No faults in the schema.")?;
        }
        list(page, SHOWN, faults.iter())
    })
}

fn list(page: &mut Page<'_>, at_most: usize, items: impl ExactSizeIterator<Item = impl fmt::Display>) -> fmt::Result {
    let len = items.len();
    let shown = page.shown(len, at_most);
    for item in items.take(shown) {
        page.line(2, Tone::Plain, item)?;
    }
    page.left_out(2, len - shown)
}

fn report<T: Serialize>(
    session: &Session,
    base: &KnowledgeBase,
    [consistent, is_yes]: [bool; 2],
    warnings: &[String],
    json: impl FnOnce() -> T,
    text: impl FnOnce(&mut Page<'_>) -> fmt::Result,
) -> Result<Exit> {
    let exit = session.answer(Exit::of_answer(is_yes));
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
                let triples = counted(triples, "triple");
                let remark = if imported { ", imported" } else { "" };
                page.line(0, Tone::Plain, format_args!("{name}: {triples} ({format}{remark})"))?;
            }
            page.with_legend(&session.flags.labels.labeller(base.inner.namebook()), text)
        })?;
    }
    session.warn(warnings);
    Ok(exit)
}
