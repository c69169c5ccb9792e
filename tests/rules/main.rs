//! SWRL rules, as users meet them.
#![cfg(test)]
#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

use support::{Folder, facts};

fn document(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/>)\nOntology(\n{}\n)\n", spelled(axioms))
}

/// Spells out `?x` as a variable, `swrlb:add` as an IRI, and a bare number as an integer.
fn spelled(axioms: &str) -> String {
    let mut text = String::new();
    for piece in axioms.split_inclusive([' ', '(', ')', '\n']) {
        let (word, end) = piece.split_at(piece.len() - 1);
        text += &match (word.strip_prefix('?'), word.strip_prefix("swrlb:")) {
            (Some(name), _) => format!("Variable(<urn:var#{name}>){end}"),
            (_, Some(name)) => format!("<http://www.w3.org/2003/11/swrlb#{name}>{end}"),
            _ if word.parse::<i64>().is_ok() => format!("\"{word}\"^^xsd:integer{end}"),
            _ => piece.into(),
        };
    }
    text
}

fn rule(body: &str, head: &str) -> String {
    format!("DLSafeRule(Body({body}) Head({head}))")
}

fn folder(axioms: &str) -> Folder {
    let folder = Folder::new();
    folder.write("kb.ofn", document(axioms));
    folder
}

#[track_caller]
fn entails(axioms: &str, fact: &str) -> bool {
    let folder = folder(axioms);
    folder.run(&["check", "kb.ofn"]).exits(0);
    folder.run(&["entails", "kb.ofn", "--fact", fact, "--json"]).json()["entailed"].as_bool().unwrap()
}

/// A body, a head, other axioms, an assertion that is needed, and the fact that follows.
#[rustfmt::skip]
const CASES: &[[&str; 5]] = &[
    ["ObjectPropertyAtom(:parent ?x ?y) ObjectPropertyAtom(:brother ?y ?z)", "ObjectPropertyAtom(:uncle ?x ?z)",
     "ObjectPropertyAssertion(:parent :a _:b)", "ObjectPropertyAssertion(:brother _:b :c)", ":a :uncle :c"],
    // By cases.
    ["ClassAtom(:A ?x) ObjectPropertyAtom(:r ?x ?y)", "ClassAtom(:C ?y)",
     "SubClassOf(:B ObjectAllValuesFrom(:r :C)) ObjectPropertyAssertion(:r :a :b)", "ClassAssertion(ObjectUnionOf(:A :B) :a)", ":b a :C"],
    ["ObjectPropertyAtom(:in ?x ?y) ClassAtom(:Country ?y)", "ObjectPropertyAtom(:country ?x ?y)",
     "TransitiveObjectProperty(:in) ObjectPropertyAssertion(:in :a :b) ClassAssertion(:Country :c)", "ObjectPropertyAssertion(:in :b :c)", ":a :country :c"],
    // The chain passes an element that has no name.
    ["ObjectPropertyAtom(:t ?x ?y)", "ClassAtom(:B ?y)",
     "SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:r) :s) :t) SubClassOf(:A ObjectSomeValuesFrom(:r :C)) ObjectPropertyAssertion(:s :a :b)",
     "ClassAssertion(:A :a)", ":b a :B"],
    ["ObjectPropertyAtom(:t ?x ?y)", "ClassAtom(:B ?x)",
     "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) SubClassOf(:A ObjectSomeValuesFrom(:r ObjectHasValue(:s :o)))", "ClassAssertion(:A :a)", ":a a :B"],
    ["ObjectPropertyAtom(:parent ?x ?p) ObjectPropertyAtom(:parent ?y ?p) DifferentIndividualsAtom(?x ?y)", "ObjectPropertyAtom(:sibling ?x ?y)",
     "ObjectPropertyAssertion(:parent :a :p) ObjectPropertyAssertion(:parent :b :p)", "DifferentIndividuals(:a :b)", ":a :sibling :b"],
    ["ObjectPropertyAtom(:r ?x ?y) DifferentIndividualsAtom(?x ?y)", "ClassAtom(:C ?x)",
     "DisjointClasses(:A :B) ObjectPropertyAssertion(:r :a :b) ClassAssertion(:A :a)", "ClassAssertion(:B :b)", ":a a :C"],
    ["ObjectPropertyAtom(:r ?x ?y) SameIndividualAtom(?y :c)", "ClassAtom(:C ?x)",
     "ObjectPropertyAssertion(:r :a :b)", "SameIndividual(:b :c)", ":a a :C"],
    ["DataPropertyAtom(:id ?x ?n) DataPropertyAtom(:id ?y ?n)", "SameIndividualAtom(?x ?y)",
     "DataPropertyAssertion(:id :a 1)", "DataPropertyAssertion(:id :b \"01\"^^xsd:int)", ":a owl:sameAs :b"],
    ["ObjectPropertyAtom(:r ?x ?y)", "DifferentIndividualsAtom(?x ?y)", "", "ObjectPropertyAssertion(:r :a :b)", ":a owl:differentFrom :b"],
    ["DataPropertyAtom(:age ?x ?n) DataRangeAtom(DatatypeRestriction(xsd:integer xsd:minInclusive 18) ?n)", "ClassAtom(:Adult ?x)",
     "", "ClassAssertion(DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:minInclusive 65)) :a)", ":a a :Adult"],
    ["DataPropertyAtom(:age ?x ?n) BuiltInAtom(swrlb:greaterThan ?n 17)", "ClassAtom(:Adult ?x)",
     "", "ClassAssertion(DataSomeValuesFrom(:age DataOneOf(30 40)) :a)", ":a a :Adult"],
    ["BuiltInAtom(swrlb:multiply ?s ?w ?h) DataPropertyAtom(:width ?x ?w) DataPropertyAtom(:height ?x ?h)", "DataPropertyAtom(:area ?x ?s)",
     "DataPropertyAssertion(:width :a 6)", "DataPropertyAssertion(:height :a 7)", ":a :area 42"],
    ["DataPropertyAtom(:name ?x ?n) BuiltInAtom(swrlb:stringConcat ?g \"Dear_\" ?n)", "DataPropertyAtom(:greeting ?x ?g)",
     "", "DataPropertyAssertion(:name :a \"Ann\")", ":a :greeting \"Dear_Ann\""],
    ["DataPropertyAtom(:born ?x ?d) BuiltInAtom(swrlb:date ?d ?y ?m ?day ?z) BuiltInAtom(swrlb:lessThan ?y 2000)", "DataPropertyAtom(:year ?x ?y)",
     "", "DataPropertyAssertion(:born :a \"1999-12-31\"^^xsd:date)", ":a :year 1999"],
];

