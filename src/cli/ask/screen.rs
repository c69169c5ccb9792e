//! What the dialogue shows. Only what is on the screen is explained.

use std::cell::RefCell;
use std::fmt;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Focus};
use super::fit::Fit;
use super::occasion::Occasion;
use crate::api::{Alternative, Fact, Labeller, Plan, Reason, ReasonKind, Thoroughness};
use crate::control::Control;
use crate::error::Error;
use crate::report::{Page, Tone, counted, grouped, show_lost_subsumptions};
use crate::store::Triple;

/// A longer list of options has no reasons or losses.
const MOST_EXPLAINED: usize = 10;
const LABEL_WIDTH: usize = 60;

/// The time that one screen may take to explain its options. `d` has no limit.
const PATIENCE: Duration = Duration::from_secs(3);

/// What a screen explains its options from. It serves every drawing of that screen.
pub(super) struct Material {
    control: Control,
    with_losses: Plan,
    /// The lines about the axioms of each reason, by its assertions.
    axioms: RefCell<FxHashMap<Vec<Triple>, Vec<String>>>,
}

/// One drawing of a choice.
#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    pub(super) material: &'a Material,
    pub(super) fit: Fit,
    /// The option that the arrows are on.
    pub(super) marked: Option<usize>,
}

pub(super) struct Screen<'a> {
    pub(super) occasion: Occasion<'a>,
    pub(super) plan: &'a Plan,
    pub(super) labeller: &'a Labeller<'a>,
    pub(super) control: Control,
}

