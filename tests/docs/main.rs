//! Runs the commands that the manual shows, and compares their output.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines up to the next one are its standard
//! output and standard error together. A line `...` stands for any number of lines. The commands of one page run in
//! order, in a scratch copy of `ontologies/`.
#![cfg(test)]
#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use support::{Folder, project};

struct Example<'a> {
    line: usize,
    command: String,
    output: Vec<&'a str>,
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let mut examples = Vec::<Example<'_>>::new();
    let mut in_block = false;
    for (at, line) in page.lines().enumerate() {
        match (line.strip_prefix("$ "), examples.last_mut()) {
            _ if line.starts_with("```") => in_block = line == "```console",
            _ if !in_block => {}
            (Some(command), _) => examples.push(Example { line: at + 1, command: command.into(), output: Vec::new() }),
            (None, Some(last)) if last.command.ends_with('\\') => last.command += &format!("\n{line}"),
            (None, Some(last)) => last.output.push(line),
            (None, None) => panic!("line {}: output without a command", at + 1),
        }
    }
    examples
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

/// Gives the number of examples, and a message for each that fails.
fn check(page: &Path) -> (usize, Vec<String>) {
    let folder = Folder::new();
    let text = std::fs::read_to_string(page).unwrap();
    copy(&project("ontologies"), &folder.path("ontologies"));
    let examples = examples(&text);
    let mut failures = Vec::new();
    let mut code = 0;
    for Example { line, command, output } in &examples {
        let script = format!("exec 2>&1; owlrev() {{ \"$OWLREV\" \"$@\"; }}; (exit {code}); {command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).env("OWLREV", env!("CARGO_BIN_EXE_owlrev")).current_dir(folder.path(""));
        let result = shell.stdin(Stdio::null()).output().unwrap();
        code = result.status.code().unwrap();
        let printed = String::from_utf8(result.stdout).unwrap();
        let end = output.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
        if !fits(&output[..end], &printed.trim_end().lines().collect::<Vec<_>>()) {
            failures.push(format!("{}:{line}: $ {command}\nprints\n{printed}", page.display()));
        }
    }
    (examples.len(), failures)
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([project("README.md")]);
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let (counts, failures): (Vec<_>, Vec<_>) = pages.map(|page| check(&page)).unzip();
    assert!(counts.iter().sum::<usize>() > 0);
    assert!(failures.concat().is_empty(), "\n{}", failures.concat().join("\n"));
}
