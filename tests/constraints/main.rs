//! Updates under constraints, through the command.
#![cfg(test)]

mod paper;
mod rules;
mod schema;
#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::{Folder, Run, facts};

/// A folder with a knowledge base and a constraint file.
struct Case(Folder);

impl Case {
    fn new(turtle: &str, dlgp: &str) -> Self {
        let folder = Folder::with(turtle);
        folder.write("rules.dlgp", dlgp);
        Self(folder)
    }

    fn run(&self, command: &str, flags: &[&str]) -> Run {
        self.0.run(&[&[command, "kb.ttl", "--constraints", "rules.dlgp"], flags].concat())
    }

    fn update(&self, request: &str, flags: &[&str]) -> Run {
        self.run("update", &[&["--semantics", "constraints", "-e", request], flags].concat())
    }

    fn plan(&self, request: &str, flags: &[&str]) -> Value {
        self.update(request, &[&["--json"], flags].concat()).json()
    }

    #[track_caller]
    fn changes(&self, request: &str, remove: &[&str], add: &[&str]) {
        let plan = self.plan(request, &[]);
        assert_eq!(plan["status"], "ok", "{plan}");
        assert_eq!(facts(&plan["remove"]), remove);
        assert_eq!(facts(&plan["add"]), add);
    }

    /// Gives the message.
    #[track_caller]
    fn refuses(&self, request: &str, flags: &[&str], reason: &str) -> String {
        let plan = self.plan(request, flags);
        assert_eq!((plan["status"].as_str(), plan["reason"].as_str()), (Some("refused"), Some(reason)), "{plan}");
        plan["message"].as_str().unwrap().to_owned()
    }
}

#[track_caller]
fn mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
