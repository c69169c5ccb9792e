//! The exact text that an update leaves of TriG and N-Quads.

use crate::diffs::check;

#[track_caller]
fn trig(update: &str, diff: &str) {
    check("kb.trig", update, &format!("@prefix : <http://example.org/> .\n{diff}"));
}

#[test]
fn trig_changes_only_the_graph_that_is_named() {
    let text = |change: &str| format!(":a :p :b .\n# Mine\n:g {{\n  :a a :A ;\n{change}\n}}\n:h {{ :a :p :b }}");
    trig("DELETE DATA { GRAPH :g { :a :p :b } }", &text("-     :p :b ;\n     :q :c ."));
    trig("INSERT DATA { GRAPH :g { :a :p :b } }", &text("-     :q :c .\n+     :q :c ;\n+     :p :b ."));
    trig("INSERT DATA { GRAPH :g { :z :p 1 } }", &text("     :q :c .\n+  :z :p 1 ."));
}

#[test]
fn a_last_statement_gains_its_dot() {
    trig("INSERT DATA { GRAPH :g { :c :p :d } }", ":g {\n-  :a :p :b # one\n+  :a :p :b . # one\n+  :c :p :d .\n}");
    trig("INSERT DATA { GRAPH :g { :c :p :d } }", "-:g { :a :p :b }\n+:g { :a :p :b . :c :p :d . }");
}

#[test]
fn graphs_come_and_go_with_their_triples() {
    let old = "GRAPH :g {\n\t:a :p :b .\n}";
    trig("INSERT DATA { GRAPH :h { :a :p :b } }", &format!("{old}\n+\n+GRAPH :h {{\n+\t:a :p :b .\n+}}"));
    trig("INSERT DATA { :a :p :b }", &format!("{old}\n+:a :p :b ."));
    trig("DROP GRAPH :g", "-:g {\n-  :a :p :b .\n-}\n:h { }");
    trig("DROP GRAPH :g", ":g { # Mine\n-  :a :p :b .\n}");
}

#[test]
fn n_quads_changes_by_whole_lines() {
    let update =
        "DELETE DATA { GRAPH <urn:g> { <urn:a> <urn:p> '1' } } ; INSERT DATA { GRAPH <urn:h> { <urn:b> <urn:p> '2' } }";
    let lines = [
        "# Mine",
        "<urn:a>  <urn:p>  \"1\"  <urn:h> .",
        "+<urn:b> <urn:p> \"2\" <urn:h> .",
        "-<urn:a> <urn:p> \"1\" <urn:g> .",
        "<urn:a> <urn:p> \"1\" .",
    ];
    check("kb.nq", update, &lines.join("\n"));
}
