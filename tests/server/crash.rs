//! `kill -9` at random moments.

use std::time::Duration;

use crate::harness::{Client, FORM, Server, form, serve_command};
use crate::support::Folder;

const PARTS: u64 = 20;

/// Update `n` leaves every part at `n`, and one more mark. Gives the last that was acknowledged.
fn update_until_killed(client: &Client, done: u64) -> u64 {
    for number in done + 1..done + 10_000 {
        let update = format!(
            "DELETE {{ ?part :at ?old }} INSERT {{ ?part :at {number} }} WHERE {{ ?part :at ?old }} ;
             INSERT DATA {{ :log :mark {number} }}"
        );
        match client.try_send("POST", "/update", &[FORM], form(&[("update", &update)]).as_bytes()) {
            Ok(response) => _ = response.is(200),
            Err(_) => return number - 1,
        }
    }
    panic!("the server was not killed");
}

#[test]
fn a_kill_loses_no_acknowledged_update_and_leaves_none_half_made() {
    let folder = Folder::with(&(0..PARTS).map(|part| format!(":part{part} :at 0 .\n")).collect::<String>());
    let mut random = fastrand::Rng::with_seed(8);
    let mut acknowledged = 0;
    for round in 0..=100 {
        let server = Server::start(&folder, &["kb.ttl", "--store", "store"]);
        let version = server.get("/status", &[]).json()["version"].as_u64().unwrap();
        assert!((acknowledged..=acknowledged + 1).contains(&version), "{version} of {acknowledged} in round {round}");
        assert_eq!(server.select("SELECT ?n { ?part :at ?n }"), vec![version.to_string(); PARTS as usize]);
        assert_eq!(server.select("SELECT (COUNT(*) AS ?n) { :log :mark ?mark }"), [version.to_string()]);
        let client = server.client.clone();
        let updates = std::thread::spawn(move || update_until_killed(&client, version));
        std::thread::sleep(Duration::from_micros(random.u64(..60_000)));
        drop(server);
        acknowledged = updates.join().unwrap();
    }
    assert!(acknowledged > 0);
}

#[test]
fn a_kill_while_the_store_is_made_leaves_all_of_it_or_none() {
    let folder = Folder::with(&crate::limits::many_facts());
    let mut random = fastrand::Rng::with_seed(9);
    for round in 0..15 {
        let store = format!("store{round}");
        let mut first = serve_command(&folder, &["kb.ttl", "--store", &store]).spawn().unwrap();
        std::thread::sleep(Duration::from_micros(random.u64(..80_000)));
        first.kill().unwrap();
        first.wait().unwrap();
        assert_eq!(Server::start(&folder, &["kb.ttl", "--store", &store]).quads().len(), 1000);
    }
}
