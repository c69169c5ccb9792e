//! Runs the command on files in a scratch folder.
#![cfg(test)]
#![allow(dead_code, reason = "each test binary uses a part of it")]

use std::path::{Path, PathBuf};
use std::process::Command;

/// The prefixes that [`Folder::turtle`] declares.
pub const PREFIXES: &str = "@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
";

/// A path in the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path among the public test files, which are kept beside the project.
pub fn shared(path: &str) -> PathBuf {
    project("../shared").join(path)
}

/// How many seeds a property test tries: its own number, unless `OWLREV_SEEDS` asks for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("OWLREV_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

/// Writes an N-Triples line or fact with the prefixes of [`PREFIXES`], and `a`.
pub fn short(text: &str) -> String {
    let mut text = text.replace("<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "a");
    for line in PREFIXES.lines() {
        let [_, name, namespace, _] = line.split(' ').collect::<Vec<_>>()[..] else { continue };
        let start = namespace.trim_end_matches('>');
        while let Some(at) = text.find(start) {
            let end = at + text[at..].find('>').unwrap();
            text.replace_range(at..=end, &format!("{name}{}", &text[at + start.len()..end]));
        }
    }
    text
}

/// A JSON list of facts, shortened and sorted.
pub fn facts(list: &serde_json::Value) -> Vec<String> {
    let mut facts: Vec<_> = list.as_array().unwrap().iter().map(|fact| short(fact.as_str().unwrap())).collect();
    facts.sort();
    facts
}

/// A folder that is removed with all that is in it.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// An empty folder.
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with a `kb.ttl` of these statements.
    pub fn with(statements: &str) -> Self {
        let folder = Self::new();
        folder.turtle("kb.ttl", statements);
        folder
    }

    /// The path of a file in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Writes a Turtle file that starts with [`PREFIXES`].
    pub fn turtle(&self, name: &str, statements: &str) {
        self.write(name, format!("{PREFIXES}{statements}\n"));
    }

    /// The text of a file.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones included, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command, set to run in the folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_owlrev"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// Runs the command to its end.
    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    /// Runs the command with this on its standard input.
    pub fn run_with_input(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let output = assert_cmd::Command::from_std(self.command(arguments)).write_stdin(input).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { code: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    /// Runs `update kb.ttl -e TEXT` with more flags.
    pub fn update(&self, text: &str, flags: &[&str]) -> Run {
        self.run(&[&["update", "kb.ttl", "-e", text], flags].concat())
    }
}

/// How the command ended.
#[derive(Debug)]
pub struct Run {
    /// The exit code, or -1 after a signal.
    pub code: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Run {
    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\nstdout: {}\nstderr: {}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output or standard error holds this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let is_there = self.stdout.contains(text) || self.stderr.contains(text);
        assert!(is_there, "no {text:?} in\nstdout: {}\nstderr: {}", self.stdout, self.stderr);
        self
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }
}
