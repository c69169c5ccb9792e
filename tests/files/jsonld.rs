//! The exact text that an update leaves of JSON-LD.

use crate::diffs::check;

const CONTEXT: &str = r#"  "@context": {"@vocab": "http://example.org/", "ex": "http://example.org/", "id": "@id",
    "feeds": {"@type": "@id"}, "label": {"@container": "@language"}, "steps": {"@container": "@list"}},"#;

/// The lines are those of a document's one node.
#[track_caller]
fn node(update: &str, lines: &[&str]) {
    check("kb.jsonld", update, &format!("{{\n{CONTEXT}\n{}\n}}", lines.join("\n").replace('\'', "\"")));
}

#[track_caller]
fn graph(update: &str, lines: &[&str]) {
    node(update, &[&["  '@graph': ["], lines, &["  ]"]].concat());
}

#[test]
fn one_value_goes_and_the_context_stays() {
    let delete = "DELETE DATA { :ann :feeds :mia }";
    node(delete, &["  'id': 'ex:ann',", "-  'feeds': ['ex:leo', 'ex:mia']", "+  'feeds': ['ex:leo']"]);
    node(delete, &["  'id': 'ex:ann',", "-  'feeds': 'ex:mia',", "  'size':   1.50"]);
    graph(delete, &["-    {'id': 'ex:ann', 'feeds': 'ex:mia'},", "    { 'id' : 'ex:bob', 'age' : 3 }"]);
}

#[test]
fn a_replaced_value_keeps_its_place() {
    let update =
        "DELETE DATA { :ann :age 41 ; :label 'old'@en-gb } ; INSERT DATA { :ann :age 42 ; :label 'new'@en-GB }";
    let labels = ["-  'label': {'en-GB': 'old', 'de': 'alt'},", "+  'label': {'en-GB': 'new', 'de': 'alt'},"];
    node(update, &["-  'age': 41,", "+  'age': 42,", labels[0], labels[1], "  'id': 'ex:ann'"]);
}

#[test]
fn new_values_use_the_terms_of_the_context() {
    node(
        "INSERT DATA { :ann a :Keeper ; :feeds :mia ; :ok true ; :likes :bob ; :steps (1 'two') ; :label 'Ann'@en-GB }",
        &[
            "  'id': 'ex:ann',",
            "  'tags': ['a', 'b'],",
            "-  'feeds': 'ex:leo'",
            "+  'feeds': ['ex:leo', 'ex:mia'],",
            "+  '@type': 'Keeper',",
            "+  'label': {",
            "+    'en-GB': 'Ann'",
            "+  },",
            "+  'likes': {'id': 'ex:bob'},",
            "+  'ok': true,",
            "+  'steps': [1, 'two']",
        ],
    );
}

#[test]
fn a_nested_node_outlives_its_link() {
    graph(
        "DELETE DATA { :ann :feeds :mia }",
        &[
            "-    {'id': 'ex:ann', 'age': 41, 'feeds': { 'id':'ex:mia', 'size':1.50 }}",
            "+    {'id': 'ex:ann', 'age': 41},",
            "+    { 'id':'ex:mia', 'size':1.50 }",
        ],
    );
}

#[test]
fn a_second_node_leaves_the_lines_of_the_first_alone() {
    node(
        "INSERT DATA { :bob :age 3 }",
        &[
            "+  '@graph': [{",
            "  'id': 'ex:ann',",
            "  'age': 41",
            "+  }, {",
            "+    'id': 'ex:bob',",
            "+    'age': 3",
            "+  }]",
        ],
    );
}

#[test]
fn only_the_graph_that_is_named_changes() {
    graph(
        "DELETE DATA { GRAPH :g { :ann :age 41 } } ; INSERT DATA { GRAPH :g { :bob :age 3 } }",
        &[
            "    {'id': 'ex:ann', 'age': 41},",
            "-    {'id': 'ex:g', '@graph': [{'id': 'ex:ann', 'age': 41}]}",
            "+    {'id': 'ex:g', '@graph': [{'id': 'ex:bob', 'age': 3}]}",
        ],
    );
}

#[test]
fn the_expanded_form_stays_expanded() {
    let old = r#"[{"@id":"urn:a","urn:p":[{"@value":"x"}]"#;
    check(
        "kb.jsonld",
        "INSERT DATA { <urn:a> <urn:q> 'y' }",
        &format!("-{old}}}]\n+{old},\"urn:q\":[{{\"@value\":\"y\"}}]}}]"),
    );
}

#[test]
fn what_is_nested_under_an_undefined_key_is_dropped_and_kept_in_the_text() {
    let text = r#"{"@context": {"ex": "http://example.org/", "knows": "ex:knows"}, "@id": "ex:ann",
  "draft": [{"@id": "ex:bob", "@type": "ex:Spy", "knows": {"@id": "not an IRI"}}, {"@list": [1]}],
  "knows": {"@context": {"draft": "ex:draft"}, "@id": "ex:cy", "draft": {"@id": "ex:di", "@type": "ex:Cook"}},
  "ex:age": 41}"#;
    let folder = crate::Folder::new();
    folder.write("kb.jsonld", text);
    let triples = crate::triples(&folder, &["kb.jsonld"]);
    assert_eq!(triples, [":ann :age \"41\"^^xsd:integer", ":ann :knows :cy", ":cy :draft :di", ":di a :Cook"]);
    let update = "DELETE DATA { :ann :age 41 } ; INSERT DATA { :ann :age 42 }";
    crate::plain(&folder, &["kb.jsonld"], update, &["--in-place"]).exits(0).says("\"draft\"");
    assert_eq!(folder.read("kb.jsonld"), text.replace("41", "42"));
}

#[test]
fn an_undefined_key_does_not_make_the_graph_a_named_one() {
    let folder = crate::Folder::new();
    for note in ["\"draft\"", "null"] {
        let graph = r#"[{"@id": "http://example.org/a", "@type": "http://example.org/A"}]"#;
        folder.write("kb.jsonld", format!(r#"{{"first": {note}, "@graph": {graph}, "last": {note}}}"#));
        assert_eq!(crate::triples(&folder, &["kb.jsonld"]), [":a a :A"]);
    }
}
