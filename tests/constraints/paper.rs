//! The examples of Halfeld Ferrari and Laurent, "Updating of RDF/S Databases under Negative and Tuple-Generating
//! Constraints".

use crate::{Case, mentions};

const FIGURE_2: &str = ":KAIS a :Journal . :VLDBJ a :Journal . :Cool_J a :Journal .
    :dbP a :Paper; :publn :KAIS; :cites :coolP .
    :rdfP a :Paper; :publn :KAIS; :cites :dbP .
    :coolP a :Paper; :publn :Cool_J; :cites :rdfP .";
const TYPING: &str = "[c1] :Paper(X) :- :publn(X, Y). [c2] :Journal(Y) :- :publn(X, Y).
    [c3] :Paper(X) :- :cites(X, Y). [c4] :Paper(Y) :- :cites(X, Y).";
const APPLICATION: &str = "[c5] :publn(X, Y) :- :Paper(X). [c6] ! :- :publn(X, Y), :publn(X, Z), Y != Z.
    [c7] :cites(X, Y) :- :Paper(X). [c8] ! :- :cites(X, Y), X = Y.";
const MOVE_TO_KAIS: &str = "DELETE { :coolP :publn :Cool_J } INSERT { :coolP :publn :KAIS } WHERE {}";

fn running_example() -> Case {
    Case::new(FIGURE_2, &[TYPING, APPLICATION].concat())
}

#[test]
fn a_paper_without_a_journal_is_inconsistent() {
    let rule = "[c5] :publn(X, Y) :- :Paper(X).";
    Case::new(":coolP a :Paper; :publn :KAIS .", rule).run("check", &[]).exits(0);
    let broken = Case::new(":coolP a :Paper .", rule);
    broken.run("check", &[]).exits(1).says(":coolP a :Paper needs :coolP :publn ?value1").says(rule);
    mentions(&broken.refuses("INSERT DATA { :x a :Journal }", &[], "inconsistent"), &[":coolP a :Paper", rule]);
}

/// The paper stops after four facts, but c7 carries the cascade round the ring of citations.
#[test]
fn section_2_deletion_leaves_only_the_journals() {
    let request = "DELETE DATA { :coolP :publn :Cool_J }";
    let gone = [
        ":coolP :cites :rdfP",
        ":coolP :publn :Cool_J",
        ":coolP a :Paper",
        ":dbP :cites :coolP",
        ":dbP :publn :KAIS",
        ":dbP a :Paper",
        ":rdfP :cites :dbP",
        ":rdfP :publn :KAIS",
        ":rdfP a :Paper",
    ];
    running_example().changes(request, &gone, &[]);
    running_example().update(request, &[]).says("[c5]").says("[c4]").says("[c7]");
}

#[test]
fn section_2_a_new_journal_replaces_the_old() {
    let request = "INSERT DATA { :coolP :publn :VLDBJ }";
    running_example().changes(request, &[":coolP :publn :Cool_J"], &[":coolP :publn :VLDBJ"]);
}

/// The nulls of the example cannot be stored, so each becomes a value that the request gives.
#[test]
fn example_1_triggers() {
    let case = Case::new("", ":B(X) :- :A(X, X). :D(X, Y) :- :B(X).");
    let message = case.refuses("INSERT DATA { :a :A :b, :a . :b :A :b }", &[], "missing-value");
    mentions(&message, &[":a :D ?value1 .", ":b :D ?value2 ."]);
    let added = [":a :A :b", ":b :A :b", ":b :D :c", ":b a :B"];
    case.changes("INSERT DATA { :a :A :b . :b :A :b; :D :c }", &[], &added);
}

#[test]
fn example_2_the_refusal_gives_the_request_to_complete() {
    let case = running_example();
    let message = case.refuses("INSERT DATA { :newP a :Paper }", &[], "missing-value");
    let request = &message[message.find("INSERT DATA").unwrap()..];
    let request = request.replace("?value1", ":KAIS").replace("?value2", ":coolP");
    case.changes(&request, &[], &[":newP :cites :coolP", ":newP :publn :KAIS", ":newP a :Paper"]);
}

