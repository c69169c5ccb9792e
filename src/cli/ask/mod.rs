//! `--ties ask`: a person settles the choices of a plan, one choice or group at a time.

mod command;
mod cursor;
mod dialogue;
mod fit;
mod keys;
mod occasion;
mod reply;
mod screen;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use self::dialogue::Dialogue;
pub(super) use self::occasion::Occasion;
use super::session::Session;
use crate::api::{Plan, PlanOptions};
use crate::error::Result;

/// Answers are read from standard input, and the dialogue is shown on standard error.
pub(super) fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// The plan as the user settled it, or as it was if they quit.
pub(super) fn ask(
    session: &Session,
    occasion: Occasion<'_>,
    plan: Plan,
    options: &PlanOptions,
    plan_with: &dyn Fn(&PlanOptions) -> Result<Plan>,
) -> Result<Plan> {
    // The clock of --timeout runs only while a plan is made.
    let left = std::cell::Cell::new(stop_clock(session));
    let start_clock = || session.monitor.change_control(|control| control.with_timeout(left.get()));
    let plan_again = |options: &PlanOptions| {
        start_clock();
        let plan = plan_with(options);
        left.set(stop_clock(session));
        plan
    };
    let settled = Dialogue::new(session, occasion, plan.clone(), options.clone(), &plan_again).run();
    start_clock();
    Ok(settled?.unwrap_or(plan))
}

/// Gives the time that was left.
fn stop_clock(session: &Session) -> Duration {
    let deadline = session.control().interrupt().deadline();
    session.lift_time_limit();
    deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()))
}