impl Screen<'_> {
    pub(super) fn overview(&self, page: &mut Page<'_>) -> fmt::Result {
        let open = self.plan.choices().filter(|choice| choice.chosen().is_none()).count();
        if open == 0 {
            return Ok(());
        }
        page.line(0, Tone::Heading, format_args!("Equally good outcomes leave {} to you.", counted(open, "choice")))?;
        if self.plan.removed().chain(self.plan.added()).next().is_some() {
            page.line(0, Tone::Plain, "Whatever you answer:")?;
            self.settled_change(page)?;
        }
        let plan = self.with_losses(Thoroughness::Sample);
        plan.show_losses(page)?;
        plan.show_advice_on_losses(page)
    }

    pub(super) fn summary(&self, page: &mut Page<'_>, command: Option<String>) -> fmt::Result {
        let [removed, added] = [self.plan.removed().count(), self.plan.added().count()].map(grouped);
        page.line(0, Tone::Heading, format_args!("\nSettled: {removed} removed, {added} added."))?;
        self.settled_change(page)?;
        let plan = self.with_losses(Thoroughness::Sample);
        plan.show_losses(page)?;
        plan.show_advice_on_losses(page)?;
        let Some(command) = command else { return Ok(()) };
        page.line(0, Tone::Plain, "The same without questions:")?;
        page.reworded(&str::to_owned, |page| page.line(2, Tone::Plain, command))
    }

    pub(super) fn choice(
        &self,
        page: &mut Page<'_>,
        cursor: &Cursor,
        focus: &Focus<'_>,
        drawing: Drawing<'_>,
    ) -> fmt::Result {
        let Focus { group, choice, remaining, .. } = focus;
        let step = cursor.position + 1;
        let steps = cursor.groups.len();
        let size = group.members.len();
        let what = match cursor.member {
            _ if focus.is_for_all => {
                format!("{} of one shape, such as choice {}", counted(size, "choice"), choice.number())
            }
            Some(member) => format!("choice {}, {} of {} in its group", choice.number(), member + 1, grouped(size)),
            None => format!("choice {}", choice.number()),
        };
        page.line(0, Tone::Heading, format_args!("\nStep {step} of {steps}: {what}"))?;
        let listed = choice.options().len();
        if remaining.len() < listed {
            let fit = format!("Options that fit your answers: {} of {}.", grouped(remaining.len()), grouped(listed));
            page.line(0, Tone::Plain, fit)?;
        } else if focus.question.is_some() {
            page.line(0, Tone::Plain, format_args!("Questions will narrow its {} options.", grouped(listed)))?;
        }
        if !choice.is_complete() {
            let remedy = if cursor.kept.is_empty() { "" } else { ", and p plans again with what you keep protected" };
            let notice =
                format!("There are more options than the {} considered: m lists more{remedy}.", grouped(listed));
            page.line(0, Tone::Notice, notice)?;
        }
        let Some(question) = &focus.question else { return self.options(page, focus, drawing) };
        let kind = if question.is_new { "Insert this assertion?" } else { "Keep this assertion?" };
        page.line(2, Tone::Heading, kind)?;
        page.line(4, Tone::Plain, self.labelled(question.fact))?;
        self.reasons(page, 6, &Vec::from_iter(self.plan.reason_for(question.fact)), drawing)?;
        if !question.is_new {
            self.losses(page, &drawing.material.with_losses, choice.number(), &question.if_lost, drawing.fit.losses)?;
        }
        let kept = counted(question.if_kept.len(), "option");
        let lost = grouped(question.if_lost.len());
        page.line(2, Tone::Aside, format_args!("Yes leaves {kept}, and no leaves {lost}."))
    }

    pub(super) fn detail(&self, page: &mut Page<'_>, focus: &Focus<'_>, number: usize) -> fmt::Result {
        let drawing =
            Drawing { material: &self.gather(Duration::MAX, Thoroughness::All), fit: Fit::WHOLE, marked: None };
        if let Some(option) = focus.choice.options().find(|option| option.number() == number) {
            self.changes(page, focus, option, drawing)?;
            self.explanation(page, focus, option, &[], drawing)?;
        }
        Ok(())
    }

    pub(super) fn material(&self) -> Material {
        self.gather(PATIENCE, Thoroughness::Sample)
    }

    fn gather(&self, patience: Duration, losses: Thoroughness) -> Material {
        let with_losses = self.with_losses(losses);
        self.control.stage("explaining the options");
        Material { control: self.control.clone().with_timeout(patience), with_losses, axioms: RefCell::default() }
    }

    fn options(&self, page: &mut Page<'_>, focus: &Focus<'_>, drawing: Drawing<'_>) -> fmt::Result {
        let options = focus.choice.options().filter(|option| focus.remaining.binary_search(&option.number()).is_ok());
        let options: Vec<_> = options.collect();
        let marked = options.iter().position(|option| Some(option.number()) == drawing.marked).unwrap_or(0);
        let shown = page.shown(options.len(), drawing.fit.options);
        let first = (marked + 1).saturating_sub(shown);
        let is_explained = options.len() <= MOST_EXPLAINED;
        let shared = if is_explained { self.shared_reasons(&options) } else { Vec::new() };
        self.reasons(page, 2, &shared, drawing)?;
        for (at, &option) in options.iter().enumerate().skip(first).take(shown) {
            self.changes(page, focus, option, drawing)?;
            if is_explained && (drawing.fit.explains_all || at == marked) {
                self.explanation(page, focus, option, &shared, drawing)?;
            }
        }
        if is_explained && !drawing.fit.explains_all {
            let hidden = if shown < options.len() { format!(" of all {}", options.len()) } else { String::new() };
            return page.line(
                2,
                Tone::Aside,
                format_args!("The arrow keys show each option{hidden}, and d N one in full."),
            );
        }
        page.left_out(2, options.len() - shown)
    }

    fn reasons_of<'a>(&'a self, option: Alternative<'a>) -> Vec<Reason<'a>> {
        let mut reasons = Vec::new();
        for reason in option.removed().chain(option.not_inserted()).filter_map(|fact| self.plan.reason_for(fact)) {
            if !is_among(reason, &reasons) {
                reasons.push(reason);
            }
        }
        reasons
    }

    /// Those that several options have, which are given once.
    fn shared_reasons<'a>(&'a self, options: &[Alternative<'a>]) -> Vec<Reason<'a>> {
        let mut seen = Vec::new();
        let mut shared = Vec::new();
        for reason in options.iter().flat_map(|&option| self.reasons_of(option)) {
            if !is_among(reason, &seen) {
                seen.push(reason);
            } else if !is_among(reason, &shared) {
                shared.push(reason);
            }
        }
        shared
    }

    fn changes(
        &self,
        page: &mut Page<'_>,
        focus: &Focus<'_>,
        option: Alternative<'_>,
        drawing: Drawing<'_>,
    ) -> fmt::Result {
        let number = option.number();
        let gist = match focus.group.describe(self.plan, number).join(", ") {
            _ if option.removed().len() + option.added().len() == 0 => ": no further change".into(),
            gist if focus.is_for_all => format!(": in each, {gist}"),
            _ => String::new(),
        };
        let pointer = if drawing.marked == Some(number) { '>' } else { ' ' };
        page.line(0, Tone::Heading, format_args!("{pointer} Option {number}{gist}"))?;
        let shown = drawing.fit.changes;
        let marked = option.removed().zip(1..).map(|(fact, at)| (format!("- [{number}.{at}]"), fact));
        self.facts(page, 4, Tone::Removed, marked, shown)?;
        self.facts(page, 4, Tone::Added, option.added().map(|fact| ("+", fact)), shown)?;
        self.facts(page, 4, Tone::Notice, option.still_entailed().map(|fact| ("! still entailed:", fact)), shown)?;
        self.facts(page, 4, Tone::Notice, option.not_inserted().map(|fact| ("! not inserted:", fact)), shown)
    }

    fn explanation(
        &self,
        page: &mut Page<'_>,
        focus: &Focus<'_>,
        option: Alternative<'_>,
        shared: &[Reason<'_>],
        drawing: Drawing<'_>,
    ) -> fmt::Result {
        let mut own = self.reasons_of(option);
        own.retain(|&reason| !is_among(reason, shared));
        self.reasons(page, 6, &own, drawing)?;
        if drawing.fit.losses > 0 && option.removed().any(|fact| fact.axiom().is_some()) {
            show_lost_subsumptions(page, 6, option.lost_subsumptions())?;
        }
        if option.kept().len() > 0 {
            page.line(6, Tone::Plain, format_args!("keeps {}", counted(option.kept().len(), "implied fact")))?;
        }
        self.losses(page, &drawing.material.with_losses, focus.choice.number(), &[option.number()], drawing.fit.losses)
    }

    fn reasons(&self, page: &mut Page<'_>, indent: usize, reasons: &[Reason<'_>], drawing: Drawing<'_>) -> fmt::Result {
        let fit = drawing.fit;
        for &reason in reasons.iter().take(fit.reasons) {
            let why = match (reason.kind(), reason.fact()) {
                (ReasonKind::SideEffect, Some(cause)) => format!("because of {}", self.labelled(cause)),
                (_, Some(fact)) => format!("because {} follows from", self.labelled(fact)),
                (_, None) => "because these conflict:".into(),
            };
            page.line(indent, Tone::Plain, why)?;
            self.facts(page, indent + 2, Tone::Plain, reason.assertions().map(|fact| ("*", fact)), fit.assertions)?;
            let axioms = self.axioms(reason, drawing.material);
            for line in axioms.iter().take(fit.axioms) {
                page.line(indent + 2, Tone::Aside, line)?;
            }
            if axioms.len() > fit.axioms {
                let more = counted(axioms.len() - fit.axioms, if fit.axioms == 0 { "axiom" } else { "more axiom" });
                page.line(indent + 2, Tone::Aside, format_args!("by {more}"))?;
            }
        }
        match reasons.len().saturating_sub(fit.reasons) {
            more if more == 0 || fit.reasons == 0 => Ok(()),
            more => page.line(indent, Tone::Aside, format_args!("and {} (d shows all)", counted(more, "more reason"))),
        }
    }

    fn axioms(&self, reason: Reason<'_>, material: &Material) -> Vec<String> {
        let find = || match self.occasion.base.explain_reason(self.plan, reason, &material.control) {
            Ok(found) => {
                found.axioms.iter().map(|axiom| format!("by {}", axiom.manchester())).chain(found.clash).collect()
            }
            Err(error) => vec![unknown("the axioms", &error)],
        };
        let assertions = reason.assertions().chain(reason.fact()).map(|fact| fact.triple()).collect();
        material.axioms.borrow_mut().entry(assertions).or_insert_with(find).clone()
    }

    /// The plan with its losses, or without them if they cannot be had. The screen then says that they are not known.
    fn with_losses(&self, thoroughness: Thoroughness) -> Plan {
        let mut plan = self.plan.clone();
        _ = self.occasion.add_losses(&mut plan, thoroughness, &self.control);
        plan
    }

    /// What all of these options of a choice lose, beyond what every outcome does.
    fn losses(&self, page: &mut Page<'_>, plan: &Plan, choice: usize, numbers: &[usize], shown: usize) -> fmt::Result {
        let options = plan.choice(choice).into_iter().flat_map(|choice| choice.options());
        let options: Vec<_> = options.filter(|option| numbers.contains(&option.number())).collect();
        let mut lost: Vec<_> = options.iter().take(1).flat_map(|option| option.lost()).collect();
        lost.retain(|fact| options[1..].iter().all(|option| option.lost().any(|other| other == *fact)));
        let proviso = if self.occasion.is_partial { plan.loss_proviso() } else { "" };
        if !lost.is_empty() {
            page.line(6, Tone::Notice, format_args!("also lost{proviso}: {}", plan.count_of(lost.len())))?;
            // The count tells of the rest.
            let shown = if page.style.full { lost.len() } else { shown };
            return self.facts(page, 8, Tone::Notice, lost.into_iter().take(shown).map(|fact| ("~", fact)), shown);
        }
        let remark = if !plan.knows_all_losses() {
            "the other losses take long to find; d N waits for them".into()
        } else if options.iter().any(|option| option.lost().len() > 0) {
            "what else is lost depends on your next answers".into()
        } else if plan.losses.as_ref().is_some_and(|losses| losses.is_relative) {
            "no other option keeps more of what is implied".into()
        } else if plan.lost().len() > 0 {
            format!("nothing is lost beyond the {} of every outcome{proviso}", counted(plan.lost().len(), "fact"))
        } else {
            format!("no other fact is lost{proviso}")
        };
        page.line(6, Tone::Aside, remark)
    }

    fn settled_change(&self, page: &mut Page<'_>) -> fmt::Result {
        let shown = Fit::USUAL.changes;
        self.facts(page, 2, Tone::Removed, self.plan.removed().map(|fact| ("-", fact)), shown)?;
        self.facts(page, 2, Tone::Added, self.plan.added().map(|fact| ("+", fact)), shown)?;
        self.facts(page, 2, Tone::Notice, self.plan.still_entailed().map(|fact| ("! still entailed:", fact)), shown)?;
        self.facts(page, 2, Tone::Notice, self.plan.not_inserted().map(|fact| ("! not inserted:", fact)), shown)
    }

    fn facts<'a>(
        &self,
        page: &mut Page<'_>,
        indent: usize,
        tone: Tone,
        mut facts: impl Iterator<Item = (impl fmt::Display, Fact<'a>)>,
        shown: usize,
    ) -> fmt::Result {
        for (mark, fact) in facts.by_ref().take(if page.style.full { usize::MAX } else { shown }) {
            page.line(indent, tone, format_args!("{mark} {}", self.labelled(fact)))?;
        }
        match facts.count() {
            0 => Ok(()),
            more => page.line(indent, Tone::Aside, format_args!("... and {} more", grouped(more))),
        }
    }

    /// The fact, followed by its reading in labels if it has any that do not replace their names anyway.
    fn labelled(&self, fact: Fact<'_>) -> String {
        let triple = fact.triple();
        let ids = [triple.subject, triple.predicate, triple.object];
        let labels = ids.map(|id| self.labeller.label(id).filter(|label| !self.labeller.replaces(id, label)));
        if labels.iter().all(Option::is_none) {
            return fact.to_string();
        }
        let words = ids.into_iter().zip(labels).map(|(id, label)| {
            match label {
                // Quoting keeps a label on its line, and apart from the words around it.
                Some(label) => format!("{:?}", console::truncate_str(label, LABEL_WIDTH, "...")),
                None if id == crate::store::Id::TYPE => "a".into(),
                None => self.plan.term(id),
            }
        });
        format!("{fact}  ({})", words.collect::<Vec<_>>().join(" "))
    }
}

fn is_among(reason: Reason<'_>, others: &[Reason<'_>]) -> bool {
    others.iter().any(|other| other.assertions().eq(reason.assertions()))
}

fn unknown(what: &str, error: &Error) -> String {
    match error {
        Error::TimedOut => format!("{what} take long to find; d N waits for them"),
        _ => format!("{what} are not known: {error}"),
    }
}
