//! `check`, `entails`, `explain`, `query` and `repair`.

use crate::folder;
use crate::support::facts;

#[test]
fn check_reports_files_ignored_triples_and_one_conflict() {
    let report = folder(":a :knows \"text\" .").run(&["check", "kb.ttl", "--json"]).exits(0).json();
    assert_eq!((&report["consistent"], &report["files"][0]["format"]), (&true.into(), &"turtle".into()));
    assert_eq!(facts(&report["ignored"]), [":a :knows \"text\""]);

    let report = folder(":a a :Alive , :Dead , :Student .").run(&["check", "kb.ttl", "--json"]).exits(1).json();
    assert_eq!(facts(&report["conflict"]["assertions"]), [":a a :Alive", ":a a :Dead"]);
    assert_eq!(facts(&report["conflict"]["axioms"]), ["DisjointClasses(:Alive :Dead)"]);
}

#[test]
fn unsupported_axioms_that_are_awake_stop_everything_unless_ignored() {
    let folder = folder(":knows a owl:TransitiveProperty , owl:FunctionalProperty . :a a :Engineer ; :knows :b .");
    let entails = ["entails", "kb.ttl", "--fact", ":a a :Employee ."];
    folder.run(&entails).exits(2).says("--ignore-unsupported");
    folder.run(&[&entails[..], &["--ignore-unsupported"]].concat()).exits(0).says("may be incomplete");
}

#[test]
fn entails_names_what_does_not_follow() {
    let folder = folder(":a a :Engineer .");
    let run = folder.run(&["entails", "kb.ttl", "--fact", ":a a :Employee", "--fact", ":a a :Trainee", "--json"]);
    assert_eq!(facts(&run.exits(1).json()["not_entailed"]), [":a a :Trainee"]);
    folder.turtle("yes.ttl", "[ owl:intersectionOf ( :Student :Engineer ) ] rdfs:subClassOf :Trainee .");
    folder.turtle("no.ttl", ":Employee rdfs:subClassOf :Engineer .");
    folder.run(&["entails", "kb.ttl", "--conclusion", "yes.ttl"]).exits(0);
    folder.run(&["entails", "kb.ttl", "--conclusion", "no.ttl"]).exits(1).says("SubClassOf(:Employee :Engineer)");
    folder.run(&["entails", "kb.ttl", "--fact", "?x a :Employee"]).exits(2).says("not a fact");
}

#[test]
fn explain_is_complete_exactly_when_all_are_listed() {
    let folder = folder(":a a :Student , :Employee , :Engineer , :Trainee .");
    for (limit, listed, complete) in [("2", 2, false), ("3", 3, true), ("4", 3, true)] {
        let run = folder.run(&["explain", "kb.ttl", "--fact", ":a a :Trainee", "--limit", limit, "--json"]);
        let report = run.exits(0).json();
        assert_eq!(
            (report["justifications"].as_array().unwrap().len(), &report["complete"]),
            (listed, &complete.into())
        );
    }
    assert_eq!(folder.run(&["explain", "kb.ttl", "--fact", ":a a :Dead", "--json"]).exits(1).json()["entailed"], false);
    folder.run(&["explain", "kb.ttl", "--inconsistency"]).exits(1).says("is consistent");
}

#[test]
fn a_query_sees_what_its_entailment_gives() {
    let folder = folder(":a a :Student , :Engineer .");
    for (entailment, classes) in [("owl", 4), ("rdfs", 3), ("none", 2)] {
        let run = folder.run(&["query", "kb.ttl", "-e", "SELECT * { :a a ?c }", "--entailment", entailment, "--json"]);
        assert_eq!(run.exits(0).json()["results"]["bindings"].as_array().unwrap().len(), classes);
    }
    let construct = ["query", "kb.ttl", "-e", "CONSTRUCT WHERE { ?x a :Trainee }"];
    assert_eq!(folder.run(&construct).exits(0).stdout, ":a rdf:type :Trainee .\n");
    assert_eq!(folder.run(&["query", "kb.ttl", "-e", "SELECT * { ?z a :Student ; a ?a } LIMIT 0"]).stdout, "?z  ?a\n");
}

