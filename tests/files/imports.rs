//! Finding imports, and leaving them alone.

use crate::support::Folder;
use crate::{plain, triples};

const MAIN: &str = ":main a owl:Ontology ; owl:imports <http://example.org/schema/1> . :a a :A .";
const SCHEMA: &str = ":schema a owl:Ontology ; owl:versionIRI <http://example.org/schema/1> . :b a :B .";

#[track_caller]
fn assert_has_schema(folder: &Folder, files: &[&str]) {
    let run = folder.run(&[&["query"], files, &["--entailment", "none", "--json", "-e", "ASK { :b a :B }"]].concat());
    assert_eq!(run.exits(0).json()["boolean"], true);
}

fn with_catalog(entry: &str) -> Folder {
    let folder = Folder::with(MAIN);
    folder.turtle("lib dir/1", SCHEMA);
    folder.write(
        "catalog-v001.xml",
        format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entry}</catalog>"),
    );
    folder
}

#[test]
fn another_input_answers_an_import() {
    let folder = Folder::with(MAIN);
    folder.turtle("other.ttl", SCHEMA);
    assert_has_schema(&folder, &["kb.ttl", "other.ttl"]);
}

#[test]
fn the_catalog_answers_an_import() {
    for entry in [
        "<uri name='http://example.org/schema/1' uri='lib%20dir/1'/>",
        "<group xml:base='lib%20dir/'><uri name='http://example.org/schema/1' uri='1'/></group>",
        "<rewriteURI uriStartString='http://example.org/schema/' rewritePrefix='lib dir/'/>",
    ] {
        assert_has_schema(&with_catalog(entry), &["kb.ttl"]);
    }
}

#[test]
fn a_relative_import_is_a_file_and_may_be_cyclic() {
    let folder = Folder::with("<> owl:imports <lib/other.ttl> .");
    folder.turtle("lib/other.ttl", "<> owl:imports <../kb.ttl> . :b a :B .");
    assert_has_schema(&folder, &["kb.ttl"]);
}

#[test]
fn a_namesake_counts_only_if_it_declares_the_ontology() {
    let folder = Folder::with(":main owl:imports :schema .");
    folder.turtle("schema.ttl", ":b a :B .");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &[]).exits(2).says("was not found");
    folder.turtle("schema.ttl", SCHEMA);
    assert_has_schema(&folder, &["kb.ttl"]);
}

#[test]
fn a_missing_import_says_how_to_go_on() {
    let folder = with_catalog("<uri name='http://example.org/schema/1' uri='gone.ttl'/>");
    let run = plain(&folder, &["kb.ttl"], "INSERT DATA {}", &[]).exits(2);
    run.says("the missing file gone.ttl").says("catalog-v001.xml").says("--ignore-missing-imports");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["--ignore-missing-imports"]).exits(0).says("without the import");
}

#[test]
fn an_import_is_neither_copied_nor_changed() {
    let folder = with_catalog("<uri name='http://example.org/schema/1' uri='lib%20dir/1'/>");
    folder.write("elsewhere/.keep", "");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "elsewhere/out.ttl"]).exits(0).says("will not be found");
    assert_eq!(folder.read("elsewhere/out.ttl"), folder.read("kb.ttl"));
    let before = folder.read("lib dir/1");
    assert_ne!(plain(&folder, &["kb.ttl"], "DELETE DATA { :b a :B }", &["--in-place"]).code, 0);
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "lib dir/1"]).exits(2).says("is imported");
    assert_eq!(folder.read("lib dir/1"), before);
}

#[test]
fn a_merged_output_loads_by_itself() {
    let folder = Folder::with(":main a owl:Ontology ; owl:imports :schema, <third.ttl> .");
    folder.turtle("second.ttl", SCHEMA);
    folder.turtle("third.ttl", ":c a :C .");
    for output in ["out.ttl", "out.ofn"] {
        plain(&folder, &["kb.ttl", "second.ttl", "third.ttl"], "INSERT DATA {}", &["-o", output]).exits(0);
        let alone = Folder::new();
        alone.write(output, folder.read(output));
        let found = triples(&alone, &[output]);
        assert!(found.contains(&":b a :B".into()) && found.contains(&":c a :C".into()), "{found:?}");
    }
}

#[test]
fn giving_an_import_a_type_does_not_answer_it() {
    let folder = Folder::with(":main a owl:Ontology ; owl:imports :schema . :schema a owl:Ontology .");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &[]).exits(2).says("was not found");
}

#[test]
fn the_catalog_of_the_main_file_serves_the_imports_of_imports() {
    let folder = with_catalog(
        "<uri name='http://example.org/schema/1' uri='lib%20dir/first.ttl'/><uri name='urn:next' uri='lib%20dir/1'/>",
    );
    folder.turtle("lib dir/first.ttl", ":first owl:imports <urn:next> .");
    assert_has_schema(&folder, &["kb.ttl"]);
}

#[test]
fn a_refusal_says_that_imports_are_protected() {
    let folder = Folder::with(":o a owl:Ontology ; owl:imports <more.ttl> .");
    folder.turtle("more.ttl", ":A rdfs:subClassOf :B . :x a :A .");
    let delete = "DELETE DATA { :x a :B }";
    folder.update(delete, &[]).exits(1).says("more.ttl is protected unless it is named as an input");
    folder.run(&["update", "kb.ttl", "more.ttl", "-e", delete]).exits(0).says("- :x a :A");
}
