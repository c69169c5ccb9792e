//! A plan as a diff. Only what is shown is ever put into words.

use std::fmt;

use rustc_hash::FxHashMap;

use super::coherence::show_lost_subsumptions;
use super::page::{Page, Style, Tone, counted, grouped};
use crate::api::{Choice, Fact, Plan, PlanOptions, Reason, ReasonKind, Status};
use crate::store::{Id, Triple};

const SHOWN_FACTS: usize = 15;
const SHOWN_CHOICES: usize = 10;
const SHOWN_KINDS: usize = 5;
const SHOWN_PARTNERS: usize = 3;

/// A reason whose facts take more bytes than this gets several lines.
const ONE_LINE: usize = 85;

/// Longer numbers of outcomes are given as a power of ten.
const MAX_DIGITS: usize = 15;

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = Style { colour: false, full: f.alternate() };
        self.show(&mut Page::new(f, style))
    }
}

/// One list of a plan or an option, cut to what is shown.
struct List<'a> {
    role: Role,
    shown: Vec<Fact<'a>>,
    len: usize,
    /// The most common classes and properties of a list that is cut, with their counts.
    kinds: Vec<(Fact<'a>, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Removed,
    Added,
    StillEntailed,
    NotInserted,
}

impl<'a> List<'a> {
    fn new(page: &Page<'_>, role: Role, facts: impl Iterator<Item = Fact<'a>>) -> Self {
        let mut shown = Vec::new();
        let mut len = 0;
        let mut kinds = FxHashMap::<_, (Fact<'a>, usize)>::default();
        for fact in facts {
            len += 1;
            if page.style.full || len <= 2 * SHOWN_FACTS {
                shown.push(fact);
            }
            let Triple { predicate, object, .. } = fact.triple();
            kinds.entry((predicate, (predicate == Id::TYPE).then_some(object))).or_insert((fact, 0)).1 += 1;
        }
        shown.truncate(page.shown(len, SHOWN_FACTS));
        shown.sort_by_cached_key(ToString::to_string);
        let mut kinds: Vec<_> = if shown.len() < len { kinds.into_values().collect() } else { Vec::new() };
        kinds.sort_unstable_by_key(|&(fact, count)| (std::cmp::Reverse(count), fact.triple()));
        Self { role, shown, len, kinds }
    }

    fn show(&self, page: &mut Page<'_>, indent: usize, reasons: &Reasons<'_>) -> fmt::Result {
        let (mark, tone, verb) = match self.role {
            Role::Removed => ("-", Tone::Removed, "removed"),
            Role::Added => ("+", Tone::Added, "added"),
            Role::StillEntailed => ("! still entailed:", Tone::Notice, "still entailed"),
            Role::NotInserted => ("! not inserted:", Tone::Notice, "not inserted"),
        };
        if !self.kinds.is_empty() {
            page.line(indent, Tone::Heading, format_args!("{} {verb}:", counted(self.len, "fact")))?;
            let shown = page.shown(self.kinds.len(), SHOWN_KINDS);
            for &(fact, count) in &self.kinds[..shown] {
                page.line(indent + 2, Tone::Plain, format_args!("{} of the form {}", grouped(count), form_of(fact)))?;
            }
            let others: usize = self.kinds[shown..].iter().map(|(_, count)| count).sum();
            if others > 0 {
                page.line(indent + 2, Tone::Plain, format_args!("{} of other forms", grouped(others)))?;
            }
        }
        for &fact in &self.shown {
            page.line(indent, tone, format_args!("{mark} {}", page.fact(fact)))?;
            if let Some(reason) = reasons.get(&fact.triple()).copied().flatten() {
                let mut lines = why(page, self.role, fact, reason);
                if !lines.is_empty() {
                    lines.extend(reason.axioms_behind().iter().map(|axiom| format!("by {}", axiom.manchester())));
                }
                for line in &lines {
                    page.line(indent + 4, Tone::Aside, line)?;
                }
            }
        }
        page.left_out(indent, self.len - self.shown.len())
    }
}

fn form_of(fact: Fact<'_>) -> String {
    let names = fact.names;
    let triple = fact.triple();
    match triple.predicate {
        Id::TYPE => format!("? a {}", names.prefixes.term(names.terms, triple.object)),
        predicate => format!("? {} ?", names.prefixes.term(names.terms, predicate)),
    }
}

/// Why a fact is in its list: one line if that is short, and otherwise a line for each assertion that takes part.
fn why(page: &Page<'_>, role: Role, fact: Fact<'_>, reason: Reason<'_>) -> Vec<String> {
    let others: Vec<_> = reason.assertions().filter(|&other| other != fact).collect();
    let shown = page.shown(others.len(), SHOWN_PARTNERS);
    let mut partners: Vec<_> = others[..shown].iter().map(|&other| page.fact(other)).collect();
    partners.sort();
    if shown < others.len() {
        partners.push(counted(
            others.len() - shown,
            if others.iter().any(|it| it.axiom().is_some()) { "other axiom" } else { "other assertion" },
        ));
    }
    let line = match (reason.kind(), reason.fact()) {
        (ReasonKind::SideEffect, Some(cause)) => {
            return Vec::from_iter(reason.rule().map(|rule| format!("side effect of {cause}, by {rule}")));
        }
        _ if matches!(role, Role::Added | Role::StillEntailed) => return Vec::new(),
        (ReasonKind::Entails, _) if role == Role::NotInserted => return Vec::new(),
        (_, Some(entailed)) if entailed == fact && partners.is_empty() => "as requested".into(),
        (_, Some(entailed)) => format!("entails {}", page.fact(entailed)),
        (_, None) if partners.is_empty() => "conflicts with the schema".into(),
        (_, None) => return listed("conflicts with", &partners),
    };
    match partners.as_slice() {
        [only] if only.len() + line.len() <= ONE_LINE => vec![format!("with {only}, {line}")],
        _ => [vec![line], listed("  with", &partners)].concat(),
    }
}

/// A line for each item, aligned after the opening words or `and`.
fn listed(opening: &str, items: &[String]) -> Vec<String> {
    let words = std::iter::once(opening).chain(std::iter::repeat("and"));
    words.zip(items).map(|(word, item)| format!("{word:>width$} {item}", width = opening.len())).collect()
}

type Reasons<'a> = FxHashMap<Triple, Option<Reason<'a>>>;

impl Plan {
    pub(crate) fn show(&self, page: &mut Page<'_>) -> fmt::Result {
        self.show_advising(page, &|| self.how_to_choose())
    }

