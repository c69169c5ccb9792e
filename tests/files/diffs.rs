//! The exact text that an update leaves. Each case is a diff: `-` lines go, `+` lines come, and the rest stay.

use crate::support::Folder;
use crate::{plain, rdf_xml};

#[track_caller]
pub fn check(name: &str, update: &str, diff: &str) {
    for line_end in ["\n", "\r\n"] {
        let side = |dropped: char, marked: char| -> String {
            let lines = diff.lines().filter(|line| !line.starts_with(dropped));
            lines.flat_map(|line| [line.strip_prefix(marked).unwrap_or(line), line_end]).collect()
        };
        let folder = Folder::new();
        folder.write(name, side('+', '-'));
        let run = plain(&folder, &[name], update, &["--in-place"]).exits(0);
        assert_eq!(folder.read(name), side('-', '+'), "{}", run.stderr);
        assert_eq!(folder.names(), [name]);
    }
}

#[track_caller]
pub fn turtle(update: &str, diff: &str) {
    check("kb.ttl", update, &format!("@prefix : <http://example.org/> .\n{diff}"));
}

#[test]
fn turtle_loses_one_object_or_predicate() {
    turtle("DELETE DATA { :a a :B }", ":a a :A ,\n-     :B ,\n     :C ;\n   :p :b .");
    turtle("DELETE DATA { :a :p :b }", "# About a\n:a a :A ;\n-   :p :b ;\n   :q :c .");
    turtle("DELETE DATA { :a :p :b }", "-:a a :A ;\n-   :p :b .\n+:a a :A .");
    turtle("DELETE DATA { :a :p :b }", ":a a :A ;\n-   :p :b ;\n   .");
    turtle("DELETE DATA { :a :p :b }", ":x a :A .\n\n-:a :p :b .\n-\n:y a :A .");
    turtle("DELETE DATA { :a :p :b }", "-:a :p :b .\n:a :p :c .\n-:a :p :b, :d .\n+:a :p :d .");
    turtle("DELETE WHERE { ?x :q :c }", "-:a :p [ :q :c ; :r :d ] .\n+:a :p [ :r :d ] .");
}

#[test]
fn turtle_keeps_comments_beside_what_goes() {
    turtle("DELETE DATA { :a :p :b }", ":a a :A ; # one\n-   :p :b ; # two\n+     # two\n   :q :c .");
    turtle("DELETE DATA { :a :p :b }", "-:a a :A ; # one\n-   :p :b .\n+:a a :A  # one\n+    .");
}

#[test]
fn turtle_gains_triples_beside_their_subject() {
    turtle("INSERT DATA { :a :q :c }", ":a a :A ;\n-\t:p :b .\n+\t:p :b ;\n+\t:q :c .\n:b a :B .");
    turtle("INSERT DATA { :a :p :c }", ":a a :A ;\n-  :p :b .\n+  :p :b, :c .");
    turtle("INSERT DATA { :a :p :c }", ":a a :A . # first\n+:a :p :c .\n:b a :B .");
    turtle("INSERT DATA { :c a :C }", "\n:a a :A .\n+\n+:c a :C .\n\n# The end");
    turtle("DELETE DATA { :a a :A } ; INSERT DATA { :a a :B }", "-:a a :A ;\n+:a a :B ;\n  :p :b .");
    turtle(
        "INSERT DATA { :a :p :c }",
        ":b a :B .\n@prefix : <urn:other:> .\n+<http://example.org/a> <http://example.org/p> <http://example.org/c> .",
    );
}

#[test]
fn n_triples_changes_by_whole_lines() {
    let diff = "# Mine\n<urn:z> <urn:p> \"1\" .\n-<urn:a> <urn:p> \"1\" .\n+<urn:a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:A> .\n<urn:m> <urn:p> _:x .";
    check("kb.nt", "DELETE DATA { <urn:a> <urn:p> '1' } ; INSERT DATA { <urn:a> a <urn:A> }", diff);
}

