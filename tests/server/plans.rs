//! Preview, apply, undo, and the other routes beyond the protocol.

use serde_json::{Value, json};

use crate::harness::{Server, TRAINEES};
use crate::support::{Folder, facts};

const DELETE: &str = "DELETE WHERE { ?x a :Trainee }";

#[test]
fn a_tie_is_409_with_the_plan_of_the_command_and_is_settled_by_apply() {
    let folder = Folder::with(TRAINEES);
    let server = Server::start(&folder, &["kb.ttl"]);
    let file = folder.read("kb.ttl");
    assert!(server.notice.contains("in memory only"));
    let response = server.update(DELETE).is(409);
    let plan = response.plan();
    let mut report = response.json();
    report.as_object_mut().unwrap().retain(|key, _| key != "plan" && key != "version");
    assert_eq!(report, folder.update(DELETE, &["--json"]).exits(3).json());

    let apply = |choose| server.post("/apply", &[("plan", &plan), ("choose", choose)]);
    assert_eq!(apply("1=1").is(409).json()["outcomes"], "2");
    for wrong in ["1=3", "3=1", "1=1,1=2", "1-99999999999=1", "2-1=1", "one"] {
        apply(wrong).fails(400, "usage");
    }
    assert!(server.ask(":ann a :Trainee"));
    let applied = apply("1=1,2=2").is(200).json();
    assert_eq!((&applied["written"], &applied["version"]), (&json!(true), &json!(1)));
    assert_eq!(facts(&applied["remove"]), [":ann a :Employee", ":bob a :Student"]);
    assert!(!server.ask("?x a :Trainee") && server.ask(":ann a :Student"));
    assert_eq!(folder.read("kb.ttl"), file);
}

#[test]
fn a_plan_is_stale_after_any_change_and_in_another_server() {
    let server = Server::with(TRAINEES, &[]);
    let preview = || server.post("/plan", &[("update", "INSERT DATA { :cy a :Student }")]).is(200).plan();
    let first = preview();
    let second = preview();
    assert!(!server.ask(":cy a :Student"));
    Server::with(TRAINEES, &[]).post("/apply", &[("plan", &first)]).fails(409, "stale");
    assert_eq!(server.update("DELETE DATA { :nobody a :Student }").is(200).json()["written"], false);
    server.post("/apply", &[("plan", &first)]).is(200);
    server.post("/apply", &[("plan", &first)]).fails(409, "stale");
    server.post("/undo", &[]).is(200);
    server.post("/apply", &[("plan", &second)]).fails(409, "stale");
}

#[test]
fn requests_override_the_defaults_but_cannot_lift_a_protection() {
    let server = Server::with(TRAINEES, &["--semantics", "cautious", "--protect", "?x a :Student"]);
    let plan = |update, options: &[_]| server.post("/plan", &[&[("update", update)], options].concat()).is(200).json();
    assert_eq!(facts(&plan(DELETE, &[])["remove"]), [":ann a :Employee", ":bob a :Employee"]);
    assert_eq!(plan(DELETE, &[("protect", ":ann a :Employee")])["status"], "refused");
    let insert = "INSERT DATA { :ann a :Course }";
    assert_eq!(facts(&plan(insert, &[])["add"]), [""; 0]);
    assert_eq!(facts(&plan(insert, &[("semantics", "plain")])["add"]), [":ann a :Course"]);
    let plain = [("update", "DELETE DATA { :ann a :Student }"), ("semantics", "plain")];
    server.post("/update", &plain).fails(409, "protected");
}

#[test]
fn the_prefixes_of_a_request_do_not_change_what_the_defaults_name() {
    let student = "<http://example.org/Student>";
    let ann = "<http://example.org/ann>";
    let update = format!("PREFIX : <http://other.test/> DELETE DATA {{ {ann} a <http://example.org/Trainee> }}");
    let server = Server::with(TRAINEES, &["--protect", "?x a :Student"]);
    let plan = server.post("/plan", &[("update", &update)]).is(200);
    assert_eq!(facts(&plan.json()["remove"]), [":ann a :Employee"]);
    let command = server.post("/page/outcome", &[("plan", &plan.plan())]).is(200).json()["command"].clone();
    assert!(command.as_str().unwrap().contains(&format!("#type> {student}'")), "{command}");
    server
        .update(&format!("PREFIX : <http://other.test/> DELETE DATA {{ {ann} a {student} }}"))
        .fails(409, "protected");

    let ranked = ":rank a owl:AnnotationProperty . [ a owl:Axiom ; owl:annotatedSource :ann ;
        owl:annotatedProperty rdf:type ; owl:annotatedTarget :Employee ; :rank 1 ] .";
    let server = Server::with(&[TRAINEES, ranked].concat(), &["--semantics", "priority", "--priority-by", ":rank"]);
    assert_eq!(facts(&server.update(&update).is(200).json()["remove"]), [":ann a :Student"]);
}

#[test]
fn undo_walks_back_through_the_history() {
    let server = Server::with(TRAINEES, &["--ties", "first"]);
    server.post("/undo", &[]).fails(409, "nothing-to-undo");
    let mut states = Vec::new();
    for update in ["INSERT DATA { :ann a :Course ; :knows [ a :Student ] }", DELETE] {
        states.push(server.quads());
        server.update(update).is(200);
    }
    server.post("/undo", &[("change", "1")]).fails(409, "stale");
    assert_eq!(server.post("/undo", &[("change", "2")]).is(200).json()["undoes"], 2);
    assert_eq!(server.quads(), states[1]);
    server.post("/undo", &[]).is(200);
    assert_eq!(server.quads(), states[0]);
    assert_eq!(server.select("SELECT ?x { ?x a :Trainee }"), [":ann", ":bob"]);

    let history = server.get("/history", &[("before", "4"), ("limit", "2")]).is(200).json();
    let column =
        |name: &str| history["changes"].as_array().unwrap().iter().map(|it| it[name].clone()).collect::<Value>();
    assert_eq!((column("number"), column("kind")), (json!([3, 2]), json!(["undo", "update"])));
    assert_eq!((column("request"), &history["undoable"]), (json!([null, DELETE]), &Value::Null));
    assert_eq!(facts(&server.get("/change", &[("number", "1")]).json()["remove"]), [":ann a :Student"]);
    for number in ["0", "5", "18446744073709551615"] {
        server.get("/change", &[("number", number)]).fails(404, "not-found");
    }
}