#[test]
fn each_kind_of_atom_entails_and_its_deletion_finds_the_assertion() {
    for [body, head, others, needed, fact] in CASES {
        let without = format!("{} {others}\n", rule(body, head));
        let axioms = format!("{without}{needed}\n");
        assert!(entails(&axioms, fact), "{axioms}");
        assert!(!entails(&without, fact), "{axioms}");
        assert!(!entails(&format!("{others} {needed}\n"), fact), "{axioms}");
        let folder = folder(&axioms);
        folder.run(&["explain", "kb.ofn", "--fact", fact]).exits(0).says(" -> ");
        let update = format!("DELETE DATA {{ {fact} }}");
        folder.run(&["update", "kb.ofn", "-e", &update, "--ties", "first", "--in-place"]).exits(0);
        folder.run(&["entails", "kb.ofn", "--fact", fact]).exits(1);
    }
}

#[test]
fn rules_are_read_in_every_syntax() {
    for [body, head, others, needed, fact] in [CASES[0], CASES[5], CASES[7], CASES[10], CASES[14]] {
        let folder = folder(&format!("{} {others} {needed}\n", rule(body, head)));
        // JSON-LD cannot keep the empty prefix.
        let conclusion = format!("{}{fact} .", support::PREFIXES);
        folder.write("conclusion.ttl", conclusion);
        for file in ["kb.ttl", "kb.rdf", "kb.jsonld", "kb.owx", "kb.omn"] {
            folder.run(&["update", "kb.ofn", "-e", "", "--semantics", "plain", "-o", file]).exits(0);
            folder.run(&["entails", file, "--conclusion", "conclusion.ttl"]).exits(0);
            assert_eq!(folder.run(&["check", file, "--json"]).json()["ignored"], serde_json::json!([]), "{file}");
        }
    }
}

#[test]
fn variables_bind_to_no_element_that_is_only_known_to_exist() {
    let axioms = rule("ObjectPropertyAtom(:r ?x ?y) ClassAtom(:B ?y)", "ClassAtom(:C ?x)");
    assert!(!entails(&format!("{axioms} ClassAssertion(ObjectSomeValuesFrom(:r :B) :a)"), ":a a :C"));
    assert!(!entails(&rule("ClassAtom(:A ?x)", "ClassAtom(:B ?x)"), ":A rdfs:subClassOf :B"));
}

#[test]
fn a_justification_shows_the_rule_and_a_query_the_computed_value() {
    let body = "DataPropertyAtom(:age ?x ?n) BuiltInAtom(swrlb:add ?m ?n 1)";
    let folder = folder(&format!("{} DataPropertyAssertion(:age :a 41)", rule(body, "DataPropertyAtom(:next ?x ?m)")));
    let explained = folder.run(&["explain", "kb.ofn", "--fact", ":a :next 42"]).exits(0);
    explained.says(":age(?x, ?n), swrlb:add(?m, ?n, \"1\"^^xsd:integer) -> :next(?x, ?m)");
    folder.run(&["query", "kb.ofn", "-e", "SELECT * { ?x :next ?m }"]).exits(0).says("42");
    folder.run(&["query", "kb.ofn", "-e", "SELECT * { ?x :next 42 }"]).exits(0).says(":a");
}

