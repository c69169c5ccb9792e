//! The entailment tests for the OWL 2 Direct Semantics and for RDFS.

use std::collections::BTreeSet;

use owlrev::{Control, Entailment, KnowledgeBase, ResultsFormat, Sparql};
use oxrdf::Term;
use sparesults::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput as Output};

use super::manifest::{Manifest, Node};
use crate::support::project;

/// The sorted rows. Blank nodes are not told apart.
fn rows(xml: &[u8]) -> Vec<String> {
    match QueryResultsParser::from_format(QueryResultsFormat::Xml).for_slice(xml).unwrap() {
        Output::Boolean(answer) => vec![answer.to_string()],
        Output::Solutions(solutions) => {
            let cell = |term: &Term| if term.is_blank_node() { "[]".into() } else { term.to_string() };
            let rows = solutions.map(|solution| {
                let solution = solution.unwrap();
                let cells: BTreeSet<_> = solution.iter().map(|(name, term)| format!("{name}={}", cell(term))).collect();
                Vec::from_iter(cells).join(" ")
            });
            let mut rows: Vec<_> = rows.collect();
            rows.sort();
            rows
        }
    }
}

fn answer(action: Node<'_>, entailment: Entailment) -> Result<Vec<String>, owlrev::Error> {
    let base = KnowledgeBase::open(action.all("data").into_iter().map(Node::path))?;
    let mut xml = Vec::new();
    let answer = base.query(Sparql::read(action.one("query").path())?, entailment, &Control::new())?;
    answer.write(&mut xml, ResultsFormat::Xml).unwrap();
    Ok(rows(&xml))
}

/// The tests that differ must be exactly those that the manual lists, with their reasons, under this heading.
fn differs_only_as_documented(regime: &str, entailment: Entailment, heading: &str) {
    let manual = std::fs::read_to_string(project("docs/conformance.md")).unwrap();
    let section = manual.split("\n#### ").find(|section| section.starts_with(heading)).unwrap();
    let first_cells = section.lines().filter_map(|line| line.strip_prefix('|')?.split('|').next());
    let documented: BTreeSet<_> =
        first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect();

    let mut differing = BTreeSet::new();
    let mut count = 0;
    for test in Manifest::open("entailment/manifest.ttl").list("entries") {
        let action = test.one("action");
        if !action.one("entailmentRegime").members().iter().any(|it| it.name() == regime) {
            continue;
        }
        count += 1;
        let found = answer(action, entailment);
        let wanted = rows(&std::fs::read(test.one("result").path()).unwrap());
        if found.as_ref().ok() != Some(&wanted) {
            println!("{} ({})\n  found  {found:?}\n  wanted {wanted:?}", test.name(), action.one("query").name());
            differing.insert(test.name());
        }
    }
    assert_eq!(differing, documented);
    let summary = format!("{} of the {count} tests pass", count - differing.len());
    assert!(section.contains(&summary), "{summary}");
}

#[test]
#[ignore = "needs ../shared"]
fn owl_direct_semantics() {
    differs_only_as_documented("OWL-Direct", Entailment::Owl, "OWL 2 Direct Semantics");
}

#[test]
#[ignore = "needs ../shared"]
fn rdfs() {
    differs_only_as_documented("RDFS", Entailment::Rdfs, "RDFS");
}
