//! Several clients at once.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::harness::{Client, FORM, Server, TRAINEES, form};
use crate::limits::{ENDLESS, many_facts};
use crate::support::Folder;

/// Whether some request holds the turn to write. No change has the number 0.
fn is_writing(client: &Client) -> bool {
    client.post("/undo", &[("change", "0"), ("timeout", "0.2")]).status == 503
}

#[test]
fn a_long_update_holds_up_no_reader_and_ends_when_its_client_leaves() {
    let server = Server::with(&many_facts(), &["--timeout", "600"]);
    let body =
        form(&[("update", &format!("INSERT DATA {{ :a :p :b }} ; INSERT {{ :a :p :c }} WHERE {{ {ENDLESS} }}"))]);
    let connection = server.begin("POST", "/update", &[FORM], body.as_bytes()).unwrap();
    assert!((0..1000).any(|_| is_writing(&server)));
    assert!(server.ask(":s1 :n 1") && !server.ask(":a :p :b"));
    assert!(is_writing(&server));
    drop(connection);
    server.post("/update", &[("update", "INSERT DATA { :a :p :d }"), ("timeout", "60")]).is(200);
    assert_eq!(server.select("SELECT ?x { :a :p ?x }"), [":d"]);
}

#[test]
fn a_long_reader_holds_up_nobody() {
    let server = Server::with(&(many_facts() + TRAINEES), &["--timeout", "600"]);
    let body = form(&[("query", &format!("ASK {{ {ENDLESS} }}"))]);
    let mut readers = Vec::new();
    for round in 0..12 {
        if round % 4 == 0 {
            readers.push(server.begin("POST", "/query", &[FORM], body.as_bytes()).unwrap());
        }
        server.update(&format!("INSERT DATA {{ :p{round} a :Student, :Employee }}")).is(200);
        assert_eq!(server.select("SELECT ?x { ?x a :Trainee }").len(), round + 3);
    }
}

/// The result of each update depends on those before it, and each keeps every person in exactly one class.
fn random_update(random: &mut fastrand::Rng) -> String {
    let one = random.usize(..6);
    let other = random.usize(..6);
    match random.u8(..4) {
        0 => format!("INSERT DATA {{ :p{one} a :{} }}", ["Red", "Green", "Blue"][other % 3]),
        1 => format!("INSERT {{ :p{one} a ?c }} WHERE {{ :p{other} a ?c VALUES ?c {{ :Red :Green :Blue }} }}"),
        2 => "DELETE { :n :is ?n } INSERT { :n :is ?m } WHERE { :n :is ?n BIND (?n + 1 AS ?m) }".into(),
        // Too large to be made in place.
        _ => format!("DELETE WHERE {{ ?s :tag ?t }} ; INSERT {{ ?s :tag :t{one} }} WHERE {{ ?s a :Tagged }}"),
    }
}

#[test]
fn concurrent_clients_give_the_result_of_a_serial_order() {
    let people: String = (0..6).map(|number| format!(":p{number} a :Red .\n")).collect();
    let tagged: String = (0..50).map(|number| format!(":s{number} a :Tagged ; :tag :t0 .\n")).collect();
    let folder = Folder::with(&format!(
        "[] a owl:AllDisjointClasses ; owl:members (:Red :Green :Blue) . :n :is 0 .
         :Red rdfs:subClassOf :Hue . :Green rdfs:subClassOf :Hue . :Blue rdfs:subClassOf :Hue . {people} {tagged}"
    ));
    let server = Server::start(&folder, &["kb.ttl", "--store", "store"]);
    let is_done = AtomicBool::new(false);
    let write = |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let updates = std::iter::repeat_with(|| random_update(&mut random)).take(25);
        updates.map(|update| (server.update(&update).is(200).json(), update)).collect::<Vec<_>>()
    };
    let read = || {
        for _ in 0..5000 {
            if is_done.load(Ordering::Relaxed) {
                break;
            }
            let all = "SELECT ?x { { ?x a :Hue } UNION { :n :is ?x } UNION { SELECT DISTINCT ?x { ?s :tag ?x } } }";
            assert_eq!(server.select(all).len(), 6 + 1 + 1);
        }
    };
    let mut reports: Vec<_> = std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(read);
        }
        let writers: Vec<_> = (0..4).map(|seed| scope.spawn(move || write(seed))).collect();
        let ended: Vec<_> = writers.into_iter().map(|writer| writer.join()).collect();
        is_done.store(true, Ordering::Relaxed);
        ended.into_iter().flat_map(Result::unwrap).collect()
    });
    // An update that changed nothing reports the version that it saw, so it comes after the one that made that.
    reports.sort_by_key(|(report, _)| (report["version"].as_u64(), report["written"] == false));
    let serial = Server::start(&folder, &["kb.ttl"]);
    for (report, update) in &reports {
        let replayed = serial.update(update).is(200).json();
        assert!(["remove", "add", "version"].iter().all(|key| replayed[key] == report[key]), "{replayed}\n{report}");
    }
    let named = |client: &Client| client.quads().into_iter().filter(|it| !it.contains("_:")).collect::<Vec<_>>();
    assert_eq!(named(&server), named(&serial));
}
