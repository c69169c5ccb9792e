//! Options taken by number, as `--choose` and the server's `choose` give them.

use std::ops::RangeInclusive;
use std::str::FromStr;

use rustc_hash::FxHashSet;

use crate::api::{Choice, Plan};
use crate::error::{Error, Result};
use crate::plan::Change;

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
        for choice in self.choices.clone() {
            if plan.choice(choice).and_then(|choice| choice.chosen()).is_some_and(|earlier| earlier != self.option) {
                return Err(Error::Usage(format!("{source} gives two options for choice {choice}")));
            }
            plan.choose(choice, self.option)?;
        }
        Ok(())
    }
}

impl Plan {
    /// The choice with this number, from 1.
    pub(crate) fn choice(&self, number: usize) -> Option<Choice<'_>> {
        self.choices().nth(number.checked_sub(1)?)
    }

    /// Takes again the options that were taken in an earlier plan for the same request, where they are still offered.
    pub(crate) fn choose_as_in(&mut self, earlier: &Self) {
        let taken = earlier.choices().filter_map(|choice| {
            let options = &choice.inner.options;
            Some((&options.get(choice.pick?)?.change, options))
        });
        // An option that changes nothing is known only by the others of its choice.
        let (idle, taken): (Vec<_>, Vec<_>) = taken.partition(|(change, _)| change.triples().next().is_none());
        let taken: FxHashSet<_> = taken.into_iter().map(|(change, _)| change).collect();
        let declined: FxHashSet<_> = idle.into_iter().flat_map(|(_, all)| all).map(|option| &option.change).collect();
        let same = self.open_choices().filter_map(|choice| {
            let mut changes = choice.inner.options.iter().map(|option| &option.change);
            let is_declined = changes.clone().all(|change| declined.contains(change));
            let fits = |it: &Change| taken.contains(it) || (is_declined && it.triples().next().is_none());
            Some((choice.number(), changes.position(fits)? + 1))
        });
        // The numbers are the plan's own, so choosing cannot fail.
        for (choice, option) in same.collect::<Vec<_>>() {
            _ = self.choose(choice, option);
        }
    }
}
