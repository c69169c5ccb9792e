//! Data values: compared by value, and their clashes put into words.

use crate::support::{Folder, facts};

#[test]
fn deleting_a_value_removes_every_spelling_of_it() {
    let folder = Folder::with(":a :size \"01\"^^xsd:int , 1.0 , \"1\"^^xsd:double , 2 .");
    let report = folder.update("DELETE DATA { :a :size 1 }", &["--json"]).exits(0).json();
    assert_eq!(facts(&report["remove"]), [":a :size \"01\"^^xsd:int", ":a :size \"1.0\"^^xsd:decimal"]);
}

/// HermiT compares the two literals as written, and finds no clash. Openllet finds it.
#[test]
fn a_negative_assertion_denies_every_spelling_of_its_value() {
    let axioms = r#"DataPropertyAssertion(:p :a "01"^^xsd:int) NegativeDataPropertyAssertion(:p :a "1"^^xsd:integer)"#;
    crate::folder(axioms).run(&["check", "kb.ofn"]).exits(1);
}

#[test]
fn clashes_are_explained_in_words() {
    let clashes = [
        (":name rdfs:range xsd:string . :a :name \"Mark\"@en .", "\"Mark\"@en is text with a language tag"),
        (
            ":age rdfs:range xsd:integer . :a :age \"1\" .",
            ":age takes values of xsd:integer, but \"1\" is a plain string",
        ),
        (":age a owl:DatatypeProperty . :a :age \"old\"^^xsd:integer .", "is ill-formed"),
        (":age a owl:DatatypeProperty , owl:FunctionalProperty . :a :age 1 , 2 .", "two different values"),
    ];
    for (statements, words) in clashes {
        let folder = Folder::with(statements);
        folder.run(&["check", "kb.ttl"]).exits(1).says(words);
        folder.run(&["explain", "kb.ttl", "--inconsistency"]).exits(0).says(words);
    }
}

#[test]
fn dates_times_years_and_durations_are_values() {
    let pairs = [
        ("date", "2020-01-01Z", "2020-01-01+00:00", "2020-01-02Z"),
        ("time", "24:00:00Z", "00:00:00Z", "00:00:01Z"),
        ("gYear", "2020Z", "2020+00:00", "2021Z"),
        ("duration", "P1DT12H", "PT36H", "P1D"),
    ];
    for (datatype, one, same, other) in pairs {
        for (second, code) in [(same, 0), (other, 1)] {
            let values = format!("\"{one}\"^^xsd:{datatype} , \"{second}\"^^xsd:{datatype}");
            let folder =
                Folder::with(&format!(":p a owl:DatatypeProperty , owl:FunctionalProperty . :a :p {values} ."));
            folder.run(&["check", "kb.ttl"]).exits(code);
        }
    }
}

#[test]
fn an_unknown_datatype_is_warned_of_and_nothing_is_assumed_of_it() {
    let folder =
        Folder::with(":p a owl:DatatypeProperty , owl:FunctionalProperty . :a :p \"1\"^^:metre , \"01\"^^:metre .");
    folder.run(&["check", "kb.ttl"]).exits(0).says(":metre is unknown");
    folder.run(&["entails", "kb.ttl", "--fact", ":a :p \"1\"^^:metre"]).exits(0);
    folder.run(&["entails", "kb.ttl", "--fact", ":a :p \"2\"^^:metre"]).exits(1);
}
