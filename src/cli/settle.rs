//! Settles what a plan leaves open, as far as the flags say how.

use super::flags::Planning;
use super::session::Session;
use crate::api::{Plan, PlanOptions, Status, Ties};
use crate::error::Result;

/// Plans by `plan_with`, which may be called again with other options.
pub(super) fn settle(
    session: &Session,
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
        flags.choose.iter().try_for_each(|&(choice, option)| plan.choose(choice, option))?;
        if flags.ties == Some(Ties::First) {
            plan.choose_first();
        }
    }
    Ok(plan)
}