#[test]
fn example_3_only_the_last_witness_counts() {
    let case = Case::new(
        ":rdfP a :Paper; :cites :coolP . :dbP a :Paper; :cites :coolP, :rdfP . :coolP a :Paper; :cites :dbP .",
        ":cites(X, Y) :- :Paper(X).",
    );
    case.changes("DELETE DATA { :dbP :cites :coolP }", &[":dbP :cites :coolP"], &[]);
    case.changes("DELETE DATA { :coolP :cites :dbP }", &[":coolP :cites :dbP", ":coolP a :Paper"], &[]);
}

/// The text asks to delete B(b, a); its figure and its result show that B(b, c) is meant.
#[test]
fn examples_4_and_6_existentials_on_both_sides() {
    let case = Case::new(":b :A :a; :B :a, :b . :c :A :a, :c; :B :b .", ":B(X, Z) :- :A(X, Y).");
    case.changes("DELETE DATA { :b :B :c, :b . :c :B :b }", &[":b :B :b", ":c :A :a", ":c :A :c", ":c :B :b"], &[]);
    mentions(&case.refuses("INSERT DATA { :d :A :a }", &[], "missing-value"), &[":d :B ?value1"]);
    case.changes("DELETE DATA { :b :A :a }", &[":b :A :a"], &[]);
}

#[test]
fn example_5_global_updates() {
    let case = running_example();
    let message = case.refuses("INSERT DATA { :coolP :cites :coolP }", &[], "violates-constraint");
    mentions(&message, &[":coolP :cites :coolP", "[c8]"]);
    case.changes(MOVE_TO_KAIS, &[":coolP :publn :Cool_J"], &[":coolP :publn :KAIS"]);
}

#[test]
fn example_7_the_schema_stands_in_for_the_typing_constraints() {
    let schema = ":publn rdfs:domain :Paper; rdfs:range :Journal . :cites rdfs:domain :Paper; rdfs:range :Paper .
        :DB_J rdfs:subClassOf :Journal .";
    let case = Case::new(&[schema, FIGURE_2].concat(), APPLICATION);
    case.run("check", &["--strict-schema"]).exits(0);
    case.changes(MOVE_TO_KAIS, &[":coolP :publn :Cool_J"], &[":coolP :publn :KAIS"]);
    case.changes("INSERT DATA { :TODS a :DB_J }", &[], &[":TODS a :DB_J", ":TODS a :Journal"]);
    assert_eq!(case.plan("DELETE DATA { :Cool_J a :Journal }", &[])["remove"].as_array().unwrap().len(), 10);
}

#[test]
fn a_cascade_may_reach_neither_an_insertion_nor_a_protected_fact() {
    let case = running_example();
    let request = "DELETE { :coolP :publn :Cool_J } INSERT { :dbP :cites :coolP } WHERE {}";
    let message = case.refuses(request, &[], "self-conflict");
    mentions(&message, &[":coolP a :Paper goes with :coolP :publn :Cool_J", "[c4]", "[c5]"]);
    let message = case.refuses("DELETE DATA { :coolP :publn :Cool_J }", &["--protect", ":rdfP ?p ?o"], "protected");
    mentions(&message, &["which is protected", ":coolP :publn :Cool_J is deleted by the request"]);
}

#[test]
fn a_cascade_is_written_and_undone() {
    let case = running_example();
    let request = "DELETE DATA { :coolP :publn :Cool_J }";
    let before = case.plan(request, &[]);
    case.update(request, &["--in-place", "--undo", "undo.ru"]).exits(0);
    case.changes("DELETE WHERE { ?s ?p ?o }", &[":Cool_J a :Journal", ":KAIS a :Journal", ":VLDBJ a :Journal"], &[]);
    case.run("update", &["--semantics", "constraints", "-u", "undo.ru", "--in-place"]).exits(0);
    assert_eq!(case.plan(request, &[]), before);
}
