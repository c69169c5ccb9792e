//! Settles what a plan leaves open, as far as the flags say how.

use super::flags::Planning;
use super::session::Session;
use crate::api::{Plan, PlanOptions, Status, Ties};
use crate::error::{Error, Result};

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
        for (choices, option) in &flags.choose {
            choices.clone().try_for_each(|choice| choose_once(&mut plan, choice, *option))?;
        }
        if flags.ties == Some(Ties::First) {
            plan.choose_first();
        }
    }
    Ok(plan)
}

fn choose_once(plan: &mut Plan, choice: usize, option: usize) -> Result<()> {
    if plan.choice(choice).and_then(|choice| choice.chosen()).is_some_and(|earlier| earlier != option) {
        return Err(Error::Usage(format!("--choose gives two options for choice {choice}")));
    }
    plan.choose(choice, option)
}
