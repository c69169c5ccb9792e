//! The loop of screens and replies, and the way back.

use std::fmt;
use std::io::{self, Write};

use super::command::equivalent;
use super::cursor::{Cursor, Focus};
use super::fit::{Fit, is_in_view, rows_of};
use super::keys::{self, Typed};
use super::occasion::Occasion;
use super::reply::{HELP, Protected, Reply};
use super::screen::{Drawing, Material, Screen};
use crate::api::{Plan, PlanOptions, Status};
use crate::cli::session::Session;
use crate::error::{Error, Result};
use crate::report::{Page, Style, Tone, counted};

/// A plan with what it was made from.
struct Draft {
    plan: Plan,
    options: PlanOptions,
    /// The patterns that were protected at the prompt.
    protected: Vec<String>,
}

enum Undo {
    Reopen(Vec<usize>),
    Restore(Box<Draft>),
}

/// What a reply comes to.
enum Reaction {
    Move(Vec<(usize, usize)>, Cursor),
    Replan {
        protect: Vec<String>,
        limit: usize,
    },
    Back,
    /// Something was said, and the screen still stands.
    Stay,
    Accept,
    Quit,
}

pub(super) struct Dialogue<'a> {
    session: &'a Session,
    occasion: Occasion<'a>,
    plan_with: &'a dyn Fn(&PlanOptions) -> Result<Plan>,
    draft: Draft,
    cursor: Cursor,
    history: Vec<(Cursor, Undo)>,
}

impl<'a> Dialogue<'a> {
    pub(super) fn new(
        session: &'a Session,
        occasion: Occasion<'a>,
        plan: Plan,
        options: PlanOptions,
        plan_with: &'a dyn Fn(&PlanOptions) -> Result<Plan>,
    ) -> Self {
        let cursor = Cursor::new(&plan);
        let draft = Draft { plan, options, protected: Vec::new() };
        Self { session, occasion, plan_with, draft, cursor, history: Vec::new() }
    }

    /// The settled plan, or nothing if the user quits.
    pub(super) fn run(mut self) -> Result<Option<Plan>> {
        self.session.warn(self.draft.plan.warnings());
        self.show(|screen, page| screen.overview(page));
        let mut is_new = true;
        loop {
            let focus = self.cursor.focus(&self.draft.plan);
            let line = self.ask(focus.as_ref(), is_new)?;
            let step = match line.as_deref().map_or(Some(Reply::Quit), Reply::parse) {
                Some(reply) => self.interpret(reply, focus),
                None => self.say("That is no answer here; ? lists them."),
            };
            is_new = match step {
                Reaction::Move(picks, cursor) => self.advance(&picks, cursor).map(|()| true)?,
                Reaction::Replan { protect, limit } => self.replan(protect, limit)?,
                Reaction::Back => self.go_back()?,
                Reaction::Stay => false,
                Reaction::Accept => return Ok(Some(self.draft.plan)),
                Reaction::Quit => {
                    self.say("Nothing is changed.\n");
                    return Ok(None);
                }
            };
        }
    }

    /// Shows the place if it is new, and reads an answer. Nothing at the end of the input.
    fn ask(&self, focus: Option<&Focus<'_>>, is_new: bool) -> Result<Option<String>> {
        let Draft { plan, protected, .. } = &self.draft;
        let mut material = None;
        let mut marked = None;
        let mut drawn_rows = 0;
        match focus {
            Some(focus) if is_new => drawn_rows = self.draw(focus, &mut material, None, 0),
            None if is_new => {
                self.show(|screen, page| {
                    screen.summary(
                        page,
                        (!self.occasion.is_in_batch).then(|| equivalent(&self.session.words, plan, protected)),
                    )
                });
            }
            _ => {}
        }
        let prompt = format!("{} > ", self.prompt(focus));
        loop {
            let typed = self.session.monitor.without_progress(|| keys::read(&prompt));
            self.session.control().check()?;
            let is_down = match typed {
                Typed::Line(line) if line.trim().is_empty() => {
                    return Ok(Some(marked.map_or(line, |it: usize| it.to_string())));
                }
                Typed::Line(line) => return Ok(Some(line)),
                Typed::End => return Ok(None),
                Typed::Interrupt => return Err(Error::Cancelled),
                Typed::Up => false,
                Typed::Down => true,
            };
            if let Some(focus) = focus.filter(|focus| focus.question.is_none()) {
                marked = next_to(&focus.remaining, marked, is_down);
                drawn_rows = self.draw(focus, &mut material, marked, drawn_rows);
            }
        }
    }

