//! Owned copies of the library's results, which reach Python as dictionaries.

use std::fmt::Display;

use owlrev::{Labeller, ReasonKind};
use pyo3::prelude::*;

use crate::terms::{Quad, Term};

#[derive(IntoPyObject)]
pub(crate) struct Fact {
    quad: Quad,
    text: String,
    canonical: String,
}

impl From<owlrev::Fact<'_>> for Fact {
    fn from(fact: owlrev::Fact<'_>) -> Self {
        let main_triple = || {
            let [subject, predicate, object] = fact.term_refs().map(Term::from);
            Quad(subject, predicate, object, None)
        };
        let quad = fact.as_quad().map_or_else(main_triple, Quad::from);
        Self { quad, text: format!("{fact:#}"), canonical: fact.canonical() }
    }
}

pub(crate) fn facts<'a>(facts: impl IntoIterator<Item = owlrev::Fact<'a>>) -> Vec<Fact> {
    facts.into_iter().map(Fact::from).collect()
}

#[derive(IntoPyObject)]
pub(crate) struct Justification {
    conclusion: Option<String>,
    assertions: Vec<Fact>,
    axioms: Vec<String>,
    text: String,
}

impl Justification {
    pub(crate) fn new(found: &owlrev::Justification<'_>, labeller: &Labeller<'_>) -> Self {
        Self {
            conclusion: found.conclusion(),
            assertions: facts(found.assertions.iter().copied()),
            axioms: found.argument.iter().map(|step| step.axiom().manchester()).collect(),
            text: with_labels(labeller, format_args!("{found:#}")),
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Check {
    consistent: bool,
    conflict: Option<Justification>,
    ignored: Vec<Fact>,
    dormant: Vec<String>,
    inferred_same: Vec<Fact>,
    mend: Option<String>,
    warnings: Vec<String>,
}

impl Check {
    pub(crate) fn new(check: owlrev::Check<'_>, labeller: &Labeller<'_>) -> Self {
        Self {
            consistent: check.consistent,
            conflict: check.conflict.map(|conflict| Justification::new(&conflict, labeller)),
            ignored: facts(check.ignored),
            dormant: check.dormant,
            inferred_same: facts(check.inferred_same),
            mend: check.mend,
            warnings: check.warnings,
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Answer {
    variables: Vec<String>,
    rows: Vec<Vec<Option<Term>>>,
    boolean: Option<bool>,
    warnings: Vec<String>,
}

impl From<owlrev::Answer> for Answer {
    fn from(answer: owlrev::Answer) -> Self {
        Self {
            variables: answer.variables().into_iter().map(Into::into).collect(),
            rows: answer.term_rows().map(|row| row.into_iter().map(|term| term.map(Term::from)).collect()).collect(),
            boolean: answer.as_bool(),
            warnings: answer.warnings().into(),
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Choice {
    options: Vec<Alternative>,
    complete: bool,
    chosen: Option<usize>,
}

#[derive(IntoPyObject)]
struct Alternative {
    removed: Vec<Fact>,
    added: Vec<Fact>,
    still_entailed: Vec<Fact>,
    not_inserted: Vec<Fact>,
    kept: Vec<Fact>,
    lost_subsumptions: Option<Vec<Fact>>,
}

impl From<owlrev::Choice<'_>> for Choice {
    fn from(choice: owlrev::Choice<'_>) -> Self {
        let options = choice.options().map(|option| Alternative {
            removed: facts(option.removed()),
            added: facts(option.added()),
            still_entailed: facts(option.still_entailed()),
            not_inserted: facts(option.not_inserted()),
            kept: facts(option.kept()),
            lost_subsumptions: option.lost_subsumptions().map(facts),
        });
        Self { options: options.collect(), complete: choice.is_complete(), chosen: choice.chosen() }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Reason {
    kind: &'static str,
    assertions: Vec<Fact>,
    fact: Option<Fact>,
    rule: Option<String>,
}

impl From<owlrev::Reason<'_>> for Reason {
    fn from(reason: owlrev::Reason<'_>) -> Self {
        let kind = match reason.kind() {
            ReasonKind::Entails => "entails",
            ReasonKind::Conflict => "conflict",
            _ => "side-effect",
        };
        let rule = reason.rule().map(Into::into);
        Self { kind, assertions: facts(reason.assertions()), fact: reason.fact().map(Fact::from), rule }
    }
}

/// A report with labels for its opaque names, and the exact names below.
pub(crate) fn with_labels(labeller: &Labeller<'_>, report: impl Display) -> String {
    let mut text = labeller.reword(report).trim_end().to_owned();
    let legend = labeller.legend();
    if !legend.is_empty() {
        text += "\n\nNames:";
    }
    for (label, name) in legend {
        text += &format!("\n  {label} is {name}");
    }
    // A label must not steer the terminal that it is printed on.
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}
