//! Settles what a plan leaves open, as far as the flags say how.

use super::ask::{Occasion, ask, has_terminal};
use super::flags::{Planning, Settling};
use super::session::Session;
use crate::api::{Plan, PlanOptions, Status, Thoroughness, Ties};
use crate::error::Result;

/// Plans by `plan_with`, which may be called again with other options.
pub(super) fn settle(
    session: &Session,
    occasion: Occasion<'_>,
    flags: &Planning,
    options: &PlanOptions,
    plan_with: impl Fn(&PlanOptions) -> Result<Plan>,
) -> Result<Plan> {
    let mut plan = plan_with(options)?;
    if plan.status() == Status::Unproven {
        session.lift_time_limit();
        if flags.accept_best {
            plan.accept_best();
        }
    }
    if matches!(plan.status(), Status::Ready | Status::Tie) {
        for picks in &flags.choose {
            picks.settle(&mut plan, "--choose")?;
        }
        if flags.ties == Some(Settling::By(Ties::First)) {
            plan.choose_first();
        }
    }
    if plan.status() == Status::Tie && flags.ties.map_or(occasion.writes, |ties| ties == Settling::Ask) {
        if has_terminal() {
            plan = ask(session, occasion, plan, options, &plan_with)?;
        } else if flags.ties.is_some() {
            session.warn(&["--ties ask needs a terminal on standard input and standard error".into()]);
        }
    }
    // A batch shows the losses of its net change, and of a single request only where it stops or reports on each.
    if let Some(thoroughness) = wanted_losses(session, flags, occasion.writes && plan.status() == Status::Ready)
        && (!occasion.is_in_batch || plan.status() == Status::Tie || flags.losses)
    {
        occasion.add_losses(&mut plan, thoroughness, &session.control())?;
    }
    Ok(plan)
}

/// Losses are looked for if they are asked for, or if a person will read the plan.
pub(super) fn wanted_losses(session: &Session, flags: &Planning, will_be_written: bool) -> Option<Thoroughness> {
    if flags.losses {
        return Some(Thoroughness::All);
    }
    let is_unread = session.flags.json || (session.flags.quiet && will_be_written);
    (!is_unread).then_some(Thoroughness::Sample)
}
