//! The OWL semantics on a store.

use crate::SCHEMA;
use crate::mock::{Mock, apply, lines, parse, reply};
use crate::support::{Folder, facts};

const DELETE: &str = "DELETE DATA { :ann a :Trainee }";

fn store() -> Mock {
    let others: String = (0..50).map(|n| format!(":p{n} a :Secretary ; :attends :logic .\n")).collect();
    Mock::with(&format!("{SCHEMA} :ann a :Secretary ; :attends :logic . {others}"))
}

#[test]
fn fetches_a_part_and_sends_only_a_settled_plan() {
    let mock = store();
    let tie = mock.update(DELETE, &["--apply", "--json"]).exits(3).json();
    assert_eq!((&tie["outcomes"], &tie["remote"]["effect"]), (&"2".into(), &"not-sent".into()));
    assert!(tie["remote"]["fetched"].as_u64().unwrap() < 20, "{tie}");
    mock.update(DELETE, &["--choose", "1=1", "--full"]).exits(0).says("FILTER EXISTS").says("send it with --apply");
    assert_eq!(mock.updates(), 0);

    let done = mock.update(DELETE, &["--protect", "?x :attends ?y", "--apply", "--json"]).exits(0).json();
    assert_eq!(facts(&done["remove"]), [":ann a :Secretary"]);
    assert_eq!((&done["written"], &done["remote"]["effect"]), (&true.into(), &"applied".into()));
    assert!(!mock.holds(":ann a :Secretary") && mock.holds(":ann :attends :logic") && mock.updates() == 1);
}

#[test]
fn takes_the_schema_of_files_and_not_their_data() {
    let mock = Mock::with(":ann a :Secretary .");
    let folder = Folder::with(&format!("{SCHEMA} :bob a :Secretary ."));
    let before = lines(&mock.state().dataset);
    let flags = ["kb.ttl", "--apply", "--json", "--undo", "undo.ru"];
    let plan = mock.update_in(&folder, "DELETE WHERE { ?x a :Employee }", &flags).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":ann a :Secretary"]);
    assert!(mock.state().dataset.is_empty());
    folder.run(&["update", "-u", "undo.ru", "--semantics", "plain", "--endpoint", &mock.url, "--apply"]).exits(0);
    assert_eq!(lines(&mock.state().dataset), before);
}

#[test]
fn does_nothing_once_a_premise_is_gone() {
    let request = "DELETE { ?x :attends :logic } INSERT { ?x a :Busy } WHERE { VALUES ?x { :ann } ?x a :Trainee }";
    let mock = store().meddle(|request, dataset| {
        if request.is_update {
            apply(dataset, "DELETE DATA { <http://example.org/ann> a <http://example.org/Secretary> }");
        }
        None
    });
    let folder = Folder::new();
    let report = mock.update_in(&folder, request, &["--apply", "--json", "--undo", "undo.ru"]).exits(1).json();
    assert_eq!((&report["reason"], &report["written"]), (&"stale".into(), &false.into()));
    assert!(mock.holds(":ann :attends :logic") && !mock.holds(":ann a :Busy") && folder.names().is_empty());
}

#[test]
fn looks_at_the_store_after_sending() {
    let flags = ["--ties", "first", "--apply"];
    let deaf = store().meddle(|request, _| request.is_update.then(|| reply(200, "", "")));
    deaf.update(DELETE, &flags).exits(4).says("does not show it");
    let mute = store().meddle(|request, dataset| request.is_update.then(|| apply(dataset, &request.text)));
    mute.update(DELETE, &flags).exits(0).says("holds the change");
    let dead = store().meddle(|request, _| request.is_update.then(String::new));
    dead.update(DELETE, &flags).exits(4).says("fate of the update is unknown");
    assert_eq!([deaf.updates(), mute.updates(), dead.updates()], [1; 3]);
}

#[test]
fn asks_before_fetching_everything() {
    let cases = [
        (":Employee owl:hasKey ( :attends ) .", DELETE, "owl:hasKey"),
        (
            ":Student rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :at ; owl:hasValue :uni ] .",
            DELETE,
            "hasValue",
        ),
        (":ann :attends [] .", DELETE, "blank node"),
        ("", "DELETE { ?x a :Trainee } WHERE { ?x a ?class }", "any individual"),
        ("", "INSERT DATA { :bob :attends :art } ; DELETE WHERE { ?x a :Trainee }", "later operation"),
        ("", "DELETE { ?x a :Trainee } WHERE { ?x a [ owl:unionOf ( :Student :Cat ) ] }", "class expression"),
    ];
    for (more, request, why) in cases {
        let mock = Mock::with(&format!("{SCHEMA} :ann a :Secretary, :Student . {more}"));
        let size = format!("holds {} triples", mock.state().dataset.len());
        mock.update(request, &["--apply"]).exits(4).says(why).says(&size).says("--fetch-all");
        assert_eq!(mock.updates(), 0);
        mock.update(request, &["--apply", "--fetch-all", "--protect", "?x a :Student"]).exits(0);
        assert!(!mock.holds(":ann a :Secretary"), "{why}");
    }
}