    /// For one of several requests, whose choices `--choose` cannot name.
    pub(crate) fn show_in_batch(&self, page: &mut Page<'_>) -> fmt::Result {
        self.show_advising(page, &|| "--ties ask".into())
    }

    fn show_advising(&self, page: &mut Page<'_>, how_to_choose: &dyn Fn() -> String) -> fmt::Result {
        if let Some((reason, message)) = self.refusal() {
            return page.line(0, Tone::Plain, format_args!("Refused ({reason}): {message}"));
        }
        let shared = [
            List::new(page, Role::Removed, self.removed()),
            List::new(page, Role::Added, self.added()),
            List::new(page, Role::StillEntailed, self.still_entailed()),
            List::new(page, Role::NotInserted, self.not_inserted()),
        ];
        let open: Vec<_> = self.open_choices().collect();
        let choices = &open[..page.shown(open.len(), SHOWN_CHOICES)];
        let options: Vec<Vec<_>> = choices.iter().map(|choice| option_lists(page, choice)).collect();
        let reasons = self.reasons_of(shared.iter().chain(options.iter().flatten().flatten()));

        self.show_side_effects(page)?;
        for list in &shared {
            list.show(page, 0, &reasons)?;
        }
        if open.is_empty() && self.removes_axioms() {
            show_lost_subsumptions(page, 0, self.lost_subsumptions())?;
        }
        for (choice, options) in choices.iter().zip(&options) {
            page.gap()?;
            page.line(0, Tone::Heading, format_args!("Choice {} of {}", choice.number(), self.choices().len()))?;
            for (option, lists) in choice.options().zip(options) {
                let is_idle = lists[0].len + lists[1].len == 0;
                let remark = if is_idle { ": no further change" } else { "" };
                page.line(2, Tone::Plain, format_args!("option {}{remark}", option.number()))?;
                for list in lists {
                    list.show(page, 4, &reasons)?;
                }
                if option.removed().any(|fact| fact.axiom().is_some()) {
                    show_lost_subsumptions(page, 4, option.lost_subsumptions())?;
                }
                self.show_losses_of(page, option)?;
            }
            page.left_out(2, choice.options().len() - options.len())?;
            if !choice.is_complete() {
                let listed = choice.options().len();
                page.line(2, Tone::Aside, format_args!("There are more than {listed} options; --limit lists more."))?;
            }
        }
        if choices.len() < open.len() {
            page.gap()?;
            let hidden = counted(open.len() - choices.len(), "more choice");
            page.line(0, Tone::Aside, format_args!("... and {hidden} (--full lists all)"))?;
        }
        page.gap()?;
        self.show_losses(page)?;
        self.show_advice_on_losses(page)?;
        self.show_unproven(page)?;
        if open.is_empty() {
            let [removed, added] = [shared[0].len, shared[1].len].map(grouped);
            return page.line(0, Tone::Heading, format_args!("{removed} removed, {added} added."));
        }
        page.line(0, Tone::Heading, format_args!("Tie: {} outcomes are equally good.", self.outcomes_in_words()))?;
        page.line(0, Tone::Plain, format_args!("Settle it with {}, --ties first or --ties meet.", how_to_choose()))
    }

