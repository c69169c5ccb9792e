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
    let elsewhere = Folder::new();
    let output = elsewhere.path("out.ttl");
    plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", output.to_str().unwrap()]).exits(0).says("will not be found");
    assert_eq!(elsewhere.read("out.ttl"), folder.read("kb.ttl"));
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

#[test]
fn a_refusal_names_the_import_that_holds_the_assertion() {
    let folder = Folder::with(":o a owl:Ontology ; owl:imports <schema.ttl>, <data.ttl> . :y a :A .");
    folder.turtle("schema.ttl", ":A rdfs:subClassOf :B .");
    folder.turtle("data.ttl", ":x a :A .");
    let run = folder.update("DELETE DATA { :x a :B }", &[]).exits(1).says("data.ttl is protected");
    assert!(!format!("{run:?}").contains("schema.ttl"), "{run:?}");
    for semantics in ["mat2", "plain", "simple"] {
        folder.update("DELETE DATA { :x a :A }", &["--semantics", semantics]).exits(1).says("data.ttl");
    }
    let run = folder.update("DELETE DATA { :y a :B }", &["--protect", ":y a :A"]).exits(1);
    assert!(!format!("{run:?}").contains("imported"), "{run:?}");
}

#[test]
fn a_catalog_is_found_in_a_folder_above() {
    let folder = with_catalog("<uri name='http://example.org/schema/1' uri='lib%20dir/1'/>");
    folder.turtle("data/deep/kb.ttl", MAIN);
    assert_has_schema(&folder, &["data/deep/kb.ttl"]);
    let from_inside = folder.command(&["check", "kb.ttl"]).current_dir(folder.path("data/deep")).output().unwrap();
    assert!(from_inside.status.success(), "{from_inside:?}");
    let written = plain(&folder, &["kb.ttl"], "INSERT DATA {}", &["-o", "data/out.ttl"]).exits(0);
    assert!(!written.stderr.contains("will not be found"), "{written:?}");

    folder.write("data/catalog-v001.xml", "<catalog");
    folder.run(&["check", "data/deep/kb.ttl"]).exits(0).says("going on without a catalog");
    folder
        .write("data/catalog-v001.xml", "<catalog><uri name='http://example.org/schema/1' uri='near.ttl'/></catalog>");
    folder.turtle("data/near.ttl", ":c a :C .");
    folder.run(&["entails", "data/deep/kb.ttl", "--fact", ":c a :C"]).exits(0);
}

#[test]
fn a_named_catalog_comes_first() {
    let folder = with_catalog("<uri name='http://example.org/schema/1' uri='other.ttl'/>");
    folder.turtle("other.ttl", ":c a :C .");
    folder.write("maps/mine.xml", "<catalog><uri name='http://example.org/schema/1' uri='../lib%20dir/1'/></catalog>");
    assert_has_schema(&folder, &["kb.ttl", "--catalog", "maps/mine.xml"]);
    folder.run(&["check", "other.ttl", "--catalog", "gone.xml"]).exits(2).says("gone.xml");
    folder.run(&["check", "other.ttl", "--catalog", "kb.ttl"]).exits(2).says("kb.ttl");
}

#[test]
fn an_input_with_no_header_answers_the_import_of_its_namespace() {
    let folder = Folder::with(":kb a owl:Ontology ; owl:imports <http://example.org/terms/> .");
    for (text, code) in [
        ("<http://example.org/terms/maker> rdfs:range :Agent .", 0),
        ("<http://example.org/terms/> rdfs:label 'terms' . <http://example.org/terms/red> a :Colour .", 0),
        ("<http://example.org/terms/red> a :Colour ; <http://example.org/terms/maker> :ann .", 2),
        ("<http://example.org/terms/more/maker> rdfs:range :Agent .", 2),
        (":other a owl:Ontology . <http://example.org/terms/maker> rdfs:range :Agent .", 2),
    ] {
        folder.turtle("vocabulary.ttl", text);
        folder.run(&["check", "kb.ttl", "vocabulary.ttl"]).exits(code);
    }
}

#[test]
fn one_error_names_every_missing_import_once() {
    let folder = Folder::with(":kb a owl:Ontology ; owl:imports :first, :second, :late, <more.ttl> .");
    folder.turtle("more.ttl", ":late a owl:Ontology ; rdfs:label 'late' ; owl:imports :second, :third .");
    let run =
        folder.run(&["check", "kb.ttl"]).exits(2).says("3 imports are missing").says("/first>, imported by kb.ttl");
    assert_eq!(run.stderr.matches("/second>").count(), 1);
    run.says("/third>, imported by");
}

#[test]
fn a_file_joined_from_several_ontologies_answers_for_a_part_that_lost_its_header() {
    let text = ":all a owl:Ontology ; owl:imports :inverses . :partOf rdfs:isDefinedBy :inverses .";
    Folder::with(text).run(&["check", "kb.ttl"]).exits(2).says("was not found");
    let joined = Folder::with(&format!("{text} :core a owl:Ontology ."));
    joined.run(&["check", "kb.ttl"]).exits(0).says("is taken to be a part of this file");
}

#[test]
#[ignore = "needs ../shared"]
fn published_ontologies_find_their_imports() {
    let opens = |files: &str| {
        let mut command = Folder::new().command(&["query", "--entailment", "none", "-e", "ASK {}"]);
        let output = command.args(files.split(' ')).current_dir(crate::support::shared("data/field")).output().unwrap();
        assert!(output.status.success(), "{files}: {output:?}");
    };
    opens("fibo/FND/Agreements/Contracts.rdf --catalog idmp/catalog-v001.xml");
    opens("idmp/ISO/ISO11238-Substances.rdf");
    opens("vocab/dcat3.ttl vocab/basic-example.ttl vocab/dcterms.nq vocab/skos.nq vocab/prov.nq vocab/foaf.nq");
}