#[test]
fn an_insertion_displaces_what_a_rule_forbids() {
    let rules = [
        rule("ObjectPropertyAtom(:boss ?x ?y) ObjectPropertyAtom(:boss ?y ?x)", ""),
        rule("DataPropertyAtom(:age ?x ?n) ClassAtom(:Minor ?x)", "BuiltInAtom(swrlb:lessThan ?n 18)"),
    ];
    let folder = folder(&format!("{} ObjectPropertyAssertion(:boss :a :b) ClassAssertion(:Minor :a)", rules.join(" ")));
    let plan = folder.run(&["update", "kb.ofn", "-e", "INSERT DATA { :b :boss :a . :a :age 18 }", "--json"]).exits(0);
    assert_eq!(facts(&plan.json()["remove"]), [":a :boss :b", ":a a :Minor"]);
}

#[test]
fn a_conclusion_may_hold_rules_and_their_consequences() {
    let adult = rule("DataPropertyAtom(:age ?x ?n) BuiltInAtom(swrlb:greaterThan ?n 17)", "ClassAtom(:Adult ?x)");
    let parent = rule("ObjectPropertyAtom(:child ?x ?y)", "ClassAtom(:Adult ?x)");
    let folder = folder(&format!("{adult} {parent} SubClassOf(:Adult :Person) DataPropertyAssertion(:age :a 30)"));
    for (conclusion, code) in [
        ("ClassAssertion(:Person :a)".into(), 0),
        (adult.clone(), 0),
        (parent.replace(":Adult", ":Person"), 0),
        (parent.replace(":Adult ?x", ":Adult ?y"), 1),
        (adult.replace("17", "20"), 2),
    ] {
        folder.write("conclusion.ofn", document(&conclusion));
        folder.run(&["entails", "kb.ofn", "--conclusion", "conclusion.ofn"]).exits(code);
    }
}

#[test]
fn a_rule_that_cannot_be_run_is_refused_with_its_cause() {
    for (atom, cause) in [
        ("BuiltInAtom(:isPrime ?n)", "is unknown"),
        ("BuiltInAtom(swrlb:lessThan ?n)", "does not take 1"),
        ("BuiltInAtom(swrlb:lessThan ?n ?free)", "no atom of the body gives"),
        ("BuiltInAtom(swrlb:notEqual ?n ?x)", "both an individual and a value"),
        ("BuiltInAtom(swrlb:matches ?n \"[a\")", "regular expression"),
    ] {
        let rule = rule(&format!("DataPropertyAtom(:p ?x ?n) {atom}"), "ClassAtom(:A ?x)");
        let folder = folder(&format!("{rule} DataPropertyAssertion(:p :a 7)"));
        folder.run(&["check", "kb.ofn"]).exits(2).says(cause);
        folder.run(&["check", "kb.ofn", "--ignore-unsupported"]).exits(0);
    }
}

#[test]
fn rules_that_invent_values_without_end_reach_the_limit() {
    for step in ["swrlb:add ?m ?n 1", "swrlb:multiply ?m ?n ?n", "swrlb:stringConcat ?m ?n ?n"] {
        let rule = rule(&format!("DataPropertyAtom(:p ?x ?n) BuiltInAtom({step})"), "DataPropertyAtom(:p ?x ?m)");
        for start in ["DataPropertyAssertion(:p :a 2)", "ClassAssertion(DataHasValue(:p 2) :a)"] {
            folder(&format!("{rule} {start}")).run(&["check", "kb.ofn"]).exits(4).says("1,000 values");
        }
        folder(&rule).run(&["update", "kb.ofn", "-e", "INSERT DATA { :a :p 2 }"]).exits(4).says("1,000 values");
    }
}

#[test]
fn the_names_of_swrl_are_ordinary_outside_rules() {
    let swrl = "@prefix swrl: <http://www.w3.org/2003/11/swrl#> .";
    let rule = "[ a swrl:Imp ; swrl:body ( [ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ] ) ;
        swrl:head ( [ a swrl:ClassAtom ; swrl:classPredicate :Input ; swrl:argument1 :x ] ) ] . :x a swrl:Variable .";
    let folder = Folder::with(&format!("{swrl} {rule} :Input rdfs:subClassOf swrl:Variable . :a a :A ."));
    let plan = folder.update("DELETE DATA { :a a swrl:Variable }", &["--json"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":a a :A"]);
    folder.update("DELETE DATA { :x a swrl:Variable }", &[]).exits(1).says("schema");
    folder.update(&format!("INSERT DATA {{ {} }}", rule.replace(":A", ":B")), &[]).exits(1).says("schema");
}