    /// Draws a choice over the rows of its last drawing, as richly as fits. Gives the rows that it takes.
    fn draw(&self, focus: &Focus<'_>, material: &mut Option<Material>, marked: Option<usize>, over: usize) -> usize {
        let is_unbounded = self.session.flags.full || (self.cursor.is_listing && marked.is_none());
        let mut text = String::new();
        for fit in Fit::TRIED {
            text = self.render(|screen, page| {
                let material = material.get_or_insert_with(|| screen.material());
                screen.choice(page, &self.cursor, focus, Drawing { material, fit, marked })
            });
            if is_unbounded || is_in_view(&text) {
                break;
            }
        }
        if over > 0 {
            _ = self.session.monitor.without_progress(|| console::Term::stderr().clear_last_lines(over));
        }
        self.print(&text);
        rows_of(&text)
    }

    fn prompt(&self, focus: Option<&Focus<'_>>) -> String {
        let Some(focus) = focus else {
            let verb = if self.occasion.writes { "Carry it out" } else { "Take this plan" };
            return format!("{verb}? [y]es [b]ack [q]uit");
        };
        let offers = [
            (focus.question.is_some(), "Keep it? [y]es [n]o [l]ist"),
            (focus.question.is_none(), if focus.is_for_all { "Option for all?" } else { "Option?" }),
            (focus.is_for_all, "[e]ach"),
            (self.cursor.member.is_some(), "[a]ll N"),
            (!focus.choice.is_complete(), "[m]ore"),
            (true, "[p]rotect [b]ack [q]uit [?]"),
        ];
        offers.iter().filter(|offer| offer.0).map(|offer| offer.1).collect::<Vec<_>>().join(" ")
    }

    fn interpret(&self, reply: Reply<'_>, focus: Option<Focus<'_>>) -> Reaction {
        let cursor = &self.cursor;
        let limit = self.draft.options.limit;
        let stay_with = |cursor| Reaction::Move(Vec::new(), cursor);
        match (reply, focus) {
            (Reply::Quit, _) | (Reply::No, None) => Reaction::Quit,
            (Reply::Back, _) => Reaction::Back,
            (Reply::Help, _) => self.say(HELP),
            (Reply::Protect(Protected::Pattern(text)), _) => Reaction::Replan { protect: vec![text.into()], limit },
            (Reply::Yes, None) => Reaction::Accept,
            (_, None) => self.say("Every choice is settled: answer y, b or q."),
            (Reply::Take(option) | Reply::TakeInRest(option) | Reply::Detail(option), Some(focus))
                if !focus.remaining.contains(&option) =>
            {
                self.say(format_args!("There is no option {option} here."))
            }
            (Reply::Take(option) | Reply::TakeInRest(option), Some(focus)) => {
                let (picks, next) = cursor.take(focus.group, option, reply != Reply::Take(option));
                Reaction::Move(picks, next)
            }
            (Reply::Detail(option), Some(focus)) => {
                self.show(|screen, page| screen.detail(page, &focus, option));
                Reaction::Stay
            }
            (Reply::Each, Some(focus)) if focus.is_for_all => stay_with(Cursor { member: Some(0), ..cursor.clone() }),
            (Reply::Each, _) => self.say("This is a single choice."),
            (Reply::List, _) => stay_with(Cursor { is_listing: true, ..cursor.clone() }),
            (Reply::Yes | Reply::No, Some(Focus { question: Some(question), .. })) => {
                let mut next = cursor.clone();
                let is_kept = reply == Reply::Yes;
                if is_kept && !question.is_new {
                    next.kept.push(question.fact.pattern());
                }
                next.narrowed = Some(if is_kept { question.if_kept } else { question.if_lost });
                stay_with(next)
            }
            (Reply::Yes | Reply::No, _) => self.say("Answer with the number of an option."),
            (Reply::More, Some(focus)) if focus.choice.is_complete() => self.say("Every option is listed."),
            (Reply::More, _) => Reaction::Replan { protect: Vec::new(), limit: limit.saturating_mul(10) },
            (Reply::Protect(Protected::Kept), _) if cursor.kept.is_empty() => {
                self.say("Say what to protect: a mark, as in `p 1.1`, or a pattern, as in `p ?x a :Course`.")
            }
            (Reply::Protect(Protected::Kept), _) => Reaction::Replan { protect: cursor.kept.clone(), limit },
            (Reply::Protect(Protected::Marked(option, number)), Some(focus)) => {
                let marked =
                    || focus.choice.options().nth(option.checked_sub(1)?)?.removed().nth(number.checked_sub(1)?);
                match marked() {
                    Some(fact) => Reaction::Replan { protect: vec![fact.pattern()], limit },
                    None => self.say(format_args!("No assertion is marked {option}.{number}.")),
                }
            }
            (Reply::First, Some(focus)) => {
                let open = self.draft.plan.choices().filter(|choice| choice.chosen().is_none());
                let mut picks: Vec<_> = open.map(|choice| (choice.number(), 1)).collect();
                // The answers that narrowed the choice in hand still count.
                if let (Some(_), Some(&first)) = (&cursor.narrowed, focus.remaining.first()) {
                    picks.extend(cursor.take(focus.group, first, false).0);
                }
                Reaction::Move(picks, cursor.at_end())
            }
        }
    }

