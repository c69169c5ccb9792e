//! Bad input gets a message that names its cause and place.

use crate::folder;

const PLAIN: [&str; 2] = ["--semantics", "plain"];

#[test]
fn syntax_errors_name_the_place_and_the_cause() {
    let folder = folder("");
    for (text, message) in [
        ("DELETE WHERE { :a a }", "-e:1:21: unexpected `}`; expected a term"),
        ("DELET DATA { }", "-e:1:1: unexpected `DELET`"),
        ("INSERT DATA { :é :p 1 } ;\nINSERT DATA { :é ex:p 1 }", "-e:2:18: the prefix `ex:` is not declared"),
        ("INSERT DATA { :a :p \"open }", "-e:1:21: this string is not closed"),
        ("INSERT DATA { :a :p :b", "-e:1:23: the text ends too soon"),
        ("INSERT DATA { ?x :p :b }", "INSERT DATA takes no variables"),
        ("DELETE { ?s ?p ?o } { ?s ?p ?o }", "-e:1:21: unexpected `{`; expected WHERE"),
        ("DELETE { :a a :B }", "expected WHERE, or else DATA"),
        ("INSERT DATA { } INSERT DATA { }", "-e:1:17: unexpected `INSERT`; expected `;`"),
        ("@prefix ex: <a:> .", "-e:1:1: `@prefix` is Turtle"),
        ("PREFIX ex: <a:> SELECT * { }", "-e:1:17: SELECT starts a query"),
        ("CLEAR ALL ; ; CLEAR ALL", "-e:1:13: unexpected `;`"),
        ("DELETE { ?s ?p ?o } WHERE { SERVICE SILENT :s { ?s ?p ?o } }", "-e:1:29: SERVICE is not supported"),
    ] {
        folder.update(text, &PLAIN).exits(2).says(message);
    }
}

#[test]
fn errors_are_json_when_json_is_asked_for() {
    let folder = folder("");
    let error = folder.update("\n  nonsense", &["--json"]).exits(2).json();
    assert_eq!((&error["status"], &error["reason"]), (&"error".into(), &"syntax".into()));
    assert_eq!(error["location"], serde_json::json!({"source": "-e", "line": 2, "column": 3}));
    assert_eq!(folder.run(&["check", "missing.ttl", "--json"]).exits(2).json()["reason"], "io");
    assert_eq!(folder.run(&["check", "--json", "--nonsense"]).exits(2).json()["reason"], "usage");
}

#[test]
fn deep_and_long_patterns_work_up_to_a_limit_and_are_then_refused() {
    let folder = folder(":a a :Student .");
    let ask = |pattern: String| {
        folder.write("q.rq", format!("ASK {{ {pattern} }}"));
        folder.run(&["query", "kb.ttl", "-q", "q.rq", "--entailment", "none", "--timeout", "60"])
    };
    let nested = |open: &str, middle: &str, close: &str, depth| open.repeat(depth) + middle + &close.repeat(depth);
    ask(nested("{ ", "?s ?p ?o", " }", 60)).exits(0).says("true");
    ask(format!("FILTER{}", nested("(", "true", ")", 60))).exits(0).says("true");
    ask(format!("FILTER(0{} > 0)", " + 1".repeat(1000))).exits(0).says("true");
    ask(format!("?s :p{} ?o", "|:p".repeat(3000))).exits(0).says("false");
    ask(format!("FILTER({})", nested("SUBSTR(", "'a'", ", 1)", 40))).exits(2).says("BIND");
    ask(nested("{ ", "", " }", 100_000)).exits(2).says("nested more than");
    ask(format!("FILTER(0{} > 0)", " + 1".repeat(100_000))).exits(2).says("parts");
}

#[test]
fn options_that_make_no_sense_are_usage_errors() {
    let folder = folder("");
    for (flags, message) in [
        ("--delete meet", "--ties meet"),
        ("--insert fainthearted", "--ties meet"),
        ("--semantics all --delete meet,maxichoice", "last"),
        ("--semantics all --insert brave,fainthearted", "alone"),
        ("--delete brave", "--insert"),
        ("--semantics brave --delete-weight 2", "query-driven"),
        ("--delete-weight=-1", "weight"),
        ("--semantics mat2 --delete any", "OWL semantics"),
        ("--semantics nonsense", "use one of"),
        ("--trust other.ttl=1", "not one of the loaded files"),
        ("--insert-priority soon", "a number, a date"),
        ("--protect ?x", "a subject, a predicate and an object"),
        ("--limit 0", "at least 1"),
        ("--choose 1=1", "no tie"),
        ("--patch kb.ttl", "named twice"),
        ("-o a.ttl --undo ./a.ttl", "named twice"),
        ("-o - --patch -", "standard output"),
        ("--explicit-out e.ttl", "mat1b"),
    ] {
        folder.update("INSERT DATA { :a a :Student }", &flags.split(' ').collect::<Vec<_>>()).exits(2).says(message);
    }
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = folder(":a rdfs:label \"\\u001B[2J\\u009B\\u202E\" .");
    let runs = [
        folder.update("DELETE WHERE { :a rdfs:label ?x }", &PLAIN),
        folder.run(&["query", "kb.ttl", "-e", "SELECT * { :a ?p ?x }", "--entailment", "none"]),
        folder.run(&["check", "\x1b[2J.ttl"]),
    ];
    for run in runs {
        let run = run.says("\\u001B[2J");
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\u{9b}', '\u{202e}']));
    }
}

#[test]
fn every_command_has_an_example_and_is_in_the_manual_and_the_completions() {
    let folder = folder("");
    let manual = folder.run(&["man"]).exits(0);
    let script = folder.run(&["completions", "bash"]).exits(0);
    for command in ["update", "repair", "explain", "check", "entails", "query", "materialize", "reduce", "rewrite"] {
        folder.run(&[command, "--help"]).exits(0).says(&format!("\n  owlrev {command} "));
        assert!(manual.stdout.contains(&format!("OWLREV {}", command.to_uppercase())));
        assert!(script.stdout.contains(command));
    }
}

#[test]
fn an_argument_in_the_wrong_place_is_pointed_to_the_right_one() {
    let folder = folder("");
    folder.write("change.ru", "INSERT DATA { }");
    folder.update("change.ru", &[]).exits(2).says("give the file change.ru with -u");
    folder.run(&["update", "kb.ttl", "-u", "INSERT DATA { }"]).exits(2).says("give SPARQL text with -e");
    folder.run(&["update", "-u", "change.ru", "kb.ttl"]).exits(2).says("Name the knowledge base first");
    folder.run(&["query", "kb.ttl", "-q", "change.ru"]).exits(2).says("change.ru:1:1: INSERT starts an update");
}
