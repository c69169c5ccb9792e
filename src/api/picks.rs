//! Options taken by number, as `--choose` and the server's `choose` give them.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::plan::Plan;
use crate::error::{Error, Result};

/// One option for a range of choices, written `1=2` or `1-15=2`.
#[derive(Debug, Clone)]
pub(crate) struct Picks {
    choices: RangeInclusive<usize>,
    option: usize,
}

impl FromStr for Picks {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse().ok();
        let parsed = text.split_once('=').and_then(|(choices, option)| {
            let (first, last) = choices.split_once('-').unwrap_or((choices, choices));
            Some(Self { choices: number(first)?..=number(last)?, option: number(option)? })
        });
        parsed.filter(|it| !it.choices.is_empty()).ok_or("expected a choice and its option, such as 1=2 or 1-15=2")
    }
}

impl Picks {
    /// Fails if a choice is settled otherwise already. `source` is the flag or parameter to blame.
    pub(crate) fn settle(&self, plan: &mut Plan, source: &str) -> Result<()> {
        self.choices.clone().try_for_each(|choice| {
            if plan.choice(choice).and_then(|choice| choice.chosen()).is_some_and(|earlier| earlier != self.option) {
                return Err(Error::Usage(format!("{source} gives two options for choice {choice}")));
            }
            plan.choose(choice, self.option)
        })
    }
}
