//! Stores that infer, lose the types of numbers, or take only small requests.

use crate::mock::{Mock, Request, answer, apply, lines, parse, reply};
use crate::support::Folder;

const STAFF: &str = ":Manager rdfs:subClassOf :Employee . :ann a :Manager .";
const DEMOTE: &str = "DELETE { ?x a :Manager } INSERT { ?x a :Employee } WHERE { ?x a :Manager }";
const SUBCLASSES: &str = "?x a ?d } WHERE { ?x a/rdfs:subClassOf ?d";

/// A store that answers with one more step drawn, unless the URL has the switch.
fn inferring(statements: &str, step: &'static str, switch: &'static str) -> Mock {
    Mock::with(statements).meddle(move |request, dataset| {
        if request.is_update || request.head.contains(switch) {
            return None;
        }
        let mut shown = dataset.clone();
        let prefixes =
            "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>";
        apply(&mut shown, &format!("{prefixes} INSERT {{ {step} }}"));
        Some(reply(200, "", &answer(&shown, &request.text, None)))
    })
}

fn assert_holds(mock: &Mock, statements: &str) {
    assert_eq!(lines(&mock.state().dataset), lines(&parse(statements)));
}

#[test]
fn inference_is_switched_off_where_it_can_be() {
    for switch in ["infer=false", "includeInferred=false"] {
        let mock = inferring(STAFF, SUBCLASSES, switch);
        mock.update(DEMOTE, &["--semantics", "mat2", "--apply"]).exits(2).says("only infers it");
        mock.update(DEMOTE, &["--apply"]).exits(0);
        assert_holds(&mock, &STAFF.replace("a :Manager", "a :Employee"));
        assert_eq!(mock.updates(), 1);
    }
}

#[test]
fn a_store_that_always_infers_is_refused_and_left_as_it_was() {
    let cases = [
        (STAFF, SUBCLASSES),
        (":runs rdfs:domain :Manager . :ann :runs :shop .", "?x a ?c } WHERE { ?p rdfs:domain ?c . ?x ?p ?y"),
        (":runs owl:inverseOf :runBy . :ann :runs :shop .", "?y ?q ?x } WHERE { ?p owl:inverseOf ?q . ?x ?p ?y"),
    ];
    for (statements, step) in cases {
        let mock = inferring(statements, step, "no switch");
        mock.update(DEMOTE, &[]).exits(0).says("if it infers that, this plan is wrong");
        assert_eq!(mock.updates(), 0);
        for semantics in ["query-driven", "mat2", "red1"] {
            mock.update(DEMOTE, &["--apply", "--semantics", semantics]).exits(2).says("cannot be told not to");
            assert_holds(&mock, statements);
        }
    }
}

#[test]
fn a_store_that_rejects_the_switches_goes_without() {
    let mock = Mock::with(STAFF).meddle(|request, _| request.head.contains("/sparql?").then(|| reply(400, "", "")));
    mock.update(DEMOTE, &["--apply"]).exits(0).says("holds the change");
}

#[test]
fn a_rewriting_warns_of_a_store_that_is_not_materialised() {
    Mock::with(STAFF).update(DEMOTE, &["--semantics", "mat2"]).exits(0).says("not materialised");
}

#[test]
fn an_insertion_is_sent_even_if_it_seems_to_be_there() {
    // No question of owlrev finds out this rule.
    let step = "?x a <http://example.org/Employee> } WHERE { ?x a <http://example.org/Manager>";
    let mock = inferring(":ann a :Manager .", step, "no switch");
    mock.update(DEMOTE, &["--apply"]).exits(0);
    assert_holds(&mock, ":ann a :Employee .");
}

