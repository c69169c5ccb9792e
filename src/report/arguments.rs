//! The settled choices of a plan as arguments of the command.

use crate::api::{Plan, PlanOptions};

/// Linux refuses a single argument of more than 128 KiB.
const MAX_ARGUMENT: usize = 60_000;

impl Plan {
    /// The arguments that settle the choices as they are settled now, such as `--choose 1-15=2,16=1`.
    pub(crate) fn choosing_arguments(&self) -> Vec<String> {
        let picks: Vec<_> = self.choices().filter_map(|choice| Some((choice.number(), choice.chosen()?))).collect();
        let mut arguments = Vec::<String>::new();
        if !picks.is_empty() && self.limit != PlanOptions::DEFAULT_LIMIT {
            arguments.extend(["--limit".into(), self.limit.to_string()]);
        }
        let mut lists = Vec::<String>::new();
        for run in picks.chunk_by(|one, next| *next == (one.0 + 1, one.1)) {
            let (first, option) = run[0];
            let (last, _) = run[run.len() - 1];
            let pick = if first == last { format!("{first}={option}") } else { format!("{first}-{last}={option}") };
            match lists.last_mut().filter(|list| list.len() < MAX_ARGUMENT) {
                Some(list) => list.extend([",", &pick]),
                None => lists.push(pick),
            }
        }
        arguments.extend(lists.into_iter().flat_map(|list| ["--choose".into(), list]));
        arguments
    }
}