    fn advance(&mut self, picks: &[(usize, usize)], next: Cursor) -> Result<()> {
        for &(choice, option) in picks {
            self.draft.plan.choose(choice, option)?;
        }
        let undo = Undo::Reopen(picks.iter().map(|&(choice, _)| choice).collect());
        self.history.push((std::mem::replace(&mut self.cursor, next), undo));
        Ok(())
    }

    /// Tells whether there is a new plan. A failure leaves the old one, and the answers, as they are.
    fn replan(&mut self, protect: Vec<String>, limit: usize) -> Result<bool> {
        let options = protect.iter().fold(self.draft.options.clone().limit(limit), PlanOptions::protect);
        let planned = match (self.plan_with)(&options) {
            Err(error @ (Error::Cancelled | Error::TimedOut)) => return Err(error),
            Err(error) => Err(error.to_string()),
            Ok(plan) if plan.status() == Status::Unproven => return Err(Error::TimedOut),
            Ok(plan) => {
                plan.refusal().map(|(_, why)| format!("The request would be refused: {why}")).map_or(Ok(plan), Err)
            }
        };
        let mut plan = match planned {
            Ok(plan) => plan,
            Err(obstacle) => {
                self.say(format_args!("{obstacle}\nThe plan stays as it was."));
                return Ok(false);
            }
        };
        let is_new = |warning: &&String| !self.draft.plan.warnings().contains(warning);
        self.session.warn(&plan.warnings().iter().filter(is_new).cloned().collect::<Vec<_>>());
        plan.choose_as_in(&self.draft.plan);
        let cursor = std::mem::replace(&mut self.cursor, Cursor::new(&plan));
        let protected = [&self.draft.protected[..], &protect].concat();
        let earlier = std::mem::replace(&mut self.draft, Draft { plan, options, protected });
        self.history.push((cursor, Undo::Restore(earlier.into())));
        let settled = self.draft.plan.choices().filter(|choice| choice.chosen().is_some()).count();
        let kept = if settled == 0 { String::new() } else { format!(", keeping {}", counted(settled, "answer")) };
        self.say(format_args!("\nPlanned again{kept}."));
        self.show(|screen, page| screen.overview(page));
        Ok(true)
    }

    fn go_back(&mut self) -> Result<bool> {
        let Some((cursor, undo)) = self.history.pop() else {
            self.say("This is the first step.");
            return Ok(false);
        };
        self.cursor = cursor;
        match undo {
            Undo::Reopen(choices) => {
                for choice in choices {
                    self.draft.plan.reopen(choice)?;
                }
            }
            Undo::Restore(draft) => self.draft = *draft,
        }
        Ok(true)
    }

    fn say(&self, text: impl fmt::Display) -> Reaction {
        self.show(|_, page| page.line(0, Tone::Plain, text));
        Reaction::Stay
    }

    fn show(&self, fill: impl FnOnce(&Screen<'_>, &mut Page<'_>) -> fmt::Result) {
        self.print(&self.render(fill));
    }

    fn render(&self, fill: impl FnOnce(&Screen<'_>, &mut Page<'_>) -> fmt::Result) -> String {
        let plan = &self.draft.plan;
        let labeller = &self.session.flags.labels.labeller(self.occasion.base.inner.namebook()).for_plan(plan);
        let screen = Screen { occasion: self.occasion, plan, labeller, control: self.session.control() };
        let style = Style { colour: Session::allows_colour(), full: self.session.flags.full };
        Page::render(style, |page| page.with_legend(labeller, |page| fill(&screen, page)))
    }

    fn print(&self, text: &str) {
        // A terminal that has gone shows as the end of the input.
        _ = self.session.monitor.without_progress(|| io::stderr().write_all(text.as_bytes()));
    }
}

/// The option after or before the marked one, in a ring.
fn next_to(options: &[usize], marked: Option<usize>, is_down: bool) -> Option<usize> {
    let at = match options.iter().position(|&option| Some(option) == marked) {
        Some(at) if is_down => at + 1,
        Some(at) => at + options.len() - 1,
        None if is_down => 0,
        None => options.len().checked_sub(1)?,
    };
    options.get(at % options.len().max(1)).copied()
}
