//! Drives `--ties ask` through a pseudo-terminal.
#![cfg(test)]
#![cfg(all(unix, feature = "cli"))]

#[path = "../support/mod.rs"]
mod support;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use support::Folder;

const SCHEMA: &str = "[ a owl:Class ; owl:intersectionOf ( :Student :Employee ) ] rdfs:subClassOf :Trainee .
:Student rdfs:subClassOf :Learner .";
const DELETE: &str = "DELETE WHERE { ?x a :Trainee }";

struct Terminal {
    session: PtySession,
    /// What was shown up to the prompt that is waiting.
    screen: String,
}

impl Terminal {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command(arguments);
        command.env("NO_COLOR", "1");
        let mut terminal = Self { session: spawn_command(command, Some(120_000)).unwrap(), screen: String::new() };
        terminal.wait();
        terminal
    }

    fn update(folder: &Folder, text: &str, flags: &[&str]) -> Self {
        Self::start(folder, &[&["update", "kb.ttl", "-e", text, "-o", "out.nt"], flags].concat())
    }

    fn wait(&mut self) {
        let (before, prompt) = self.session.exp_regex(r"\[q\]uit( \[\?\])? > ").unwrap();
        self.screen = (before + &prompt).replace("\r\n", "\n");
    }

    fn answer(&mut self, line: &str) -> &mut Self {
        self.session.send_line(line).unwrap();
        self.wait();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen.contains(text), "no {text:?} in\n{}", self.screen);
        self
    }

    fn end(&mut self, line: &str) -> i32 {
        self.session.send_line(line).unwrap();
        self.exit_code()
    }

    fn exit_code(&mut self) -> i32 {
        self.screen = self.session.exp_eof().unwrap();
        let WaitStatus::Exited(_, code) = self.session.process().wait().unwrap() else { panic!("{}", self.screen) };
        code
    }

    /// Confirms, and checks that a shell gets the same file from the command that was shown.
    fn confirm_and_repeat(&mut self, folder: &Folder) -> String {
        let (_, rest) = self.screen.split_once("The same without questions:\n").unwrap();
        let command = rest.rsplit_once("\nCarry it out?").unwrap().0.to_owned();
        assert_eq!(self.end("y"), 0, "{}", self.screen);
        let asked = folder.read("out.nt");
        std::fs::remove_file(folder.path("out.nt")).unwrap();
        let run = std::process::Command::new("sh").args(["-c", &command]).current_dir(folder.path("")).output();
        assert!(run.unwrap().status.success(), "{command}");
        assert_eq!(folder.read("out.nt"), asked);
        support::short(&asked)
    }
}

fn trainees(count: usize) -> Folder {
    let people: String = (0..count).map(|number| format!(":p{number} a :Student, :Employee .\n")).collect();
    Folder::with(&format!("{SCHEMA}\n{people}"))
}

/// One choice: any one of the classes `:C0`, `:C1`, ... can go.
fn conjunction(size: usize) -> Folder {
    let classes: Vec<_> = (0..size).map(|number| format!(":C{number}")).collect();
    let list = classes.join(" ");
    let types = classes.join(", ");
    Folder::with(&format!("[ a owl:Class ; owl:intersectionOf ( {list} ) ] rdfs:subClassOf :Trainee . :x a {types} ."))
}

