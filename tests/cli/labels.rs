//! Opaque names are shown by their labels, and can be given by them.

use crate::support::{Folder, Run, facts, shared};

const WATER: &str = "
@prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
obo:EX_0000001 rdfs:label 'activity' ; owl:disjointWith obo:EX_0000002 .
obo:EX_0000002 skos:prefLabel 'substance'@en, 'Stoff'@de .
obo:EX_0000003 rdfs:label 'salt water' ; rdfs:subClassOf obo:EX_0000002 .
:Sample rdfs:label 'a sample' .
:n a obo:EX_0000003, :Sample .
";

fn explain(folder: &Folder, fact: &str, flags: &[&str]) -> Run {
    folder.run(&[&["explain", "kb.ttl", "--fact", fact, "--language", "en"], flags].concat())
}

#[test]
fn plans_and_explanations_have_labels_and_keep_the_exact_names() {
    let folder = Folder::with(WATER);
    let explained = explain(&folder, ":n a EX:0000002", &[]).exits(0);
    explained.says("by `salt water` SubClassOf `substance`\n").says("`salt water` is obo:EX_0000003\n");
    let plan = folder.update("INSERT DATA { :n a `activity` }", &[]).exits(0);
    plan.says("- :n a `salt water`\n").says("+ :n a `activity`\n").says("`activity` is obo:EX_0000001\n");
    explain(&folder, ":n a :Sample", &[]).says("  :n a :Sample\n");
    explain(&folder, ":n a :Sample", &["--labels", "all"]).says("  :n a `a sample`\n");
    assert!(!explain(&folder, ":n a `substance`", &["--labels", "none"]).exits(0).stdout.contains('`'));
}

#[test]
fn json_has_no_labels() {
    let folder = Folder::with(WATER);
    let run = folder.update("DELETE DATA { :n a `Stoff` }", &["--json", "--protect", "?x a `salt water`"]).exits(1);
    assert!(run.json()["message"].as_str().unwrap().starts_with(":n a obo:EX_0000002 cannot be deleted"), "{run:?}");
    folder.update("DELETE DATA { :n a `Stoff` }", &["--protect", "?x a `salt water`"]).says("  :n a `salt water`\n");
}

#[test]
fn the_language_comes_from_the_flag_or_the_locale() {
    let folder = Folder::with(WATER);
    for (locale, flags, label) in
        [("de_AT.UTF-8", &[][..], "`Stoff`"), ("C", &[], "`substance`"), ("en", &["--language", "fr,de"], "`Stoff`")]
    {
        let mut command = folder.command(&[&["explain", "kb.ttl", "--fact", ":n a EX:0000002"], flags].concat());
        let output = command.env_remove("LANGUAGE").env("LC_ALL", locale).output().unwrap();
        assert!(String::from_utf8(output.stdout).unwrap().contains(label), "{locale}");
    }
}

#[test]
fn a_label_must_stand_for_one_name() {
    let folder = Folder::with(&format!("{WATER} :T_4 skos:prefLabel 'salt water'@en ."));
    explain(&folder, ":n a `salt water`", &[]).exits(2).says("ambiguous; write one of :T_4, obo:EX_0000003");
    explain(&folder, ":n a `Substanse`", &[]).exits(2).says("did you mean `substance`?");
    explain(&folder, ":n a `substance", &[]).exits(2).says("ends with a backtick");
    explain(&folder, ":n a Ex:1", &[]).exits(2).says("the prefix `Ex:` is not declared");
    explain(&folder, ":n a `substance`", &[]).says("  :n a `salt water` (obo:EX_0000003)\n");
}

#[test]
fn an_error_after_a_label_keeps_its_place() {
    let folder = Folder::with(WATER);
    folder.update("INSERT DATA { :n a `activity` , no:x }", &[]).exits(2).says("-e:1:33:");
}

#[test]
fn literals_and_the_prefixes_of_a_request_are_respected() {
    let folder = Folder::with(WATER);
    let literal = folder.update("INSERT DATA { :n rdfs:comment 'obo:EX_0000001 `x`' } # `y`", &[]).exits(0);
    literal.says("+ :n rdfs:comment \"obo:EX_0000001 `x`\"\n");
    let redeclared = folder.update("PREFIX obo: <http://other.example/> INSERT DATA { :n a obo:EX_0000001 }", &[]);
    redeclared.exits(0).says("+ :n a obo:EX_0000001\n");
}

#[test]
fn any_label_stays_on_its_line_and_can_be_typed_back() {
    for label in ["a\\nb\\u001B[2J", "\\u202Eabc\\u200F", "tick ` and \\\\", "מים", "} ; DROP ALL #"] {
        let folder = Folder::with(&format!(":T_1 rdfs:label '{label}' . :n a :T_1 ."));
        let stdout = explain(&folder, ":n a :T_1", &[]).exits(0).stdout;
        assert!(!stdout.contains(['\u{1B}', '\u{202E}', '\u{200F}']), "{stdout:?}");
        assert_eq!(stdout.contains("`\u{2068}מים\u{2069}`"), label == "מים");
        let shown = stdout.lines().nth(1).unwrap().trim();
        assert!(shown.starts_with(":n a `") && shown.ends_with('`'), "{stdout:?}");
        let plan = folder.update(&format!("DELETE DATA {{ {shown} }}"), &["--json"]).exits(0).json();
        assert_eq!(facts(&plan["remove"]), [":n a :T_1"]);
    }
}

#[test]
fn labels_work_in_queries_rewritings_and_constraints() {
    let folder = Folder::with(WATER);
    folder.run(&["query", "kb.ttl", "-e", "SELECT * { ?x a `substance` }"]).exits(0).says(":n\n");
    folder.run(&["rewrite", "kb.ttl", "-e", "DELETE DATA { :n a `substance` }"]).exits(0).says("EX_0000003");
    let folder = Folder::with(&format!("{WATER} :n a obo:EX_0000002 ."));
    folder.write("rules.dlgp", "! :- `salt water`(X), EX:0000001(X).");
    let plan = folder.update("INSERT DATA { :n a `activity` }", &["--constraints", "rules.dlgp", "--json"]);
    assert!(plan.exits(0).json()["remove"].to_string().contains("EX_0000003>"));
}

#[test]
#[ignore = "needs ../shared"]
fn an_axiom_of_the_relation_ontology_is_given_by_label_and_by_id() {
    let file = shared("data/field/obo/ro.owl");
    let claim = "RO:0002233 rdfs:subPropertyOf `has participant`";
    Folder::new().run(&["entails", file.to_str().unwrap(), "--ignore-unsupported", "--fact", claim]).exits(0);
}