#[test]
fn doubles_that_come_as_decimals_are_read_as_doubles() {
    let schema = ":weight a owl:DatatypeProperty ; rdfs:range xsd:double . :net rdfs:subPropertyOf :weight .
        :net a owl:DatatypeProperty . :price a owl:DatatypeProperty ; rdfs:range xsd:decimal .
        [ owl:onProperty :weight ; owl:someValuesFrom [ a rdfs:Datatype ; owl:onDatatype xsd:double ;
            owl:withRestrictions ( [ xsd:minInclusive '2.5'^^xsd:double ] ) ] ] rdfs:subClassOf :Heavy .";
    let data = ":a :net '3.5'^^xsd:double ; :price 1.5 ; :size '4.5'^^xsd:double . :b :weight '0.5'^^xsd:double .";
    let mock = Mock::with(&format!("{schema} {data}")).meddle(|request, dataset| {
        let datatype = "\"datatype\":\"http://www.w3.org/2001/XMLSchema#";
        let lossy = || {
            answer(dataset, &request.text, None).replace(&format!("{datatype}double"), &format!("{datatype}decimal"))
        };
        (!request.is_update).then(|| reply(200, "", &lossy()))
    });
    mock.update("DELETE WHERE { ?x a :Heavy }", &["--apply"]).exits(0).says("doubles as decimals").says("1 removed");
    mock.update("DELETE DATA { :a :size 4.5e0 ; :price 1.5 }", &["--apply"]).exits(0).says("2 removed");
    assert!(lines(&mock.state().dataset).iter().all(|line| !line.starts_with(":a ")));
    assert!(mock.holds(r#":b :weight "0.5"^^xsd:double"#));
}

fn crowd(class: &str) -> String {
    (0..300).map(|n| format!(":p{n} a :{class} ; :says 'a \"b\" {n}'@en .\n")).collect()
}

fn is_too_long(request: &Request) -> bool {
    request.is_update && request.text.len() > 20_000
}

#[test]
fn a_large_plan_is_staged_and_applied_at_once() {
    let too_long = [reply(413, "", ""), reply(400, "", ""), reply(500, "", ""), String::new()];
    for (bytes, graph) in too_long.into_iter().zip(["", ":g", "", ":g"]) {
        let before = format!("{graph} {{ {} }}", crowd("Manager"));
        let after = format!("{graph} {{ {} }}", crowd("Employee"));
        let states = [&before, &after].map(|statements| lines(&parse(statements)));
        let mock = Mock::with(&before).meddle(move |request, dataset| {
            let mut asserted = lines(dataset);
            asserted.retain(|line| !line.starts_with("<urn:owlrev:"));
            assert!(states.contains(&asserted));
            is_too_long(request).then(|| bytes.clone())
        });
        let name = if graph.is_empty() { "default" } else { "http://example.org/g" };
        let request = "DELETE { ?x a :Manager } INSERT { ?x a :Employee } WHERE { ?x a :Manager ; :says ?text }";
        mock.update(request, &["--apply", "--graph", name]).exits(0).says("holds the change");
        assert_holds(&mock, &after);
    }
}

#[test]
fn a_staged_plan_takes_its_blank_nodes_along() {
    let note =
        "[] a owl:Axiom ; owl:annotatedSource :p0 ; owl:annotatedProperty rdf:type ; owl:annotatedTarget :Manager .";
    let mock = Mock::with(&(crowd("Manager") + note)).meddle(|it, _| is_too_long(it).then(|| reply(413, "", "")));
    mock.update("DELETE WHERE { ?x a :Manager } ; INSERT DATA { :p0 :owns [ a :Hat ] }", &["--apply"]).exits(0);
    let mut left = lines(&mock.state().dataset);
    left.retain(|line| !line.contains(":says"));
    assert!(left.len() == 2 && left.iter().any(|line| line.ends_with("a :Hat")), "{left:?}");
}

#[test]
fn a_staged_plan_is_guarded_and_leaves_nothing_behind() {
    let mock = Mock::with(&crowd("Manager")).meddle(|request, dataset| {
        if request.text.contains("?removedS") {
            apply(dataset, "DELETE DATA { <http://example.org/p7> a <http://example.org/Manager> }");
        }
        is_too_long(request).then(|| reply(413, "", ""))
    });
    mock.update(DEMOTE, &["--apply"]).exits(1).says("no longer finds 1 of the 300");
    assert_holds(&mock, &crowd("Manager").replace(":p7 a :Manager ;", ":p7"));

    let mock = Mock::with(&crowd("Manager")).meddle(|request, _| {
        let is_refused = is_too_long(request) || request.text.contains(":r400 ");
        is_refused.then(|| reply(413, "", ""))
    });
    mock.update(DEMOTE, &["--apply"]).exits(2).says("nothing changed");
    assert_holds(&mock, &crowd("Manager"));
}

#[test]
fn a_patch_and_its_undo_name_the_graph() {
    let before = format!(":g {{ {STAFF} }} :ann a :Manager .");
    let mock = Mock::with(&before);
    let folder = Folder::new();
    let flags = ["--graph", "http://example.org/g", "--patch", "patch.ru", "--undo", "undo.ru"];
    mock.update_in(&folder, "DELETE { :ann a :Employee } INSERT { :ann :owns [ a :Hat ] } WHERE { }", &flags).exits(0);
    apply(&mut mock.state().dataset, &folder.read("patch.ru"));
    assert!(mock.holds(":ann a :Manager") && !mock.holds(":ann a :Manager :g"));
    assert_eq!(lines(&mock.state().dataset).iter().filter(|line| line.ends_with(" :g")).count(), 3);
    apply(&mut mock.state().dataset, &folder.read("undo.ru"));
    assert_holds(&mock, &before);
}

#[test]
fn the_undo_file_is_there_before_the_update_and_stays_unless_nothing_changed() {
    let folder = Folder::new();
    let flags = ["--apply", "--undo", "undo.ru"];
    let path = folder.path("undo.ru");
    let mut is_down = false;
    let mock = Mock::with(STAFF).meddle(move |request, _| {
        let bytes = is_down.then(|| reply(503, "", ""));
        is_down |= request.is_update;
        assert!(!is_down || path.exists());
        bytes
    });
    mock.update_in(&folder, DEMOTE, &flags).exits(4).says("undo.ru takes it back");
    apply(&mut mock.state().dataset, &folder.read("undo.ru"));
    assert_holds(&mock, STAFF);

    folder.write("undo.ru", "earlier");
    let mock = Mock::with(STAFF).meddle(|request, _| request.is_update.then(|| reply(403, "", "")));
    mock.update_in(&folder, DEMOTE, &flags).exits(2).says("rejected");
    assert_eq!((folder.read("undo.ru"), folder.names().len()), ("earlier".into(), 1));
}
