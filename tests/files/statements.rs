//! Statements about statements, in RDF 1.2 and RDF-star.

use crate::diffs::{check, turtle};
use crate::support::Folder;
use crate::{plain, triples};

const SCHEMA: &str = ":Manager rdfs:subClassOf :Employee .";

/// Each way to say that a memo is the source of `:ann a :Manager`, which each asserts.
const SPELLINGS: [&str; 6] = [
    ":ann a :Manager {| :source 'memo' |} .",
    ":ann a :Manager ~ :claim {| :source 'memo' {| :page 3 |} |} .",
    ":ann a :Manager ~ _:r .\n_:r :source 'memo' .",
    ":ann a :Manager .\n<< :ann a :Manager >> :source 'memo' .",
    ":ann a :Manager .\n<< :ann a :Manager ~ :claim >> :source 'memo' .",
    ":ann a :Manager .\n[] rdf:reifies <<( :ann a :Manager )>> ; :source 'memo' .",
];

#[test]
fn statements_about_statements_go_with_them() {
    let other = ":bob a :Manager {| :source 'list' |} .";
    for spelling in SPELLINGS {
        let folder = Folder::with(&format!("{SCHEMA}\n{spelling}\n{other}"));
        let run = folder.update("DELETE DATA { :ann a :Employee }", &["--in-place"]).exits(0);
        assert_eq!(run.stderr, "", "{spelling}");
        assert_eq!(folder.read("kb.ttl"), Folder::with(&format!("{SCHEMA}\n{other}")).read("kb.ttl"));
    }
}

#[test]
fn undo_restores_them() {
    let ask = "ASK { :ann a :Manager . ?r :source 'memo' ; rdf:reifies [ rdf:propositionFormSubject :ann ] }";
    for spelling in SPELLINGS {
        let folder = Folder::with(&format!("{SCHEMA}\n{spelling}"));
        let count = triples(&folder, &["kb.ttl"]).len();
        folder.update("DELETE DATA { :ann a :Employee }", &["--in-place", "--undo", "undo.ru"]).exits(0);
        folder.run(&["update", "kb.ttl", "-u", "undo.ru", "--in-place"]).exits(0);
        assert_eq!(folder.run(&["query", "kb.ttl", "--json", "-e", ask]).exits(0).json()["boolean"], true);
        assert_eq!(triples(&folder, &["kb.ttl"]).len(), count);
        assert!(!folder.read("kb.ttl").contains("ropositionForm"), "{}", folder.read("kb.ttl"));
    }
}

#[test]
fn they_give_priorities() {
    for (kept, dropped) in [("Cat", "Dog"), ("Dog", "Cat")] {
        let facts = format!(":rex a :{kept} {{| :trust 9 |}}, :{dropped} . << :rex a :{dropped} >> :trust 2 .");
        let folder = Folder::with(&format!(":Cat owl:disjointWith :Dog . {facts}"));
        let flags = ["--semantics", "priority", "--priority-by", ":trust", "--in-place"];
        folder.run(&[&["repair", "kb.ttl"][..], &flags].concat()).exits(0);
        assert!(folder.read("kb.ttl").trim_end().ends_with(&format!(":rex a :{kept} {{| :trust 9 |}} .")));
    }
}

#[test]
fn a_quoted_triple_is_not_asserted_and_an_annotation_is_no_assertion() {
    let quotes = "<< :ann a :Manager >> :source :memo . :bob :says <<( :ann a :Manager )>>, << :ann a :Manager >> .";
    let folder = Folder::with(&format!("{SCHEMA} :source rdfs:domain owl:Nothing . {quotes}"));
    assert_eq!(folder.run(&["check", "kb.ttl"]).exits(0).stderr, "");
    folder.run(&["entails", "kb.ttl", "--fact", ":ann a :Employee"]).exits(1);
    for output in ["out.nt", "out.rdf", "out.jsonld"] {
        plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", output]).exits(0);
        folder.run(&["entails", output, "--fact", "<http://example.org/ann> a <http://example.org/Employee>"]).exits(1);
        assert!(!folder.read(output).contains("Axiom"));
        assert_eq!(triples(&folder, &[output]).len(), triples(&folder, &["kb.ttl"]).len());
    }
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "out.ofn"]).exits(0).says("incomplete");
}

#[test]
fn other_syntaxes_get_axiom_annotations() {
    let folder = Folder::with(":ann a :Manager {| :source 'memo' {| :page 'iv' |} |} .");
    let convert = |input, output| plain(&folder, &[input], "INSERT DATA {}", &["-o", output]).exits(0);
    convert("kb.ttl", "out.rdf");
    convert("out.rdf", "again.ofn");
    convert("kb.ttl", "out.ofn");
    for output in ["out.ofn", "again.ofn"] {
        let text = folder.read(output);
        let axiom = r#"ClassAssertion(Annotation(Annotation(:page "iv") :source "memo") :Manager :ann)"#;
        assert!(text.contains(axiom), "{text}");
    }
}

