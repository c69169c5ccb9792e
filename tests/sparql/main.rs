//! SPARQL evaluation, against the results that the specification gives.
#![cfg(test)]

mod entailed;
mod expressions;
mod messages;
mod patterns;
#[path = "../support/mod.rs"]
mod support;
mod updates;

use owlrev::{Answer, Control, Entailment, Error, Format, KnowledgeBase, Source};

fn open(statements: &str) -> KnowledgeBase {
    KnowledgeBase::open([Source::bytes("kb", format!("{}{statements}", support::PREFIXES), Format::Turtle)]).unwrap()
}

fn ask(base: &KnowledgeBase, query: &str) -> Result<Answer, Error> {
    base.query(query, Entailment::None, &Control::new())
}

/// Each solution as a line, with `-` for an unbound variable. A literal is `text^^type`, without `xsd:`.
fn lines(answer: &Answer) -> Vec<String> {
    let brief = |term: String| match support::short(&term).split_once("\"^^xsd:") {
        Some((text, "integer" | "boolean")) => text[1..].to_owned(),
        Some((text, datatype)) => format!("{}^^{datatype}", &text[1..]),
        None => support::short(&term),
    };
    let line = |row: Vec<Option<String>>| row.into_iter().map(|it| it.map_or("-".into(), brief)).collect::<Vec<_>>();
    answer.rows().map(|row| line(row).join(" ")).collect()
}

fn ordered(statements: &str, query: &str) -> Vec<String> {
    lines(&ask(&open(statements), query).unwrap())
}

fn sorted(statements: &str, query: &str) -> Vec<String> {
    let mut lines = ordered(statements, query);
    lines.sort();
    lines
}