#[test]
fn follows_equality_and_long_chains() {
    let mock = Mock::with(
        ":mother a owl:ObjectProperty, owl:FunctionalProperty . :Cat owl:disjointWith :Dog .
         :tom :mother :a . :a owl:sameAs :b . :b a :Cat . :c a :Dog .",
    );
    let plan = mock.update("INSERT DATA { :tom :mother :c }", &["--json"]).exits(3).json();
    assert_eq!(plan["outcomes"], "4");

    let chain: String = (0..200).map(|n| format!(":n{n} :in :n{} .\n", n + 1)).collect();
    let mock = Mock::with(&format!(":in a owl:TransitiveProperty . {chain}"));
    let plan = mock.update("DELETE DATA { :n0 :in :n200 }", &["--json", "--limit", "500"]).exits(3).json();
    assert_eq!(plan["outcomes"], "200");
    assert!(mock.state().requests.len() < 100);
}

#[test]
fn removes_annotations_and_refuses_other_blank_nodes() {
    let mock = Mock::with(
        ":ann a :Cat . :bob a :Cat . [] a :Dog .
         [] a owl:Axiom ; owl:annotatedSource :ann ; owl:annotatedProperty rdf:type ; owl:annotatedTarget :Cat ;
            rdfs:comment 'seen' .",
    );
    mock.update("DELETE WHERE { ?x a :Dog }", &["--apply", "--fetch-all"]).exits(2).says("cannot name a blank node");
    mock.update("DELETE { :ann a :Cat } INSERT { :ann :owns [ a :Hat ] } WHERE { }", &["--apply"]).exits(0);
    let left = lines(&mock.state().dataset);
    assert!(left.len() == 4 && left.iter().all(|line| !line.contains("owl:")), "{left:?}");
}

#[test]
fn works_in_one_named_graph() {
    let mock = Mock::with(&format!(":g {{ {SCHEMA} :ann a :Secretary . }} :h {{ :ann a :Secretary . }}"));
    let request = "DELETE { ?x a :Employee } INSERT { ?x a :Retired } WHERE { ?x a :Employee }";
    mock.update(request, &["--apply"]).exits(2).says("--graph");
    mock.update(request, &["--graph", "http://example.org/none"]).exits(2).says("no triple in the graph");
    mock.update(request, &["--apply", "--graph", "http://example.org/g"]).exits(0);
    assert!(
        mock.holds(":ann a :Retired :g") && !mock.holds(":ann a :Secretary :g") && mock.holds(":ann a :Secretary :h")
    );
}

#[test]
fn literals_stay_text_and_are_matched_by_value() {
    let text = r#""x\" } ; DROP ALL # \\ \n""#;
    let mock = Mock::with(&format!(":ann :says {text} ; :age 7 . :bob :says 'hi' ."));
    mock.update("DELETE { :ann :says ?x ; :age 07 } INSERT { :cy :says ?x } WHERE { :ann :says ?x }", &["--apply"])
        .exits(0);
    assert_eq!(mock.state().dataset, parse(&format!(":cy :says {text} . :bob :says 'hi' .")));
}

#[test]
fn knows_names_that_only_other_triples_mention() {
    let run = store().update("INSERT DATA { :zed :attends :logic, :logik }", &[]).exits(0).says(":logik is new");
    assert!(!run.stderr.contains(":logic is new"));
}

#[test]
fn a_dormant_axiom_is_woken_by_an_assertion_that_the_request_does_not_touch() {
    let schema = ":in a owl:TransitiveProperty, owl:IrreflexiveProperty . :inside rdfs:subPropertyOf :in .";
    let asleep = Mock::with(&format!("{schema} :ann a :Trainee . :x :near :y ."));
    asleep.update(DELETE, &[]).exits(0).says("is dormant");
    asleep.update("INSERT DATA { :x :inside :y }", &["--apply"]).exits(2).says("woken by inserting");
    let awake = Mock::with(&format!("{schema} :ann a :Trainee . :x :inside :y ."));
    awake.update(DELETE, &["--apply"]).exits(2).says("woken by").says("inside");
    assert_eq!((asleep.updates(), awake.updates()), (0, 0));
    awake.update(DELETE, &["--ignore-unsupported"]).exits(0).says("may be incomplete");
}

#[test]
fn labels_come_from_the_store() {
    let mock = Mock::with(":T_1 rdfs:label 'brine' ; rdfs:subClassOf :T_2 . :T_2 rdfs:label 'water' . :n a :T_1 .");
    mock.update("DELETE DATA { :n a `water` }", &["--protect", "?x a `brine`"]).exits(1).says("protected");
    mock.update("DELETE DATA { :n a `water` }", &["--apply"]).exits(0).says(" a `brine`\n");
    assert!(!mock.holds(":n a :T_1"));
    mock.update("INSERT DATA { :n a `brine` }", &["--semantics", "plain", "--apply"]).exits(0);
    assert!(mock.holds(":n a :T_1"));
}

#[test]
fn an_entailment_that_the_store_cannot_serve_is_refused() {
    let rename = "DELETE { :ann ?p ?o } INSERT { :anne ?p ?o } WHERE { :ann ?p ?o }";
    let mock = store();
    mock.update(rename, &[]).exits(0).says("copies inferred facts");
    mock.update(rename, &["--semantics", "plain", "--entailment", "owl"]).exits(2).says("can only be none");
    mock.update(rename, &["--entailment", "none", "--apply"]).exits(2).says("only --entailment owl");
    assert_eq!(mock.updates(), 0);
}
