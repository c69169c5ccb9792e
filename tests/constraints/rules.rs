//! The constraint language.

use crate::{Case, mentions};

#[test]
fn unsupported_forms_give_line_and_reason() {
    for (rule, reason) in [
        (":A(X) :- :B(X), :C(X).", "one atom in its body, and this has 2"),
        (":A(X), :B(X) :- :C(X).", "one atom in its head, and this has 2"),
        ("! :- :p(X, Y), :p(Z, W), :p(U, V).", "one or two atoms, and this has 3"),
        (":A(X) :- :p(X, Y, Z).", "arity 3"),
        ("Y = Z :- :p(Y, Z).", "head cannot hold a comparison"),
        ("! :- :A(X), Y > 3.", "Y is compared"),
        (":A(:x).", "a fact is not a constraint"),
        ("?(X) :- :A(X).", "a query is not a constraint"),
        ("no:A(X) :- :B(X).", "prefix no: is not declared"),
        ("Paper(X) :- :B(X).", "Paper is a variable"),
        ("! :- :p(X, Y), Y < \"soon\"^^xsd:date.", "not valid for its datatype"),
        (":A(X) :- :B(X)", "found the end of the file"),
    ] {
        let run = Case::new("", &format!("% a comment\n:A(X) :- :B(X).\n{rule}")).run("check", &[]);
        run.exits(2).says("rules.dlgp:3:").says(reason);
    }
}

#[test]
fn comparisons_go_by_value() {
    let case = Case::new(
        ":x :age 9; :start '2020-01-01T12:00:00+05:00'^^xsd:dateTime .",
        "! :- :age(X, A), A >= 100. ! :- :age(X, A), :age(X, B), A != B.
         ! :- :start(X, S), :end(X, E), E < S. :Adult(X) :- :age(X, A), A > 17.5.",
    );
    case.refuses("INSERT DATA { :y :age 1e2 }", &[], "violates-constraint");
    case.changes("INSERT DATA { :x :age '09'^^xsd:int }", &[], &[r#":x :age "09"^^xsd:int"#]);
    case.changes(
        "INSERT DATA { :x :age 20.0 }",
        &[r#":x :age "9"^^xsd:integer"#],
        &[r#":x :age "20.0"^^xsd:decimal"#, ":x a :Adult"],
    );
    case.changes(
        "INSERT DATA { :x :end '2020-01-01T08:00:00Z'^^xsd:dateTime }",
        &[],
        &[r#":x :end "2020-01-01T08:00:00Z"^^xsd:dateTime"#],
    );
    case.changes(
        "INSERT DATA { :x :end '2020-01-01T06:00:00Z'^^xsd:dateTime }",
        &[r#":x :start "2020-01-01T12:00:00+05:00"^^xsd:dateTime"#],
        &[r#":x :end "2020-01-01T06:00:00Z"^^xsd:dateTime"#],
    );
}

#[test]
fn constants_and_directives() {
    let case = Case::new(
        "",
        "@base <http://example.org/>\r\n@prefix e: <http://example.org/>\r\n@rules\r\n
         worksAt(X, acme) :- <Employee>(X). % 100% of them\r\n@constraints ! :- e:name(X, \"a % b.\"@en).",
    );
    case.changes("INSERT DATA { :x a :Employee }", &[], &[":x :worksAt :acme", ":x a :Employee"]);
    case.refuses("INSERT DATA { :x :name 'a % b.'@en }", &[], "violates-constraint");
}

#[test]
fn a_literal_never_becomes_a_subject() {
    let request = "INSERT DATA { :x :p 1 }";
    mentions(
        &Case::new("", ":A(Y) :- :p(X, Y).").refuses(request, &[], "violates-constraint"),
        &["literal for a subject"],
    );
    Case::new(":p rdfs:range :A .", "").changes(request, &[], &[r#":x :p "1"^^xsd:integer"#]);
}

#[test]
fn a_file_about_other_names_is_pointed_out() {
    let run = Case::new(":x a :B .", "@prefix : <http://example.com/> :A(X) :- :B(X).").run("check", &[]);
    run.exits(0).says("none of the classes and properties of rules.dlgp");
}

#[test]
fn operations_see_each_other() {
    let case = Case::new("", ":A(X) :- :B(X). ! :- :A(X), :C(X).");
    case.changes("INSERT DATA { :x a :B } ; INSERT { ?x a :C } WHERE { ?x a :A }", &[], &[":x a :C"]);
}

#[test]
fn a_name_close_to_a_known_one_gets_a_warning() {
    let case = Case::new(":x a :Paper ; :author :y .", ":Cited(X) :- :Papre(X). ! :- :auther(X, X).");
    let warnings = case.run("check", &[]).exits(0).stderr;
    mentions(&warnings, &["rules.dlgp: :Papre is new to the knowledge base; did you mean :Paper?", "mean :author?"]);
    assert!(!warnings.contains(":Cited"));
}
