//! The command that repeats a dialogue without asking.

use std::ffi::OsString;

use crate::api::Plan;
use crate::choosing::shell_command;

/// The flags whose values the dialogue decides.
const REPLACED: [&str; 3] = ["--ties", "--choose", "--limit"];

/// The command line, with the answers in place of the questions.
pub(super) fn equivalent(given: &[OsString], plan: &Plan, protected: &[String]) -> String {
    let mut given = given.iter().map(|word| word.to_string_lossy().into_owned());
    let mut words = Vec::new();
    let mut operands = Vec::new();
    while let Some(word) = given.next() {
        match word.split_once('=') {
            _ if word == "--" => operands = [word].into_iter().chain(&mut given).collect(),
            None if REPLACED.contains(&word.as_str()) => _ = given.next(),
            Some((flag, _)) if REPLACED.contains(&flag) => {}
            _ => words.push(word),
        }
    }
    words.extend(protected.iter().flat_map(|pattern| ["--protect".into(), pattern.clone()]));
    shell_command(words.into_iter().chain(plan.choosing_arguments()).chain(operands))
}
