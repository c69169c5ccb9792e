//! The sentences of violations and refusals.

use super::rule::{Pattern, Rule};
use super::search::StoredFacts;
use crate::store::{Triple, vocab};

/// How many items a refusal lists.
pub(super) const LISTED: usize = 20;
/// How many triples each part of a request to complete shows.
const TEMPLATE_LINES: usize = 1000;

impl StoredFacts<'_> {
    pub(super) fn show(&self, fact: Triple) -> String {
        self.prefixes.triple(self.terms, fact)
    }

    /// The pattern with a placeholder for each unknown term, numbered on from `placeholders`.
    fn show_pattern(&self, pattern: Pattern, placeholders: &mut usize) -> String {
        let mut term = |id| match id {
            Some(id) => self.prefixes.term(self.terms, id),
            None => {
                *placeholders += 1;
                format!("?value{placeholders}")
            }
        };
        let subject = term(pattern.subject);
        let predicate = if pattern.predicate == vocab::TYPE { "a".into() } else { term(Some(pattern.predicate)) };
        let object = if pattern.is_loop { subject.clone() } else { term(pattern.object) };
        format!("{subject} {predicate} {object}")
    }
}

pub(super) fn list(heading: &str, lines: impl Iterator<Item = String>, count: usize) -> String {
    let mut lines: Vec<String> = lines.take(LISTED).collect();
    if count > lines.len() {
        lines.push(format!("and {} more", count - lines.len()));
    }
    format!("{heading}:\n  {}", lines.join("\n  "))
}

pub(super) fn need(
    store: StoredFacts<'_>,
    fact: Triple,
    rule: &Rule,
    pattern: Pattern,
    placeholders: &mut usize,
) -> String {
    let remark = if pattern.can_exist(store.terms) { "" } else { ", which has a literal for a subject" };
    format!("{} needs {}{remark}, by {}", store.show(fact), store.show_pattern(pattern, placeholders), rule.text)
}

pub(super) fn clash(store: StoredFacts<'_>, facts: &[Triple], rule: &Rule) -> String {
    let shown: Vec<_> = facts.iter().map(|&fact| store.show(fact)).collect();
    format!("{} {} {}", shown.join(" and "), if facts.len() == 1 { "violates" } else { "violate" }, rule.text)
}

/// Says what is missing, and gives the operation to complete.
pub(super) fn missing_values(
    store: StoredFacts<'_>,
    missing: &[(Triple, &Rule, Pattern)],
    delete: &[Triple],
    insert: &[Triple],
) -> String {
    let mut placeholders = 0;
    let needs = missing.iter().map(|&(fact, rule, pattern)| need(store, fact, rule, pattern, &mut placeholders));
    let needs = list("the insertion needs values that neither the request nor the store has", needs, missing.len());

    let stated = |facts: &[Triple]| {
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct: Vec<Triple> = facts.iter().copied().filter(|&fact| seen.insert(fact)).collect();
        template(distinct.iter().map(|&fact| store.show(fact)))
    };
    let mut placeholders = 0;
    let open = template(missing.iter().map(|&(_, _, pattern)| store.show_pattern(pattern, &mut placeholders)));
    // Deleting in an operation of its own could cascade, so both parts stay together.
    let request = match delete {
        [] => format!("INSERT DATA {{\n{}{open}}}", stated(insert)),
        _ => format!("DELETE {{\n{}}} INSERT {{\n{}{open}}} WHERE {{}}", stated(delete), stated(insert)),
    };
    format!("{needs}\nPut a value in place of each placeholder, and run this instead:\n{request}")
}

fn template(triples: impl ExactSizeIterator<Item = String>) -> String {
    let left_out = triples.len().saturating_sub(TEMPLATE_LINES);
    let lines = triples.take(TEMPLATE_LINES).map(|triple| format!("  {triple} .\n"));
    lines.chain((left_out > 0).then(|| format!("  # and {left_out} more\n"))).collect()
}
