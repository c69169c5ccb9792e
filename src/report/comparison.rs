//! A comparison as a table: one row for each fact, and one column for each group of semantics with the same effect.

use std::collections::BTreeMap;
use std::fmt;

use super::page::{Page, Style, Tone, grouped};
use crate::api::{Comparison, Fact, Plan, Status};
use crate::error::Error;
use crate::store::Quad;

const SHOWN_FACTS: usize = 20;

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = Style { colour: false, full: f.alternate() };
        self.show(&mut Page::new(f, style))
    }
}

#[derive(PartialEq)]
pub(crate) struct Effect<'a> {
    pub(crate) summary: String,
    pub(crate) marks: BTreeMap<Quad, (&'static str, Fact<'a>)>,
}

impl<'a> Effect<'a> {
    fn of(result: Result<&'a Plan, &Error>) -> Self {
        let mut marks = BTreeMap::new();
        let plan = match result {
            Ok(plan) => plan,
            Err(error) => return Self { summary: format!("not applicable ({})", error.reason()), marks },
        };
        let mut mark = |sign, facts: &mut dyn Iterator<Item = Fact<'a>>| {
            facts.map(|fact| marks.insert(fact.quad, (sign, fact))).count()
        };
        let removed = mark("-", &mut plan.removed());
        let added = mark("+", &mut plan.added());
        for option in plan.choices().flat_map(|choice| choice.options()) {
            mark("-?", &mut option.removed());
            mark("+?", &mut option.added());
        }
        let summary = match (plan.refusal(), plan.status()) {
            (Some((reason, _)), _) => format!("refused ({reason})"),
            (_, Status::Tie) => format!("tie of {} outcomes", plan.outcomes_in_words()),
            _ => format!("{} removed, {} added", grouped(removed), grouped(added)),
        };
        Self { summary, marks }
    }
}

impl Comparison {
    /// Each effect, and the names of the semantics that have it.
    pub(crate) fn groups(&self) -> Vec<(Effect<'_>, Vec<&str>)> {
        let mut groups: Vec<(Effect<'_>, Vec<&str>)> = Vec::new();
        for (semantics, result) in self.results() {
            let effect = Effect::of(result);
            match groups.iter_mut().find(|(other, _)| *other == effect) {
                Some((_, names)) => names.push(semantics.name()),
                None => groups.push((effect, vec![semantics.name()])),
            }
        }
        groups
    }

    pub(crate) fn show(&self, page: &mut Page<'_>) -> fmt::Result {
        let groups = self.groups();
        let width = groups.iter().map(|(effect, _)| effect.summary.len()).max().unwrap_or(0);
        for (letter, (effect, names)) in ('A'..='Z').zip(&groups) {
            page.line(0, Tone::Plain, format_args!("{letter}  {:width$}  {}", effect.summary, names.join(", ")))?;
        }
        let all = groups.iter().flat_map(|(effect, _)| effect.marks.values());
        let facts: BTreeMap<_, _> = all.map(|&(_, fact)| (fact.quad, fact)).collect();
        if facts.is_empty() {
            return Ok(());
        }
        let mut shown: Vec<_> = facts.values().take(page.shown(facts.len(), SHOWN_FACTS)).collect();
        shown.sort_by_cached_key(ToString::to_string);
        page.gap()?;
        let letters: String = ('A'..='Z').take(groups.len()).map(|letter| format!("{letter:3}")).collect();
        page.line(0, Tone::Heading, format_args!("{letters} fact"))?;
        for fact in &shown {
            let sign = |effect: &Effect<'_>| effect.marks.get(&fact.quad).map_or(".", |&(sign, _)| sign);
            let signs: String = groups.iter().map(|(effect, _)| format!("{:3}", sign(effect))).collect();
            page.line(0, Tone::Plain, format_args!("{signs} {fact}"))?;
        }
        page.left_out(0, facts.len() - shown.len())?;
        page.gap()?;
        page.line(0, Tone::Aside, "- removed   + added   ? in some outcomes of a tie   . unchanged")?;
        page.line(0, Tone::Aside, "The RDFS semantics are shown by their effect on the materialised or reduced input.")
    }
}