#[test]
fn an_inconsistent_base_is_explained_and_repaired() {
    let server = Server::with(&format!("{TRAINEES} :ann a :Course ."), &[]);
    server.update(DELETE).fails(409, "inconsistent");
    server.get("/query", &[("query", "ASK {}")]).fails(409, "inconsistent");
    let explained = server.get("/explain", &[("inconsistency", "true")]).is(200).json();
    assert_eq!(facts(&explained["justifications"][0]["assertions"]), [":ann a :Course", ":ann a :Student"]);
    let plan = server.post("/repair", &[("protect", "?x a :Student")]).is(200).plan();
    assert_eq!(facts(&server.post("/apply", &[("plan", &plan)]).is(200).json()["remove"]), [":ann a :Course"]);
    assert!(server.ask(":ann a :Trainee"));
    assert_eq!(server.get("/history", &[]).json()["changes"][0]["kind"], "repair");
}

#[test]
fn explain_compare_and_export_agree_with_the_command() {
    let folder = Folder::with(TRAINEES);
    let server = Server::start(&folder, &["kb.ttl"]);
    let fact = ":ann a :Trainee";
    let explained = folder.run(&["explain", "kb.ttl", "--fact", fact, "--json"]).json();
    assert_eq!(server.get("/explain", &[("fact", fact)]).is(200).json(), explained);
    server.get("/explain", &[]).fails(400, "usage");
    let compared = folder.update(DELETE, &["--compare", "--json"]).json();
    assert_eq!(server.post("/compare", &[("update", DELETE)]).is(200).json(), compared);
    server.post("/update", &[("update", DELETE), ("ties", "meet")]).is(200);
    assert_eq!(server.get("/export", &[]).body, folder.update(DELETE, &["--ties", "meet", "-o", "-"]).stdout);
}

#[test]
fn constraints_become_the_default_semantics() {
    let folder = Folder::with(":p a :Paper .");
    folder.write("rules.dlgp", ":Paper(Y) :- :cites(X, Y).");
    let server = Server::start(&folder, &["kb.ttl", "--constraints", "rules.dlgp"]);
    assert_eq!(server.get("/status", &[]).json()["semantics"], "constraints");
    server.update("INSERT DATA { :p :cites :q }").is(200);
    assert_eq!(server.quads(), [":p :cites :q", ":p a :Paper", ":q a :Paper"]);
}

#[test]
fn defaults_that_make_no_sense_stop_the_start() {
    let serve = |flags: &[&str]| Folder::with("").run(&[&["serve", "kb.ttl", "--bind", "127.0.0.1:0"], flags].concat());
    serve(&["--semantics", "mat2", "--delete", "any"]).exits(2).says("criteria");
    serve(&["--protect", "?x a"]).exits(2);
    serve(&["--choose", "1=1"]).exits(2).says("/apply");
}

#[test]
fn losses_are_listed_on_request_and_can_be_kept() {
    let server = Server::with(":Boss rdfs:subClassOf :Staff . :ann a :Boss .", &[]);
    let update = ("update", "DELETE DATA { :ann a :Boss }");
    assert!(server.post("/plan", &[update]).is(200).json().get("lost").is_none());
    assert_eq!(facts(&server.post("/plan", &[update, ("losses", "true")]).json()["lost"]), [":ann a :Staff"]);
    server.post("/plan", &[update, ("keep-implied", "perhaps")]).fails(400, "usage");
    assert_eq!(facts(&server.post("/update", &[update, ("keep-implied", "true")]).json()["kept"]), [":ann a :Staff"]);
    assert!(server.ask(":ann a :Staff") && !server.ask(":ann a :Boss"));
}

#[test]
fn where_matches_the_stored_triples_on_request() {
    let server = Server::with(":A rdfs:subClassOf :B . :old a :A .", &[]);
    let copy = ("update", "INSERT { :new ?p ?o } WHERE { :old ?p ?o }");
    let usual = server.post("/plan", &[copy]).is(200).json();
    assert_eq!(facts(&usual["add"]), [":new a :A", ":new a :B"]);
    assert!(usual["warnings"].to_string().contains("copies inferred facts"));
    assert_eq!(facts(&server.post("/update", &[copy, ("entailment", "none")]).is(200).json()["add"]), [":new a :A"]);
    server.post("/repair", &[("entailment", "none")]).fails(400, "usage");
}

#[test]
fn a_served_axiom_is_dormant_until_a_change_wakes_it() {
    let server = Server::with(":in a owl:TransitiveProperty, owl:IrreflexiveProperty . :a a :A .", &[]);
    let plain = |request| server.post("/update", &[("update", request), ("semantics", "plain")]).is(200);
    server.update("INSERT DATA { :a :in :a }").fails(400, "unsupported");
    assert!(server.ask(":a a :A"));
    plain("INSERT DATA { :a :in :a }");
    server.post("/query", &[("query", "ASK { :a a :A }")]).fails(400, "unsupported");
    plain("DELETE DATA { :a :in :a }");
    assert!(server.ask(":a a :A"));
}