#[test]
fn an_edit_keeps_to_the_text_that_it_concerns() {
    turtle("DELETE DATA { :a :p :b }", "-:a :p :b {| :by :x |}, :c {| :by :y |} .\n+:a :p :c {| :by :y |} .");
    turtle("DELETE DATA { :a :q :c }", "-:a :p :b {| :by :x |} ; :q :c .\n+:a :p :b {| :by :x |} .");
    turtle("INSERT DATA { :a :p :c }", "-:a :p :b  {|:by :x|} .\n+:a :p :b  {|:by :x|}, :c .");
    turtle("DELETE WHERE { ?r :by :x }", "-:a :p :b {| :by :x ; :on 1 |} .\n+:a :p :b {| :on 1 |} .");
    turtle("DELETE WHERE { ?r :by :x }", "-:a :p :b {| :by :x |} {| :by :y |} .\n+:a :p :b {| :by :y |} .");
    turtle("DELETE WHERE { ?r :by :x }", "-<< :a :p :b >> :by :x .\n:a :p :b .");
    let replace = "DELETE { ?s :n 1 } INSERT { ?s :n 2 } WHERE { ?s :n 1 }";
    turtle(replace, "-:a :p :b {| :n 1 |} .\n+:a :p :b {| :n 2 |} .");
    turtle(replace, "-:a :n 1 {| :by :x |} ; :p :b .\n+:a :n 2 ; :p :b .");
    turtle("DELETE WHERE { :x :says ?t }", "-:x :says <<( :a :p <<( :b :q '>#' )>> )>> ; :p :b .\n+:x :p :b .");
    turtle("DELETE WHERE { ?s ?p :b }", "-<< :a :p :b >> :by :x .\n-:x :says <<( :a :p :b )>> ; :p :c .\n+:x :p :c .");
    turtle("DELETE WHERE { ?s a ?class }", "-:a a :A .\n<< :a :p :b >> :by :x .");
    turtle("DELETE WHERE { :x :says ?t }", "-:x :says <<( :a :p :b )>> {| :by :y |} ; :p :b .\n+:x :p :b .");
}

#[test]
fn a_reifier_stays_while_something_else_needs_it() {
    let delete = "DELETE DATA { :a :p :b }";
    turtle(delete, "-:a :p :b ~ :r, :c ~ :r .\n+:a :p :c ~ :r .\n:r :by :x .");
    turtle(delete, "-:a :p :b .\n:x :doubts << :a :p :b >> .\n:x :says <<( :a :p :b )>> .");
}

#[test]
fn lines_are_edited_in_the_form_that_they_have() {
    let [a, b, p] = ["a", "b", "p"].map(|name| format!("<http://example.org/{name}>"));
    let reifies = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>";
    let delete = "DELETE WHERE { GRAPH ?g { :a :p :b } }";
    let gone = format!("-{a} {p} {b} {a} .\n-_:r {reifies} <<( {a} {p} {b} )>> {a} .\n-_:r {p} \"x\" {a} .");
    check("kb.nq", delete, &format!("VERSION \"1.2\"\n{gone}\n{b} {p} <<( {a} {p} {b} )>> ."));

    let folder = Folder::new();
    let kept = format!("<< {b} {p} {a} >> {p} \"y\" .\n");
    let quoted = format!("<< {a} {p} {b} >> {p} \"x\" .\n");
    folder.write("kb.nt", format!("{kept}{a} {p} {b} .\n{quoted}"));
    plain(&folder, &["kb.nt"], "DELETE DATA { :a :p :b }", &["--in-place", "--undo", "undo.ru"]).exits(0);
    assert_eq!(folder.read("kb.nt"), kept);
    folder.run(&["update", "kb.nt", "-u", "undo.ru", "--in-place"]).exits(0);
    assert_eq!(folder.read("kb.nt"), format!("{kept}{a} {p} {b} .\n{quoted}"));
}

#[test]
fn a_base_direction_is_kept() {
    turtle("DELETE DATA { :a :p 'x'@ar--rtl }", "-:a :p 'x'@ar--rtl, 'x'@ar .\n+:a :p 'x'@ar .");
    turtle(
        "INSERT { :b :p 'y'@en-GB--ltr } WHERE { :a :p ?x FILTER(LANG(?x) = 'ar') }",
        ":a :p 'x'@ar--rtl .\n+:b :p 'y'@en-GB--ltr .",
    );
    plain(&Folder::with(":a :p 'x'@ar--rtl ."), &["kb.ttl"], "INSERT DATA {}", &["-o", "out.rdf"])
        .exits(2)
        .says("direction");
}

#[test]
fn what_the_grammar_forbids_is_refused_by_name() {
    let deep = format!(":a :p {}:b{} .", "<<( :a :p ".repeat(33), " )>>".repeat(33));
    let deeper = format!("{}:a{} :p :b .", "<< ".repeat(2001), " :p :b >>".repeat(2001));
    for (text, complaint) in [
        ("<<( :a :p :b )>> :p :c .", "only ever an object"),
        (":a :p <<( :a :p << :a :p :b >> )>> .", "cannot hold a reified triple"),
        ("<< :a :p [ :q :b ] >> :p :c .", "no properties here"),
        ("<< :a :p (1) >> :p :c .", "no collection"),
        (":a :p :b {| :q :c .", "expected '|}'"),
        (&deep, "limit of 32"),
        (&deeper, "limit of 2000"),
    ] {
        Folder::with(text).run(&["check", "kb.ttl"]).exits(2).says("kb.ttl:6:").says(complaint);
    }
    for update in ["DELETE WHERE { << ?s ?p ?o >> :by ?x }", "INSERT DATA { :a :p :b {| :by :x |} }"] {
        Folder::with("").update(update, &[]).exits(2).says("rdf:reifies");
    }
}