    /// One pass over the causes finds those of the facts that are shown.
    fn reasons_of<'a>(&'a self, lists: impl Iterator<Item = &'a List<'a>>) -> Reasons<'a> {
        let mut reasons: Reasons<'_> = lists.flat_map(|list| &list.shown).map(|fact| (fact.triple(), None)).collect();
        for reason in self.reasons() {
            let is_request = reason.cause.fact().is_some_and(|fact| reason.cause.assertions() == [fact]);
            for assertion in reason.cause.assertions() {
                if let Some(slot) = reasons.get_mut(assertion).filter(|slot| slot.is_none() || is_request) {
                    *slot = Some(reason);
                }
            }
        }
        reasons
    }

    /// A long cascade is summarised by rule before it is listed.
    fn show_side_effects(&self, page: &mut Page<'_>) -> fmt::Result {
        let mut by_rule = FxHashMap::<*const u8, (&str, usize)>::default();
        for rule in self.reasons().filter_map(|reason| reason.rule()) {
            by_rule.entry(rule.as_ptr()).or_insert((rule, 0)).1 += 1;
        }
        let mut by_rule: Vec<_> = by_rule.into_values().collect();
        let total = by_rule.iter().map(|(_, count)| count).sum();
        if total <= SHOWN_FACTS {
            return Ok(());
        }
        by_rule.sort_unstable_by_key(|&(rule, count)| (std::cmp::Reverse(count), rule));
        page.line(0, Tone::Heading, format_args!("{}:", counted(total, "side effect")))?;
        let shown = page.shown(by_rule.len(), SHOWN_KINDS);
        for &(rule, count) in &by_rule[..shown] {
            page.line(2, Tone::Plain, format_args!("{} by {rule}", grouped(count)))?;
        }
        page.left_out(2, by_rule.len() - shown)?;
        page.gap()
    }

    pub(super) fn outcomes_in_words(&self) -> String {
        let outcomes = self.outcomes();
        match outcomes.len() {
            digits if digits > MAX_DIGITS => format!("at least 10^{}", digits - 1),
            _ if self.open_choices().all(|choice| choice.is_complete()) => outcomes,
            _ => format!("more than {outcomes}"),
        }
    }

    fn show_unproven(&self, page: &mut Page<'_>) -> fmt::Result {
        if let Some((removals, bound)) = self.unproven() {
            let verdict = format!(
                "Time ran out, so this change is valid but not proven best: it removes or leaves out {}, \
                 and no change can do with fewer than {}.",
                counted(removals, "assertion"),
                grouped(bound)
            );
            page.line(0, Tone::Notice, verdict)?;
        }
        if self.status() == Status::Unproven {
            page.line(0, Tone::Plain, "Allow more time with --timeout, or take it with --accept-best.")?;
        }
        Ok(())
    }

    fn how_to_choose(&self) -> String {
        let open: Vec<_> = self.open_choices().take(4).collect();
        let mut flags = self.choosing_arguments();
        if flags.is_empty() && self.limit != PlanOptions::DEFAULT_LIMIT {
            flags.push(format!("--limit {}", self.limit));
        }
        let to_take = open.iter().take(3).map(|choice| format!("{}=N", choice.number()));
        let to_take: Vec<_> = to_take.chain((open.len() > 3).then(|| "...".into())).collect();
        flags.push(format!("--choose {}", to_take.join(",")));
        format!("{} (N is an option)", flags.join(" "))
    }
}

fn option_lists<'a>(page: &Page<'_>, choice: &Choice<'a>) -> Vec<[List<'a>; 4]> {
    let options = choice.options().take(page.shown(choice.options().len(), SHOWN_CHOICES));
    let lists = options.map(|option| {
        [
            List::new(page, Role::Removed, option.removed()),
            List::new(page, Role::Added, option.added()),
            List::new(page, Role::StillEntailed, option.still_entailed()),
            List::new(page, Role::NotInserted, option.not_inserted()),
        ]
    });
    lists.collect()
}