#[test]
fn an_inconsistent_base_answers_no_query_until_it_is_repaired() {
    let folder = folder(":a a :Alive , :Dead .");
    let query = ["query", "kb.ttl", "-e", "ASK { :a a :Alive }"];
    folder.run(&query).exits(1).says("owlrev repair");
    folder.run(&["repair", "kb.ttl", "--in-place"]).exits(3);
    folder.run(&["repair", "kb.ttl", "--in-place", "--protect", "?x a :Dead"]).exits(0);
    assert_eq!(folder.run(&query).exits(0).stdout, "false\n");
}

#[test]
fn a_class_expression_in_a_pattern_matches_its_entailed_members() {
    let folder = folder(":a :knows :b . :b a :Engineer . :c a [ owl:onProperty :knows ; owl:hasValue :b ] .");
    let pattern = "?x a [ owl:onProperty :knows ; owl:someValuesFrom [ owl:unionOf ( :Employee :Dead ) ] ]";
    let select =
        |body: &str| folder.run(&["query", "kb.ttl", "-e", &format!("SELECT * {{ {body} }} ORDER BY ?x")]).stdout;
    assert_eq!(select(pattern), "?x\n:a\n:c\n");
    assert_eq!(select(&format!("{pattern} . :a a ?class")), "?x  ?class\n");
    assert_eq!(select("?x a [ owl:onProperty :knows ; owl:hasValue ?y ]"), "?x  ?y\n:c  :b\n");
    let plan = folder.update(&format!("INSERT {{ ?x a :Alive }} WHERE {{ {pattern} }}"), &["--json"]).exits(0).json();
    assert_eq!(facts(&plan["add"]), [":a a :Alive", ":c a :Alive"]);
}

#[test]
fn a_triple_of_the_schema_is_judged_as_an_axiom() {
    let folder = folder(
        ":Welder rdfs:subClassOf :Engineer , :Alive . :knows owl:inverseOf :knows ; rdfs:domain :Welder .
         :Dead rdfs:subClassOf _:none . _:none owl:onProperty :knows ; owl:maxCardinality 0 .
         :Ghost rdfs:subClassOf :Dead . :a a :Ghost .",
    );
    for (fact, code) in [
        (":Welder rdfs:subClassOf :Employee", 0),
        (":Welder owl:disjointWith :Dead", 0),
        (":knows a owl:SymmetricProperty", 0),
        (":knows rdfs:range :Employee", 0),
        (":Ghost rdfs:subClassOf _:none", 0),
        (":a a _:none", 0),
        ("_:none rdfs:subClassOf :Dead", 1),
        (":Employee rdfs:subClassOf :Welder", 1),
        (":knows a owl:TransitiveProperty", 1),
        (":Welder owl:onProperty :knows", 2),
    ] {
        assert_eq!(folder.run(&["entails", "kb.ttl", "--fact", fact]).code, code, "{fact}");
    }
    let explain = ["explain", "kb.ttl", "--fact", ":Welder rdfs:subClassOf :Employee"];
    folder.run(&explain).exits(0).says(":Welder SubClassOf :Engineer\n  :Engineer SubClassOf :Employee");
}

#[test]
fn a_misspelt_name_in_a_question_gets_a_warning() {
    let folder = folder(":a a :Student .");
    let hint = ":Studnet is new to the knowledge base; did you mean :Student?";
    folder.run(&["entails", "kb.ttl", "--fact", ":a a :Studnet"]).exits(1).says(hint);
    folder.run(&["explain", "kb.ttl", "--fact", ":a a :Studnet"]).exits(1).says(hint);
    folder.run(&["query", "kb.ttl", "-e", "SELECT * { ?x a :Studnet }"]).exits(0).says(hint);
    assert_eq!(folder.run(&["query", "kb.ttl", "-e", "SELECT * { ?x a :Student ; rdfs:label ?y }"]).stderr, "");
}