#[test]
fn shows_labels_reasons_and_losses() {
    let folder = Folder::with(&format!("{SCHEMA} :ann a :Student, :Employee ; rdfs:label 'Ann\\u001B[2J\\nB' ."));
    let mut terminal = Terminal::update(&folder, DELETE, &[]);
    terminal.shows(r#"- [2.1] :ann a :Student  ("Ann\u{1b}[2J\nB" a :Student)"#).shows("because :ann a :Trainee");
    terminal.shows("SubClassOf").shows("also lost: 1 fact\n        ~ :ann a :Learner").shows("no other fact is lost");
    assert!(!terminal.screen.contains("\x1b[2J"));
    let written = terminal.answer("2").shows("--choose 1=2").confirm_and_repeat(&folder);
    assert!(written.contains(":ann a :Employee") && !written.contains(":ann a :Student"));
}

#[test]
fn one_answer_settles_thousands_of_choices() {
    let folder = trainees(2000);
    let mut terminal = Terminal::update(&folder, &format!("# it's quoted\n{DELETE}"), &["--ties=ask"]);
    terminal.shows("2,000 choices of one shape").shows("Option 1: in each, remove ? a :Employee");
    let written = terminal.answer("1").shows("--choose 1-2000=1").confirm_and_repeat(&folder);
    assert_eq!((written.matches(" a :Student").count(), written.matches(" a :Employee").count()), (2000, 0));
}

#[test]
fn aligns_options_that_are_numbered_differently() {
    let folder = Folder::with(
        "[ a owl:Restriction ; owl:onProperty :heads ; owl:someValuesFrom :Unit ] rdfs:subClassOf :Chair .
         :a :heads :z . :z a :Unit . :y :heads :b . :b a :Unit .",
    );
    let mut terminal = Terminal::update(&folder, "DELETE WHERE { ?x a :Chair }", &[]);
    terminal.shows("Option 1: in each, remove ? :heads ?").answer("1").shows("--choose 1=1,2=2");
    let written = terminal.confirm_and_repeat(&folder);
    assert!(!written.contains(":a :heads") && !written.contains(":y :heads"));
}

#[test]
fn goes_through_a_group_and_back() {
    let folder = trainees(4);
    let mut terminal = Terminal::update(&folder, DELETE, &[]);
    terminal.answer("b").shows("first step").answer("7").shows("no option 7").answer("").shows("no answer");
    terminal.answer("e").shows("1 of 4 in its group").answer("1").answer("1").answer("b").shows("2 of 4");
    terminal.answer("2").answer("a 1").shows("--choose 1=1,2=2,3-4=1").answer("b").answer("a 2");
    terminal.shows("--choose 1=1,2-4=2").confirm_and_repeat(&folder);
}

#[test]
fn protecting_plans_again_and_keeps_the_answers() {
    let folder = trainees(3);
    let mut terminal = Terminal::update(&folder, DELETE, &[]);
    terminal.answer("e").answer("2").answer("p 1.1").shows("keeping 1 answer").shows("- :p1 a :Student");
    terminal.answer("p ?x a ?y").shows("would be refused").answer("p (").shows("stays as it was");
    let written = terminal.answer("1").shows("--protect").confirm_and_repeat(&folder);
    for kept in [":p0 a :Employee", ":p1 a :Employee", ":p2 a :Student"] {
        assert!(written.contains(kept), "{kept}");
    }
}

#[test]
fn questions_halve_the_options() {
    let folder = Folder::with(
        "[ a owl:Class ; owl:intersectionOf ( :A :B :C ) ] rdfs:subClassOf :Trainee .
         [ a owl:Class ; owl:intersectionOf ( :D :E ) ] rdfs:subClassOf :A .
         [ a owl:Class ; owl:intersectionOf ( :F :G :H :I ) ] rdfs:subClassOf :A .
         :x a :B, :C, :D, :E, :F, :G, :H, :I .",
    );
    let mut terminal = Terminal::update(&folder, DELETE, &["--semantics", "all"]);
    terminal.shows("Keep this assertion?\n    :x a :D").shows("Yes leaves 6 options, and no leaves 4");
    terminal.answer("n").shows("fit your answers: 4 of 10").answer("1").shows("no option 1");
    let written = terminal.answer("f").confirm_and_repeat(&folder);
    assert!(!written.contains(":x a :D") && written.contains(":x a :E"));
}

#[test]
fn says_when_options_are_not_listed() {
    let folder = conjunction(12);
    let mut terminal = Terminal::update(&folder, DELETE, &["--limit", "7"]);
    terminal.shows("more options than the 7 considered").answer("y").answer("p").shows("Planned again");
    terminal.answer("m").shows("its 11 options").answer("l").shows("Option 11");
    terminal.answer("11").shows("--limit 70 --choose 1=11").confirm_and_repeat(&folder);
}

#[test]
fn quitting_changes_nothing() {
    let folder = trainees(2);
    assert_eq!(Terminal::update(&folder, DELETE, &[]).answer("1").end("q"), 3);
    for (key, code) in [('d', 3), ('c', 130)] {
        let mut terminal = Terminal::update(&folder, DELETE, &[]);
        terminal.session.send_control(key).unwrap();
        assert_eq!(terminal.exit_code(), code);
    }
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn the_clock_stops_at_the_prompt() {
    let folder = trainees(1);
    let mut terminal = Terminal::update(&folder, DELETE, &["--timeout", "5"]);
    std::thread::sleep(std::time::Duration::from_secs(6));
    assert_eq!(terminal.answer("p 1.1").end("y"), 0);
}

#[test]
fn asks_about_a_repair() {
    let folder = Folder::with(":Cat owl:disjointWith :Dog . :rex a :Cat, :Dog .");
    let mut terminal = Terminal::start(&folder, &["repair", "kb.ttl", "-o", "out.nt"]);
    let written = terminal.shows("these conflict").shows("DisjointWith").answer("1").confirm_and_repeat(&folder);
    assert!(written.contains(":rex a :Dog") && !written.contains(":rex a :Cat"));
}

#[test]
fn never_asks_without_a_terminal() {
    let folder = trainees(1);
    folder.update(DELETE, &["--ties", "ask", "-o", "out.nt"]).exits(3).says("needs a terminal");
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn a_choice_fits_the_terminal_and_the_arrows_take_an_option() {
    let folder = conjunction(4);
    let implied: String =
        (0..4).flat_map(|class| (0..4).map(move |it| format!(":C{class} rdfs:subClassOf :D{class}{it} ."))).collect();
    folder.write("kb.ttl", folder.read("kb.ttl") + &implied);
    let mut terminal = Terminal::update(&folder, DELETE, &[]);
    let choice = terminal.screen.split_once("Step 1").unwrap().1;
    assert!(choice.lines().map(|line| line.len().div_ceil(80).max(1)).sum::<usize>() <= 24, "{choice}");
    assert_eq!((choice.matches("follows from").count(), choice.matches("  Option ").count()), (1, 4), "{choice}");
    terminal.answer("").shows("That is no answer");
    for _ in 0..2 {
        terminal.session.send("\x1b[B").unwrap();
        terminal.session.flush().unwrap();
        terminal.wait();
    }
    terminal.shows("> Option 2").shows("~ :x a :D10").answer("").shows("--choose 1=2");
}
