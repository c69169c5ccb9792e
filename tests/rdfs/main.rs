//! The RDFS semantics through the command. Their logic is tested in `src/rdfs/tests`.

#[path = "../support/mod.rs"]
mod support;

use support::{Folder, facts, short};

const FAMILY: &str = ":Mother rdfs:subClassOf :Parent . :Parent owl:disjointWith :Robot .
    :hasMother rdfs:domain :Child ; rdfs:range :Mother . :joe :hasMother :jane .";

/// The class memberships in an N-Triples file.
fn memberships(folder: &Folder, name: &str) -> Vec<String> {
    let text = folder.read(name);
    let mut lines: Vec<_> =
        text.lines().map(|line| short(line.trim_end_matches(" ."))).filter(|it| it.contains(" a ")).collect();
    lines.sort();
    lines
}

#[test]
fn materialize_and_reduce_undo_each_other() {
    let folder = Folder::with(FAMILY);
    folder.run(&["materialize", "kb.ttl", "-o", "full.nt"]).exits(0);
    assert_eq!(memberships(&folder, "full.nt"), [":jane a :Mother", ":jane a :Parent", ":joe a :Child"]);
    folder.run(&["reduce", "full.nt", "-o", "lean.nt"]).exits(0);
    assert_eq!(folder.read("lean.nt").lines().count(), 5);
}

#[test]
fn the_plan_is_the_net_change_to_the_input() {
    let plan = Folder::with(FAMILY)
        .update("DELETE DATA { :jane a :Mother }", &["--semantics", "mat2", "--json"])
        .exits(0)
        .json();
    assert_eq!(facts(&plan["remove"]), [":joe :hasMother :jane"]);
    assert_eq!(facts(&plan["add"]), [":jane a :Parent", ":joe a :Child"]);
}

#[test]
fn a_refusal_of_a_later_operation_writes_nothing() {
    let folder = Folder::with(FAMILY);
    let update = "INSERT DATA { :ann a :Child } ; INSERT DATA { :jane a :Robot }";
    for (flags, reason) in [
        (&["--semantics", "mat-cautious"][..], "conflict"),
        (&["--semantics", "mat-brave", "--protect", "?x :hasMother ?y"], "protected"),
    ] {
        assert_eq!(
            folder.update(update, &[flags, &["--json", "-o", "out.nt"]].concat()).exits(1).json()["reason"],
            reason
        );
    }
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn a_later_run_goes_on_from_the_explicit_set() {
    let folder = Folder::with(FAMILY);
    let flags = ["--semantics", "mat1b", "-o", "full.nt", "--explicit-out", "explicit.ttl"];
    folder.update("INSERT DATA { :jane a :Parent }", &flags).exits(0);
    let update = "DELETE DATA { :joe :hasMother :jane }";
    folder.run(&["update", "explicit.ttl", "-e", update, "--semantics", "mat1b", "-o", "out.nt"]).exits(0);
    assert_eq!(memberships(&folder, "out.nt"), [":jane a :Parent"]);
}

#[test]
fn a_rewriting_runs_under_plain() {
    let folder = Folder::with(FAMILY);
    let rewrite =
        ["rewrite", "kb.ttl", "--semantics", "mat-brave", "-e", "INSERT { ?y a :Robot } WHERE { ?x :hasMother ?y }"];
    folder.write("plain.ru", folder.run(&rewrite).exits(0).stdout);
    folder.run(&["materialize", "kb.ttl", "--in-place"]).exits(0);
    folder.run(&["update", "kb.ttl", "-u", "plain.ru", "--semantics", "plain", "-o", "out.nt"]).exits(0);
    assert_eq!(memberships(&folder, "out.nt"), [":jane a :Robot", ":joe a :Child"]);
}

#[test]
fn queries_see_what_is_entailed_and_warn_of_the_rest() {
    let folder = Folder::with(&format!("{FAMILY} :hasMother a owl:FunctionalProperty ."));
    let run = folder.run(&["query", "kb.ttl", "--entailment", "rdfs", "--json", "-e", "ASK { :jane a :Parent }"]);
    assert_eq!(run.exits(0).says("1 axiom goes beyond RDFS").json()["boolean"], true);
}