#[test]
fn rdf_xml_changes_by_property_elements() {
    let case = |update, diff: &str| check("kb.owl", update, &rdf_xml("", &diff.replace('@', "=\"http://example.org/")));
    let body = |line| format!("  <!-- a -->\n  <A rdf:about@a\">\n    <q>1</q>\n{line}\n  </A>\n");
    case("DELETE DATA { :a :p :b }", &body("-    <p rdf:resource@b\"/>"));
    case("INSERT DATA { :a :p 'x < y' }", &body("+    <p>x &lt; y</p>"));
    case(
        "DELETE DATA { :a a :A }",
        "-  <A rdf:about@a\"><q>1</q></A>\n+  <rdf:Description rdf:about@a\"><q>1</q></rdf:Description>\n",
    );
    case("DELETE DATA { :a a :A } ; INSERT DATA { :a a :B }", "-  <A rdf:about@a\"/>\n+  <B rdf:about@a\"/>\n");
    case(
        "DELETE DATA { :a :p :b }",
        "  <A rdf:about@a\">\n-    <p><B rdf:about@b\"/></p>\n  </A>\n+  <B rdf:about@b\"/>\n",
    );
}

#[test]
fn functional_syntax_changes_by_axioms() {
    let case = |update, diff: &str| {
        check("kb.ofn", update, &format!("Prefix(:=<http://example.org/>)\nOntology(<urn:o>\n{diff}\n)"))
    };
    case("DELETE DATA { :a a :A }", "# a\n-ClassAssertion(:A :a)\nClassAssertion(:B :a)");
    case(
        "INSERT DATA { :a :d 1 }",
        "  ClassAssertion(:A :a)\n+  DataPropertyAssertion(:d :a \"1\"^^<http://www.w3.org/2001/XMLSchema#integer>)\n  ClassAssertion(:A :b)",
    );
    case("DELETE DATA { :b owl:sameAs :c }", "-SameIndividual(:a :b :c)\n+SameIndividual(:a :b)");
    case(
        "INSERT DATA { :a a [ owl:complementOf :B ] }",
        "ClassAssertion(:A :a)\n+ClassAssertion(ObjectComplementOf(:B) :a)",
    );
}

#[test]
fn owl_xml_changes_by_axioms() {
    let assertion = |mark: &str, class: &str| {
        let lines = [
            "<ClassAssertion>",
            &format!("  <Class IRI=\"#{class}\"/>"),
            "  <NamedIndividual IRI=\"#a\"/>",
            "</ClassAssertion>",
        ];
        lines.map(|line| format!("{mark}  {line}\n")).concat()
    };
    let body = [assertion("", "A"), assertion("-", "B"), assertion("+", "C")].concat();
    let diff = format!("<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\" xml:base=\"urn:o\">\n{body}</Ontology>");
    check("kb.owl", "DELETE DATA { <urn:o#a> a <urn:o#B> } ; INSERT DATA { <urn:o#a> a <urn:o#C> }", &diff);
}

#[test]
fn a_triple_that_the_syntax_cannot_hold_leaves_the_file_alone() {
    let folder = Folder::new();
    let text = "Ontology(<urn:o>)";
    folder.write("kb.ofn", text);
    plain(&folder, &["kb.ofn"], "INSERT DATA { :a rdf:first :b }", &["--in-place"])
        .exits(2)
        .says("has no axiom for 1 triple");
    plain(&folder, &["kb.ofn"], "INSERT DATA { GRAPH :g { :a :p :b } }", &["--in-place"]).exits(2).says("named graph");
    assert_eq!((folder.read("kb.ofn").as_str(), folder.names().len()), (text, 1));
}

#[test]
fn a_comment_that_goes_with_its_statement_is_reported() {
    let folder = Folder::with(":a a :A ; # mine\n  :p '#' .\n:b :p '#' .");
    plain(&folder, &["kb.ttl"], "DELETE WHERE { :a ?p ?o }", &["-o", "-"])
        .exits(0)
        .says("kb.ttl:6:1: a comment inside");
    assert!(
        !plain(&folder, &["kb.ttl"], "DELETE WHERE { :b ?p ?o }", &["-o", "-"]).exits(0).stderr.contains("comment")
    );
}

#[test]
fn rdf_xml_keeps_a_blank_node_that_loses_its_last_attribute() {
    let folder = Folder::new();
    let description = "<A rdf:about='http://example.org/a' xmlns:e='http://example.org/'><q e:d='x'/></A>\n";
    folder.write("kb.rdf", rdf_xml("<!-- Mine -->\n", description));
    plain(&folder, &["kb.rdf"], "DELETE WHERE { ?node :d 'x' }", &["--in-place"]).exits(0);
    assert!(folder.read("kb.rdf").starts_with("<!-- Mine -->"));
    assert_eq!(crate::triples(&folder, &["kb.rdf"]), [":a a :A", ":a :q _:anon1"]);
}
